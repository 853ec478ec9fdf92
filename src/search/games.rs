//! Games under a [`Budget`].

use crate::game::{self, Controller, Game, Halted, Meter, Realizability, RuleComparison};
use crate::logic::{Conjunct, Objective, Signals, Spec};
use crate::solver::{Budget, Stop};

/// Decides whether a controller exists for `spec`, read as a strict game, and whether `spec` is vacuous.
pub fn realizability(spec: &Spec, budget: &Budget) -> Result<Realizability, Stop> {
    play(spec.signals(), spec.conjuncts(), budget, |game| game.verdict())
}

/// The positions in [`Spec::conjuncts`] of guarantees that make `spec` unrealizable, or of assumptions that make it
/// vacuous, given that verdict. None of them can be left out.
pub fn blame(spec: &Spec, verdict: Realizability, budget: &Budget) -> Result<Vec<usize>, Stop> {
    play(spec.signals(), spec.conjuncts(), budget, |game| game::fault(game, verdict))
}

/// A controller for `spec`, or none if it is unrealizable.
pub fn synthesize(spec: &Spec, budget: &Budget) -> Result<Option<Controller>, Stop> {
    play(spec.signals(), spec.conjuncts(), budget, |game| game::controller(game, spec.signals()))
}

impl Objective {
    /// [`realizability`] under the objective's own semantics.
    pub fn realizability(&self, budget: &Budget) -> Result<Realizability, Stop> {
        metered(budget, |meter| game::objective::verdict(self, meter))
    }

    /// [`blame`] under the objective's own semantics. The positions are in its [`Objective::spec`].
    pub fn blame(&self, verdict: Realizability, budget: &Budget) -> Result<Vec<usize>, Stop> {
        metered(budget, |meter| game::objective::blame(self, verdict, meter))
    }

    /// [`synthesize`] under the objective's own semantics.
    pub fn synthesize(&self, budget: &Budget) -> Result<Option<Controller>, Stop> {
        metered(budget, |meter| game::objective::synthesize(self, meter))
    }
}

/// Whether the two specifications accept the same infinite words.
///
/// # Panics
/// If they do not have the same signals.
pub fn equivalent(one: &Spec, other: &Spec, budget: &Budget) -> Result<bool, Stop> {
    assert_eq!(one.signals(), other.signals(), "the specifications must have the same signals");
    metered(budget, |meter| Ok(!game::tells_apart(one, other, meter)? && !game::tells_apart(other, one, meter)?))
}

/// Decides which conjuncts of the reference `a` and of `b` follow from the other specification, on infinite runs.
/// Signals are matched by name, and one that a specification lacks is free in it.
pub fn compare_rules(a: &Spec, b: &Spec, budget: &Budget) -> Result<RuleComparison, Stop> {
    metered(budget, |meter| game::compare_rules(a, b, meter))
}

pub(super) fn play<T>(
    signals: &Signals,
    conjuncts: &[Conjunct],
    budget: &Budget,
    job: impl FnOnce(&Game) -> Result<T, Halted>,
) -> Result<T, Stop> {
    metered(budget, |meter| job(&Game::new(signals, conjuncts, meter)?))
}

fn metered<T>(budget: &Budget, job: impl FnOnce(Meter) -> Result<T, Halted>) -> Result<T, Stop> {
    let charge = |ticks, bytes| budget.spend(ticks).and_then(|()| budget.hold(bytes));
    game::metered(charge, Stop::Memory, job)
}
