//! Decides, without a search for formulas, whether a specification of any size fits a sample.
//!
//! Every assumption holds on all negatives, so the strongest such assumptions excuse all positives
//! that any can. The guarantees hold on the positives left over, so the strongest such guarantees
//! reject all negatives that any can.
//!
//! If errors are tolerated, some trace of each [`Obstacle`] has to be given up, and the choices are
//! tried in turn.

use super::strongest::Strongest;
use super::{Clash, Outcome};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Contract, Side};
use crate::trace::{Class, TraceId, TraceSet};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

/// Whether any specification fits a sample, with the proof either way.
pub(super) enum Separability<'a> {
    Separable(Box<Separable<'a>>),
    Not(Obstacle),
}

impl Separability<'_> {
    fn is_separable(&self) -> bool {
        matches!(self, Separability::Separable(_))
    }
}

/// The proof that a sample is separable once some traces are given up, and a conjunct for any trace
/// that needs one.
pub(super) struct Separable<'a> {
    assumptions: Strongest<'a>,
    guarantees: Strongest<'a>,
    /// The negatives that are not given up.
    negatives: TraceSet,
    /// The positives that are not given up, and that no assumption can excuse.
    unexcusable: TraceSet,
    pub given_up: TraceSet,
}

impl Separable<'_> {
    /// The traces that every conjunct of this side has to hold on.
    pub fn must_hold(&self, side: Side) -> &TraceSet {
        match side {
            Side::Env => &self.negatives,
            Side::Sys => &self.unexcusable,
        }
    }

    /// A long conjunct of this side that fails on `trace` and holds on all that it must, if there
    /// is one.
    pub fn failing_on(
        &self,
        side: Side,
        trace: TraceId,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<Conjunct> {
        let strongest = match side {
            Side::Env => &self.assumptions,
            Side::Sys => &self.guarantees,
        };
        let escape = *strongest.escapes(trace).choose(rng)?;
        Some(Conjunct {
            side,
            kind: escape.kind,
            formula: strongest.formula(trace, escape),
        })
    }
}

/// Some traces that cannot all be classified rightly.
pub(super) struct Obstacle {
    /// What the caller is told of them.
    pub outcome: Box<Outcome>,
    /// The traces, the likeliest culprit first.
    traces: Vec<TraceId>,
}

impl Obstacle {
    /// `trace` is misclassified by the given conjuncts, whatever is added to them.
    fn contradiction(trace: TraceId) -> Self {
        Obstacle {
            outcome: Box::new(Outcome::Contradicted { trace }),
            traces: vec![trace],
        }
    }
}

/// Whether some specification misclassifies no more traces than the problem tolerates.
pub(super) fn decide<'a>(problem: &Problem<'a>, budget: &Budget) -> Result<Separability<'a>, Stop> {
    let none = TraceSet::of(problem.sample.ids().len(), []);
    let test = Test {
        problem,
        contract: problem.contract,
        budget,
    };
    let mut separability = test.give_up(&none, problem.tolerate)?;

    // The caller is told if it is only the split contract that stands in the way.
    if problem.contract == Contract::Split
        && let Separability::Not(obstacle) = &mut separability
        && let Outcome::Impossible(clash) = obstacle.outcome.as_mut()
    {
        let full = Test {
            contract: Contract::Full,
            ..test
        };
        clash.full_contract_helps = full.give_up(&none, problem.tolerate)?.is_separable();
    }
    Ok(separability)
}

/// The test for separability under one contract.
struct Test<'a, 'b> {
    problem: &'b Problem<'a>,
    contract: Contract,
    budget: &'b Budget,
}

