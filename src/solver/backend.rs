//! What an encoding needs of a SAT solver.
//!
//! The encodings are written against [`Backend`] alone, so the same calls can go to another solver
//! or be recorded.

use super::Lit;
use crate::budget::{Budget, Stop};

/// The outcome of one call to [`Backend::solve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The constraints and the assumptions have a model: see [`Backend::value`].
    Sat,
    /// They have none: see [`Backend::core`].
    Unsat,
    /// The budget ran out first. The same call with a new budget goes on from here.
    Stopped(Stop),
}

/// An incremental SAT solver. [`Solver`](super::Solver) is ours; the benchmarks put others behind
/// this trait.
pub trait Backend {
    /// The positive literal of a new variable.
    fn new_lit(&mut self) -> Lit;

    /// Requires at least one of `lits` to be true.
    fn add_clause(&mut self, lits: &[Lit]);

    /// Requires exactly one of `lits` to be true. A literal that is listed twice counts twice, so
    /// it must be false.
    fn add_one_hot(&mut self, lits: &[Lit]) {
        add_pairwise(self, lits);
    }

    /// Hints that the variable of `lit` is *structure*, a choice from which many other values
    /// follow. It is to be decided before the others, and at first as `lit`.
    fn decide_first(&mut self, _lit: Lit) {}

    /// Opens a scope. This may use up a variable, as [`Backend::new_lit`] does.
    fn push(&mut self);

    /// Closes the innermost scope and withdraws the constraints added in it. Its variables stay.
    fn pop(&mut self);

    /// Looks for a model in which all `assumptions` are true. This too may use up variables.
    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Verdict;

    /// The value of `lit` in the last model. It stays valid until the next call to
    /// [`Backend::solve`].
    fn value(&self, lit: Lit) -> bool;

    /// After [`Verdict::Unsat`], some of the assumptions, as given, that already contradict the
    /// constraints.
    fn core(&self) -> &[Lit];

    /// The memory held, in bytes, or 0 if that is not known. This takes constant time.
    fn bytes(&self) -> usize {
        0
    }
}

/// Writes a one-hot group as one long clause and a binary clause for each pair.
pub(super) fn add_pairwise(backend: &mut (impl Backend + ?Sized), lits: &[Lit]) {
    backend.add_clause(lits);
    for (index, &first) in lits.iter().enumerate() {
        for &second in &lits[index + 1..] {
            backend.add_clause(&[!first, !second]);
        }
    }
}
