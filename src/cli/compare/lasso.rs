//! `gr1mine compare`: a lasso that tells two specifications apart.

use crate::cli::output::{TextOrJson, tell};
use crate::cli::{Exit, Failure};
use gr1mine::format::{Document, trace};
use gr1mine::{Budget, Side, Signals, Stop, Trace, distinguish, equivalent};
use serde_json::json;

/// The work that the proof of equivalence may take.
const PROOF_WORK: u64 = 1_000_000_000;

enum Difference {
    /// With whether the first accepts it.
    Lasso(Trace, bool),
    Proven,
    NoneUpTo(usize),
}

/// The signals of the first, and after them on each side those that only the second has.
fn all_signals([a, b]: [&Signals; 2]) -> Signals {
    let side = |side: Side| {
        a.names_of(side).iter().chain(
            b.names_of(side)
                .iter()
                .filter(|name| a.find(name).is_none()),
        )
    };
    Signals::new(side(Side::Env), side(Side::Sys)).expect("the names are valid and distinct")
}

fn difference(
    [a, b]: &[Document; 2],
    signals: &Signals,
    length: usize,
    budget: &Budget,
) -> Result<Difference, Stop> {
    let [one, other] = [a, b].map(|document| {
        document
            .ltl()
            .over(signals)
            .expect("the signals include its own")
    });
    let specs = [a, b].map(|document| {
        document
            .plain_spec()
            .and_then(|spec| spec.over(signals).ok())
    });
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
    Ok(if same.is_some() {
        Difference::Proven
    } else {
        Difference::NoneUpTo(length)
    })
}

pub fn run(
    documents: &[Document; 2],
    [a_file, b_file]: [&str; 2],
    length: usize,
    budget: &Budget,
    output: &TextOrJson,
) -> Result<Exit, Failure> {
    let signals = all_signals([documents[0].ltl().signals(), documents[1].ltl().signals()]);
    let found = difference(documents, &signals, length, budget)
        .map_err(|stop| Failure::Stopped(stop, "the comparison was complete".into()))?;
    let (text, report) = match &found {
        Difference::Lasso(lasso, first) => {
            let [accepting, rejecting] = if *first {
                [a_file, b_file]
            } else {
                [b_file, a_file]
            };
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
            format!(
                "No lasso of up to {length} steps tells them apart. That no longer one does is not proven."
            ),
            json!({"equivalent": null, "length": length}),
        ),
    };
    output.write(|| text + "\n", || report)?;
    Ok(if matches!(found, Difference::Lasso(..)) {
        Exit::Yes
    } else {
        Exit::No
    })
}
