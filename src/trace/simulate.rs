//! Runs traces through the circuit of some terms, 64 steps at a time.
//!
//! The traces are laid end to end, and a word holds one gate at 64 steps in a row. A gate that
//! reads the previous step is a shift, and forgets all at the first step of a stretch.
//!
//! After a gap the earlier steps are not known. A second word for each gate marks the steps at
//! which its value may depend on them.

use super::words::{filled, since_in_word, transpose, words_of};
use super::{Cause, Trace};
use crate::logic::{Circuit, Gate, Wire};
use bitvec::field::BitField;
use bitvec::vec::BitVec;

/// A column of the result.
#[derive(Clone, Copy)]
pub(super) enum Output {
    /// The value of a wire. What is not known counts as it would after a reset.
    Value(Wire),
    /// Whether that value is not known.
    Unknown(Wire),
}

/// A step of one of the traces.
struct Step<'a> {
    /// The position of the trace.
    position: usize,
    trace: &'a Trace,
    step: usize,
}

/// One word for each gate, at the last steps that were run.
struct Values(Vec<u64>);

impl Values {
    fn of(&self, wire: Wire) -> u64 {
        self.0[wire.gate()] ^ filled(wire.is_negated())
    }
}

pub(super) struct Simulator<'a> {
    circuit: &'a Circuit,
    /// By plain signal, its column in the traces.
    columns: &'a [usize],
    outputs: &'a [Output],
    values: Values,
    unknown: Vec<u64>,
    /// By gate, the value of what it stores at the last step before the word at hand.
    carries: Vec<Carry>,
}

#[derive(Clone, Copy, Default)]
struct Carry {
    value: u64,
    unknown: u64,
}

/// Where stretches begin among 64 steps.
#[derive(Default)]
struct Starts {
    all: u64,
    after_gap: u64,
}

impl<'a> Simulator<'a> {
    pub fn new(circuit: &'a Circuit, columns: &'a [usize], outputs: &'a [Output]) -> Self {
        let gates = circuit.gates().len();
        Simulator {
            circuit,
            columns,
            outputs,
            values: Values(vec![0; gates]),
            unknown: vec![0; gates],
            carries: vec![Carry::default(); gates],
        }
    }

    /// For each trace its outputs, one step after the other.
    pub fn run(mut self, traces: &[&Trace]) -> Vec<BitVec<u64>> {
        let width = self.outputs.len();
        let mut results: Vec<BitVec<u64>> = traces
            .iter()
            .map(|trace| BitVec::repeat(false, trace.steps() * width))
            .collect();
        let mut steps = traces.iter().enumerate().flat_map(|(position, &trace)| {
            (0..trace.steps()).map(move |step| Step {
                position,
                trace,
                step,
            })
        });
        loop {
            let block: Vec<Step> = steps.by_ref().take(64).collect();
            if block.is_empty() {
                return results;
            }
            self.evaluate(&inputs(&block), &starts(&block));
            self.write(&block, &mut results);
        }
    }

    fn evaluate(&mut self, inputs: &[u64], starts: &Starts) {
        for (position, &gate) in self.circuit.gates().iter().enumerate() {
            let carry = self.carries[position];
            let values = &self.values;
            let unknown_of = |wire: Wire| self.unknown[wire.gate()];
            let (value, unknown) = match gate {
                Gate::False => (0, 0),
                Gate::Input(signal) => (inputs[self.columns[signal.index()]], 0),
                Gate::And(left, right) => {
                    // A known 0 decides, whatever the other operand is.
                    let may_hold = |wire: Wire| values.of(wire) | unknown_of(wire);
                    let unknown = unknown_of(left) | unknown_of(right);
                    (
                        values.of(left) & values.of(right),
                        unknown & may_hold(left) & may_hold(right),
                    )
                }
                Gate::Xor(left, right) => (
                    values.of(left) ^ values.of(right),
                    unknown_of(left) | unknown_of(right),
                ),
                Gate::Previous(stored) => {
                    self.carries[position] = Carry::after(values.of(stored), unknown_of(stored));
                    let value = (values.of(stored) << 1 | carry.value) & !starts.all;
                    let unknown = (unknown_of(stored) << 1 | carry.unknown) & !starts.all;
                    (value, unknown | starts.after_gap)
                }
                Gate::Since { hold, start } => {
                    let value =
                        since_in_word(values.of(hold) & !starts.all, values.of(start), carry.value);
                    // Where it only holds on, it is as unknown as it was.
                    let holds_on = values.of(hold) & !values.of(start);
                    let doubts = unknown_of(hold) | unknown_of(start) | holds_on & starts.after_gap;
                    let unknown = since_in_word(holds_on & !starts.all, doubts, carry.unknown);
                    self.carries[position] = Carry::after(value, unknown);
                    (value, unknown)
                }
            };
            self.values.0[position] = value;
            self.unknown[position] = unknown;
        }
    }

    fn write(&self, block: &[Step], results: &mut [BitVec<u64>]) {
        for (group, outputs) in self.outputs.chunks(64).enumerate() {
            let mut words = [0; 64];
            for (word, &output) in words.iter_mut().zip(outputs) {
                *word = match output {
                    Output::Value(wire) => self.values.of(wire),
                    Output::Unknown(wire) => self.unknown[wire.gate()],
                };
            }
            transpose(&mut words);
            for (at, word) in block.iter().zip(words) {
                let first = at.step * self.outputs.len() + 64 * group;
                results[at.position][first..first + outputs.len()].store_le(word);
            }
        }
    }
}

impl Carry {
    fn after(value: u64, unknown: u64) -> Self {
        Carry {
            value: value >> 63,
            unknown: unknown >> 63,
        }
    }
}

/// For each column of the traces, its values at the steps of `block`.
fn inputs(block: &[Step]) -> Vec<u64> {
    let mut squares = vec![[0; 64]; block[0].trace.width().div_ceil(64)];
    for (row, at) in block.iter().enumerate() {
        for (square, word) in squares.iter_mut().zip(words_of(at.trace.state(at.step))) {
            square[row] = word;
        }
    }
    for square in &mut squares {
        transpose(square);
    }
    squares.into_flattened()
}

fn starts(block: &[Step]) -> Starts {
    let mut starts = Starts::default();
    for (row, at) in block.iter().enumerate() {
        let cause = at.trace.break_at(at.step);
        starts.all |= u64::from(at.step == 0 || cause.is_some()) << row;
        starts.after_gap |= u64::from(cause == Some(Cause::Gap)) << row;
    }
    starts
}
