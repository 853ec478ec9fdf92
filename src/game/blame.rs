//! Which conjuncts are to blame for a bad verdict.

use super::meter::Halted;
use super::solve::{Game, Realizability};
use crate::logic::Side;

/// Positions of conjuncts of one side that give the bad verdict together with all those of the other side, and of which
/// none can be left out.
pub(crate) type Fault = Vec<usize>;

/// The guarantees that make a game unrealizable, or the assumptions that make it vacuous.
pub(crate) fn fault(game: &Game, verdict: Realizability) -> Result<Fault, Halted> {
    let side = match verdict {
        Realizability::Realizable => return Ok(Vec::new()),
        Realizability::Vacuous => Side::Env,
        Realizability::Unrealizable => Side::Sys,
    };
    let (mut suspects, others): (Vec<usize>, Vec<usize>) =
        game.all().iter().partition(|&&c| game.conjuncts[c].side == side);
    let is_bad = |chosen: &[usize]| {
        let (arena, all) = (game.arena(&[chosen, &others].concat())?, game.space.constant(true));
        Ok(if side == Side::Env { arena.hopeless().winning(all)?.is_some() } else { arena.winning(all)?.is_none() })
    };
    // Leave out ever shorter runs of suspects, the long formulas first. The last pass tries each one alone.
    suspects.sort_by_key(|&c| std::cmp::Reverse(game.conjuncts[c].formula.size()));
    let mut run = suspects.len();
    while run > 1 {
        run = run.min(suspects.len()).div_ceil(2);
        let mut start = 0;
        while start < suspects.len() && run < suspects.len() {
            let rest = [&suspects[..start], &suspects[suspects.len().min(start + run)..]].concat();
            if is_bad(&rest)? {
                suspects = rest;
            } else {
                start += run;
            }
        }
    }
    suspects.sort_unstable();
    Ok(suspects)
}
