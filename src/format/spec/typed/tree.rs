//! The syntax tree of a Spectra file. Each `at` is a slice of the text, which gives an error its
//! line.

use crate::format::spec::syntax::{Mistake, Parsed};
use crate::logic::{Kind, Operator, Side};

#[derive(Default)]
pub struct Module<'a> {
    pub variables: Vec<Variable<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub constraints: Vec<Constraint<'a>>,
}

pub struct Variable<'a> {
    pub side: Side,
    pub name: String,
    pub element: Type<'a>,
    /// The length of each dimension, if it is an array.
    pub dimensions: Vec<Syntax<'a>>,
    pub at: &'a str,
}

pub enum Type<'a> {
    Boolean,
    /// Both bounds are included.
    Integer {
        low: Syntax<'a>,
        high: Syntax<'a>,
    },
    Enumeration(Vec<String>),
}

/// A name for an expression.
pub struct Definition<'a> {
    pub name: String,
    pub body: Body<'a>,
    pub at: &'a str,
}

/// An assumption or a guarantee.
pub struct Constraint<'a> {
    pub side: Side,
    pub kind: Kind,
    /// Whether it is written with `alw`.
    pub is_invariant: bool,
    pub body: Body<'a>,
}

/// An expression up to its `;`. A mistake in it counts only when it is used, so a definition that
/// nothing reads may hold anything.
pub struct Body<'a> {
    pub parsed: Parsed<'a, Syntax<'a>>,
    /// Its first token.
    pub at: &'a str,
}

impl<'a> Body<'a> {
    pub fn expression(&self) -> Parsed<'a, &Syntax<'a>> {
        self.parsed
            .as_ref()
            .map_err(|mistake| Mistake::new(mistake.at, &mistake.problem))
    }
}

/// An expression as it is written.
pub struct Syntax<'a> {
    pub form: Form,
    pub operands: Vec<Syntax<'a>>,
    /// Its operator, or its first token if it has none.
    pub at: &'a str,
    /// The length of its longest path to a leaf.
    pub height: usize,
}

pub enum Form {
    Truth(bool),
    Number(i128),
    /// A variable, a definition or a value of an enumeration. The operands are its indices.
    Name(String),
    Apply(Operation),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Not,
    Next,
    /// `And` and `Or` take two operands or more.
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Previous,
    Once,
    Historically,
    Since,
    Triggered,
    Negate,
    Arithmetic(Operator),
    Compare(Operator),
    /// The first operand is among the others.
    In,
    /// The first operand, the second, and all numbers between them. It stands only under `In`.
    Span,
}
