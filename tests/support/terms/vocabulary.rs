//! The signals and words that random terms read.

use gr1mine::{Side, Signals};

/// The values of all enumerations.
pub const SYMBOLS: [&str; 4] = ["IDLE", "RUN", "STOP", "DONE"];

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Flag,
    Number {
        /// The index of the first bit.
        lowest: u32,
        /// Without the sign.
        bits: u32,
        signed: bool,
    },
    Enumeration(&'static [&'static str]),
}

/// A signal or a word.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub name: &'static str,
    pub side: Side,
    pub shape: Shape,
}

impl Variable {
    const fn new(name: &'static str, side: Side, shape: Shape) -> Self {
        Variable { name, side, shape }
    }

    /// The names of its signals. Those of a number start with the least significant.
    pub fn columns(&self) -> Vec<String> {
        let indices: Vec<String> = match self.shape {
            Shape::Flag => return vec![self.name.to_owned()],
            Shape::Number {
                lowest,
                bits,
                signed,
            } => {
                let indices = (lowest..lowest + bits).map(|index| index.to_string());
                indices.chain(signed.then(|| "sign".to_owned())).collect()
            }
            Shape::Enumeration(values) => values.iter().map(|&value| value.to_owned()).collect(),
        };
        let name = self.name;
        Vec::from_iter(indices.iter().map(|index| format!("{name}[{index}]")))
    }
}

const fn number(lowest: u32, bits: u32, signed: bool) -> Shape {
    Shape::Number {
        lowest,
        bits,
        signed,
    }
}

/// So few signals that all short lassos can be listed.
pub const TINY: &[Variable] = &[
    Variable::new("a", Side::Env, Shape::Flag),
    Variable::new("c", Side::Sys, Shape::Flag),
];

/// So few that every game is quick.
pub const SMALL: &[Variable] = &[
    Variable::new("a", Side::Env, Shape::Flag),
    Variable::new("u", Side::Env, number(0, 2, false)),
    Variable::new("c", Side::Sys, Shape::Flag),
    Variable::new("s", Side::Sys, number(0, 1, true)),
];

/// Every kind of word.
pub const WIDE: &[Variable] = &[
    Variable::new("a", Side::Env, Shape::Flag),
    Variable::new("b", Side::Env, Shape::Flag),
    Variable::new("u", Side::Env, number(0, 3, false)),
    Variable::new(
        "mode",
        Side::Env,
        Shape::Enumeration(&["IDLE", "RUN", "STOP"]),
    ),
    Variable::new("c", Side::Sys, Shape::Flag),
    Variable::new("s", Side::Sys, number(0, 2, true)),
    Variable::new("h", Side::Sys, number(2, 3, false)),
    Variable::new(
        "state",
        Side::Sys,
        Shape::Enumeration(&["RUN", "IDLE", "DONE"]),
    ),
];

/// Words whose product is too large for one formula.
pub const BYTES: &[Variable] = &[
    Variable::new("x", Side::Env, number(0, 8, false)),
    Variable::new("y", Side::Sys, number(0, 8, false)),
];

pub fn columns(variables: &[Variable], side: Side) -> Vec<String> {
    let own = variables.iter().filter(|variable| variable.side == side);
    own.flat_map(Variable::columns).collect()
}

pub fn signals(variables: &[Variable]) -> Signals {
    Signals::new(columns(variables, Side::Env), columns(variables, Side::Sys)).unwrap()
}
