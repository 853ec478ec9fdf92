//! Traces from a specification: labelled lassos by our own solver, and random walks on BDDs.

mod draw;
mod lasso;
mod recipe;
mod share;
mod successor;
mod walk;

pub use recipe::{Recipe, Style};
pub use walk::walk;

use crate::budget::{Budget, Stop};
use crate::logic::{Ltl, Shaper, Spec};
use crate::trace::{Sample, Trace, Values};
use lasso::Lasso;

/// Lassos labelled by `ltl`, no two of them the same infinite word. A class is short only if no
/// more lassos of that length exist.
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
    Ok(Sample::new(ltl.signals().clone(), Vec::new(), Vec::new())
        .expect("there is no trace of another width"))
}

fn gr1_form(ltl: &Ltl) -> Option<Spec> {
    let mut shaper = Shaper::new(&ltl.graph);
    let mut conjuncts = Vec::new();
    for rule in &ltl.rules {
        conjuncts.extend(shaper.conjuncts(rule.side, rule.term, false).ok()?);
    }
    Some(Spec::new(ltl.signals().clone(), conjuncts))
}

/// A lasso of exactly `steps` steps that one formula accepts and the other rejects, and whether
/// `one` accepts it. Every shorter lasso can be unrolled to that length.
///
/// # Panics
/// If the two do not have the same signals, or `steps` is 0.
pub fn distinguish(
    one: &Ltl,
    other: &Ltl,
    steps: usize,
    budget: &Budget,
) -> Result<Option<(Trace, bool)>, Stop> {
    assert_eq!(
        one.signals(),
        other.signals(),
        "the formulas must have the same signals"
    );
    let mut lasso = Lasso::new(one.signals().count(), steps, budget)?;
    let (a, b) = (
        lasso.encode(one, budget)?[one.root.index()],
        lasso.encode(other, budget)?[other.root.index()],
    );
    let differ = lasso.differ(a, b);
    Ok(lasso.solve(&[differ], Vec::new(), budget)?.map(|trace| {
        let [first, second] =
            [one, other].map(|ltl| Values::new(ltl, &[&trace]).holds(ltl.root, 0));
        assert_ne!(
            first, second,
            "bug: the lasso does not tell the formulas apart"
        );
        (trace, first)
    }))
}
