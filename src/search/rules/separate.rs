//! Separates a sample by the rules of its good runs, where those are enough to reject every bad
//! one.
//!
//! Such an answer is supported by construction. A rule about a bus is kept whole: if one bit of a
//! word was seen to change while the word should have been held, the answer says that the word is
//! held. So rules are chosen by *family*, which is one rule for all the bits of a bus.

use super::learn::Learner;
use super::merge::merge;
use super::reduce::reduce;
use super::rule::Rule;
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Kind, Literal, Side, Signals};
use crate::search::chance::Clause;
use crate::search::{Options, Progress};
use crate::trace::{Class, TraceSet};
use std::collections::BTreeMap;

/// Rules of the good runs that separate a sample.
pub(in crate::search) struct Separation {
    /// Between them they reject every negative. No whole family of them can be spared, though a
    /// single one may be.
    pub guarantees: Vec<Conjunct>,
    /// The assumptions that the good runs show and the negatives keep too. The sample does not need
    /// these, but the game may.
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
    if let Some(reason) = learnt.stopped {
        return Err(reason);
    }
    if !problem.fits(&learnt.conjuncts()) {
        return Ok(None);
    }

    // Guarantees are reduced without the assumptions, which the answer may not have.
    let reduced = reduce(learner, learnt, &options.given, budget);
    let mut families = families(reduced.rules, learner.signals(), options);
    families.extend(reduced.goals.into_iter().map(|goal| vec![goal]));
    let guarantees = merge(needed_guarantees(problem, families));
    if !problem.fits(&guarantees) {
        return Ok(None);
    }

    let learnt = learner.learn(&[Side::Env], budget, progress);
    let mut assumptions = reduce(learner, learnt, &options.given, budget).merged(learner.signals());
    // An assumption that fails on a negative would excuse it.
    let negatives = problem.sample.set_of(Class::Negative);
    assumptions.retain(|assumption| !failures(problem, assumption).intersects(&negatives));
    Ok(Some(Separation {
        guarantees,
        assumptions,
    }))
}

/// The traces on which `conjunct` fails.
fn failures(problem: &Problem, conjunct: &Conjunct) -> TraceSet {
    problem.packed.failures(conjunct.kind, &conjunct.formula)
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

impl<'a> Pattern<'a> {
    /// The pattern of one `literal` of `clause`.
    fn of(literal: Literal, clause: &Clause, signals: &'a Signals) -> Self {
        if let Some(concluded) = signals.bit(clause.conclusion.signal)
            && let Some(bit) = signals.bit(literal.signal)
            && bit.index == concluded.index
        {
            Pattern::SameBit {
                bus: bit.bus,
                next: literal.next,
                like_conclusion: literal.positive == clause.conclusion.positive,
            }
        } else {
            Pattern::Fixed(literal)
        }
    }
}

/// The rules in groups that differ only in the bit of a bus that they speak of. With
/// [`Options::lean`], each is on its own.
fn families(rules: Vec<Rule>, signals: &Signals, options: &Options) -> Vec<Vec<Conjunct>> {
    let mut families: BTreeMap<(Kind, Vec<Pattern>), Vec<Conjunct>> = BTreeMap::new();
    for rule in rules {
        let literals = rule.clause.literals();
        let patterns = if options.lean {
            literals.map(Pattern::Fixed).collect()
        } else {
            literals
                .map(|literal| Pattern::of(literal, &rule.clause, signals))
                .collect()
        };
        let family = families.entry((rule.kind, patterns)).or_default();
        family.push(rule.conjunct());
    }
    families.into_values().collect()
}

/// A family of guarantees with the traces that it rejects.
struct Family {
    guarantees: Vec<Conjunct>,
    rejected: TraceSet,
}

impl Family {
    /// How many of `negatives` it rejects for each literal of one member.
    fn rejections_per_literal(&self, negatives: &TraceSet) -> f64 {
        let literals = self.guarantees[0].formula.size();
        self.rejected.intersection_count(negatives) as f64 / literals as f64
    }
}

/// The guarantees of few `families` that reject the negatives that all of them do.
fn needed_guarantees(problem: &Problem, families: Vec<Vec<Conjunct>>) -> Vec<Conjunct> {
    let negatives = &problem.sample.set_of(Class::Negative) - problem.packed.given(Side::Sys);
    let mut candidates = Vec::new();
    for guarantees in families {
        let mut rejected = negatives.emptied();
        for guarantee in &guarantees {
            rejected = rejected.into_union(&failures(problem, guarantee));
        }
        candidates.push(Family {
            guarantees,
            rejected,
        });
    }
    let mut chosen = greedy_cover(&candidates, negatives);
    remove_redundant(&mut chosen, problem);
    chosen
        .into_iter()
        .flat_map(|family| family.guarantees.clone())
        .collect()
}

/// Greedy set cover: takes the family that rejects the most of the remaining `negatives` for its
/// length, until none rejects any.
fn greedy_cover(families: &[Family], mut negatives: TraceSet) -> Vec<&Family> {
    let mut chosen = Vec::new();
    loop {
        let rate = |family: &Family| family.rejections_per_literal(&negatives);
        let best = families
            .iter()
            .filter(|family| family.rejected.intersects(&negatives))
            .max_by(|one, other| rate(one).total_cmp(&rate(other)));
        let Some(best) = best else {
            return chosen;
        };
        negatives = &negatives - &best.rejected;
        chosen.push(best);
    }
}

/// Removes the families without which no trace is misclassified, the last chosen first.
fn remove_redundant(chosen: &mut Vec<&Family>, problem: &Problem) {
    for position in (0..chosen.len()).rev() {
        let family = chosen.remove(position);
        let others = chosen.iter().map(|other| (Side::Sys, &other.rejected));
        if !problem.packed.misses_of(others).is_empty() {
            chosen.insert(position, family);
        }
    }
}
