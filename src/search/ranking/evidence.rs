//! How far a specification that separates a sample rests on chance.
//!
//! A guarantee is tested on the positives that keep the assumptions. An assumption is tested on the
//! negatives, which all keep it. One that excuses no positive is tested on the positives too, and
//! the better result counts.

use super::support::Applications;
use crate::encode::Problem;
use crate::logic::{Conjunct, Side};
use crate::search::Support;
use crate::search::chance::Witnesses;
use crate::trace::{Class, Trace, TraceSet};
use std::cell::RefCell;
use std::rc::Rc;

/// How many sets of traces stay ready for testing: the negatives, and the positives of the last few
/// answers.
const REMEMBERED: usize = 4;

/// What some conjuncts are charged, in literals, for the evidence that they lack.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search) struct Doubt(f64);

impl Doubt {
    /// Less for better answers: a supported one beats any other, and among the rest the charge adds
    /// to the `literals`.
    pub fn rank(self, literals: usize) -> impl Ord + use<> {
        (self.0 > 0.0, literals + self.0.round() as usize)
    }
}

/// Tests conjuncts on the sample of a problem.
pub(in crate::search) struct Evidence<'a> {
    problem: &'a Problem<'a>,
    /// The latest used last.
    prepared: RefCell<Vec<(TraceSet, Rc<Witnesses<'a>>)>>,
}

impl<'a> Evidence<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Evidence {
            problem,
            prepared: RefCell::default(),
        }
    }

    fn traces(&self, set: &TraceSet) -> Vec<&'a Trace> {
        set.iter().map(|id| self.problem.sample.trace(id)).collect()
    }

    /// These traces, ready for testing.
    pub fn witnesses(&self, set: &TraceSet) -> Rc<Witnesses<'a>> {
        let mut prepared = self.prepared.borrow_mut();
        let witnesses = match prepared.iter().position(|(own, _)| own == set) {
            Some(position) => prepared.remove(position).1,
            None => {
                let signals = self.problem.sample.signals().count();
                Rc::new(Witnesses::new(
                    signals,
                    &self.traces(set),
                    self.problem.tuning.vectors,
                ))
            }
        };
        if prepared.len() == REMEMBERED {
            prepared.remove(0);
        }
        prepared.push((set.clone(), witnesses.clone()));
        witnesses
    }

    /// The positives that keep the given assumptions and those among `conjuncts`.
    pub fn exercising<'c>(&self, conjuncts: impl IntoIterator<Item = &'c Conjunct>) -> TraceSet {
        let packed = &self.problem.packed;
        let assumptions = conjuncts
            .into_iter()
            .filter(|conjunct| conjunct.side == Side::Env);
        let excused =
            assumptions.map(|assumption| packed.failures(assumption.kind, &assumption.formula));
        let positives = &self.problem.sample.set_of(Class::Positive) - packed.given(Side::Env);
        excused.fold(positives, |positives, excused| &positives - &excused)
    }

    /// The traces that speak best for `conjunct`, and the doubt that they leave.
    fn test(&self, conjunct: &Conjunct, exercising: &TraceSet) -> (TraceSet, f64) {
        let on = |traces: TraceSet| {
            let doubt = self
                .witnesses(&traces)
                .charge(conjunct.kind, &conjunct.formula);
            (traces, doubt)
        };
        if conjunct.side == Side::Sys {
            return on(exercising.clone());
        }
        let on_negatives = on(self.problem.sample.set_of(Class::Negative));
        let failures = self
            .problem
            .packed
            .failures(conjunct.kind, &conjunct.formula);
        if on_negatives.1 == 0.0
            || failures.intersects(&self.problem.sample.set_of(Class::Positive))
        {
            return on_negatives;
        }
        let on_positives = on(exercising.clone());
        if on_positives.1 < on_negatives.1 {
            on_positives
        } else {
            on_negatives
        }
    }

    /// The doubt of all of `conjuncts`. A good run that an unsupported assumption excuses is
    /// evidence thrown away, so the doubt is shared among the good runs that are left: half of them
    /// gone doubles it.
    pub fn doubt(&self, conjuncts: &[Conjunct]) -> Doubt {
        let exercising = self.exercising(conjuncts);
        let doubts: Vec<f64> = conjuncts
            .iter()
            .map(|conjunct| self.test(conjunct, &exercising).1)
            .collect();
        let unsupported = conjuncts
            .iter()
            .zip(&doubts)
            .filter(|&(_, &doubt)| doubt > 0.0)
            .map(|(conjunct, _)| conjunct);
        let left = self.exercising(unsupported).count();
        Doubt(doubts.iter().sum::<f64>() * dilution(self.exercising([]).count(), left))
    }

    /// The support for each of `conjuncts`, which are a whole specification.
    pub fn support(&self, conjuncts: &[Conjunct]) -> Vec<Support> {
        let exercising = self.exercising(conjuncts);
        let mut counted: Vec<(TraceSet, Applications)> = Vec::new();
        let support = |conjunct: &Conjunct| {
            let traces = self.test(conjunct, &exercising).0;
            let position = counted
                .iter()
                .position(|(own, _)| *own == traces)
                .unwrap_or_else(|| {
                    counted.push((
                        traces.clone(),
                        Applications::new(self.problem.sample, traces.iter().collect()),
                    ));
                    counted.len() - 1
                });
            counted[position]
                .1
                .support(conjunct, &self.witnesses(&traces))
        };
        conjuncts.iter().map(support).collect()
    }
}

/// By how much doubt grows when only `left` of so many `positives` are not excused. With none left
/// the guarantees are never put to the test, and any other answer is better.
pub(in crate::search) fn dilution(positives: usize, left: usize) -> f64 {
    const WITH_NONE_LEFT: f64 = 1e6;
    match left {
        _ if left == positives => 1.0,
        0 => WITH_NONE_LEFT,
        _ => positives as f64 / left as f64,
    }
}
