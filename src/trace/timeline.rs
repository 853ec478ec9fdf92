//! Traces laid end to end, one bit for each step.
//!
//! [`Packed`](super::Packed) spends a word on each step of up to 64 traces, which wastes most of it
//! on a few long runs. This layout does not, and it can tell at which steps of a trace a formula
//! holds.

use super::Trace;
use crate::logic::{Conjunct, Formula, Kind, Literal};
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
        for trace in &traces {
            offsets.push(offsets[offsets.len() - 1] + trace.steps());
        }
        let mut columns = vec![BitVec::repeat(false, offsets[traces.len()]); signals];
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

    pub fn truth(&self, formula: &Formula) -> Truth<'_> {
        Truth {
            timeline: self,
            bits: self.bits(formula),
        }
    }

    /// For each trace, the first step at which `conjunct` fails. For justice that is the start of
    /// the loop.
    pub fn failures(&self, conjunct: &Conjunct) -> Vec<Option<usize>> {
        let truth = self.truth(&conjunct.formula);
        let first_failure = |trace: usize| {
            let run = self.traces[trace];
            let values = truth.of(trace, 0..run.steps());
            match conjunct.kind {
                Kind::Init => run.steps_of(Kind::Init).find(|&step| !values[step]),
                Kind::Safety => values.first_zero(),
                Kind::Justice => run
                    .loop_steps()
                    .next()
                    .filter(|_| !truth.is_met_in_loop(trace)),
            }
        };
        (0..self.traces.len()).map(first_failure).collect()
    }

    fn bits(&self, formula: &Formula) -> BitVec<u64> {
        let joined = |parts: &[Formula], unit: bool, operator: fn(u64, u64) -> u64| {
            let mut bits = BitVec::repeat(unit, self.steps());
            for part in parts {
                let part = self.bits(part);
                let words = bits.as_raw_mut_slice().iter_mut().zip(part.as_raw_slice());
                words.for_each(|(word, &other)| *word = operator(*word, other));
            }
            bits
        };
        match formula {
            Formula::Const(value) => BitVec::repeat(*value, self.steps()),
            Formula::Lit(literal) => self.literal(*literal),
            Formula::And(parts) => joined(parts, true, |one, other| one & other),
            Formula::Or(parts) => joined(parts, false, |one, other| one | other),
        }
    }

    fn literal(&self, literal: Literal) -> BitVec<u64> {
        let column = self.columns[literal.signal.index()].clone();
        let mut bits = if literal.positive { column } else { !column };
        if !literal.next {
            return bits;
        }
        // Move each value one step back, and then put right the last step of each stretch.
        let mut after_last = Vec::new();
        for (trace, offset) in self.traces.iter().zip(&self.offsets) {
            for last in trace.stretches().map(|steps| steps.end - 1) {
                after_last.push((
                    offset + last,
                    trace.successor(last).is_none_or(|next| bits[offset + next]),
                ));
            }
        }
        let mut carried = 0;
        for word in bits.as_raw_mut_slice().iter_mut().rev() {
            let lowest = *word << 63;
            *word = *word >> 1 | carried;
            carried = lowest;
        }
        after_last
            .into_iter()
            .for_each(|(last, value)| bits.set(last, value));
        bits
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
}
