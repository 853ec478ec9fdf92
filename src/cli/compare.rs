//! `gr1mine compare`: a lasso that tells two specifications apart.

use super::input::read_document;
use super::limits::Limits;
use super::output::{TextOrJson, tell};
use super::values::within;
use super::{Exit, Failure};
use gr1mine::format::{Document, Split, trace};
use gr1mine::{Budget, Side, Signals, Stop, Trace, distinguish, equivalent};
use serde_json::json;
use std::path::PathBuf;

/// The work that the proof of equivalence may take.
const PROOF_WORK: u64 = 1_000_000_000;

#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 a lasso was found, 1 none was.

Example:
  gr1mine mine runs.trace --count 2 --format json | split -l 1 - answer-
  gr1mine compare answer-aa answer-ab")]
pub struct Args {
    /// One specification
    a: PathBuf,
    /// The other
    b: PathBuf,
    /// The longest lasso to try, unless the game proves that a longer one exists
    #[arg(long, value_name = "L", default_value = "16", value_parser = within(1, 10_000))]
    length: usize,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: TextOrJson,
}

enum Difference {
    /// With whether the first accepts it.
    Lasso(Trace, bool),
    Proven,
    NoneUpTo(usize),
}

/// The signals of the first, and after them on each side those that only the second has.
fn all_signals([a, b]: [&Signals; 2]) -> Signals {
    let side =
        |side: Side| a.names_of(side).iter().chain(b.names_of(side).iter().filter(|name| a.find(name).is_none()));
    Signals::new(side(Side::Env), side(Side::Sys)).expect("the names are valid and distinct")
}

fn difference([a, b]: &[Document; 2], signals: &Signals, length: usize, budget: &Budget) -> Result<Difference, Stop> {
    let [one, other] = [a, b].map(|document| document.ltl().over(signals).expect("the signals include its own"));
    let specs = [a, b].map(|document| document.plain_spec().and_then(|spec| spec.over(signals).ok()));
    let mut same = None;
    for steps in 1.. {
        if let Some((trace, first)) = distinguish(&one, &other, steps, budget)? {
            return Ok(Difference::Lasso(trace, first));
        }
        // Most differences show on short lassos, which are cheaper than the proof.
        if let (true, [Some(a), Some(b)]) = (steps == length.min(4), &specs) {
            same = equivalent(a, b, &budget.clone().with_work(PROOF_WORK)).ok();
        }
        if same == Some(true) || same.is_none() && steps == length {
            break;
        }
    }
    Ok(if same.is_some() { Difference::Proven } else { Difference::NoneUpTo(length) })
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let read = |_| Ok([read_document(&args.a, &Split::default())?, read_document(&args.b, &Split::default())?]);
    let (documents, budget) = args.limits.start(read)?;
    let signals = all_signals([documents[0].ltl().signals(), documents[1].ltl().signals()]);
    let found = difference(&documents, &signals, args.length, &budget)
        .map_err(|stop| Failure::Stopped(stop, "the comparison was complete".into()))?;
    let (text, report) = match &found {
        Difference::Lasso(lasso, first) => {
            let [accepting, rejecting] =
                if *first { [&args.a, &args.b] } else { [&args.b, &args.a] }.map(|path| path.display());
            tell(format_args!(
                "{accepting} accepts this lasso and {rejecting} rejects it. Its columns: {}",
                signals.names().join(" ")
            ));
            let line = trace::line(lasso);
            (
                line.clone(),
                json!({"equivalent": false, "lasso": line, "accepted_by": if *first { "a" } else { "b" }, "columns": signals.names()}),
            )
        }
        Difference::Proven => (
            "Equivalent: it is proven that no lasso of any length tells them apart.".into(),
            json!({"equivalent": true}),
        ),
        Difference::NoneUpTo(length) => (
            format!("No lasso of up to {length} steps tells them apart. That no longer one does is not proven."),
            json!({"equivalent": null, "length": length}),
        ),
    };
    args.output.write(|| text + "\n", || report)?;
    Ok(if matches!(found, Difference::Lasso(..)) { Exit::Yes } else { Exit::No })
}
