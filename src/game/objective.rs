//! Games on an [`Objective`], each played as the strict game that it reduces to.

use super::blame::{Fault, fault, minimal_fault};
use super::controller::{Controller, controller};
use super::meter::{Halted, Meter};
use super::solve::{Game, Realizability};
use crate::logic::{Objective, Semantics, Spec};

fn game<'a>(spec: &'a Spec, meter: Meter<'a>) -> Result<Game<'a>, Halted> {
    Game::new(spec.signals(), spec.conjuncts(), meter)
}

fn is_won(objective: &Objective, meter: Meter) -> Result<bool, Halted> {
    let strict = objective.strict_game();
    let game = game(&strict, meter)?;
    Ok(game.arena(&game.all())?.winning(game.space.constant(true))?.is_some())
}

pub(crate) fn verdict(objective: &Objective, meter: Meter) -> Result<Realizability, Halted> {
    // One strict game answers both questions, and the second starts from the winning states of the first.
    if objective.is(Semantics::Strict) {
        game(objective.spec(), meter)?.verdict()
    } else if !is_won(objective, meter)? {
        Ok(Realizability::Unrealizable)
    } else if is_won(&objective.hopeless(), meter)? {
        Ok(Realizability::Vacuous)
    } else {
        Ok(Realizability::Realizable)
    }
}

pub(crate) fn blame(objective: &Objective, verdict: Realizability, meter: Meter) -> Result<Fault, Halted> {
    if objective.is(Semantics::Strict) {
        return fault(&game(objective.spec(), meter)?, verdict);
    }
    minimal_fault(objective.spec().conjuncts(), verdict, |chosen| match verdict {
        Realizability::Vacuous => is_won(&objective.restricted(chosen).hopeless(), meter),
        _ => Ok(!is_won(&objective.restricted(chosen), meter)?),
    })
}

/// The auxiliary outputs of the strict game become part of the controller's state.
pub(crate) fn synthesize(objective: &Objective, meter: Meter) -> Result<Option<Controller>, Halted> {
    controller(&game(&objective.strict_game(), meter)?, objective.spec().signals())
}
