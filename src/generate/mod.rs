//! Traces from a specification, by our own solver.

mod draw;
mod lasso;

pub use draw::{Recipe, Style, generate};

use crate::logic::Ltl;
use crate::solver::{Budget, Stop};
use crate::trace::{Trace, Values};
use lasso::Lasso;

/// A lasso of exactly `steps` steps that one formula accepts and the other rejects, and whether `one` accepts it.
/// Every shorter lasso can be unrolled to that length.
///
/// # Panics
/// If the two do not have the same signals, or `steps` is 0.
pub fn distinguish(one: &Ltl, other: &Ltl, steps: usize, budget: &Budget) -> Result<Option<(Trace, bool)>, Stop> {
    assert_eq!(one.signals(), other.signals(), "the formulas must have the same signals");
    let mut lasso = Lasso::new(one.signals().count(), steps, budget)?;
    let (a, b) = (lasso.encode(one, budget)?[one.root.index()], lasso.encode(other, budget)?[other.root.index()]);
    let differ = lasso.differ(a, b);
    Ok(lasso.solve(&[differ], Vec::new(), budget)?.map(|trace| {
        let [first, second] = [one, other].map(|ltl| Values::new(ltl, &[&trace]).holds(ltl.root, 0));
        assert_ne!(first, second, "bug: the lasso does not tell the formulas apart");
        (trace, first)
    }))
}
