//! Which conjuncts are to blame for a bad verdict.
//!
//! Conjuncts are left out for as long as the verdict stays, as in delta debugging. What remains is
//! minimal, but need not be the smallest such set.

use super::symbolic::{Game, Realizability};
use crate::budget::Stop;
use crate::logic::{Conjunct, Side};
use std::cmp::Reverse;

/// Positions of conjuncts of one side that give the bad verdict together with all those of the
/// other side, and of which none can be left out.
pub(crate) type Fault = Vec<usize>;

/// The guarantees that make a game unrealizable, or the assumptions that make it vacuous.
pub(crate) fn fault(game: &Game, verdict: Realizability) -> Result<Fault, Stop> {
    minimal_fault(game.own_conjuncts(), verdict, |chosen| {
        let arena = game.arena(chosen)?;
        match verdict {
            Realizability::Vacuous => arena.with_false_goal().is_won(),
            _ => Ok(!arena.is_won()?),
        }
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
    // Leave out ever shorter chunks of suspects, the long formulas first. The last pass tries each
    // one alone.
    suspects.sort_by_key(|&position| Reverse(conjuncts[position].formula.size()));
    let mut chunk_length = suspects.len();
    while chunk_length > 1 {
        chunk_length = chunk_length.min(suspects.len()).div_ceil(2);
        let mut start = 0;
        while start < suspects.len() && chunk_length < suspects.len() {
            let end = suspects.len().min(start + chunk_length);
            let rest = [&suspects[..start], &suspects[end..]].concat();
            if is_bad(&[&rest[..], &others].concat())? {
                suspects = rest;
            } else {
                start += chunk_length;
            }
        }
    }
    suspects.sort_unstable();
    Ok(suspects)
}
