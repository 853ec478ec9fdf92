//! The questions that users ask of a specification or an objective.
//!
//! A specification is read as a strict game. An objective with another semantics is first reduced
//! to one, which may have auxiliary outputs.

use super::blame::{Suspects, fault, may_be_blamed, minimal_fault};
use super::codes::{Codes, held_in_games};
use super::controller::{Controller, controller};
use super::symbolic::{Game, Realizability};
use super::witness::tells_apart;
use crate::budget::{Budget, Stop};
use crate::logic::{Objective, Semantics, Spec};

fn game<'a>(spec: &'a Spec, budget: &'a Budget) -> Result<Game<'a>, Stop> {
    Game::new(spec.signals(), spec.conjuncts(), budget)
}

fn compact_game<'a>(spec: &'a Spec, budget: &'a Budget) -> Result<Game<'a>, Stop> {
    Game::compact(spec.signals(), spec.conjuncts(), budget)
}

/// Decides whether a controller exists for `spec`, read as a strict game, and whether `spec` is
/// vacuous.
pub fn realizability(spec: &Spec, budget: &Budget) -> Result<Realizability, Stop> {
    compact_game(spec, budget)?.verdict()
}

/// The positions in [`Spec::conjuncts`] of guarantees that make `spec` unrealizable, or of
/// assumptions that make it vacuous, given that verdict. None of them can be left out.
pub fn blame(spec: &Spec, verdict: Realizability, budget: &Budget) -> Result<Vec<usize>, Stop> {
    blame_among(spec, verdict, &|_| true, budget)
}

fn blame_among(
    spec: &Spec,
    verdict: Realizability,
    is_suspect: Suspects,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    if verdict == Realizability::Realizable {
        return Ok(Vec::new());
    }
    let conjuncts = spec.conjuncts();
    let kept = (0..conjuncts.len())
        .filter(|&own| !may_be_blamed(&conjuncts[own], verdict) || !is_suspect(own));
    let held = held_in_games(spec.signals(), kept.map(|position| &conjuncts[position]));
    let codes = Codes::of(spec.signals(), &held);
    let game = Game::with_codes(spec.signals(), conjuncts, &codes, budget)?;
    fault(&game, verdict, is_suspect)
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
        self.realizability_with(budget, &mut |_| {})
    }

    /// [`Objective::realizability`], telling `report` whether a controller exists as soon as that is
    /// known. Vacuity may take as long again.
    pub fn realizability_with(
        &self,
        budget: &Budget,
        report: &mut dyn FnMut(bool),
    ) -> Result<Realizability, Stop> {
        // One strict game answers both questions, and the second starts from the winning states of
        // the first.
        if self.is(Semantics::Strict) {
            return compact_game(self.spec(), budget)?.verdict_with(report);
        }
        let is_won = self.is_won(budget)?;
        report(is_won);
        if !is_won {
            Ok(Realizability::Unrealizable)
        } else if self.with_false_goal().is_won(budget)? {
            Ok(Realizability::Vacuous)
        } else {
            Ok(Realizability::Realizable)
        }
    }

    /// [`blame`] under the objective's own semantics. The positions are in its [`Objective::spec`].
    pub fn blame(&self, verdict: Realizability, budget: &Budget) -> Result<Vec<usize>, Stop> {
        self.blame_among(verdict, &|_| true, budget)
    }

    /// [`Objective::blame`], where only the conjuncts at some positions are suspects. The others stay
    /// in force, as those of the other side do.
    pub fn blame_among(
        &self,
        verdict: Realizability,
        is_suspect: &dyn Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        if self.is(Semantics::Strict) {
            return blame_among(self.spec(), verdict, is_suspect, budget);
        }
        minimal_fault(
            self.spec().conjuncts(),
            verdict,
            is_suspect,
            |chosen| match verdict {
                Realizability::Vacuous => self.restricted(chosen).with_false_goal().is_won(budget),
                _ => Ok(!self.restricted(chosen).is_won(budget)?),
            },
        )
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
        compact_game(&strict, budget)?.is_won()
    }
}
