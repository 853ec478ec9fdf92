//! Traces laid end to end, one bit for each step.
//!
//! [`Packed`](super::Packed) spends a word on each step of up to 64 traces, which wastes most of it
//! on a few long runs. This layout does not, and it can tell at which steps of a trace a formula
//! holds.

use super::Trace;
use super::words::Evaluate;
use crate::logic::{Conjunct, Formula, Kind, Literal, Signal};
use bitvec::slice::BitSlice;
use bitvec::vec::BitVec;
use std::ops::Range;

/// Some traces, transposed.
pub(crate) struct Timeline<'a> {
    traces: Vec<&'a Trace>,
    /// Where each trace begins, and where the last one ends.
    offsets: Vec<usize>,
    /// By signal, its value at each step.
    columns: Vec<BitVec<u64>>,
}

/// The value of a formula at each step of a [`Timeline`].
pub(crate) struct Truth<'a> {
    timeline: &'a Timeline<'a>,
    bits: BitVec<u64>,
}

impl<'a> Timeline<'a> {
    pub fn new(signals: usize, traces: Vec<&'a Trace>) -> Self {
        let mut offsets = vec![0];
        let mut steps = 0;
        for trace in &traces {
            steps += trace.steps();
            offsets.push(steps);
        }
        let mut columns = vec![BitVec::repeat(false, steps); signals];
        for (trace, offset) in traces.iter().zip(&offsets) {
            for step in 0..trace.steps() {
                let position = offset + step;
                for signal in trace.high_signals(step) {
                    columns[signal].as_raw_mut_slice()[position / 64] |= 1 << (position % 64);
                }
            }
        }
        Timeline {
            traces,
            offsets,
            columns,
        }
    }

    pub fn traces(&self) -> &[&'a Trace] {
        &self.traces
    }

    /// The steps of all traces together.
    pub fn steps(&self) -> usize {
        self.offsets[self.traces.len()]
    }

    /// The steps at which `signal` is 1, 64 to a word.
    pub fn column(&self, signal: Signal) -> &[u64] {
        self.columns[signal.index()].as_raw_slice()
    }

    /// The value of `formula` at each step.
    pub fn truth(&self, formula: &Formula) -> Truth<'_> {
        let mut bits = BitVec::from_vec(self.values(formula));
        bits.truncate(self.steps());
        Truth {
            timeline: self,
            bits,
        }
    }

    /// For each trace, the first step at which `conjunct` fails. For justice that is the start of
    /// the loop.
    pub fn failures(&self, conjunct: &Conjunct) -> Vec<Option<usize>> {
        let truth = self.truth(&conjunct.formula);
        (0..self.traces.len())
            .map(|trace| truth.first_failure(trace, conjunct.kind))
            .collect()
    }

    /// Turns the values of a literal at each step into its values at the successor of each step.
    fn read_at_successors(&self, bits: &mut BitVec<u64>) {
        // Most steps are followed by their neighbour. The last of a stretch is not, so its value is
        // noted before the shift and put right after it.
        let mut corrections = Vec::new();
        for (trace, offset) in self.traces.iter().zip(&self.offsets) {
            for last in trace.last_steps() {
                let value = trace.successor(last).is_none_or(|next| bits[offset + next]);
                corrections.push((offset + last, value));
            }
        }
        shift_down(bits.as_raw_mut_slice());
        for (position, value) in corrections {
            bits.set(position, value);
        }
    }
}

impl Evaluate for Timeline<'_> {
    fn word_count(&self) -> usize {
        self.steps().div_ceil(64)
    }

    fn literal_values(&self, literal: Literal) -> Vec<u64> {
        let column = self.columns[literal.signal.index()].clone();
        let mut bits = if literal.positive { column } else { !column };
        if literal.next {
            self.read_at_successors(&mut bits);
        }
        bits.into_vec()
    }
}

/// Moves every bit to the position before its own, across the borders of the words.
fn shift_down(words: &mut [u64]) {
    let mut carried = 0;
    for word in words.iter_mut().rev() {
        let lowest = *word & 1;
        *word = (*word >> 1) | (carried << 63);
        carried = lowest;
    }
}

impl Truth<'_> {
    /// The values at some steps of the trace at this position.
    pub fn of(&self, trace: usize, steps: Range<usize>) -> &BitSlice<u64> {
        &self.bits[self.timeline.offsets[trace]..][steps]
    }

    /// At how many steps of all traces it holds.
    pub fn count(&self) -> usize {
        self.bits.count_ones()
    }

    /// Whether it holds somewhere in the loop of the trace at this position.
    pub fn is_met_in_loop(&self, trace: usize) -> bool {
        self.of(trace, self.timeline.traces[trace].loop_steps())
            .any()
    }

    /// The first step at which it fails as a conjunct of this kind, on the trace at this position.
    fn first_failure(&self, trace: usize, kind: Kind) -> Option<usize> {
        let run = self.timeline.traces[trace];
        let values = self.of(trace, 0..run.steps());
        match kind {
            Kind::Init => run.steps_of(Kind::Init).find(|&step| !values[step]),
            Kind::Safety => values.first_zero(),
            Kind::Justice if self.is_met_in_loop(trace) => None,
            // A finite run has no loop, so no goal fails on it.
            Kind::Justice => run.loop_steps().next(),
        }
    }
}
