//! Goes on with the exact search when its first answer is unrealizable or vacuous, or when more
//! answers are wanted.
//!
//! Realizability and meaning depend on the formula and not on its signature, so the formula that a
//! table keeps for a signature may hide the one that is wanted. Here the tables are listed anew,
//! and a formula gets in only if it is in none of these families:
//! - those that their own side cannot make true unaided: unsatisfiable goals, guarantees that only
//!   the environment controls, assumptions that the system can break;
//! - those that imply a *barred* conjunct: one that was to blame in a game, or that an earlier
//!   answer has.
//!
//! Each conjunct that could be barred opens a branch. The families may also hold good candidates,
//! so an answer from here is minimal only if it is at the level of the first.

use super::least;
use super::least::{Found, Least};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Formula, Literal};
use crate::search::ranking::best_answers::BestAnswers;
use crate::search::ranking::judge::Judged;
use crate::search::{Encoding, Options, Progress};
use std::collections::VecDeque;

/// The most branches that are tried for each answer wanted.
const ATTEMPTS: usize = 60;
/// How much deeper than the first answer the search goes.
const DEEPER: usize = 3;
/// Past this many atoms, a formula is not tested for implying another.
const MAX_ATOMS: usize = 10;

/// Offers `first` to the shelf, and then better or further answers. Games run on `budget`, the
/// search on its `share`.
pub(in crate::search) fn settle(
    problem: &Problem,
    options: &Options,
    first: Found,
    best: &mut BestAnswers,
    [budget, share]: [&Budget; 2],
    progress: &mut dyn FnMut(Progress),
) -> Result<(), Stop> {
    let (judge, least, proven) = (best.judge, first.level, first.stopped.is_none());
    let judged = |found: &Found| {
        let minimal = proven
            && (found.level.depth, found.level.template.components())
                == (least.depth, least.template.components());
        Judged {
            level: Some(found.level),
            minimal,
            ..judge.finish(found.conjuncts.clone(), budget)
        }
    };
    let answer = judged(&first);
    let (mut errors, flawed) = (answer.errors, answer.is_flawed());
    best.offer(answer, budget);
    first.stopped.map_or(Ok(()), Err)?;

    // Of two answers at this level with as many literals, the one with fewer errors is better.
    while errors > 0 {
        let stricter = Problem {
            tolerate: errors - 1,
            ..problem.clone()
        };
        let Some(found) = found(least::least_level(
            &stricter,
            options.encoding,
            least.depth..=least.depth,
            share,
            progress,
        ))?
        else {
            break;
        };
        if found.level.template.components() > least.template.components() {
            break;
        }
        errors = problem.packed.misses(&found.conjuncts).count();
        best.offer(judged(&found), budget);
    }
    if options.count <= 1 && (options.paper || !flawed) {
        return Ok(());
    }

    let deepest = options
        .max_depth
        .unwrap_or(usize::MAX)
        .min(least.depth + DEEPER);
    let mut branches = VecDeque::from([(least.depth, Vec::<Conjunct>::new())]);
    let mut good = 0;
    for _ in 0..ATTEMPTS * options.count.max(1) {
        let Some((depth, barred)) = branches.pop_front().filter(|&(depth, _)| best.wants(depth))
        else {
            break;
        };
        let admit = |conjunct: &Conjunct| {
            let own =
                |literal: Literal| problem.sample.signals().side(literal.signal) == conjunct.side;
            let mut rivals = barred
                .iter()
                .filter(|other| (other.side, other.kind) == (conjunct.side, conjunct.kind));
            let formula = conjunct.formula.simplified();
            (options.paper || formula.eval(&own))
                && !rivals.any(|other| implies(&formula, &other.formula))
        };
        let filtered = Problem {
            admit: Some(&admit),
            ..problem.clone()
        };
        let Some(found) = found(least::least_level(
            &filtered,
            Encoding::Table,
            depth..=deepest,
            share,
            progress,
        ))?
        else {
            continue;
        };
        let answer = judged(&found);
        let culprits = match answer.is_flawed() && !options.paper {
            true => judge.fault(&found.conjuncts, share)?.1,
            false => (0..found.conjuncts.len()).collect(),
        };
        good += usize::from(options.paper || !answer.is_flawed());
        best.offer(answer, budget);
        if good >= 2 * options.count.max(1) - 1
            && (best.is_settled() || options.paper && best.is_full())
        {
            break;
        }
        let branch = |culprit: usize| {
            (
                found.level.depth,
                [&barred[..], &found.conjuncts[culprit..=culprit]].concat(),
            )
        };
        branches.extend(culprits.into_iter().rev().map(branch));
        branches.make_contiguous().sort_by_key(|&(depth, _)| depth);
    }
    Ok(())
}

fn found(least: Least) -> Result<Option<Found>, Stop> {
    match least {
        Least::Found(found) => Ok(Some(found)),
        Least::Exhausted { .. } => Ok(None),
        Least::Stopped { reason, .. } => Err(reason),
    }
}

fn implies(strong: &Formula, weak: &Formula) -> bool {
    let atom = |literal: Literal| Literal {
        positive: true,
        ..literal
    };
    let mut atoms: Vec<Literal> = [strong, weak]
        .iter()
        .flat_map(|formula| formula.literals())
        .map(atom)
        .collect();
    atoms.sort_unstable();
    atoms.dedup();
    if atoms.len() > MAX_ATOMS {
        return *strong == weak.simplified();
    }
    (0..1_u32 << atoms.len()).all(|values| {
        let value = |literal: Literal| {
            (values >> atoms.partition_point(|&own| own < atom(literal)) & 1 == 1)
                == literal.positive
        };
        !strong.eval(&value) || weak.eval(&value)
    })
}
