//! Traces from a specification: labelled lassos by our own solver, and random walks on BDDs.
//!
//! Every random choice comes from the recipe's seed, so the same recipe gives the same sample.

mod atoms;
mod circuit;
mod complete;
mod draw;
mod label;
mod lasso;
mod recipe;
mod rounds;
mod share;
mod successor;
mod walk;

pub use complete::{CompletionError, complete};
pub use recipe::{Recipe, Style};
pub use walk::walk;

use crate::budget::{Budget, Stop};
use crate::logic::{Ltl, Shaper, Spec};
use crate::trace::{Sample, Trace};
use lasso::SymbolicLasso;

/// Lassos labelled by `ltl`, no two of them the same infinite word. A class is short only if no
/// more lassos of that length exist. The sample has only the plain signals.
///
/// [`Style::Walk`] gives the finite runs of [`walk`] instead. The sample is then empty if the
/// assumptions and guarantees of `ltl` do not have GR(1) shape, or no run keeps them all.
pub fn generate(ltl: &Ltl, recipe: &Recipe, budget: &Budget) -> Result<Sample, Stop> {
    if recipe.style != Style::Walk {
        return draw::lassos(ltl, recipe, budget);
    }
    if let Some(spec) = gr1_form(ltl)
        && let Some(sample) = walk(&spec, recipe, budget)?
    {
        return Ok(sample);
    }
    let empty = Sample::new(ltl.signals().plain().clone(), Vec::new(), Vec::new());
    Ok(empty.expect("there is no trace of another width"))
}

/// The rules of `ltl` as GR(1) conjuncts, if they all have that shape.
fn gr1_form(ltl: &Ltl) -> Option<Spec> {
    let mut shaper = Shaper::new(&ltl.graph);
    let mut conjuncts = Vec::new();
    for rule in &ltl.rules {
        conjuncts.extend(shaper.conjuncts(rule.side, rule.subformula).ok()?);
    }
    Some(Spec::new(ltl.signals().clone(), conjuncts))
}

/// A lasso of exactly `steps` steps that one formula accepts and the other rejects, and whether
/// `one` accepts it. Every shorter lasso can be unrolled to that length. It has only the
/// plain signals.
///
/// # Panics
/// If the two do not have the same plain signals, or `steps` is 0.
pub fn distinguish(
    one: &Ltl,
    other: &Ltl,
    steps: usize,
    budget: &Budget,
) -> Result<Option<(Trace, bool)>, Stop> {
    assert_eq!(
        one.signals().plain(),
        other.signals().plain(),
        "the formulas must have the same signals"
    );
    let mut lasso = SymbolicLasso::new(one.signals(), steps, budget)?;
    let one_holds = lasso.encode(one, budget)?[one.root.index()];
    let other_holds = lasso.encode(other, budget)?[other.root.index()];
    let differ = lasso.xor(one_holds, other_holds);
    let Some(trace) = lasso.next_lasso(&[differ], Vec::new(), budget)? else {
        return Ok(None);
    };
    // The evaluator is independent of the encoding, so it checks the solver's answer.
    let one_accepts = accepts(one, &trace);
    assert_ne!(
        one_accepts,
        accepts(other, &trace),
        "bug: the lasso does not tell the formulas apart"
    );
    Ok(Some((trace, one_accepts)))
}

fn accepts(ltl: &Ltl, trace: &Trace) -> bool {
    label::labels(ltl, std::slice::from_ref(trace))[0]
}
