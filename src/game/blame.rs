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

/// Says whether the conjunct at a position may be left out.
pub(crate) type Suspects<'a> = &'a dyn Fn(usize) -> bool;

/// Whether `conjunct` is of the side that can be to blame for `verdict`.
pub(super) fn may_be_blamed(conjunct: &Conjunct, verdict: Realizability) -> bool {
    match verdict {
        Realizability::Realizable => false,
        Realizability::Vacuous => conjunct.side == Side::Env,
        Realizability::Unrealizable => conjunct.side == Side::Sys,
    }
}

/// The guarantees that make a game unrealizable, or the assumptions that make it vacuous.
pub(crate) fn fault(
    game: &Game,
    verdict: Realizability,
    is_suspect: Suspects,
) -> Result<Fault, Stop> {
    minimal_fault(game.own_conjuncts(), verdict, is_suspect, |chosen| {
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
    is_suspect: Suspects,
    is_bad: impl Fn(&[usize]) -> Result<bool, Stop>,
) -> Result<Fault, Stop> {
    let (mut suspects, others): (Vec<usize>, Vec<usize>) =
        (0..conjuncts.len()).partition(|&position| {
            may_be_blamed(&conjuncts[position], verdict) && is_suspect(position)
        });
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
