//! What each conjunct of a specification rests on.

use super::{Class, Packed, Sample, Stretches, TraceId, TraceSet};
use crate::logic::Spec;

/// The traces that only one conjunct classifies rightly: the negatives that a guarantee alone
/// rejects, or the positives that an assumption alone excuses. A rule has many; an accident has one
/// or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {
    /// How many traces would be misclassified without the conjunct, and are not with it.
    pub alone: usize,
    /// The first of them.
    pub example: Option<TraceId>,
}

/// The evidence for each of [`Spec::conjuncts`].
///
/// # Panics
/// If the two do not have the same signals.
pub fn evidence(spec: &Spec, sample: &Sample) -> Vec<Evidence> {
    assert_eq!(
        spec.signals(),
        sample.signals(),
        "the specification and the sample must have the same signals"
    );
    let stretches = Stretches::new(sample, &[Class::Positive, Class::Negative]);
    let packed = Packed::new(
        stretches
            .as_ref()
            .map_or(sample, |stretches| &stretches.sample),
    );
    let failures: Vec<TraceSet> = spec
        .conjuncts()
        .iter()
        .map(|c| packed.failures(c.kind, &c.formula))
        .collect();
    let misses_without = |left_out: usize| {
        let all = spec
            .conjuncts()
            .iter()
            .map(|conjunct| conjunct.side)
            .zip(&failures)
            .enumerate();
        let missed = packed.misses_of(
            all.filter(|&(position, _)| position != left_out)
                .map(|(_, failed)| failed),
        );
        let Some(stretches) = &stretches else {
            return missed;
        };
        let missed: Vec<TraceId> = missed.iter().collect();
        TraceSet::of(
            sample.ids().len(),
            stretches
                .misses(&missed, |&id| id)
                .into_iter()
                .map(|(run, _)| run),
        )
    };
    let anyway = misses_without(usize::MAX);
    let own = (0..failures.len()).map(|position| &misses_without(position) - &anyway);
    own.map(|own| Evidence {
        alone: own.count(),
        example: own.iter().next(),
    })
    .collect()
}