impl<'a> Test<'a, '_> {
    /// Looks for at most `spare` more traces to give up, by backtracking. If no choice is enough,
    /// the result has the first obstacle.
    fn give_up(&self, given_up: &TraceSet, spare: usize) -> Result<Separability<'a>, Stop> {
        let obstacle = match self.without(given_up)? {
            Separability::Not(obstacle) if spare > 0 => obstacle,
            decided => return Ok(decided),
        };
        for (tried, &trace) in obstacle.traces.iter().enumerate() {
            // Once the likeliest culprit has failed, a lower bound may spare trying the others:
            // obstacles that share no trace cost one trace each.
            if tried == 1 && self.has_disjoint_obstacles(given_up, spare + 1)? {
                break;
            }
            let attempt = self.give_up(&given_up.clone().with_member(trace), spare - 1)?;
            if attempt.is_separable() {
                return Ok(attempt);
            }
        }
        Ok(Separability::Not(obstacle))
    }

    /// Whether `count` obstacles turn up if all traces of each are given up before the next.
    fn has_disjoint_obstacles(&self, given_up: &TraceSet, count: usize) -> Result<bool, Stop> {
        let mut used = given_up.clone();
        for _ in 0..count {
            let Separability::Not(obstacle) = self.without(&used)? else {
                return Ok(false);
            };
            for trace in obstacle.traces {
                used.insert(trace);
            }
        }
        Ok(true)
    }

    /// The test on the sample without the traces `given_up`.
    fn without(&self, given_up: &TraceSet) -> Result<Separability<'a>, Stop> {
        let sample = self.problem.sample;
        let positives = &sample.set_of(Class::Positive) - given_up;
        let negatives = &sample.set_of(Class::Negative) - given_up;
        let excused_by_given = self.problem.packed.given(Side::Env);
        let rejected_by_given = self.problem.packed.given(Side::Sys);

        // The assumptions hold on all negatives, and excuse as many positives as they can.
        if let Some(negative) = (&negatives & excused_by_given).iter().next() {
            return Ok(Separability::Not(Obstacle::contradiction(negative)));
        }
        let assumptions = self.strongest(Side::Env, &negatives)?;
        let unexcusable = assumptions.held(&(&positives - excused_by_given), self.budget)?;

        // The guarantees hold on the positives left over, and reject as many negatives as they can.
        if let Some(positive) = (&unexcusable & rejected_by_given).iter().next() {
            let mut obstacle = Obstacle::contradiction(positive);
            self.add_reasons(&mut obstacle.traces, &[positive], &assumptions);
            return Ok(Separability::Not(obstacle));
        }
        let guarantees = self.strongest(Side::Sys, &unexcusable)?;
        let accepted = guarantees.held(&(&negatives - rejected_by_given), self.budget)?;

        let Some(negative) = accepted.iter().next() else {
            return Ok(Separability::Separable(Box::new(Separable {
                assumptions,
                guarantees,
                negatives,
                unexcusable,
                given_up: given_up.clone(),
            })));
        };
        let clash = Clash {
            others: accepted.count() - 1,
            ..self.clash(negative, &unexcusable, &guarantees)
        };
        Ok(Separability::Not(self.obstacle(clash, &assumptions)))
    }

    fn strongest(&self, side: Side, kept: &TraceSet) -> Result<Strongest<'a>, Stop> {
        Strongest::new(self.problem.sample, self.contract, side, kept, self.budget)
    }

    /// Why `guarantees`, the strongest that hold on the `unexcusable` positives, accept `negative`.
    fn clash(&self, negative: TraceId, unexcusable: &TraceSet, guarantees: &Strongest) -> Clash {
        let sample = self.problem.sample;
        let run = sample.trace(negative).shortest();
        let twin = unexcusable
            .iter()
            .find(|&id| sample.trace(id).shortest() == run);
        let positives = match twin {
            Some(twin) => vec![twin],
            None => guarantees
                .witnesses(sample.trace(negative))
                .unwrap_or_default(),
        };
        Clash {
            negative,
            positives,
            same_run: twin.is_some(),
            others: 0,
            full_contract_helps: false,
        }
    }

    /// The traces of which one has to be given up to resolve `clash`.
    fn obstacle(&self, clash: Clash, assumptions: &Strongest) -> Obstacle {
        let mut traces = vec![clash.negative];
        traces.extend(&clash.positives);
        // A run that is in both classes is a clash whatever other traces there are.
        if !clash.same_run {
            self.add_reasons(&mut traces, &clash.positives, assumptions);
        }
        Obstacle {
            outcome: Box::new(Outcome::Impossible(clash)),
            traces,
        }
    }

    /// Adds to `traces` the negatives that make `positives` unexcusable, by sharing their start,
    /// their steps and their loop.
    fn add_reasons(
        &self,
        traces: &mut Vec<TraceId>,
        positives: &[TraceId],
        assumptions: &Strongest,
    ) {
        let sample = self.problem.sample;
        let mut reasons = TraceSet::of(sample.ids().len(), []);
        for &positive in positives {
            let negatives = assumptions.witnesses(sample.trace(positive));
            for negative in negatives.unwrap_or_default() {
                if !traces.contains(&negative) {
                    reasons.insert(negative);
                }
            }
        }
        traces.extend(reasons.iter());
    }
}
