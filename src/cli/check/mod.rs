//! `gr1mine check`: classify each trace, and explain each miss.

mod shape;

pub use shape::gr1_form;

use super::input::{self, SampleArgs, Sides, read_document};
use super::output::{TextOrJson, counted};
use super::{Exit, Failure};
use gr1mine::format::{Document, ReadError, Source, Split, flie, json, ltl, text, trace};
use gr1mine::{Breach, BrokenRule, Class, Kind, Ltl, Sample, Side, Spec, TraceId, check, check_ltl};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(override_usage = "gr1mine check [OPTIONS] SPEC SAMPLE
       gr1mine check [OPTIONS] --ltl FORMULA SAMPLE
       gr1mine check [OPTIONS] FILE")]
#[command(after_help = "Examples:
  gr1mine check spec.json runs.trace
  gr1mine check --ltl 'G(req -> F grant)' runs.trace
  gr1mine check spec.json --good pass/*.vcd --bad fail/*.vcd --clock clk")]
pub struct Args {
    /// The specification and the sample; or one file of Flie or ATLAS, to check the formulas that it carries
    #[arg(value_name = "FILE", num_args = 0..=2)]
    files: Vec<PathBuf>,
    /// An LTL formula in Spot's syntax, in place of the specification
    #[arg(long, value_name = "FORMULA")]
    ltl: Option<String>,
    #[command(flatten)]
    sample: SampleArgs,
    #[command(flatten)]
    output: TextOrJson,
}

/// A conjunct that decides a miss.
struct Reason {
    side: Side,
    conjunct: String,
    step: usize,
    in_loop: bool,
}

/// A misclassified trace.
struct Missed {
    trace: TraceId,
    reasons: Vec<Reason>,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let (document, name, rest) = match (&args.ltl, &args.files[..]) {
        (Some(formula), rest @ ([] | [_])) => {
            (ltl::read(&Source::new("--ltl", formula.as_str()), &Split::default())?, "--ltl".into(), rest)
        }
        (None, [file]) if !args.sample.has_runs() => return check_expected(&args, file),
        (None, [spec, rest @ ..]) => (read_document(spec, &Split::default())?, spec.to_string_lossy(), rest),
        _ => {
            return Err(Failure::Usage(
                "this is not one specification and one sample\n  help: give SPEC SAMPLE, or --ltl FORMULA SAMPLE"
                    .into(),
            ));
        }
    };
    let sample = args.sample.read(
        rest.first().map(PathBuf::as_path),
        Sides::Idle,
        document.ltl().signals().names(),
        usize::MAX,
    )?;
    let misses = misses(&document, &name, &sample)?;
    args.output.write(|| as_text(&sample, &misses), || as_json(&sample, &misses))?;
    Ok(if misses.is_empty() { Exit::Yes } else { Exit::No })
}

/// Checks each formula that the file expects to separate it. The JSON has the misses of all.
fn check_expected(args: &Args, file: &Path) -> Result<Exit, Failure> {
    let source = input::open(file, usize::MAX)?;
    let log = trace::read(&source)?;
    let (formulas, mut report, mut all) = (flie::expected(&source, log.names())?, String::new(), Vec::new());
    if formulas.is_empty() {
        let remedy = "give a specification too: `gr1mine check SPEC SAMPLE` or `gr1mine check --ltl FORMULA SAMPLE`";
        return Err(ReadError::new(source.name(), None, "the file carries no expected formula", remedy).into());
    }
    let sample = args.sample.sample(log, Sides::Idle)?;
    for (text, formula) in &formulas {
        let misses = ltl_misses(formula, source.name(), &sample)?;
        report += &format!("{text}\n{}", as_text(&sample, &misses));
        all.extend(misses);
    }
    all.sort_by_key(|miss| miss.trace);
    all.dedup_by_key(|miss| miss.trace);
    args.output.write(|| report, || as_json(&sample, &all))?;
    Ok(if all.is_empty() { Exit::Yes } else { Exit::No })
}

fn missing_column(file: &str, name: &str, sample: &Sample) -> ReadError {
    let names = sample.signals().names();
    let hint =
        names.iter().find(|own| own.len() > name.len() && own.ends_with(name) && own.starts_with(['F', 'G', 'X']));
    let remedy = match hint {
        Some(own) => format!("in LTL, write \"{own}\" with its quotes: a leading F, G or X is an operator"),
        None => format!(
            "name the columns as the specification does; the first are {}",
            names[..names.len().min(30)].join(", ")
        ),
    };
    ReadError::new(file, None, format!("it reads {name:?}, and the sample has no such column"), remedy)
}

fn misses(document: &Document, file: &str, sample: &Sample) -> Result<Vec<Missed>, ReadError> {
    let spec = match document.plain_spec() {
        Some(spec) => spec.over(sample.signals()).map_err(|name| missing_column(file, name, sample))?,
        None => return ltl_misses(document.ltl(), file, sample),
    };
    let reason = |spec: &Spec, Breach { conjunct, step }: Breach| {
        let conjunct = &spec.conjuncts()[conjunct];
        Reason {
            side: conjunct.side,
            conjunct: text::conjunct(conjunct, spec.signals()),
            step,
            in_loop: conjunct.kind == Kind::Justice,
        }
    };
    let explained = check(&spec, sample).into_iter().map(|miss| Missed {
        trace: miss.trace,
        reasons: miss.breaches.into_iter().map(|b| reason(&spec, b)).collect(),
    });
    Ok(explained.collect())
}

fn ltl_misses(ltl: &Ltl, file: &str, sample: &Sample) -> Result<Vec<Missed>, ReadError> {
    let misses = check_ltl(&ltl.over(sample.signals()).map_err(|name| missing_column(file, name, sample))?, sample)
        .map_err(|id| {
            let problem = format!(
                "the {} is a finite run, and on those only a GR(1) implication has a meaning",
                sample.describe(id)
            );
            ReadError::new(file, None, problem, "make the runs lassos with --loop")
        })?;
    let reason = |rule: BrokenRule| {
        let conjunct = rule.line.map_or(format!("number {}", rule.position + 1), |line| format!("at {file}:{line}"));
        Reason { side: rule.side, conjunct, step: rule.step, in_loop: false }
    };
    Ok(misses
        .into_iter()
        .map(|(trace, rules)| Missed { trace, reasons: rules.into_iter().map(reason).collect() })
        .collect())
}

fn as_text(sample: &Sample, misses: &[Missed]) -> String {
    let mut report = String::new();
    for miss in misses {
        let verdict = match (sample.class(miss.trace), miss.reasons.is_empty()) {
            (Class::Positive, _) => "rejected",
            (Class::Negative, false) => "accepted, as it breaks an assumption",
            (Class::Negative, true) => "accepted, as it meets every guarantee",
        };
        report += &format!("{} is {verdict}\n", sample.describe(miss.trace));
        for Reason { side, conjunct, step, in_loop } in &miss.reasons {
            report += &format!(
                "  {} {conjunct} fails {} step {step}\n",
                text::side(*side),
                if *in_loop { "in the loop from" } else { "at" }
            );
        }
    }
    let [accepted, rejected] = [Class::Positive, Class::Negative].map(|class| {
        let (all, missed) = (sample.traces(class).len(), positions(sample, misses, class).len());
        format!("{} of {}", all - missed, counted(all, &class.to_string()))
    });
    report + &format!("{accepted} accepted, {rejected} rejected\n")
}

fn as_json(sample: &Sample, misses: &[Missed]) -> Value {
    let explain = |miss: &Missed| {
        let mut entry = json::trace(sample, miss.trace);
        entry["breaches"] = miss
            .reasons
            .iter()
            .map(|r| json!({"side": text::side(r.side), "conjunct": r.conjunct, "step": r.step}))
            .collect();
        entry
    };
    json!({
        "positives_rejected": positions(sample, misses, Class::Positive),
        "negatives_accepted": positions(sample, misses, Class::Negative),
        "misses": misses.iter().map(explain).collect::<Value>(),
    })
}

fn positions(sample: &Sample, misses: &[Missed], class: Class) -> Vec<usize> {
    misses.iter().filter(|miss| sample.class(miss.trace) == class).map(|miss| sample.position(miss.trace)).collect()
}
