//! What each conjunct of a specification rests on, found by leaving out one at a time.

use super::terms::Aligned;
use super::{Packed, Sample, Stretches, TraceId, TraceSet};
use crate::logic::{Side, Spec};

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
/// If the two do not have the same plain signals.
pub fn evidence(spec: &Spec, sample: &Sample) -> Vec<Evidence> {
    let mut evidence = Vec::new();
    for alone in decided_alone(spec, sample) {
        evidence.push(Evidence {
            alone: alone.count(),
            example: alone.iter().next(),
        });
    }
    evidence
}

/// For each of [`Spec::conjuncts`], the traces that its [`Evidence`] counts.
pub(crate) fn decided_alone(spec: &Spec, sample: &Sample) -> Vec<TraceSet> {
    let Aligned { spec, sample } = &Aligned::new(spec, sample);
    let failures = Failures::new(spec, sample);
    let missed_anyway = failures.missed_runs(None);
    let mut by_conjunct = Vec::new();
    for position in 0..spec.conjuncts().len() {
        let missed = failures.missed_runs(Some(position));
        by_conjunct.push(missed.difference(&missed_anyway));
    }
    by_conjunct
}

/// Where each conjunct of a specification fails, so that none is evaluated twice.
struct Failures {
    /// The number of runs in the whole sample.
    runs: usize,
    /// The stretches, if some run is interrupted. They are then the traces of `packed`.
    stretches: Option<Stretches>,
    packed: Packed,
    /// By conjunct, its side and the traces of `packed` on which it fails.
    by_conjunct: Vec<(Side, TraceSet)>,
}

impl Failures {
    fn new(spec: &Spec, sample: &Sample) -> Self {
        let stretches = Stretches::of_all_runs(sample);
        let packed = match &stretches {
            Some(stretches) => Packed::new(&stretches.sample),
            None => Packed::new(sample),
        };
        let mut by_conjunct = Vec::new();
        for conjunct in spec.conjuncts() {
            let failed = packed.failures(conjunct.kind, &conjunct.formula);
            by_conjunct.push((conjunct.side, failed));
        }
        Failures {
            runs: sample.ids().len(),
            stretches,
            packed,
            by_conjunct,
        }
    }

    /// The runs that the specification misclassifies without the conjunct at `left_out`.
    fn missed_runs(&self, left_out: Option<usize>) -> TraceSet {
        let others = self
            .by_conjunct
            .iter()
            .enumerate()
            .filter(|&(position, _)| Some(position) != left_out)
            .map(|(_, (side, failed))| (*side, failed));
        let missed = self.packed.misses_of(others);
        let Some(stretches) = &self.stretches else {
            return missed;
        };
        let missed_stretches: Vec<TraceId> = missed.iter().collect();
        let missed_runs = stretches.missed_runs(&missed_stretches, |&stretch| stretch);
        TraceSet::of(self.runs, missed_runs.iter().map(|missed| missed.run))
    }
}
