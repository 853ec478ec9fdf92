//! `gr1mine check`: classify each trace, and explain each miss.

use super::input::{SampleArgs, read_spec};
use super::output::{Output, counted};
use super::{Exit, Failure};
use gr1mine::format::{ReadError, json, text};
use gr1mine::{Breach, Class, Kind, Miss, Sample, Spec, check};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gr1mine mine runs.trace -o spec.json\n  gr1mine check spec.json more-runs.trace")]
pub struct Args {
    /// The specification, or - for standard input
    spec: PathBuf,
    /// The sample, or - for standard input
    sample: PathBuf,
    #[command(flatten)]
    columns: SampleArgs,
    #[command(flatten)]
    output: Output,
    /// The form of the result [default: text, or by the ending of -o]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let spec = read_spec(&args.spec)?;
    let sample = args.columns.read_unsplit(&args.sample, usize::MAX)?;
    let spec = spec.over(sample.signals()).map_err(|name| {
        let problem = format!("the specification reads {name:?}, and the sample has no such column");
        let remedy = "name the columns in `env:` and `sys:` lines as the specification does";
        ReadError::new(&args.sample.to_string_lossy(), None, problem, remedy)
    })?;
    let misses = check(&spec, &sample);
    let json = args.format.map_or(args.output.ending().as_deref() == Some("json"), |format| format == Format::Json);
    args.output.write(&if json { as_json(&spec, &sample, &misses) } else { as_text(&spec, &sample, &misses) })?;
    Ok(if misses.is_empty() { Exit::Yes } else { Exit::No })
}

fn as_text(spec: &Spec, sample: &Sample, misses: &[Miss]) -> String {
    let mut report = String::new();
    for miss in misses {
        let verdict = match (sample.class(miss.trace), miss.breaches.is_empty()) {
            (Class::Positive, _) => "rejected",
            (Class::Negative, false) => "accepted, as it breaks an assumption",
            (Class::Negative, true) => "accepted, as it meets every guarantee",
        };
        report += &format!("{} is {verdict}\n", sample.describe(miss.trace));
        for breach in &miss.breaches {
            let conjunct = &spec.conjuncts()[breach.conjunct];
            let place = if conjunct.kind == Kind::Justice { "in the loop from step" } else { "at step" };
            let (side, conjunct) = (text::side(conjunct.side), text::conjunct(conjunct, spec.signals()));
            report += &format!("  {side} {conjunct} fails {place} {}\n", breach.step);
        }
    }
    let [accepted, rejected] = [Class::Positive, Class::Negative].map(|class| {
        let (all, missed) = (sample.traces(class).len(), positions(sample, misses, class).len());
        format!("{} of {}", all - missed, counted(all, &class.to_string()))
    });
    report + &format!("{accepted} accepted, {rejected} rejected\n")
}

fn as_json(spec: &Spec, sample: &Sample, misses: &[Miss]) -> String {
    let breach = |breach: &Breach| {
        let conjunct = &spec.conjuncts()[breach.conjunct];
        json!({"side": text::side(conjunct.side), "conjunct": text::conjunct(conjunct, spec.signals()), "step": breach.step})
    };
    let explain = |miss: &Miss| {
        let mut entry = json::trace(sample, miss.trace);
        entry["breaches"] = miss.breaches.iter().map(breach).collect();
        entry
    };
    let report = json!({
        "positives_rejected": positions(sample, misses, Class::Positive),
        "negatives_accepted": positions(sample, misses, Class::Negative),
        "misses": misses.iter().map(explain).collect::<Value>(),
    });
    format!("{report}\n")
}

fn positions(sample: &Sample, misses: &[Miss], class: Class) -> Vec<usize> {
    misses.iter().filter(|miss| sample.class(miss.trace) == class).map(|miss| sample.position(miss.trace)).collect()
}
