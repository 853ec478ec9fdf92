//! Decides, without a search for formulas, whether a specification of any size fits a sample.
//!
//! Every assumption holds on all negatives, so the strongest such assumptions excuse all positives
//! that any can. The guarantees hold on the positives left over, so the strongest such guarantees
//! reject all negatives that any can.
//!
//! If errors are tolerated, some trace of each obstacle has to be given up, and the choices are
//! tried in turn.

use super::strongest::Strongest;
use super::{Clash, Outcome};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Contract, Side};
use crate::trace::{Class, TraceId, TraceSet};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

pub(super) enum Separability<'a> {
    Separable(Box<Separable<'a>>),
    /// With the outcome that says why.
    Not(Box<Outcome>),
}

/// The proof that a sample is separable once some traces are given up, and a conjunct for any trace
/// that needs one.
pub(super) struct Separable<'a> {
    /// By side.
    strongest: [Strongest<'a>; 2],
    /// By side, the traces that every conjunct has to hold on: the negatives, and the positives
    /// that none can excuse.
    must_hold: [TraceSet; 2],
    pub given_up: TraceSet,
}

impl Separable<'_> {
    pub fn must_hold(&self, side: Side) -> &TraceSet {
        &self.must_hold[side as usize]
    }

    /// A long conjunct of this side that fails on `trace` and holds on all that it must, if there
    /// is one.
    pub fn failing_on(
        &self,
        side: Side,
        trace: TraceId,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<Conjunct> {
        let strongest = &self.strongest[side as usize];
        strongest
            .escapes(trace)
            .choose(rng)
            .map(|&(kind, step)| Conjunct {
                side,
                kind,
                formula: strongest.formula(trace, kind, step),
            })
    }
}

/// Why some traces cannot all be classified rightly.
struct Obstacle {
    outcome: Outcome,
    /// The traces, the likeliest culprit first.
    traces: Vec<TraceId>,
}

pub(super) fn decide<'a>(problem: &Problem<'a>, budget: &Budget) -> Result<Separability<'a>, Stop> {
    let none = TraceSet::of(problem.sample.ids().len(), []);
    let solve = |contract: Contract| {
        Test {
            problem,
            contract,
            budget,
        }
        .give_up(&none, problem.tolerate)
    };
    Ok(match solve(problem.contract)? {
        Ok(separable) => Separability::Separable(Box::new(separable)),
        Err(Outcome::Impossible(clash)) => {
            let full_contract_helps =
                problem.contract == Contract::Split && solve(Contract::Full)?.is_ok();
            Separability::Not(Box::new(Outcome::Impossible(Clash {
                full_contract_helps,
                ..clash
            })))
        }
        Err(outcome) => Separability::Not(Box::new(outcome)),
    })
}

struct Test<'a, 'b> {
    problem: &'b Problem<'a>,
    contract: Contract,
    budget: &'b Budget,
}

impl<'a> Test<'a, '_> {
    /// Looks for at most `spare` more traces to give up. Fails with the first obstacle.
    fn give_up(
        &self,
        given_up: &TraceSet,
        spare: usize,
    ) -> Result<Result<Separable<'a>, Outcome>, Stop> {
        let obstacle = match self.without(given_up)? {
            Ok(separable) => return Ok(Ok(separable)),
            Err(obstacle) => obstacle,
        };
        for (tried, &trace) in obstacle.traces.iter().enumerate() {
            if spare == 0
                || tried == 1 && self.has_disjoint_obstacles(given_up.clone(), spare + 1)?
            {
                break;
            } else if let Ok(separable) =
                self.give_up(&given_up.clone().with_member(trace), spare - 1)?
            {
                return Ok(Ok(separable));
            }
        }
        Ok(Err(obstacle.outcome))
    }

    fn has_disjoint_obstacles(&self, mut used: TraceSet, count: usize) -> Result<bool, Stop> {
        for _ in 0..count {
            let Err(obstacle) = self.without(&used)? else {
                return Ok(false);
            };
            obstacle
                .traces
                .into_iter()
                .for_each(|trace| used.insert(trace));
        }
        Ok(true)
    }

    /// The test on the sample without the traces `given_up`.
    fn without(&self, given_up: &TraceSet) -> Result<Result<Separable<'a>, Obstacle>, Stop> {
        let (sample, packed, budget) = (self.problem.sample, &self.problem.packed, self.budget);
        let [positives, negatives] =
            [Class::Positive, Class::Negative].map(|class| &sample.set_of(class) - given_up);
        if let Some(trace) = (&negatives & packed.given(Side::Env)).iter().next() {
            return Ok(Err(Obstacle {
                outcome: Outcome::Contradicted { trace },
                traces: vec![trace],
            }));
        }
        let assumptions = Strongest::new(sample, self.contract, Side::Env, &negatives, budget)?;
        let bound = assumptions.held(&(&positives - packed.given(Side::Env)), budget)?;
        // A positive is unexcusable because of the negatives that share its start, its steps and
        // its loop.
        let with_reasons = |traces: Vec<TraceId>, positives: &[TraceId]| {
            let reasons = positives
                .iter()
                .flat_map(|&positive| assumptions.witnesses(sample.trace(positive)))
                .flatten();
            let reasons = TraceSet::of(
                sample.ids().len(),
                reasons.filter(|reason| !traces.contains(reason)),
            );
            [traces, reasons.iter().collect()].concat()
        };
        if let Some(trace) = (&bound & packed.given(Side::Sys)).iter().next() {
            return Ok(Err(Obstacle {
                outcome: Outcome::Contradicted { trace },
                traces: with_reasons(vec![trace], &[trace]),
            }));
        }
        let guarantees = Strongest::new(sample, self.contract, Side::Sys, &bound, budget)?;
        let accepted = guarantees.held(&(&negatives - packed.given(Side::Sys)), budget)?;
        let Some(negative) = accepted.iter().next() else {
            let (strongest, given_up) = ([assumptions, guarantees], given_up.clone());
            return Ok(Ok(Separable {
                strongest,
                must_hold: [negatives, bound],
                given_up,
            }));
        };
        let word = sample.trace(negative).shortest();
        let twin = bound.iter().find(|&id| sample.trace(id).shortest() == word);
        let positives = twin.map_or_else(
            || {
                guarantees
                    .witnesses(sample.trace(negative))
                    .unwrap_or_default()
            },
            |id| vec![id],
        );
        let traces = with_reasons(
            [&[negative], &positives[..]].concat(),
            if twin.is_some() { &[] } else { &positives },
        );
        let clash = Clash {
            negative,
            positives,
            same_run: twin.is_some(),
            others: accepted.count() - 1,
            full_contract_helps: false,
        };
        Ok(Err(Obstacle {
            outcome: Outcome::Impossible(clash),
            traces,
        }))
    }
}
