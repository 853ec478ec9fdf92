//! Classifying a sample, and explaining each miss; or judging each conjunct by itself.

use super::{Class, Packed, Sample, Stretches, Timeline, Trace, TraceId};
use crate::logic::{Conjunct, Kind, Side, Spec};

/// A conjunct that fails on a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The position in [`Spec::conjuncts`].
    pub conjunct: usize,
    /// The first step at which it fails, from 0. For a justice conjunct, the start of the loop that
    /// never meets it.
    pub step: usize,
}

/// A trace that a specification misclassifies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// The trace.
    pub trace: TraceId,
    /// The guarantees that a positive breaks, or the assumptions that excuse a negative. Empty for
    /// a negative that meets every conjunct.
    pub breaches: Vec<Breach>,
}

/// A trace on which a given conjunct fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The trace.
    pub trace: TraceId,
    /// The first step at which it fails, as in [`Breach::step`].
    pub step: usize,
}

/// The traces of `sample` that `spec` misclassifies, the positives first. A run that is interrupted
/// is accepted if each stretch of it is.
///
/// # Panics
/// If the two do not have the same signals.
pub fn check(spec: &Spec, sample: &Sample) -> Vec<Miss> {
    assert_eq!(
        spec.signals(),
        sample.signals(),
        "the specification and the sample must have the same signals"
    );
    let Some(stretches) = Stretches::new(sample, &[Class::Positive, Class::Negative]) else {
        return misses(spec, sample);
    };
    let in_run = |miss: &Miss| {
        let offset = stretches.place(miss.trace).offset;
        miss.breaches
            .iter()
            .map(|breach| Breach {
                step: breach.step + offset,
                ..*breach
            })
            .collect::<Vec<_>>()
    };
    let of_run = |(trace, missed): (TraceId, &[Miss])| {
        let mut breaches: Vec<Breach> = missed.iter().flat_map(in_run).collect();
        breaches.sort_by_key(|breach| breach.conjunct);
        breaches.dedup_by_key(|breach| breach.conjunct);
        Miss { trace, breaches }
    };
    stretches
        .misses(&misses(spec, &stretches.sample), |miss| miss.trace)
        .into_iter()
        .map(of_run)
        .collect()
}

/// No trace of `sample` has more than one stretch.
fn misses(spec: &Spec, sample: &Sample) -> Vec<Miss> {
    let explain = |id: TraceId| {
        let side = if sample.class(id) == Class::Positive {
            Side::Sys
        } else {
            Side::Env
        };
        let conjuncts = spec
            .conjuncts()
            .iter()
            .enumerate()
            .filter(|(_, conjunct)| conjunct.side == side);
        let breach = |(conjunct, c)| {
            first_failure(c, sample.trace(id)).map(|step| Breach { conjunct, step })
        };
        Miss {
            trace: id,
            breaches: conjuncts.filter_map(breach).collect(),
        }
    };
    Packed::new(sample)
        .misses(spec.conjuncts())
        .iter()
        .map(explain)
        .collect()
}

/// For each of [`Spec::conjuncts`], the traces of `sample` on which it fails, the positives first.
/// Each conjunct is judged by itself, as a monitor would: a broken assumption excuses nothing.
///
/// # Panics
/// If the two do not have the same signals.
pub fn check_rules(spec: &Spec, sample: &Sample) -> Vec<Vec<Violation>> {
    assert_eq!(
        spec.signals(),
        sample.signals(),
        "the specification and the sample must have the same signals"
    );
    let timeline = Timeline::new(
        sample.signals().count(),
        sample.ids().map(|id| sample.trace(id)).collect(),
    );
    let violations = |conjunct: &Conjunct| {
        let failures = sample.ids().zip(timeline.failures(conjunct));
        failures
            .filter_map(|(trace, step)| Some(Violation { trace, step: step? }))
            .collect()
    };
    spec.conjuncts().iter().map(violations).collect()
}

fn first_failure(conjunct: &Conjunct, trace: &Trace) -> Option<usize> {
    let holds = |step: usize| conjunct.formula.eval(&|literal| trace.value(step, literal));
    let mut steps = trace.steps_of(conjunct.kind);
    match conjunct.kind {
        Kind::Init | Kind::Safety => steps.find(|&step| !holds(step)),
        Kind::Justice => steps.clone().next().filter(|_| !steps.any(holds)),
    }
}
