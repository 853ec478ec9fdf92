//! What a term computes. Signals and words go by their names, so that a term means the same in any
//! sample that has them.

use super::operator::Operator;

/// A condition on the signals at one step and the steps before it, such as `fill > 2` or
/// `past(req, 2)`. [`format::term::read`](crate::format::term::read) makes one from its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub(crate) Expression);

impl Term {
    /// Whether it reads an earlier step.
    pub fn looks_back(&self) -> bool {
        self.0.looks_back()
    }
}

/// A condition, a number, or a value of an enumeration.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Expression {
    Number(i128),
    /// A signal or a word.
    Name(String),
    /// A value of an enumeration, on the right of `==` or `!=`.
    Symbol(String),
    /// The bits of a word from the index `low` to the index `high`, as an unsigned number.
    Slice {
        word: String,
        high: u32,
        low: u32,
    },
    Apply(Operator, Vec<Expression>),
}

/// A signal or a word that an expression reads, and how many steps ago.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Read<'a> {
    pub name: &'a str,
    pub delay: usize,
}

/// An expression, or its negation.
pub(crate) struct Signed {
    pub expression: Expression,
    pub positive: bool,
}

impl Expression {
    pub fn name(name: &str) -> Self {
        Expression::Name(name.to_owned())
    }

    /// `operator` on this operand alone.
    pub fn under(self, operator: Operator) -> Self {
        Expression::Apply(operator, vec![self])
    }

    /// `operator` on this operand and `right`.
    pub fn with(self, operator: Operator, right: Expression) -> Self {
        Expression::Apply(operator, vec![self, right])
    }

    /// Its value so many `steps` ago.
    pub fn past(self, steps: usize) -> Self {
        match self {
            _ if steps == 0 => self,
            Expression::Apply(Operator::Past(earlier), operands) => {
                Expression::Apply(Operator::Past(earlier + steps), operands)
            }
            _ => self.under(Operator::Past(steps)),
        }
    }

    /// The negation of a condition.
    pub fn negated(self) -> Self {
        match self {
            Expression::Apply(Operator::Not, mut operands) => operands.swap_remove(0),
            Expression::Apply(operator, operands) if operator.is_comparison() => {
                Expression::Apply(operator.opposite().unwrap_or(operator), operands)
            }
            _ => self.under(Operator::Not),
        }
    }

    /// Of a condition and its negation, the one that is made a term, so that `a > b` and `a <= b`
    /// are the two literals of one.
    pub fn signed(self) -> Signed {
        use Operator::{AtLeast, Greater, Not, Unequal};
        if let Expression::Apply(Not | Unequal | Greater | AtLeast, _) = self {
            let opposite = self.negated().signed();
            return Signed {
                positive: !opposite.positive,
                ..opposite
            };
        }
        Signed {
            expression: self,
            positive: true,
        }
    }

    /// Whether it has an operator that is `wanted`.
    pub fn has(&self, wanted: &impl Fn(Operator) -> bool) -> bool {
        match self {
            Expression::Apply(operator, operands) => {
                wanted(*operator) || operands.iter().any(|operand| operand.has(wanted))
            }
            _ => false,
        }
    }

    pub fn reads_next(&self) -> bool {
        self.has(&|operator| operator == Operator::Next)
    }

    pub fn looks_back(&self) -> bool {
        self.has(&Operator::looks_back)
    }

    /// Whether it compares a value with an earlier one, as `q == past(d)` does.
    pub fn is_update(&self) -> bool {
        matches!(self, Expression::Apply(operator, _) if operator.is_comparison())
            && self.looks_back()
    }

    /// Whether it compares an enumeration with one of its values.
    pub fn names_a_value(&self) -> bool {
        matches!(self, Expression::Apply(_, sides) if matches!(sides[..], [_, Expression::Symbol(_)]))
    }

    /// Whether it is an equation with more than a constant on its right.
    pub fn equates_words(&self) -> bool {
        matches!(self, Expression::Apply(Operator::Equal, sides) if !sides[1].reads().is_empty())
    }

    /// The same, said one step later: `X(q) == d` becomes `q == past(d)`.
    pub fn delayed(&self) -> Expression {
        match self {
            Expression::Number(_) | Expression::Symbol(_) => self.clone(),
            Expression::Apply(Operator::Next, operands) => operands[0].clone(),
            Expression::Apply(operator, operands) if !operator.looks_back() => Expression::Apply(
                *operator,
                operands.iter().map(Expression::delayed).collect(),
            ),
            _ => self.clone().past(1),
        }
    }

    /// The same, said one step earlier. This undoes [`Expression::delayed`].
    pub fn advanced(&self) -> Expression {
        match self {
            Expression::Number(_) | Expression::Symbol(_) => self.clone(),
            Expression::Apply(Operator::Past(steps), operands) => {
                operands[0].clone().past(steps - 1)
            }
            Expression::Apply(operator, operands) if !operator.looks_back() => Expression::Apply(
                *operator,
                operands.iter().map(Expression::advanced).collect(),
            ),
            _ => self.clone().under(Operator::Next),
        }
    }

    /// What it reads, from left to right. An operator that reads a range of steps counts with the
    /// latest of them.
    pub fn reads(&self) -> Vec<Read<'_>> {
        match self {
            Expression::Number(_) | Expression::Symbol(_) => Vec::new(),
            Expression::Name(name) | Expression::Slice { word: name, .. } => {
                vec![Read { name, delay: 0 }]
            }
            Expression::Apply(operator, operands) => {
                let mut reads = Vec::new();
                for (position, operand) in operands.iter().enumerate() {
                    let steps = match *operator {
                        Operator::Past(steps) => steps,
                        Operator::Overdue(steps) if position == 0 => steps,
                        _ => 0,
                    };
                    for Read { name, delay } in operand.reads() {
                        reads.push(Read {
                            name,
                            delay: delay + steps,
                        });
                    }
                }
                reads
            }
        }
    }

    /// The signal or word that it is about: the first that it reads, or for a response pattern the
    /// first of the response.
    pub fn subject(&self) -> Option<&str> {
        match self {
            Expression::Apply(Operator::Pending | Operator::Overdue(_), operands) => {
                operands[1].subject()
            }
            _ => self.reads().first().map(|read| read.name),
        }
    }
}
