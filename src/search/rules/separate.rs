//! Separates a sample by the rules of its good runs, where those are enough to reject every bad
//! one.
//!
//! Such an answer is supported by construction. A rule about a bus is kept whole: if one bit of a
//! word was seen to change while the word should have been held, the answer says that the word is
//! held.

use super::learn::Learner;
use super::merge::merge;
use super::reduce::Rule;
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Kind, Literal, Side, Signals};
use crate::search::{Options, Progress};
use crate::trace::{Class, TraceSet};
use std::collections::BTreeMap;

/// Rules of the good runs that separate a sample.
pub(in crate::search) struct Separation {
    /// Between them they reject every negative, and none of them can be spared.
    pub guarantees: Vec<Conjunct>,
    /// What the negatives keep too. The sample does not need these, but the game may.
    pub assumptions: Vec<Conjunct>,
}

/// `learner` has the positives that no given assumption excuses. None if their rules let a negative
/// through.
pub(in crate::search) fn separate(
    problem: &Problem,
    learner: &Learner,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Option<Separation>, Stop> {
    let learnt = learner.learn(&[Side::Sys], budget, progress);
    learnt.stopped.map_or(Ok(()), Err)?;
    if !problem.fits(&learnt.conjuncts()) {
        return Ok(None);
    }
    // Guarantees are reduced without the assumptions, which the answer may not have.
    let reduced = learner.reduce(learnt, &options.given, budget);
    let mut families = families(reduced.rules, learner.signals, options.lean);
    families.extend(reduced.goals.into_iter().map(|goal| vec![goal]));
    let guarantees = needed(problem, families);
    if !problem.fits(&guarantees) {
        return Ok(None);
    }

    let learnt = learner.learn(&[Side::Env], budget, progress);
    let mut assumptions = learner
        .reduce(learnt, &options.given, budget)
        .merged(learner.signals);
    let negatives = problem.sample.set_of(Class::Negative);
    assumptions.retain(|assumption| {
        !problem
            .packed
            .failures(assumption.kind, &assumption.formula)
            .intersects(&negatives)
    });
    Ok(Some(Separation {
        guarantees,
        assumptions,
    }))
}

/// A literal of a clause that concludes one bit of a bus, with that bit left open.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Pattern<'a> {
    Fixed(Literal),
    /// The same bit of some bus. It has the sign of the conclusion or not, so that both values of a
    /// bit are one pattern.
    SameBit {
        bus: &'a str,
        next: bool,
        like_conclusion: bool,
    },
}

/// The rules in groups that differ only in the bit of a bus that they speak of. If `lean`, each is
/// on its own.
fn families(rules: Vec<Rule>, signals: &Signals, lean: bool) -> Vec<Vec<Conjunct>> {
    let mut families: BTreeMap<(Kind, Vec<Pattern>), Vec<Conjunct>> = BTreeMap::new();
    for rule in rules {
        let conclusion = rule.clause.conclusion;
        let index = signals
            .bit(conclusion.signal)
            .map(|bit| bit.index)
            .filter(|_| !lean);
        let pattern = |literal: Literal| match signals.bit(literal.signal) {
            Some(bit) if Some(bit.index) == index => {
                let like_conclusion = literal.positive == conclusion.positive;
                Pattern::SameBit {
                    bus: bit.bus,
                    next: literal.next,
                    like_conclusion,
                }
            }
            _ => Pattern::Fixed(literal),
        };
        families
            .entry((rule.kind, rule.clause.literals().map(pattern).collect()))
            .or_default()
            .push(rule.conjunct());
    }
    families.into_values().collect()
}

/// A family of guarantees with the negatives that it rejects.
struct Catch {
    guarantees: Vec<Conjunct>,
    rejected: TraceSet,
}

/// Few of `families` that reject what all of them do, merged: greedily the most negatives for each
/// literal of a member, and then without those that the later ones made idle.
fn needed(problem: &Problem, families: Vec<Vec<Conjunct>>) -> Vec<Conjunct> {
    let mut accepted = &problem.sample.set_of(Class::Negative) - problem.packed.given(Side::Sys);
    let catch = |guarantees: Vec<Conjunct>| {
        let failures = guarantees
            .iter()
            .map(|guarantee| problem.packed.failures(guarantee.kind, &guarantee.formula));
        Catch {
            rejected: failures.fold(accepted.emptied(), |all, failed| all.into_union(&failed)),
            guarantees,
        }
    };
    let catches: Vec<Catch> = families.into_iter().map(catch).collect();
    let mut chosen: Vec<&Catch> = Vec::new();
    loop {
        let rate = |catch: &Catch| {
            catch.rejected.intersection_count(&accepted) as f64
                / catch.guarantees[0].formula.size() as f64
        };
        let useful = catches
            .iter()
            .filter(|catch| catch.rejected.intersects(&accepted));
        let Some(best) = useful.max_by(|one, other| rate(one).total_cmp(&rate(other))) else {
            break;
        };
        accepted = &accepted - &best.rejected;
        chosen.push(best);
    }
    for position in (0..chosen.len()).rev() {
        let catch = chosen.remove(position);
        let failures = chosen.iter().map(|other| (Side::Sys, &other.rejected));
        if !problem.packed.misses_of(failures).is_empty() {
            chosen.insert(position, catch);
        }
    }
    merge(
        chosen
            .into_iter()
            .flat_map(|catch| catch.guarantees.clone())
            .collect(),
    )
}
