//! A sample with its interrupted runs cut into stretches.
//!
//! A specification accepts a run if it accepts each stretch of it. So a good run is classified
//! rightly if all its stretches are, and a bad run if any is.

use super::{Class, Sample, TraceId};

/// Where a trace of a cut sample comes from.
struct Place {
    /// The run of the whole sample.
    run: TraceId,
    /// The step of that run at which it begins.
    offset: usize,
}

/// A misclassified run.
pub(super) struct MissedRun<'a, T> {
    pub run: TraceId,
    /// What is known of each of its misclassified stretches.
    pub stretches: &'a [T],
}

/// A sample in which no trace of some classes has more than one stretch.
pub(crate) struct Stretches {
    pub sample: Sample,
    /// By trace of `sample`. The stretches of a run are neighbours, and the runs keep their order.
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
        let mut positives = Vec::new();
        let mut negatives = Vec::new();
        let mut places = Vec::new();
        for run in whole.ids() {
            let trace = whole.trace(run);
            let ranges: Vec<_> = if is_cut(run) {
                trace.stretches().collect()
            } else {
                let all_steps = 0..trace.steps();
                vec![all_steps]
            };
            for steps in ranges {
                places.push(Place {
                    run,
                    offset: steps.start,
                });
                match whole.class(run) {
                    Class::Positive => positives.push(trace.part(steps)),
                    Class::Negative => negatives.push(trace.part(steps)),
                }
            }
        }
        let sample = Sample::new(whole.signals().clone(), positives, negatives)
            .expect("the signals are the same");
        let runs = places.iter().map(|place| place.run).collect();
        Some(Stretches {
            sample: sample.with_runs(runs),
            places,
        })
    }

    /// Cuts the runs of both classes. None if there is nothing to cut.
    pub(super) fn of_all_runs(whole: &Sample) -> Option<Self> {
        Stretches::new(whole, &[Class::Positive, Class::Negative])
    }

    /// The step of its run at which `stretch` begins.
    pub(super) fn offset(&self, stretch: TraceId) -> usize {
        self.places[stretch.index()].offset
    }

    /// The misclassified runs, given something for each misclassified stretch, in ascending order.
    pub(super) fn missed_runs<'a, T>(
        &self,
        misses: &'a [T],
        stretch_of: impl Fn(&T) -> TraceId,
    ) -> Vec<MissedRun<'a, T>> {
        let run_of = |miss: &T| self.places[stretch_of(miss).index()].run;
        let mut missed_runs = Vec::new();
        for stretches in misses.chunk_by(|one, other| run_of(one) == run_of(other)) {
            let run = run_of(&stretches[0]);
            let is_missed = match self.sample.class(stretch_of(&stretches[0])) {
                Class::Positive => true,
                Class::Negative => stretches.len() == self.stretch_count(run),
            };
            if is_missed {
                missed_runs.push(MissedRun { run, stretches });
            }
        }
        missed_runs
    }

    fn stretch_count(&self, run: TraceId) -> usize {
        let start = self.places.partition_point(|place| place.run < run);
        let end = self.places.partition_point(|place| place.run <= run);
        end - start
    }
}
