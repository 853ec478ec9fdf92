//! How far a specification that separates a sample rests on [chance](crate::search::chance).
//!
//! A guarantee is tested on the positives that keep the assumptions, and so *exercise* it. An
//! assumption is tested on the negatives, which all keep it. One that excuses no positive is tested
//! on the positives too, and the better result counts.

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
const CACHED_SETS: usize = 4;
/// The [`dilution`] when every positive is excused. The guarantees are then never put to the test,
/// so it is large enough to make any other answer better.
const DILUTION_WITH_NONE_LEFT: f64 = 1e6;

/// What some conjuncts are charged, in literals, for the evidence that they lack.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search) struct Charge(f64);

impl Charge {
    /// Whether some conjunct is unsupported.
    pub fn is_any(self) -> bool {
        self.0 > 0.0
    }

    /// The charge in whole literals.
    pub fn literals(self) -> usize {
        self.0.round() as usize
    }
}

/// Tests conjuncts on the sample of a problem.
pub(in crate::search) struct Evidence<'a> {
    problem: &'a Problem<'a>,
    /// The least recently used first.
    cache: RefCell<Vec<Cached<'a>>>,
}

struct Cached<'a> {
    traces: TraceSet,
    witnesses: Rc<Witnesses<'a>>,
}

/// The result of testing one conjunct on some traces.
struct Tested {
    traces: TraceSet,
    charge: f64,
}

impl<'a> Evidence<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Evidence {
            problem,
            cache: RefCell::default(),
        }
    }

    /// These traces, ready for testing.
    pub fn witnesses(&self, traces: &TraceSet) -> Rc<Witnesses<'a>> {
        let mut cache = self.cache.borrow_mut();
        let witnesses = match cache.iter().position(|cached| cached.traces == *traces) {
            Some(position) => cache.remove(position).witnesses,
            None => Rc::new(self.prepare(traces)),
        };
        if cache.len() == CACHED_SETS {
            cache.remove(0);
        }
        cache.push(Cached {
            traces: traces.clone(),
            witnesses: Rc::clone(&witnesses),
        });
        witnesses
    }

    fn prepare(&self, traces: &TraceSet) -> Witnesses<'a> {
        let sample = self.problem.sample;
        let traces: Vec<&Trace> = traces.iter().map(|id| sample.trace(id)).collect();
        Witnesses::new(sample.signals(), &traces, self.problem.tuning.vectors)
    }

    /// The positives that keep the given assumptions and those among `conjuncts`.
    pub fn exercising<'c>(&self, conjuncts: impl IntoIterator<Item = &'c Conjunct>) -> TraceSet {
        let packed = &self.problem.packed;
        let mut left = &self.problem.sample.set_of(Class::Positive) - packed.given(Side::Env);
        for conjunct in conjuncts {
            if conjunct.side == Side::Env {
                left = &left - &packed.failures(conjunct.kind, &conjunct.formula);
            }
        }
        left
    }

    /// Tests `conjunct` on the traces that speak best for it.
    fn test(&self, conjunct: &Conjunct, exercising: &TraceSet) -> Tested {
        if conjunct.side == Side::Sys {
            return self.test_on(conjunct, exercising.clone());
        }
        let on_negatives = self.test_on(conjunct, self.problem.sample.set_of(Class::Negative));
        if on_negatives.charge == 0.0 || self.excuses_a_positive(conjunct) {
            return on_negatives;
        }
        let on_positives = self.test_on(conjunct, exercising.clone());
        if on_positives.charge < on_negatives.charge {
            on_positives
        } else {
            on_negatives
        }
    }

    fn test_on(&self, conjunct: &Conjunct, traces: TraceSet) -> Tested {
        let charge = self
            .witnesses(&traces)
            .charge(conjunct.kind, &conjunct.formula);
        Tested { traces, charge }
    }

    fn excuses_a_positive(&self, assumption: &Conjunct) -> bool {
        let failures = self
            .problem
            .packed
            .failures(assumption.kind, &assumption.formula);
        failures.intersects(&self.problem.sample.set_of(Class::Positive))
    }

    /// The charge for all of `conjuncts`: the sum of their own, times the [`dilution`] that the
    /// unsupported assumptions among them cause.
    pub fn charge(&self, conjuncts: &[Conjunct]) -> Charge {
        let exercising = self.exercising(conjuncts);
        let mut sum = 0.0;
        let mut unsupported = Vec::new();
        for conjunct in conjuncts {
            let charge = self.test(conjunct, &exercising).charge;
            sum += charge;
            if charge > 0.0 {
                unsupported.push(conjunct);
            }
        }
        let positives = self.exercising([]).count();
        let left = self.exercising(unsupported).count();
        Charge(sum * dilution(positives, left))
    }

    /// The support for each of `conjuncts`, which are a whole specification.
    pub fn support(&self, conjuncts: &[Conjunct]) -> Vec<Support> {
        let exercising = self.exercising(conjuncts);
        // Every conjunct is tested on one of two sets, so each set is laid out only once.
        let mut in_exercising = None;
        let mut in_negatives = None;
        let mut support = Vec::new();
        for conjunct in conjuncts {
            let traces = self.test(conjunct, &exercising).traces;
            let laid_out = if traces == exercising {
                &mut in_exercising
            } else {
                &mut in_negatives
            };
            let applications = laid_out.get_or_insert_with(|| {
                Applications::new(self.problem.sample, traces.iter().collect())
            });
            support.push(applications.support(conjunct, &self.witnesses(&traces)));
        }
        support
    }
}

/// The factor on a charge when only `left` of so many `positives` are not excused. A good run that
/// an unsupported assumption excuses is evidence thrown away, so the charge is shared among the
/// good runs that are left: half of them gone doubles it.
pub(in crate::search) fn dilution(positives: usize, left: usize) -> f64 {
    if left == positives {
        1.0
    } else if left == 0 {
        DILUTION_WITH_NONE_LEFT
    } else {
        positives as f64 / left as f64
    }
}
