//! The questions that users ask of a specification or an objective.
//!
//! A specification is read as a strict game. An objective with another semantics is first reduced
//! to one, which may have auxiliary outputs.

use super::blame::{fault, minimal_fault};
use super::controller::{Controller, controller};
use super::symbolic::{Game, Realizability};
use super::witness::tells_apart;
use crate::budget::{Budget, Stop};
use crate::logic::{Objective, Semantics, Spec};

fn game<'a>(spec: &'a Spec, budget: &'a Budget) -> Result<Game<'a>, Stop> {
    Game::new(spec.signals(), spec.conjuncts(), budget)
}

/// Decides whether a controller exists for `spec`, read as a strict game, and whether `spec` is
/// vacuous.
pub fn realizability(spec: &Spec, budget: &Budget) -> Result<Realizability, Stop> {
    game(spec, budget)?.verdict()
}

/// The positions in [`Spec::conjuncts`] of guarantees that make `spec` unrealizable, or of
/// assumptions that make it vacuous, given that verdict. None of them can be left out.
pub fn blame(spec: &Spec, verdict: Realizability, budget: &Budget) -> Result<Vec<usize>, Stop> {
    fault(&game(spec, budget)?, verdict)
}

/// A controller for `spec`, or none if it is unrealizable.
pub fn synthesize(spec: &Spec, budget: &Budget) -> Result<Option<Controller>, Stop> {
    controller(&game(spec, budget)?, spec.signals().plain())
}

/// Whether the two specifications accept the same infinite words.
///
/// # Panics
/// If they do not have the same plain signals.
pub fn equivalent(one: &Spec, other: &Spec, budget: &Budget) -> Result<bool, Stop> {
    assert_eq!(
        one.signals().plain(),
        other.signals().plain(),
        "the specifications must have the same signals"
    );
    // Each gets the terms of the other.
    let other = &other.over(one.signals()).expect("it has the same signals");
    let one = &one.over(other.signals()).expect("it has the same signals");
    Ok(!tells_apart(one, other, budget)? && !tells_apart(other, one, budget)?)
}

impl Objective {
    /// [`realizability`] under the objective's own semantics.
    pub fn realizability(&self, budget: &Budget) -> Result<Realizability, Stop> {
        // One strict game answers both questions, and the second starts from the winning states of
        // the first.
        if self.is(Semantics::Strict) {
            realizability(self.spec(), budget)
        } else if !self.is_won(budget)? {
            Ok(Realizability::Unrealizable)
        } else if self.with_false_goal().is_won(budget)? {
            Ok(Realizability::Vacuous)
        } else {
            Ok(Realizability::Realizable)
        }
    }

    /// [`blame`] under the objective's own semantics. The positions are in its [`Objective::spec`].
    pub fn blame(&self, verdict: Realizability, budget: &Budget) -> Result<Vec<usize>, Stop> {
        if self.is(Semantics::Strict) {
            return blame(self.spec(), verdict, budget);
        }
        minimal_fault(self.spec().conjuncts(), verdict, |chosen| match verdict {
            Realizability::Vacuous => self.restricted(chosen).with_false_goal().is_won(budget),
            _ => Ok(!self.restricted(chosen).is_won(budget)?),
        })
    }

    /// [`synthesize`] under the objective's own semantics. Auxiliary outputs become part of the
    /// controller's state.
    pub fn synthesize(&self, budget: &Budget) -> Result<Option<Controller>, Stop> {
        controller(
            &game(&self.strict_game(), budget)?,
            self.spec().signals().plain(),
        )
    }

    fn is_won(&self, budget: &Budget) -> Result<bool, Stop> {
        let strict = self.strict_game();
        game(&strict, budget)?.whole_arena()?.is_won()
    }
}
