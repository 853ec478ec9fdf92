//! Classifying a sample, and explaining each miss; or judging each conjunct by itself.

use super::terms::Aligned;
use super::{Packed, Sample, Stretches, Timeline, Trace, TraceId};
use crate::logic::{Conjunct, Kind, Spec};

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
/// If the two do not have the same plain signals.
pub fn check(spec: &Spec, sample: &Sample) -> Vec<Miss> {
    let aligned = Aligned::new(spec, sample);
    let mut misses = aligned_misses(&aligned.spec, &aligned.sample);
    for miss in &mut misses {
        for breach in &mut miss.breaches {
            let conjunct = &spec.conjuncts()[breach.conjunct];
            breach.step = reported_step(conjunct, sample.trace(miss.trace), breach.step);
        }
    }
    misses
}

/// The step at which `conjunct` is said to fail on `trace`, if it fails at `step` once the terms are
/// computed. That may have unrolled the loop.
fn reported_step(conjunct: &Conjunct, trace: &Trace, step: usize) -> usize {
    match conjunct.kind {
        Kind::Init | Kind::Safety => step,
        Kind::Justice => trace.loop_steps().start,
    }
}

/// The misses of a sample that has a column for each term.
fn aligned_misses(spec: &Spec, sample: &Sample) -> Vec<Miss> {
    let Some(stretches) = Stretches::of_all_runs(sample) else {
        return uninterrupted_misses(spec, sample);
    };
    let stretch_misses = uninterrupted_misses(spec, &stretches.sample);
    let mut misses = Vec::new();
    for missed in stretches.missed_runs(&stretch_misses, |miss| miss.trace) {
        misses.push(Miss {
            trace: missed.run,
            breaches: breaches_in_run(missed.stretches, &stretches),
        });
    }
    misses
}

/// The misses of a sample in which no trace has more than one stretch.
fn uninterrupted_misses(spec: &Spec, sample: &Sample) -> Vec<Miss> {
    let missed = Packed::new(sample).misses(spec.conjuncts());
    missed.iter().map(|id| explain(spec, sample, id)).collect()
}

/// Finds the conjuncts that are to blame for a misclassified trace.
fn explain(spec: &Spec, sample: &Sample, id: TraceId) -> Miss {
    let side = sample.class(id).side_at_fault();
    let mut breaches = Vec::new();
    for (position, conjunct) in spec.conjuncts().iter().enumerate() {
        if conjunct.side == side
            && let Some(step) = first_failure(conjunct, sample.trace(id))
        {
            breaches.push(Breach {
                conjunct: position,
                step,
            });
        }
    }
    Miss {
        trace: id,
        breaches,
    }
}

/// The first breach of each conjunct in the missed stretches of one run, with steps that count from
/// the start of the run.
fn breaches_in_run(stretch_misses: &[Miss], stretches: &Stretches) -> Vec<Breach> {
    let mut breaches = Vec::new();
    for miss in stretch_misses {
        let offset = stretches.offset(miss.trace);
        for breach in &miss.breaches {
            breaches.push(Breach {
                step: offset + breach.step,
                ..*breach
            });
        }
    }
    // The sort is stable, so the earliest breach of a conjunct is the one that stays.
    breaches.sort_by_key(|breach| breach.conjunct);
    breaches.dedup_by_key(|breach| breach.conjunct);
    breaches
}

/// For each of [`Spec::conjuncts`], the traces of `sample` on which it fails, the positives first.
/// Each conjunct is judged by itself, as a monitor would: a broken assumption excuses nothing.
///
/// # Panics
/// If the two do not have the same plain signals.
pub fn check_rules(spec: &Spec, sample: &Sample) -> Vec<Vec<Violation>> {
    let original = sample;
    let Aligned { spec, sample } = &Aligned::new(spec, sample);
    let traces = sample.ids().map(|id| sample.trace(id)).collect();
    let timeline = Timeline::new(sample.signals().count(), traces);
    let mut by_conjunct = Vec::new();
    for conjunct in spec.conjuncts() {
        let mut violations = Vec::new();
        for (trace, failure) in sample.ids().zip(timeline.failures(conjunct)) {
            if let Some(step) = failure {
                let step = reported_step(conjunct, original.trace(trace), step);
                violations.push(Violation { trace, step });
            }
        }
        by_conjunct.push(violations);
    }
    by_conjunct
}

/// The step at which `conjunct` fails on `trace`, as in [`Breach::step`].
fn first_failure(conjunct: &Conjunct, trace: &Trace) -> Option<usize> {
    let holds = |step: usize| conjunct.formula.eval(&|literal| trace.value(step, literal));
    let mut steps = trace.steps_of(conjunct.kind);
    match conjunct.kind {
        Kind::Init | Kind::Safety => steps.find(|&step| !holds(step)),
        Kind::Justice if steps.any(holds) => None,
        // A finite run has no loop, so no goal fails on it.
        Kind::Justice => trace.loop_steps().next(),
    }
}
