//! A synchronous circuit over the signals. Equal gates are stored once, and the operands of a gate
//! come before it, so a pass over the circuit is one loop.

use crate::logic::Signal;
use hashbrown::HashMap;
use std::ops::Not;

/// A gate whose formula would have more literals than this is *bulky*: it gets an auxiliary signal
/// when it is written out. Comparing or adding words of 64 bits stays below it, and multiplying two
/// bytes does not.
const MOST_LITERALS: usize = 20_000;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Wire(u32);

impl Wire {
    pub const FALSE: Wire = Wire(0);
    pub const TRUE: Wire = Wire(1);

    pub fn constant(value: bool) -> Wire {
        Wire(u32::from(value))
    }

    /// The position of its gate.
    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The output of its gate as it is.
    pub fn unnegated(self) -> Wire {
        Wire(self.0 & !1)
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    False,
    Input(Signal),
    And(Wire, Wire),
    Xor(Wire, Wire),
    /// The value one step ago, which at the first step is 0.
    Previous(Wire),
    /// `start`, or `hold` and its own previous value. This is the only feedback.
    Since {
        hold: Wire,
        start: Wire,
    },
}

/// How large the formula of a gate is.
#[derive(Clone, Copy, Default)]
struct Bulk {
    literals: usize,
    is_bulky: bool,
    /// Whether it or a gate that it reads in the same step is bulky.
    reads_bulky: bool,
}

pub(crate) struct Circuit {
    gates: Vec<Gate>,
    /// By gate.
    bulks: Vec<Bulk>,
    known: HashMap<Gate, Wire>,
}

impl Default for Circuit {
    fn default() -> Self {
        Circuit {
            gates: vec![Gate::False],
            bulks: vec![Bulk::default()],
            known: HashMap::new(),
        }
    }
}

impl Circuit {
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    pub fn gate(&self, wire: Wire) -> Gate {
        self.gates[wire.gate()]
    }

    pub fn is_bulky(&self, wire: Wire) -> bool {
        self.bulks[wire.gate()].is_bulky
    }

    pub fn reads_bulky(&self, wire: Wire) -> bool {
        self.bulks[wire.gate()].reads_bulky
    }

    pub fn input(&mut self, signal: Signal) -> Wire {
        self.add(Gate::Input(signal))
    }

    pub fn and(&mut self, left: Wire, right: Wire) -> Wire {
        if left == Wire::FALSE || right == Wire::FALSE || left == !right {
            Wire::FALSE
        } else if left == Wire::TRUE || left == right {
            right
        } else if right == Wire::TRUE {
            left
        } else {
            self.add(Gate::And(left, right))
        }
    }

    pub fn or(&mut self, left: Wire, right: Wire) -> Wire {
        !self.and(!left, !right)
    }

    pub fn xor(&mut self, left: Wire, right: Wire) -> Wire {
        let is_flipped = left.is_negated() != right.is_negated();
        let left = left.unnegated();
        let right = right.unnegated();
        let output = if left == right {
            Wire::FALSE
        } else if left == Wire::FALSE {
            right
        } else if right == Wire::FALSE {
            left
        } else {
            self.add(Gate::Xor(left, right))
        };
        if is_flipped { !output } else { output }
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        if then == otherwise {
            return then;
        }
        let first = self.and(condition, then);
        let second = self.and(!condition, otherwise);
        self.or(first, second)
    }

    /// The conjunction, as a balanced tree.
    pub fn all(&mut self, wires: &[Wire]) -> Wire {
        match wires {
            [] => Wire::TRUE,
            [only] => *only,
            _ => {
                let (first, second) = wires.split_at(wires.len() / 2);
                let left = self.all(first);
                let right = self.all(second);
                self.and(left, right)
            }
        }
    }

    pub fn previous(&mut self, wire: Wire) -> Wire {
        if wire == Wire::FALSE {
            wire
        } else {
            self.add(Gate::Previous(wire))
        }
    }

    pub fn since(&mut self, hold: Wire, start: Wire) -> Wire {
        if hold == Wire::FALSE || start.unnegated() == Wire::FALSE {
            start
        } else {
            self.add(Gate::Since { hold, start })
        }
    }

    fn add(&mut self, gate: Gate) -> Wire {
        if let Some(&wire) = self.known.get(&gate) {
            return wire;
        }
        let wire = Wire((self.gates.len() as u32) << 1);
        self.bulks.push(self.bulk(gate));
        self.gates.push(gate);
        self.known.insert(gate, wire);
        wire
    }

    fn bulk(&self, gate: Gate) -> Bulk {
        let (left, right, copies) = match gate {
            Gate::False | Gate::Input(_) => {
                return Bulk {
                    literals: 1,
                    ..Bulk::default()
                };
            }
            // At the next step it stands for its operand at this one.
            Gate::Previous(wire) => {
                return Bulk {
                    literals: self.bulks[wire.gate()].literals,
                    ..Bulk::default()
                };
            }
            Gate::And(left, right) => (left, right, 1),
            Gate::Xor(left, right)
            | Gate::Since {
                hold: left,
                start: right,
            } => (left, right, 2),
        };
        let left = self.bulks[left.gate()];
        let right = self.bulks[right.gate()];
        let literals = copies * (left.literals + right.literals);
        let is_bulky = literals > MOST_LITERALS;
        Bulk {
            literals: if is_bulky { 1 } else { literals },
            is_bulky,
            reads_bulky: is_bulky || left.reads_bulky || right.reads_bulky,
        }
    }
}
