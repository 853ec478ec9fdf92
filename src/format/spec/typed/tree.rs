//! The syntax tree of a specification over typed variables. Each `at` is a slice of the text, which
//! gives an error its line.

use crate::format::limits::too_deep;
use crate::format::spec::provenance::Role;
use crate::format::spec::syntax::{MAX_HEIGHT, Mistake, Parsed};
use crate::logic::{Operator, Side};

#[derive(Default)]
pub struct Module<'a> {
    pub variables: Vec<Variable<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub constraints: Vec<Constraint<'a>>,
    /// The values of its named enumerations, which no variable need have.
    pub values: Vec<String>,
}

pub struct Variable<'a> {
    pub side: Side,
    pub name: String,
    pub element: Type<'a>,
    /// The length of each dimension, if it is an array.
    pub dimensions: Vec<Syntax<'a>>,
    /// Whether it is no signal of the design, but is computed from those.
    pub is_computed: bool,
    pub at: &'a str,
}

#[derive(Clone)]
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
    pub temporal: Temporal,
    pub body: Body<'a>,
    pub label: Option<String>,
    pub role: Role,
    /// In the file that is read, also if the body comes from an import.
    pub at: &'a str,
}

impl<'a> Constraint<'a> {
    /// One that is stated, and has no label.
    pub fn new(side: Side, temporal: Temporal, body: Body<'a>) -> Self {
        Constraint {
            side,
            temporal,
            at: body.at,
            body,
            label: None,
            role: Role::Stated,
        }
    }

    pub fn with_body(&self, body: Body<'a>) -> Self {
        Constraint {
            body,
            label: self.label.clone(),
            ..*self
        }
    }
}

/// The operator before a constraint.
#[derive(Clone, Copy, PartialEq)]
pub enum Temporal {
    Init,
    Safety,
    /// `alw`, which speaks of each state entered.
    Invariant,
    Justice,
}

/// An expression up to its `;`. A mistake in it counts only when it is used, so a definition that
/// nothing reads may hold anything.
pub struct Body<'a> {
    pub parsed: Parsed<'a, Syntax<'a>>,
    /// Its first token.
    pub at: &'a str,
}

impl<'a> Body<'a> {
    pub fn of(syntax: Syntax<'a>) -> Self {
        Body {
            at: syntax.at,
            parsed: Ok(syntax),
        }
    }

    pub fn expression(&self) -> Parsed<'a, &Syntax<'a>> {
        self.parsed
            .as_ref()
            .map_err(|mistake| Mistake::new(mistake.at, &mistake.problem))
    }
}

/// An expression as it is written.
#[derive(Clone)]
pub struct Syntax<'a> {
    pub form: Form,
    pub operands: Vec<Syntax<'a>>,
    /// Its operator, or its first token if it has none.
    pub at: &'a str,
    /// The length of its longest path to a leaf.
    height: usize,
    /// Whether it has a part that is yet to be written out.
    pub has_macro: bool,
}

impl<'a> Syntax<'a> {
    pub fn leaf(form: Form, at: &'a str) -> Self {
        Syntax {
            has_macro: form.is_macro(),
            form,
            operands: Vec::new(),
            at,
            height: 0,
        }
    }

    /// Fails if the tree is so high that a pass over it could overflow the stack.
    pub fn node(form: Form, operands: Vec<Syntax<'a>>, at: &'a str) -> Parsed<'a, Self> {
        let paths = operands.iter().map(|operand| operand.height + 1);
        let height = paths.max().unwrap_or(0);
        if height > MAX_HEIGHT {
            return Err(Mistake::new(at, too_deep()));
        }
        Ok(Syntax {
            has_macro: form.is_macro() || operands.iter().any(|operand| operand.has_macro),
            form,
            operands,
            at,
            height,
        })
    }

    /// `operation` on this operand alone.
    pub fn under(self, operation: Operation) -> Parsed<'a, Self> {
        let at = self.at;
        Syntax::node(Form::Apply(operation), vec![self], at)
    }

    /// `operation` on this operand and `right`.
    pub fn with(self, operation: Operation, right: Syntax<'a>) -> Parsed<'a, Self> {
        let at = self.at;
        Syntax::node(Form::Apply(operation), vec![self, right], at)
    }

    /// The conjunction, disjunction, sum or product of any number of `parts`.
    pub fn join(operation: Operation, parts: Vec<Syntax<'a>>, at: &'a str) -> Parsed<'a, Self> {
        let neutral = match operation {
            Operation::And | Operation::Or if !parts.is_empty() => {
                return Syntax::node(Form::Apply(operation), parts, at);
            }
            Operation::And | Operation::Or => Form::Truth(operation == Operation::And),
            _ => Form::Number((operation == Operation::Arithmetic(Operator::Times)).into()),
        };
        let mut parts = parts.into_iter();
        let first = parts.next().unwrap_or(Syntax::leaf(neutral, at));
        parts.try_fold(first, |so_far, part| so_far.with(operation, part))
    }

    /// The number of its parts.
    pub fn size(&self) -> usize {
        1 + self.operands.iter().map(Syntax::size).sum::<usize>()
    }
}

#[derive(Clone)]
pub enum Form {
    Truth(bool),
    Number(i128),
    /// A variable, a definition or a value of an enumeration. The operands are its indices.
    Name(String),
    Apply(Operation),
    /// A predicate or a pattern. This and the forms below are *macros*, which the reader of Spectra
    /// writes out before a module is lowered.
    Call(String),
    /// `And` or `Or` over the values of a variable. The second operand is the body. The first is the
    /// domain: the name of a type, a `Span`, or `In` with the values as its operands.
    Quantifier(Operation, String),
    /// The elements of the operand, which is an array, [joined](Syntax::join) by the operation.
    OverArray(Operation),
}

impl Form {
    fn is_macro(&self) -> bool {
        matches!(
            self,
            Form::Call(_) | Form::Quantifier(..) | Form::OverArray(_)
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Not,
    Next,
    /// `And` and `Or` take one operand or more.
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
