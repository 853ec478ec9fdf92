//! `gr1mine compare`: a lasso that tells two specifications apart.
//!
//! The SAT solver looks for lassos of growing length, so one that is found is a shortest one. That
//! none exists at any length can only be proven if both specifications have GR(1) shape.

use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::output::{TextOrJson, tell};
use gr1mine::format::{Document, trace};
use gr1mine::{Budget, Ltl, Side, Signals, Spec, Stop, Trace, distinguish, equivalent};
use serde_json::{Value, json};

/// The work that the proof of equivalence may take. Past it, the search for lassos goes on alone.
const PROOF_WORK: u64 = 1_000_000_000;
/// Lassos of up to this many steps are tried before the proof. Most differences show on short
/// lassos, which are cheaper.
const STEPS_BEFORE_PROOF: usize = 4;

/// One of the two specifications.
pub struct Compared<'a> {
    document: &'a Document,
    file: &'a str,
}

impl<'a> Compared<'a> {
    pub fn new(document: &'a Document, file: &'a str) -> Self {
        Compared { document, file }
    }

    fn signals(&self) -> &Signals {
        self.document.ltl().signals()
    }

    fn formula_over(&self, signals: &Signals) -> Ltl {
        let formula = self.document.ltl().over(signals);
        formula.expect("the signals include its own")
    }

    /// None if it does not have GR(1) shape.
    fn spec_over(&self, signals: &Signals) -> Option<Spec> {
        self.document.plain_spec()?.over(signals).ok()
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
    let signals = all_signals(a.signals(), b.signals());
    let comparison = compare(a, b, &signals, length, budget)
        .map_err(|reason| Failure::stopped(reason, "the comparison was complete"))?;
    if let Comparison::Differ { a_accepts, .. } = comparison {
        let accepting = if a_accepts { a.file } else { b.file };
        let rejecting = if a_accepts { b.file } else { a.file };
        tell(format_args!(
            "{accepting} accepts this lasso and {rejecting} rejects it. Its columns: {}",
            signals.names().join(" ")
        ));
    }
    output.write(|| as_text(&comparison), || as_json(&comparison, &signals))?;
    Ok(match comparison {
        Comparison::Differ { .. } => Exit::Yes,
        Comparison::Equivalent | Comparison::AgreeUpTo { .. } => Exit::No,
    })
}

/// The signals of `a`, and after them on each side those that only `b` has.
fn all_signals(a: &Signals, b: &Signals) -> Signals {
    let env = all_names(a, b, Side::Env);
    let sys = all_names(a, b, Side::Sys);
    Signals::new(env, sys).expect("the names are valid and distinct")
}

fn all_names<'a>(a: &'a Signals, b: &'a Signals, side: Side) -> impl Iterator<Item = &'a String> {
    let only_in_b = b
        .names_of(side)
        .iter()
        .filter(|name| a.find(name).is_none());
    a.names_of(side).iter().chain(only_in_b)
}

fn compare(
    a: &Compared,
    b: &Compared,
    signals: &Signals,
    length: usize,
    budget: &Budget,
) -> Result<Comparison, Stop> {
    let a_formula = a.formula_over(signals);
    let b_formula = b.formula_over(signals);
    let mut is_proven_to_differ = false;
    let mut steps = 1;
    // Once they are proven to differ, some lasso shows it, and the search goes on past `length`.
    while steps <= length || is_proven_to_differ {
        if let Some((lasso, a_accepts)) = distinguish(&a_formula, &b_formula, steps, budget)? {
            return Ok(Comparison::Differ { lasso, a_accepts });
        }
        if steps == length.min(STEPS_BEFORE_PROOF) {
            match decide_equivalence(a, b, signals, budget) {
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
fn decide_equivalence(
    a: &Compared,
    b: &Compared,
    signals: &Signals,
    budget: &Budget,
) -> Option<bool> {
    let a_spec = a.spec_over(signals)?;
    let b_spec = b.spec_over(signals)?;
    equivalent(&a_spec, &b_spec, &budget.clone().with_work(PROOF_WORK)).ok()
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
