//! Labelled traces over named signals.

use super::{Ending, Looping, Trace, TraceError, TraceSet};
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
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Class::Positive => "positive",
            Class::Negative => "negative",
        })
    }
}

/// A trace of a [`Sample`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TraceId(u32);

impl TraceId {
    pub(crate) fn new(index: usize) -> Self {
        TraceId(index as u32)
    }

    /// The position among all traces, the positives first.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Positive and negative traces over the same signals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    signals: Signals,
    traces: Vec<Trace>,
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
        let (count, mut traces) = (positives.len(), positives);
        traces.extend(negatives);
        match traces.iter().find(|trace| trace.width() != signals.count()) {
            Some(trace) => Err(TraceError::Ragged {
                expected: signals.count(),
                found: trace.width(),
            }),
            None => Ok(Sample {
                signals,
                traces,
                positives: count,
                runs: Vec::new(),
            }),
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
        id.index().checked_sub(self.positives).unwrap_or(id.index())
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
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let [positives, negatives] = [Class::Positive, Class::Negative].map(|class| {
            let traces = self.traces(class);
            let count = ((traces.len() as f64 * fraction).round() as usize)
                .min(traces.len().saturating_sub(1));
            let mut held: Vec<bool> = (0..traces.len()).map(|index| index < count).collect();
            held.shuffle(rng);
            [false, true].map(|part| {
                traces
                    .iter()
                    .zip(&held)
                    .filter(|own| *own.1 == part)
                    .map(|own| own.0.clone())
                    .collect::<Vec<_>>()
            })
        });
        let part = |part: usize| Sample {
            signals: self.signals.clone(),
            traces: [&positives[part][..], &negatives[part]].concat(),
            positives: positives[part].len(),
            runs: Vec::new(),
        };
        (part(0), part(1))
    }

    /// For a few long runs in place of [`Sample::hold_out`]: the sample without the last `fraction`
    /// of the steps of each finite positive, and those ends as runs of their own that begin in a
    /// gap.
    pub fn hold_out_ends(&self, fraction: f64) -> (Sample, Sample) {
        let mut learnt = self.clone();
        let mut ends = Vec::new();
        for run in learnt.traces[..self.positives]
            .iter_mut()
            .filter(|run| run.ending() == Ending::Finite)
        {
            let held = (run.steps() as f64 * fraction).round() as usize;
            if (1..run.steps()).contains(&held) {
                // The two parts share a step, so that no transition is lost.
                let cut = run.steps() - held;
                ends.push(run.part(cut - 1..run.steps()));
                *run = run.part(0..cut);
            }
        }
        (
            learnt,
            Sample {
                signals: self.signals.clone(),
                positives: ends.len(),
                traces: ends,
                runs: Vec::new(),
            },
        )
    }

    /// The memory that the traces take, with what the allocator adds.
    pub(crate) fn bytes(&self) -> usize {
        self.traces.iter().map(Trace::bytes).sum()
    }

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

    pub(crate) fn set_of(&self, class: Class) -> TraceSet {
        TraceSet::of(
            self.traces.len(),
            self.ids().filter(|&id| self.class(id) == class),
        )
    }
}
