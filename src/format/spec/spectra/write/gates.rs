//! Writes a term bit by bit, from its circuit. This can say every term.
//!
//! A memory is `PREV` or `SINCE`. Only a gate whose formula would be huge gets an auxiliary
//! variable.

use super::condition::{Condition, Step};
use super::layout::Layout;
use crate::logic::{Compiler, Expression, Gate, Kind, Signal, Signals, Wire};
use std::collections::BTreeSet;

/// What the names of the auxiliary variables start with.
const AUXILIARY_STEM: &str = "partial_result";

/// A guarantee that gives an auxiliary variable its value.
pub struct Definition {
    pub kind: Kind,
    pub condition: Condition,
}

pub struct Gates<'a> {
    layout: &'a Layout,
    pub compiler: Compiler<'a>,
    /// The bits of an `Int` that were needed. If there are any, what was written is void.
    pub missing_bits: BTreeSet<Signal>,
    /// The gate of each auxiliary variable.
    auxiliaries: Vec<Wire>,
    prefix: String,
}

impl<'a> Gates<'a> {
    pub fn new(signals: &'a Signals, layout: &'a Layout) -> Self {
        Gates {
            layout,
            compiler: Compiler::new(signals),
            missing_bits: BTreeSet::new(),
            auxiliaries: Vec::new(),
            prefix: layout.free_prefix(AUXILIARY_STEM),
        }
    }

    /// A term, or a condition within one.
    pub fn condition(&mut self, condition: &Expression, step: Step) -> Condition {
        let wire = self.wire_of(condition);
        self.wire(wire, step)
    }

    /// Whether `condition` needs an auxiliary variable to be said in `&`, `|` and `!`.
    pub fn is_bulky(&mut self, condition: &Expression) -> bool {
        let wire = self.wire_of(condition);
        self.compiler.circuit.reads_bulky(wire)
    }

    fn wire_of(&mut self, condition: &Expression) -> Wire {
        self.compiler
            .condition(condition)
            .expect("a term is checked when it becomes a signal")
    }

    /// Defines the auxiliary variables. A definition may need further ones.
    pub fn definitions(&mut self) -> Vec<Definition> {
        let mut definitions = Vec::new();
        let mut defined = 0;
        while let Some(&wire) = self.auxiliaries.get(defined) {
            for (kind, step) in [(Kind::Init, Step::First), (Kind::Safety, Step::Next)] {
                let condition = self.auxiliary(wire, step).iff(self.gate(wire, step));
                definitions.push(Definition { kind, condition });
            }
            defined += 1;
        }
        definitions
    }

    pub fn auxiliary_names(&self) -> Vec<String> {
        let positions = 0..self.auxiliaries.len();
        positions.map(|position| self.name(position)).collect()
    }

    fn name(&self, position: usize) -> String {
        format!("{}_{position}", self.prefix)
    }

    fn auxiliary(&mut self, wire: Wire, step: Step) -> Condition {
        let known = self.auxiliaries.iter().position(|&own| own == wire);
        let position = known.unwrap_or_else(|| {
            self.auxiliaries.push(wire);
            self.auxiliaries.len() - 1
        });
        Condition::Variable(step.of(&self.name(position)))
    }

    fn wire(&mut self, wire: Wire, step: Step) -> Condition {
        if wire.is_negated() {
            !self.wire(!wire, step)
        } else if self.compiler.circuit.is_bulky(wire) {
            self.auxiliary(wire, step)
        } else {
            self.gate(wire, step)
        }
    }

    /// A gate, in terms of its operands.
    fn gate(&mut self, wire: Wire, step: Step) -> Condition {
        match self.compiler.circuit.gate(wire) {
            Gate::False => Condition::Const(false),
            Gate::Input(signal) => self.layout.signal(signal, step).unwrap_or_else(|| {
                self.missing_bits.insert(signal);
                Condition::Const(false)
            }),
            Gate::And(left, right) => self.wire(left, step).and(self.wire(right, step)),
            Gate::Xor(left, right) => !self.wire(left, step).iff(self.wire(right, step)),
            Gate::Previous(stored) => match step {
                Step::First => Condition::Const(false),
                Step::Now => self.wire(stored, Step::Now).previous(),
                Step::Next => self.wire(stored, Step::Now),
            },
            Gate::Since { hold, start } => match step {
                Step::First => self.wire(start, step),
                Step::Now => self.wire(hold, step).since(self.wire(start, step)),
                Step::Next => {
                    let held = self.wire(hold, step).and(self.wire(wire, Step::Now));
                    self.wire(start, step).or(held)
                }
            },
        }
    }
}
