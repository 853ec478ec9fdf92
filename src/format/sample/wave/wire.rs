//! The things of a dump that can be sampled. A variable of bits has one *wire* for each bit, and
//! any other variable, or an enumeration, is a single wire.

use super::variable::{Code, Variable};
use crate::format::limits::MAX_SIGNALS;
use crate::format::sample::survey::Shape;
use crate::format::sample::threshold::Threshold;

/// What a column reads of a variable.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Part {
    /// One bit, counted from the right.
    Bit(u32),
    /// Which value an enumeration has.
    Value,
    /// Whether an enumeration has this value.
    Is(String),
    /// Whether a real meets this threshold.
    Meets(Threshold),
}

/// Something of a dump that can be sampled, and what the sample calls it.
#[derive(Clone, Debug)]
pub(super) struct Wire<'a> {
    pub name: String,
    pub variable: &'a Variable,
    pub part: Part,
    /// The index of a bit of a bus.
    pub index: Option<i64>,
}

impl<'a> Wire<'a> {
    /// The wire for a `threshold` on this one.
    pub fn meeting(&self, threshold: &Threshold) -> Wire<'a> {
        Wire {
            name: threshold.column_name(),
            variable: self.variable,
            part: Part::Meets(threshold.clone()),
            index: None,
        }
    }

    /// Whether it is a real as a whole, which has no column.
    pub fn is_real(&self) -> bool {
        self.part == Part::Value && self.variable.shape == Shape::Real
    }

    pub fn is_bit(&self) -> bool {
        matches!(self.part, Part::Bit(_) | Part::Meets(_))
    }

    /// Where its values come from. Two wires with the same source always agree.
    pub fn source(&self) -> (Code, &Part) {
        (self.variable.code, &self.part)
    }

    /// Whether the two are one signal under one name, such as a port and the net that it is wired
    /// to. Another name for the same values is another signal.
    pub fn is_same_signal(&self, other: &Wire) -> bool {
        self.source() == other.source() && self.variable.name() == other.variable.name()
    }
}

/// The wires of a variable that is called `name`, bits in ascending order of index.
pub(super) fn wires<'a>(variable: &'a Variable, name: &str) -> Vec<Wire<'a>> {
    match variable.shape {
        Shape::Bits(width) if variable.literals.is_none() => bit_wires(variable, name, width),
        _ => vec![Wire {
            name: name.to_owned(),
            variable,
            part: Part::Value,
            index: None,
        }],
    }
}

/// The wires of the `width` bits of a variable, even if they encode an enumeration.
pub(super) fn bit_wires<'a>(variable: &'a Variable, name: &str, width: u32) -> Vec<Wire<'a>> {
    // A file may declare any width. One wire past the limit is enough to have it refused.
    let width = width.min(MAX_SIGNALS as u32 + 1);
    let mut wires: Vec<Wire> = (0..width)
        .map(|bit| bit_wire(variable, name, bit))
        .collect();
    wires.sort_by_key(|wire| wire.index);
    wires
}

fn bit_wire<'a>(variable: &'a Variable, name: &str, bit: u32) -> Wire<'a> {
    let index = variable.bounds.map(|bounds| bounds.index_of(bit));
    let name = match index {
        Some(index) => format!("{name}[{index}]"),
        None => name.to_owned(),
    };
    Wire {
        name,
        variable,
        part: Part::Bit(bit),
        index,
    }
}
