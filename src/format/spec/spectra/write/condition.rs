//! A Boolean expression of Spectra, and its text.
//!
//! Constants are folded, and negations are pushed down to the leaves and the past operators.

use crate::logic::{Connective, Operator};
use std::fmt;
use std::ops::Not;

/// The step at which something is read.
///
/// Spectra keeps a variable of the system for each past operator, which an assumption may not read
/// initially or under `next`. So a past operator is written only for the present step, and at the
/// other two it is unrolled.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    First,
    Now,
    Next,
}

impl Step {
    /// The text of `variable` at this step.
    pub fn of(self, variable: &str) -> String {
        match self {
            Step::Next => format!("next({variable})"),
            Step::First | Step::Now => variable.to_owned(),
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Condition {
    Const(bool),
    /// A Boolean variable at some step.
    Variable(String),
    Comparison {
        left: String,
        operator: Operator,
        right: String,
    },
    Not(Box<Condition>),
    Join(Connective, Vec<Condition>),
    Iff(Box<Condition>, Box<Condition>),
    Previous(Box<Condition>),
    Since {
        hold: Box<Condition>,
        start: Box<Condition>,
    },
}

impl Condition {
    pub fn join(connective: Connective, parts: Vec<Condition>) -> Condition {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Condition::Const(value) if value == connective.neutral() => {}
                Condition::Const(_) => return part,
                Condition::Join(own, inner) if own == connective => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        match kept.len() {
            0 => Condition::Const(connective.neutral()),
            1 => kept.remove(0),
            _ => Condition::Join(connective, kept),
        }
    }

    pub fn and(self, other: Condition) -> Condition {
        Condition::join(Connective::And, vec![self, other])
    }

    pub fn or(self, other: Condition) -> Condition {
        Condition::join(Connective::Or, vec![self, other])
    }

    pub fn iff(self, other: Condition) -> Condition {
        match (self, other) {
            (Condition::Const(true), own) | (own, Condition::Const(true)) => own,
            (Condition::Const(false), own) | (own, Condition::Const(false)) => !own,
            (Condition::Not(left), Condition::Not(right)) => Condition::Iff(left, right),
            (left, right) => Condition::Iff(Box::new(left), Box::new(right)),
        }
    }

    /// Its value a step ago, which at the first step is false.
    pub fn previous(self) -> Condition {
        match self {
            Condition::Const(false) => self,
            _ => Condition::Previous(Box::new(self)),
        }
    }

    pub fn since(self, start: Condition) -> Condition {
        match (&self, &start) {
            (Condition::Const(false), _) | (_, Condition::Const(_)) => start,
            _ => Condition::Since {
                hold: Box::new(self),
                start: Box::new(start),
            },
        }
    }

    /// The number of its leaves.
    pub fn size(&self) -> usize {
        match self {
            Condition::Const(_) | Condition::Variable(_) | Condition::Comparison { .. } => 1,
            Condition::Not(inner) | Condition::Previous(inner) => inner.size(),
            Condition::Join(_, parts) => parts.iter().map(Condition::size).sum(),
            Condition::Iff(left, right) => left.size() + right.size(),
            Condition::Since { hold, start } => hold.size() + start.size(),
        }
    }

    /// Its text as a part of a conjunction, a disjunction or an equivalence.
    fn as_part(&self) -> String {
        match self {
            Condition::Join(..) | Condition::Iff(..) => format!("({self})"),
            Condition::Since { hold, .. } if **hold != Condition::Const(true) => {
                format!("({self})")
            }
            _ => self.to_string(),
        }
    }

    /// Its text after `!` or beside `SINCE`. Spectra's `!` does not even take a `PREV` bare.
    fn as_primary(&self) -> String {
        match self {
            Condition::Const(_) | Condition::Variable(_) => self.to_string(),
            _ => format!("({self})"),
        }
    }
}

impl Not for Condition {
    type Output = Condition;

    fn not(self) -> Condition {
        match self {
            Condition::Const(value) => Condition::Const(!value),
            Condition::Not(inner) => *inner,
            Condition::Comparison {
                left,
                operator,
                right,
            } => Condition::Comparison {
                left,
                operator: operator.opposite().expect("a comparison has an opposite"),
                right,
            },
            Condition::Join(connective, parts) => {
                Condition::Join(connective.dual(), parts.into_iter().map(Not::not).collect())
            }
            Condition::Iff(left, right) => left.iff(!*right),
            _ => Condition::Not(Box::new(self)),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Condition::Const(value) => write!(f, "{value}"),
            Condition::Variable(text) => f.write_str(text),
            Condition::Comparison {
                left,
                operator,
                right,
            } => match operator {
                Operator::Equal => write!(f, "{left} = {right}"),
                _ => write!(f, "{left} {} {right}", operator.spelling()),
            },
            Condition::Not(inner) => write!(f, "!{}", inner.as_primary()),
            Condition::Join(connective, parts) => {
                let texts: Vec<String> = parts.iter().map(Condition::as_part).collect();
                f.write_str(&texts.join(match connective {
                    Connective::And => " & ",
                    Connective::Or => " | ",
                }))
            }
            Condition::Iff(left, right) => write!(f, "{} <-> {}", left.as_part(), right.as_part()),
            Condition::Previous(inner) => write!(f, "PREV({inner})"),
            Condition::Since { hold, start } => match **hold {
                Condition::Const(true) => write!(f, "ONCE({start})"),
                _ => write!(f, "{} SINCE {}", hold.as_primary(), start.as_primary()),
            },
        }
    }
}
