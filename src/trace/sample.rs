//! Labelled traces over named signals.
//!
//! Every trace of a sample has one value per signal in each step. The positives come before the
//! negatives, so a [`TraceId`] also tells the class.

use super::{Ending, Looping, Trace, TraceError, TraceId, TraceSet};
use crate::logic::{Side, Signals};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::fmt;

/// The label of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// A good trace, which the specification must accept.
    Positive,
    /// A bad trace, which the specification must reject.
    Negative,
}

impl Class {
    /// The class on which a conjunct of `side` does its job by failing: assumptions excuse
    /// positives, and guarantees reject negatives.
    pub(crate) fn target_of(side: Side) -> Class {
        match side {
            Side::Env => Class::Positive,
            Side::Sys => Class::Negative,
        }
    }

    /// The side whose failing conjuncts make a trace of this class misclassified: a broken
    /// guarantee rejects a positive, and a broken assumption excuses a negative.
    pub(super) fn side_at_fault(self) -> Side {
        match self {
            Class::Positive => Side::Sys,
            Class::Negative => Side::Env,
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Class::Positive => "positive",
            Class::Negative => "negative",
        })
    }
}

/// Positive and negative traces over the same signals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    signals: Signals,
    traces: Vec<Trace>,
    /// How many of the traces are positive.
    positives: usize,
    /// If runs were cut into stretches, the run of the whole sample that each trace is part of.
    /// Otherwise empty.
    runs: Vec<TraceId>,
}

impl Sample {
    /// A sample; every trace must have one value per signal in each step.
    pub fn new(
        signals: Signals,
        positives: Vec<Trace>,
        negatives: Vec<Trace>,
    ) -> Result<Self, TraceError> {
        for trace in positives.iter().chain(&negatives) {
            if trace.width() != signals.count() {
                return Err(TraceError::Ragged {
                    expected: signals.count(),
                    found: trace.width(),
                });
            }
        }
        Ok(Sample::of_fitting(signals, positives, negatives))
    }

    /// A sample of traces that are known to have one value per signal.
    fn of_fitting(signals: Signals, positives: Vec<Trace>, negatives: Vec<Trace>) -> Self {
        let positive_count = positives.len();
        let mut traces = positives;
        traces.extend(negatives);
        Sample {
            signals,
            traces,
            positives: positive_count,
            runs: Vec::new(),
        }
    }

    /// The sample with other columns, and so another trace in the place of each.
    pub(super) fn with_traces(&self, signals: Signals, traces: Vec<Trace>) -> Sample {
        Sample {
            signals,
            traces,
            positives: self.positives,
            runs: self.runs.clone(),
        }
    }

    /// The signals.
    pub fn signals(&self) -> &Signals {
        &self.signals
    }

    /// The traces of one class, in the order given.
    pub fn traces(&self, class: Class) -> &[Trace] {
        match class {
            Class::Positive => &self.traces[..self.positives],
            Class::Negative => &self.traces[self.positives..],
        }
    }

