//! The text of a term, which is also its name as a signal.
//!
//! An operand with an infix operator of its own is put in parentheses, except where every reader
//! knows how the two bind: sums in a comparison, products in a sum, and comparisons between `&` or
//! `|`.

use super::error::MAX_HISTORY;
use super::expression::{Expression, Term};
use super::operator::{Notation, Operator};
use crate::logic::Literal;
use crate::logic::names::written;
use std::fmt;

/// A number above this is more likely an address or a mask than a count, and is written in
/// hexadecimal.
const LARGEST_DECIMAL: i128 = 99_999;
/// The same for an operand of `&`, `|` or `^`.
const LARGEST_DECIMAL_MASK: i128 = 255;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expression::Number(number) if *number > LARGEST_DECIMAL => write!(f, "{number:#x}"),
            Expression::Number(number) => write!(f, "{number}"),
            Expression::Name(name) | Expression::Symbol(name) => f.write_str(&written(name)),
            Expression::Slice { word, high, low } => write!(f, "{}[{high}:{low}]", written(word)),
            // Moving a term to the next step adds to its delays, and one operator reads back only up
            // to the limit.
            Expression::Apply(Operator::Past(steps), operands) if *steps > MAX_HISTORY => {
                let inner = operands[0].clone().under(Operator::Past(MAX_HISTORY));
                inner.under(Operator::Past(steps - MAX_HISTORY)).fmt(f)
            }
            Expression::Apply(operator, operands) => match self.held_word() {
                Some(word) if *operator == Operator::Equal => write!(f, "stable({word})"),
                Some(word) => write!(f, "!stable({word})"),
                None => f.write_str(&application(*operator, operands)),
            },
        }
    }
}

impl Expression {
    /// Its name in a list of signals.
    pub(crate) fn signal_name(&self) -> String {
        match self {
            Expression::Name(name) => name.clone(),
            term => term.to_string(),
        }
    }

    /// The text of `literal`, which reads this condition, fit to stand between `&` and `|`.
    pub(crate) fn literal_text(&self, literal: Literal) -> String {
        let Literal { next, positive, .. } = literal;
        let mut shown = self.clone();
        if next {
            // Without an `X` of its own, the text would read as a literal of the present step.
            let advanced = self.advanced();
            let is_comparison = self.operator().is_some_and(Operator::is_comparison);
            shown = if is_comparison && advanced.reads_next() {
                advanced
            } else {
                shown.under(Operator::Next)
            };
        }
        if !positive {
            shown = shown.negated();
        }
        shown.operand_text()
    }

    /// Its text, fit to stand between `&` and `|`.
    pub(crate) fn operand_text(&self) -> String {
        if self.operator().is_some_and(Operator::is_bitwise) {
            format!("({self})")
        } else {
            self.to_string()
        }
    }

    fn operator(&self) -> Option<Operator> {
        match self {
            Expression::Apply(operator, _) => Some(*operator),
            _ => None,
        }
    }

    /// `x`, if this is `X(x) == x` or `X(x) != x`.
    fn held_word(&self) -> Option<&Expression> {
        let Expression::Apply(Operator::Equal | Operator::Unequal, operands) = self else {
            return None;
        };
        match &operands[..] {
            [Expression::Apply(Operator::Next, next), now] if next[0] == *now => Some(now),
            _ => None,
        }
    }
}

fn application(operator: Operator, operands: &[Expression]) -> String {
    let spelling = operator.spelling();
    match operator.notation() {
        Notation::Prefix => format!("{spelling}{}", operand(operator, &operands[0], 0)),
        Notation::Infix { .. } => {
            let texts: Vec<String> = operands
                .iter()
                .enumerate()
                .map(|(position, own)| operand(operator, own, position))
                .collect();
            texts.join(&format!(" {spelling} "))
        }
        Notation::Function { .. } => {
            let mut texts: Vec<String> = operands.iter().map(Expression::to_string).collect();
            match operator {
                Operator::Past(1) => {}
                Operator::Past(steps) | Operator::Overdue(steps) => texts.push(steps.to_string()),
                _ => {}
            }
            format!("{spelling}({})", texts.join(", "))
        }
    }
}

/// The operand at this `position` of a prefix or infix operator.
fn operand(outer: Operator, operand: &Expression, position: usize) -> String {
    match *operand {
        Expression::Number(mask) if outer.is_bitwise() && mask > LARGEST_DECIMAL_MASK => {
            format!("{mask:#x}")
        }
        Expression::Apply(inner, _)
            if operand.held_word().is_none() && needs_parentheses(outer, inner, position) =>
        {
            format!("({operand})")
        }
        _ => operand.to_string(),
    }
}

fn needs_parentheses(outer: Operator, inner: Operator, position: usize) -> bool {
    use Operator::{And, Minus, Or, Plus, Times};
    match (outer, inner) {
        _ if !matches!(inner.notation(), Notation::Infix { .. }) => false,
        (And | Or, _) => !inner.is_comparison(),
        (Plus | Minus, Plus | Minus) => position > 0,
        (Plus | Minus, Times) => false,
        _ if outer.is_comparison() => inner.is_comparison() || inner.is_bitwise(),
        _ => true,
    }
}
