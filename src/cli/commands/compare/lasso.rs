//! `gr1mine compare`: a lasso that tells two specifications apart.
//!
//! The SAT solver looks for lassos of growing length, so one that is found is a shortest one. That
//! none exists at any length can only be proven if both specifications have GR(1) shape.

use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::output::{TextOrJson, tell};
use gr1mine::format::{Document, trace};
use gr1mine::{Budget, Ltl, Signals, Spec, Stop, Trace, distinguish, equivalent};
use serde_json::{Value, json};

/// The work that the proof of equivalence may take. Past it, the search for lassos goes on alone.
const PROOF_WORK: u64 = 1_000_000_000;
/// Lassos of up to this many steps are tried before the proof. Most differences show on short
/// lassos, which are cheaper.
const STEPS_BEFORE_PROOF: usize = 4;

/// One of the two specifications, over the signals of both.
pub struct Compared<'a> {
    formula: Ltl,
    /// None if it does not have GR(1) shape.
    spec: Option<Spec>,
    file: &'a str,
}

impl<'a> Compared<'a> {
    pub fn new(document: &Document, file: &'a str, signals: &Signals) -> Result<Self, Failure> {
        let formula = document.ltl().over(signals).map_err(|name| {
            let problem = format!("it reads {name:?}, which is something else in the other file");
            Failure::in_file(file, problem, "give it another name in one of them")
        })?;
        let spec = document.plain_spec();
        Ok(Compared {
            formula,
            spec: spec.and_then(|spec| spec.over(signals).ok()),
            file,
        })
    }
}

enum Comparison {
    /// One specification accepts the lasso, and the other rejects it.
    Differ {
        lasso: Trace,
        a_accepts: bool,
    },
    Equivalent,
    /// They agree on all lassos of up to `length` steps, and nothing is known of longer ones.
    AgreeUpTo {
        length: usize,
    },
}

pub fn run(
    a: &Compared,
    b: &Compared,
    length: usize,
    budget: &Budget,
    output: &TextOrJson,
) -> Result<Exit, Failure> {
    let signals = a.formula.signals().plain();
    let comparison = compare(a, b, length, budget)
        .map_err(|reason| Failure::stopped(reason, "the comparison was complete"))?;
    if let Comparison::Differ { a_accepts, .. } = comparison {
        let accepting = if a_accepts { a.file } else { b.file };
        let rejecting = if a_accepts { b.file } else { a.file };
        tell(format_args!(
            "{accepting} accepts this lasso and {rejecting} rejects it. Its columns: {}",
            signals.names().join(" ")
        ));
    }
    output.write(|| as_text(&comparison), || as_json(&comparison, signals))?;
    Ok(match comparison {
        Comparison::Differ { .. } => Exit::Yes,
        Comparison::Equivalent | Comparison::AgreeUpTo { .. } => Exit::No,
    })
}

fn compare(a: &Compared, b: &Compared, length: usize, budget: &Budget) -> Result<Comparison, Stop> {
    let mut is_proven_to_differ = false;
    let mut steps = 1;
    // Once they are proven to differ, some lasso shows it, and the search goes on past `length`.
    while steps <= length || is_proven_to_differ {
        if let Some((lasso, a_accepts)) = distinguish(&a.formula, &b.formula, steps, budget)? {
            return Ok(Comparison::Differ { lasso, a_accepts });
        }
        if steps == length.min(STEPS_BEFORE_PROOF) {
            match decide_equivalence(a, b, budget) {
                Some(true) => return Ok(Comparison::Equivalent),
                Some(false) => is_proven_to_differ = true,
                None => {}
            }
        }
        steps += 1;
    }
    Ok(Comparison::AgreeUpTo { length })
}

/// Whether they are equivalent. None if one lacks GR(1) shape, or if the proof was stopped.
fn decide_equivalence(a: &Compared, b: &Compared, budget: &Budget) -> Option<bool> {
    let budget = budget.clone().with_work(PROOF_WORK);
    equivalent(a.spec.as_ref()?, b.spec.as_ref()?, &budget).ok()
}

fn as_text(comparison: &Comparison) -> String {
    match comparison {
        Comparison::Differ { lasso, .. } => trace::line(lasso) + "\n",
        Comparison::Equivalent => {
            "Equivalent: it is proven that no lasso of any length tells them apart.\n".to_owned()
        }
        Comparison::AgreeUpTo { length } => format!(
            "No lasso of up to {length} steps tells them apart. \
             That no longer one does is not proven.\n"
        ),
    }
}

fn as_json(comparison: &Comparison, signals: &Signals) -> Value {
    match comparison {
        Comparison::Differ { lasso, a_accepts } => json!({
            "equivalent": false,
            "lasso": trace::line(lasso),
            "accepted_by": if *a_accepts { "a" } else { "b" },
            "columns": signals.names(),
        }),
        Comparison::Equivalent => json!({"equivalent": true}),
        Comparison::AgreeUpTo { length } => json!({"equivalent": null, "length": length}),
    }
}
