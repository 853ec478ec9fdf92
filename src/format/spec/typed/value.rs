//! What an expression stands for, once its names have their meanings.

use crate::format::error::excerpt;
use crate::format::spec::syntax::{Mistake, Parsed};
use crate::logic::{Expression, Operator, Subformula};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Condition(Subformula),
    Number(Number),
    /// A variable of an enumeration, at this step or the next.
    Enumeration(Enumeration),
    /// A value of an enumeration.
    Symbol(String),
    /// The numbers from one to another, in the braces after `in`.
    Span {
        low: Expression,
        high: Expression,
    },
}

#[derive(Clone)]
pub struct Number {
    pub expression: Expression,
    /// False if its form shows that it is never below 0.
    pub may_be_negative: bool,
}

#[derive(Clone)]
pub struct Enumeration {
    pub expression: Expression,
    pub values: Rc<[String]>,
}

impl Enumeration {
    /// The condition that it has this value.
    pub fn is(&self, value: &str) -> Expression {
        let value = Expression::Symbol(value.to_owned());
        self.expression.clone().with(Operator::Equal, value)
    }
}

impl Value {
    pub fn constant(number: i128) -> Value {
        Value::Number(Number {
            expression: Expression::Number(number),
            may_be_negative: number < 0,
        })
    }

    /// The condition that the token `at` needs.
    pub fn into_condition(self, at: &str) -> Parsed<'_, Subformula> {
        match self {
            Value::Condition(condition) => Ok(condition),
            other => Err(other.mistyped("true or false", at)),
        }
    }

    /// The number that the token `at` needs.
    pub fn into_number(self, at: &str) -> Parsed<'_, Number> {
        match self {
            Value::Number(number) => Ok(number),
            other => Err(other.mistyped("a number", at)),
        }
    }

    pub fn mistyped<'a>(&self, expected: &str, at: &'a str) -> Mistake<'a> {
        let found = self.description();
        let problem = format!("expected {expected} at {}, found {found}", excerpt(at));
        Mistake::new(at, problem)
    }

    pub fn description(&self) -> &'static str {
        match self {
            Value::Condition(_) => "a condition",
            Value::Number(_) => "a number",
            Value::Enumeration(_) => "an enumeration",
            Value::Symbol(_) => "a value of an enumeration",
            Value::Span { .. } => "a range",
        }
    }
}
