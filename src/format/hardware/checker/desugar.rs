//! Rewrites a term so that `past` and `since` are its only history, and an enumeration is a vector
//! with one bit for each value.

use crate::logic::{Expression, Operator, WordKind, Words};

pub(super) fn desugared(expression: &Expression, words: &Words) -> Expression {
    use Operator::*;
    let Expression::Apply(operator, operands) = expression else {
        return expression.clone();
    };
    if matches!(operator, Equal | Unequal)
        && let Some(equal) = equal_values(&operands[0], &operands[1], words)
    {
        return if *operator == Equal {
            equal
        } else {
            equal.negated()
        };
    }
    let operands: Vec<Expression> = operands
        .iter()
        .map(|operand| desugared(operand, words))
        .collect();
    let first = operands[0].clone();
    let last = operands[operands.len() - 1].clone();
    match *operator {
        Rose => first.clone().with(And, first.past(1).negated()),
        Fell => first.clone().negated().with(And, first.past(1)),
        Once => Expression::Number(1).with(Since, first),
        Pending => last
            .clone()
            .negated()
            .with(Since, first.with(And, last.negated())),
        Overdue(steps) => {
            let unanswered = first.with(And, last.clone().negated()).past(steps);
            let silences = (0..steps).map(|step| last.clone().negated().past(step));
            Expression::Apply(And, std::iter::once(unanswered).chain(silences).collect())
        }
        OneHot | OneHotOrZero => {
            let zero = || Expression::Number(0);
            let below = first.clone().with(Minus, Expression::Number(1));
            let at_most_one = first.clone().with(And, below).with(Equal, zero());
            if *operator == OneHot {
                first.with(Unequal, zero()).with(And, at_most_one)
            } else {
                at_most_one
            }
        }
        _ => Expression::Apply(*operator, operands),
    }
}

/// An enumeration, so many steps ago.
struct Enumeration<'a> {
    name: &'a str,
    values: &'a [String],
    delay: usize,
}

impl<'a> Enumeration<'a> {
    fn of(expression: &'a Expression, words: &'a Words) -> Option<Self> {
        match expression {
            Expression::Apply(Operator::Past(steps), operands) => {
                let earlier = Enumeration::of(&operands[0], words)?;
                Some(Enumeration {
                    delay: earlier.delay + steps,
                    ..earlier
                })
            }
            Expression::Name(name) => match &words.find(name)?.kind {
                WordKind::Enumeration(values) => Some(Enumeration {
                    name,
                    values,
                    delay: 0,
                }),
                WordKind::Number { .. } => None,
            },
            _ => None,
        }
    }

    fn has(&self, value: &String) -> Expression {
        if self.values.contains(value) {
            Expression::Name(format!("{}[{value}]", self.name)).past(self.delay)
        } else {
            Expression::Number(0)
        }
    }
}

/// `left == right`, if those are enumerations that cannot be compared as vectors.
fn equal_values(left: &Expression, right: &Expression, words: &Words) -> Option<Expression> {
    let left = Enumeration::of(left, words)?;
    if let Expression::Symbol(value) = right {
        return Some(left.has(value));
    }
    let right = Enumeration::of(right, words).filter(|right| right.values != left.values)?;
    let values = left.values.iter().chain(
        right
            .values
            .iter()
            .filter(|value| !left.values.contains(value)),
    );
    let same = values.map(|value| left.has(value).with(Operator::Equal, right.has(value)));
    Some(Expression::Apply(Operator::And, same.collect()))
}