    /// Every trace, the positives first.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = TraceId> + use<> {
        (0..self.traces.len()).map(TraceId::new)
    }

    /// One trace.
    pub fn trace(&self, id: TraceId) -> &Trace {
        &self.traces[id.index()]
    }

    /// The label of a trace.
    pub fn class(&self, id: TraceId) -> Class {
        if id.index() < self.positives {
            Class::Positive
        } else {
            Class::Negative
        }
    }

    /// The position of a trace within its class, from 0.
    pub fn position(&self, id: TraceId) -> usize {
        match self.class(id) {
            Class::Positive => id.index(),
            Class::Negative => id.index() - self.positives,
        }
    }

    /// How messages name a trace: by its class and its file and line, or failing that its position.
    pub fn describe(&self, id: TraceId) -> String {
        match self.trace(id).origin() {
            Some(origin) => format!("{} {origin}", self.class(id)),
            None => format!("{} {}", self.class(id), self.position(id)),
        }
    }

    /// The sample with each finite run made a lasso. Fails with one that cannot be closed so.
    pub fn looped(&self, how: Looping) -> Result<Sample, TraceId> {
        let traces = self
            .ids()
            .map(|id| self.trace(id).looped(how).ok_or(id))
            .collect::<Result<_, _>>()?;
        Ok(Sample {
            signals: self.signals.clone(),
            traces,
            positives: self.positives,
            runs: Vec::new(),
        })
    }

    /// The sample to learn from and the sample to test on. The second has about `fraction` of each
    /// class, drawn by `seed`, but never all of it.
    pub fn hold_out(&self, fraction: f64, seed: u64) -> (Sample, Sample) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let positives = Split::draw(self.traces(Class::Positive), fraction, &mut rng);
        let negatives = Split::draw(self.traces(Class::Negative), fraction, &mut rng);
        let training = Sample::of_fitting(self.signals.clone(), positives.kept, negatives.kept);
        let test = Sample::of_fitting(self.signals.clone(), positives.held_out, negatives.held_out);
        (training, test)
    }

    /// For a few long runs in place of [`Sample::hold_out`]: the sample without the last `fraction`
    /// of the steps of each finite positive, and those ends as runs of their own that begin in a
    /// gap.
    pub fn hold_out_ends(&self, fraction: f64) -> (Sample, Sample) {
        let mut training = self.clone();
        let mut ends = Vec::new();
        for run in &mut training.traces[..self.positives] {
            let held_out = (run.steps() as f64 * fraction).round() as usize;
            if run.ending() == Ending::Finite && (1..run.steps()).contains(&held_out) {
                // The two parts share a step, so that no transition is lost.
                let cut = run.steps() - held_out;
                ends.push(run.part(cut - 1..run.steps()));
                *run = run.part(0..cut);
            }
        }
        let test = Sample::of_fitting(self.signals.clone(), ends, Vec::new());
        (training, test)
    }

    /// The memory that the traces take, with what the allocator adds.
    pub(crate) fn bytes(&self) -> usize {
        self.traces.iter().map(Trace::bytes).sum()
    }

    /// Records, for each trace, the run that it is a stretch of.
    pub(super) fn with_runs(self, runs: Vec<TraceId>) -> Self {
        Sample { runs, ..self }
    }

    /// The run that a trace is a stretch of, as the sample that was cut numbers it.
    pub(crate) fn run_of(&self, id: TraceId) -> TraceId {
        self.runs.get(id.index()).copied().unwrap_or(id)
    }

    /// The distinct runs that some traces, in ascending order, are stretches of.
    pub(crate) fn runs_of(&self, ids: impl IntoIterator<Item = TraceId>) -> Vec<TraceId> {
        let mut runs: Vec<TraceId> = ids.into_iter().map(|id| self.run_of(id)).collect();
        runs.dedup();
        runs
    }

    /// The traces of one class, as a set.
    pub(crate) fn set_of(&self, class: Class) -> TraceSet {
        TraceSet::of(
            self.traces.len(),
            self.ids().filter(|&id| self.class(id) == class),
        )
    }
}

/// The traces of one class, divided into those to learn from and those to test on.
#[derive(Default)]
struct Split {
    kept: Vec<Trace>,
    held_out: Vec<Trace>,
}

impl Split {
    /// Holds out about `fraction` of `traces`, but never all. Both parts keep their order.
    fn draw(traces: &[Trace], fraction: f64, rng: &mut Xoshiro256PlusPlus) -> Split {
        let wanted = (traces.len() as f64 * fraction).round() as usize;
        let count = wanted.min(traces.len().saturating_sub(1));
        let mut is_held_out: Vec<bool> = (0..traces.len()).map(|index| index < count).collect();
        is_held_out.shuffle(rng);
        let mut split = Split::default();
        for (trace, is_held_out) in traces.iter().zip(is_held_out) {
            if is_held_out {
                split.held_out.push(trace.clone());
            } else {
                split.kept.push(trace.clone());
            }
        }
        split
    }
}
