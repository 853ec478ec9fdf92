//! Says a comparison of numbers with `Int` variables, `+`, `-`, `*` and `mod`, where that can be
//! done.
//!
//! Spectra's past operators take only conditions, and its synthesizer divides only constants. Its
//! `mod` is never negative, like our `%`.

use super::condition::{Condition, Step};
use super::layout::{Layout, Type};
use crate::logic::{Expression, Operator};
use std::ops::RangeInclusive;

/// Spectra computes with numbers of 32 bits.
const LARGEST: i128 = i32::MAX as i128;

/// How tightly the outermost operator of a number binds in Spectra, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Remainder,
    Sum,
    Product,
    Primary,
}

/// The text of a number, with bounds on its value.
struct Number {
    text: String,
    binding: Binding,
    low: i128,
    high: i128,
}

impl Number {
    /// None if Spectra cannot compute with it. Bounds that leave one value make it a constant.
    fn new(text: String, binding: Binding, bounds: RangeInclusive<i128>) -> Option<Number> {
        let (low, high) = bounds.into_inner();
        if low < -LARGEST || high > LARGEST {
            return None;
        }
        let (text, binding) = match low {
            _ if low != high => (text, binding),
            0.. => (low.to_string(), Binding::Primary),
            _ => (format!("0 - {}", -low), Binding::Sum),
        };
        Some(Number {
            text,
            binding,
            low,
            high,
        })
    }

    fn constant(value: i128) -> Option<Number> {
        Number::new(String::new(), Binding::Primary, value..=value)
    }

    fn value(&self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    /// Its text where nothing looser than `binding` may stand.
    fn at(&self, binding: Binding) -> String {
        if self.binding < binding {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }

    fn plus(self, other: Number) -> Option<Number> {
        match (self.value(), other.value()) {
            (_, Some(0)) => return Some(self),
            (Some(0), _) => return Some(other),
            _ => {}
        }
        let text = format!("{} + {}", self.at(Binding::Sum), other.at(Binding::Product));
        let bounds = self.low + other.low..=self.high + other.high;
        Number::new(text, Binding::Sum, bounds)
    }

    fn minus(self, other: Number) -> Option<Number> {
        if other.value() == Some(0) {
            return Some(self);
        }
        let text = format!("{} - {}", self.at(Binding::Sum), other.at(Binding::Product));
        let bounds = self.low - other.high..=self.high - other.low;
        Number::new(text, Binding::Sum, bounds)
    }

    fn times(self, other: Number) -> Option<Number> {
        let mut corners = [
            self.low * other.low,
            self.low * other.high,
            self.high * other.low,
            self.high * other.high,
        ];
        corners.sort_unstable();
        let left = self.at(Binding::Product);
        let text = format!("{left} * {}", other.at(Binding::Primary));
        Number::new(text, Binding::Product, corners[0]..=corners[3])
    }

    fn modulo(self, divisor: i128) -> Option<Number> {
        if let Some(value) = self.value() {
            return Number::constant(value.rem_euclid(divisor));
        }
        let text = format!("{} mod {divisor}", self.at(Binding::Primary));
        Number::new(text, Binding::Remainder, 0..=divisor - 1)
    }
}

/// Writes comparisons over the variables of a layout.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub layout: &'a Layout,
}

impl Arithmetic<'_> {
    /// The comparison `whole` at `step`, if Spectra can say it. No condition stands in it as a
    /// number.
    pub fn comparison(self, whole: &Expression, step: Step) -> Option<Condition> {
        if let Some(comparison) = self.without_history(whole, step) {
            return Some(comparison);
        }
        // If it reads only earlier steps, the comparison as a whole can go under `PREV`.
        let earlier = self.comparison(&one_step_earlier(whole)?, Step::Now)?;
        if step == Step::Next {
            return Some(earlier);
        }
        match self.without_history(whole, Step::First)? {
            Condition::Const(true) => Some(!(!earlier).previous()),
            _ => Some(earlier.previous()),
        }
    }

    fn without_history(self, whole: &Expression, step: Step) -> Option<Condition> {
        let Expression::Apply(operator, operands) = whole else {
            return None;
        };
        let left = self.number(&operands[0], step)?;
        let right = self.number(&operands[1], step)?;
        // Spectra refuses to compare a variable with a constant outside its range.
        if let Some(verdict) = decided_by_bounds(*operator, &left, &right) {
            return Some(Condition::Const(verdict));
        }
        Some(Condition::Comparison {
            left: left.text,
            operator: *operator,
            right: right.text,
        })
    }

    fn number(self, expression: &Expression, step: Step) -> Option<Number> {
        match expression {
            Expression::Number(value) => Number::constant(*value),
            Expression::Name(word) => {
                let variable = self.layout.variable(word)?;
                let Type::Integer = variable.sort else {
                    return None;
                };
                let largest = (1 << variable.signals.len()) - 1;
                Number::new(step.of(&variable.name), Binding::Primary, 0..=largest)
            }
            Expression::Apply(Operator::Past(steps), operands) => match step {
                Step::First => Number::constant(0),
                Step::Now => None,
                Step::Next => self.number(&operands[0].clone().past(steps - 1), Step::Now),
            },
            Expression::Apply(operator, operands) if operands.len() == 2 => {
                let left = self.number(&operands[0], step)?;
                let right = self.number(&operands[1], step)?;
                match operator {
                    Operator::Plus => left.plus(right),
                    Operator::Minus => left.minus(right),
                    Operator::Times => left.times(right),
                    Operator::Remainder => left.modulo(right.value()?),
                    Operator::ShiftLeft => {
                        let places = u32::try_from(right.value()?).ok()?;
                        left.times(Number::constant(2_i128.checked_pow(places)?)?)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

/// The expression whose value a step ago is that of `expression`, from the second step on.
fn one_step_earlier(expression: &Expression) -> Option<Expression> {
    let reads = expression.reads();
    let is_all_past = !reads.is_empty() && reads.iter().all(|read| read.delay > 0);
    let earlier = is_all_past.then(|| expression.advanced())?;
    (!earlier.reads_next()).then_some(earlier)
}

fn decided_by_bounds(operator: Operator, left: &Number, right: &Number) -> Option<bool> {
    let least = left.low - right.high;
    let most = left.high - right.low;
    // A comparison depends only on the sign of the difference.
    let mut verdicts = (least.signum()..=most.signum()).map(|sign| match operator {
        Operator::Equal => sign == 0,
        Operator::Unequal => sign != 0,
        Operator::Less => sign < 0,
        Operator::AtMost => sign <= 0,
        Operator::Greater => sign > 0,
        _ => sign >= 0,
    });
    let first = verdicts.next()?;
    verdicts.all(|verdict| verdict == first).then_some(first)
}
