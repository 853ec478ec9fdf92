//! Counts what the traces that keep a conjunct say for it.
//!
//! A conjunct *applies* at a step if its premise holds there, or for justice, if its goal is met
//! there in a loop. A rule that seldom applies is easily kept by luck.

use crate::logic::{Conjunct, Kind};
use crate::search::Support;
use crate::search::chance::Witnesses;
use crate::trace::{Sample, Timeline, Trace, TraceId};

/// Counts where conjuncts apply in some traces of a sample.
pub(in crate::search) struct Applications<'a> {
    sample: &'a Sample,
    traces: Vec<TraceId>,
    timeline: Timeline<'a>,
}

impl<'a> Applications<'a> {
    /// `traces` are in ascending order.
    pub fn new(sample: &'a Sample, traces: Vec<TraceId>) -> Self {
        let timeline = Timeline::new(
            sample.signals().count(),
            traces.iter().map(|&id| sample.trace(id)).collect(),
        );
        Applications {
            sample,
            traces,
            timeline,
        }
    }

    /// The support for `conjunct` in these traces, which `witnesses` has too.
    pub fn support(&self, conjunct: &Conjunct, witnesses: &Witnesses) -> Support {
        let condition = match conjunct.kind {
            Kind::Justice => conjunct.formula.clone(),
            Kind::Init | Kind::Safety => conjunct.reading(self.sample.signals()).premise,
        };
        let truth = self.timeline.truth(&condition);
        let reads_next = conjunct
            .formula
            .literals()
            .iter()
            .any(|literal| literal.next);
        let mut steps = 0;
        let mut applying = Vec::new();
        for (position, &id) in self.traces.iter().enumerate() {
            let trace = self.sample.trace(id);
            let applies = truth.of(position, 0..trace.steps());
            let count = match conjunct.kind {
                Kind::Init | Kind::Justice => trace
                    .steps_of(conjunct.kind)
                    .filter(|&step| applies[step])
                    .count(),
                // Where there is no next step, a rule that reads it is not put to the test.
                Kind::Safety if reads_next => {
                    applies.count_ones() - dead_ends(trace).filter(|&step| applies[step]).count()
                }
                Kind::Safety => applies.count_ones(),
            };
            steps += count;
            if count > 0 {
                applying.push(id);
            }
        }
        Support {
            supported: witnesses.supports(conjunct.kind, &conjunct.formula),
            steps,
            runs: self.sample.runs_of(applying).len(),
        }
    }
}

/// The steps of `trace` that have no next step.
fn dead_ends(trace: &Trace) -> impl Iterator<Item = usize> {
    let lasts = trace.stretches().map(|steps| steps.end - 1);
    lasts.filter(|&last| trace.successor(last).is_none())
}
