//! What an encoding needs of a SAT solver.
//!
//! The encodings are written against [`Backend`] alone, so the same calls can go to another solver
//! or be recorded.

use super::Lit;
use super::domain::{DomainRef, has};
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

/// A choice of exactly one of some options, which are numbered from 0. It belongs to the solver
/// that made it.
#[derive(Clone, Debug)]
pub struct Choice(pub(super) Form);

#[derive(Clone, Debug)]
pub(super) enum Form {
    Native(DomainRef),
    /// A one-hot group, with a literal for each option.
    Clausal(Vec<Lit>),
}

impl Choice {
    /// The clausal twin of a native choice: a one-hot group of new literals. Each restriction is a
    /// binary clause for every option that it does not allow.
    pub fn in_clauses(backend: &mut (impl Backend + ?Sized), options: usize) -> Choice {
        assert!(options > 0, "a choice needs an option");
        let selectors: Vec<Lit> = (0..options).map(|_| backend.new_lit()).collect();
        backend.add_one_hot(&selectors);
        Choice(Form::Clausal(selectors))
    }

    /// Whether it is one constraint of its solver, and not clauses.
    pub fn is_native(&self) -> bool {
        matches!(self.0, Form::Native(_))
    }

    fn selectors(&self) -> &[Lit] {
        match &self.0 {
            Form::Clausal(selectors) => selectors,
            Form::Native(_) => panic!("the choice belongs to another solver"),
        }
    }

    pub(super) fn restrict_in_clauses(
        &self,
        backend: &mut (impl Backend + ?Sized),
        condition: Lit,
        allowed: &[u64],
    ) {
        for (option, &selector) in self.selectors().iter().enumerate() {
            if !has(allowed, option) {
                backend.add_clause(&[!condition, !selector]);
            }
        }
    }

    pub(super) fn chosen_in_clauses(&self, backend: &(impl Backend + ?Sized)) -> usize {
        let mut selectors = self.selectors().iter();
        selectors.position(|&lit| backend.value(lit)).unwrap_or(0)
    }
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

    /// Whether a choice is one constraint, whose cost grows only by a bit for each option.
    fn has_native_choices(&self) -> bool {
        false
    }

    /// A new choice among so many `options`. Make it outside all scopes.
    ///
    /// # Panics
    /// If there is no option.
    fn new_choice(&mut self, options: usize) -> Choice {
        Choice::in_clauses(self, options)
    }

    /// Requires `choice` to be among the `allowed` options if `condition` is true. Bit b of word w
    /// stands for the option 64 w + b, and bits past the last option are ignored.
    ///
    /// # Panics
    /// If `allowed` is too short to have a bit for each option.
    fn restrict(&mut self, choice: &Choice, condition: Lit, allowed: &[u64]) {
        choice.restrict_in_clauses(self, condition, allowed);
    }

    /// The option that `choice` has in the last model.
    fn chosen(&self, choice: &Choice) -> usize {
        choice.chosen_in_clauses(self)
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
