//! Which conjuncts are to blame for a bad verdict.

use super::solve::{Game, Realizability};
use crate::budget::Stop;
use crate::logic::{Conjunct, Side};

/// Positions of conjuncts of one side that give the bad verdict together with all those of the
/// other side, and of which none can be left out.
pub(crate) type Fault = Vec<usize>;

/// The guarantees that make a game unrealizable, or the assumptions that make it vacuous.
pub(crate) fn fault(game: &Game, verdict: Realizability) -> Result<Fault, Stop> {
    minimal_fault(game.conjuncts, verdict, |chosen| {
        let (arena, all) = (game.arena(chosen)?, game.space.constant(true));
        Ok(match verdict {
            Realizability::Vacuous => arena.hopeless().winning(all)?.is_some(),
            _ => arena.winning(all)?.is_none(),
        })
    })
}

/// The fault among `conjuncts`. `is_bad` says whether those at some positions still have the
/// `verdict`.
pub(super) fn minimal_fault(
    conjuncts: &[Conjunct],
    verdict: Realizability,
    is_bad: impl Fn(&[usize]) -> Result<bool, Stop>,
) -> Result<Fault, Stop> {
    let side = match verdict {
        Realizability::Realizable => return Ok(Vec::new()),
        Realizability::Vacuous => Side::Env,
        Realizability::Unrealizable => Side::Sys,
    };
    let (mut suspects, others): (Vec<usize>, Vec<usize>) =
        (0..conjuncts.len()).partition(|&position| conjuncts[position].side == side);
    // Leave out ever shorter runs of suspects, the long formulas first. The last pass tries each
    // one alone.
    suspects.sort_by_key(|&position| std::cmp::Reverse(conjuncts[position].formula.size()));
    let mut run = suspects.len();
    while run > 1 {
        run = run.min(suspects.len()).div_ceil(2);
        let mut start = 0;
        while start < suspects.len() && run < suspects.len() {
            let rest = [
                &suspects[..start],
                &suspects[suspects.len().min(start + run)..],
            ]
            .concat();
            if is_bad(&[&rest[..], &others].concat())? {
                suspects = rest;
            } else {
                start += run;
            }
        }
    }
    suspects.sort_unstable();
    Ok(suspects)
}
