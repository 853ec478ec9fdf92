//! A sample with its interrupted runs cut into stretches.
//!
//! A specification accepts a run if it accepts each stretch of it. So a good run is classified
//! rightly if all its stretches are, and a bad run if any is.

use super::{Class, Sample, TraceId};

/// Where a trace of a cut sample comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    /// The run of the whole sample.
    pub run: TraceId,
    /// The step of that run at which it begins.
    pub offset: usize,
}

/// A sample in which no trace of some classes has more than one stretch.
pub(crate) struct Stretches {
    pub sample: Sample,
    /// By trace of `sample`.
    places: Vec<Place>,
}

impl Stretches {
    /// Cuts the runs of these classes. None if there is nothing to cut.
    pub fn new(whole: &Sample, classes: &[Class]) -> Option<Self> {
        let is_cut = |id: TraceId| {
            classes.contains(&whole.class(id)) && whole.trace(id).stretches().count() > 1
        };
        if !whole.ids().any(is_cut) {
            return None;
        }
        let mut traces = [Vec::new(), Vec::new()];
        let mut places = Vec::new();
        for run in whole.ids() {
            let trace = whole.trace(run);
            let ranges: Vec<_> = if is_cut(run) {
                trace.stretches().collect()
            } else {
                Vec::from([0..trace.steps()])
            };
            for steps in ranges {
                places.push(Place {
                    run,
                    offset: steps.start,
                });
                traces[whole.class(run) as usize].push(trace.part(steps));
            }
        }
        let [positives, negatives] = traces;
        let sample = Sample::new(whole.signals().clone(), positives, negatives)
            .expect("the signals are the same");
        let runs = places.iter().map(|place| place.run).collect();
        Some(Stretches {
            sample: sample.with_runs(runs),
            places,
        })
    }

    pub fn place(&self, stretch: TraceId) -> Place {
        self.places[stretch.index()]
    }

    /// The misclassified runs, each with its stretches, given the misclassified stretches in
    /// ascending order.
    pub fn misses<'a, T>(
        &self,
        missed: &'a [T],
        id: impl Fn(&T) -> TraceId,
    ) -> Vec<(TraceId, &'a [T])> {
        let run_of = |miss: &T| self.place(id(miss)).run;
        let is_miss = |missed: &&[T]| {
            let run = run_of(&missed[0]);
            let first = self.places.partition_point(|place| place.run < run);
            let stretches = self.places.partition_point(|place| place.run <= run) - first;
            self.sample.class(id(&missed[0])) == Class::Positive || missed.len() == stretches
        };
        let by_run = missed.chunk_by(|one, other| run_of(one) == run_of(other));
        by_run
            .filter(is_miss)
            .map(|missed| (run_of(&missed[0]), missed))
            .collect()
    }
}
