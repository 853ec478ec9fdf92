//! Turns expressions into gates, and checks their types on the way.

use super::arithmetic::Integer;
use super::circuit::{Circuit, Wire};
use super::error::{MAX_WORD_BITS, TermError};
use super::expression::Expression;
use super::operator::Operator;
use super::words::{Word, WordKind, Words};
use crate::logic::signal::{Side, Signal, Signals};
use std::collections::{BTreeMap, HashMap};

/// The most bits that a product may have in its rows. Two words of 64 bits, with their signs and
/// some carries, stay below it.
const MOST_PRODUCT_BITS: usize = 5000;
/// The most bits of a number of places to shift by: enough to reach every bit of the widest word.
const MOST_SHIFT_BITS: usize = MAX_WORD_BITS.ilog2() as usize;
/// The widest intermediate result.
const MOST_RESULT_BITS: usize = 4 * MAX_WORD_BITS;

/// What an expression stands for.
enum Value {
    Integer(Integer),
    /// For each value of an enumeration, whether it is the present one.
    Enumeration(BTreeMap<String, Wire>),
}

/// Builds one circuit for any number of expressions over the same signals.
pub(crate) struct Compiler<'a> {
    signals: &'a Signals,
    by_name: HashMap<&'a str, Signal>,
    pub words: Words,
    /// Its inputs are the plain signals.
    pub circuit: Circuit,
}

impl<'a> Compiler<'a> {
    /// A compiler for the plain signals behind `signals`.
    pub fn new(signals: &'a Signals) -> Self {
        let signals = signals.plain();
        Compiler {
            signals,
            by_name: signals.by_name(),
            words: Words::of(signals),
            circuit: Circuit::default(),
        }
    }

    /// The wire of one of `signals`, which have the plain signals of this compiler.
    pub fn signal(&mut self, signals: &Signals, signal: Signal) -> Wire {
        self.condition(&signals.expression(signal))
            .expect("a term is checked when it becomes a signal")
    }

    /// The plain signals that a name stands for: one, those of a word, or none.
    pub fn signals_called(&self, name: &str) -> &[Signal] {
        match self.by_name.get(name) {
            Some(signal) => std::slice::from_ref(signal),
            None => self.words.find(name).map_or(&[], |word| &word.signals),
        }
    }

    /// Who decides the value of `expression`: the system if it reads an output of the present step.
    fn side(&self, expression: &Expression) -> Side {
        let present = expression
            .reads()
            .into_iter()
            .filter(|read| read.delay == 0);
        present
            .flat_map(|read| self.signals_called(read.name))
            .map(|&signal| self.signals.side(signal))
            .max()
            .unwrap_or(Side::Env)
    }

    /// Checks that `expression` can be a signal, and says whose.
    pub fn term(&mut self, expression: &Expression) -> Result<Side, TermError> {
        let wire = self.condition(expression)?;
        let side = self.side(expression);
        // A bulky gate becomes an output, whose next value no assumption may read.
        if side == Side::Env && self.circuit.reads_bulky(wire) {
            return Err(TermError::TooLarge(expression.to_string()));
        }
        Ok(side)
    }

    pub fn condition(&mut self, expression: &Expression) -> Result<Wire, TermError> {
        let condition = match self.value(expression)? {
            Value::Integer(integer) => integer.as_condition(),
            Value::Enumeration(_) => None,
        };
        condition.ok_or_else(|| mistyped(expression, "true or false"))
    }

    fn integer(&mut self, expression: &Expression) -> Result<Integer, TermError> {
        match self.value(expression)? {
            Value::Integer(integer) => Ok(integer),
            Value::Enumeration(_) => Err(mistyped(expression, "a number")),
        }
    }

    fn value(&mut self, expression: &Expression) -> Result<Value, TermError> {
        match expression {
            Expression::Number(number) => Ok(Value::Integer(Integer::constant(*number))),
            Expression::Name(name) => self.named(name),
            Expression::Symbol(_) => Err(mistyped(expression, "compared with an enumeration")),
            Expression::Slice { word, high, low } => {
                self.slice(word, *high, *low).map(Value::Integer)
            }
            Expression::Apply(Operator::Past(steps), operands) => self.past(&operands[0], *steps),
            Expression::Apply(operator, operands) => {
                let result = self.application(*operator, operands, expression)?;
                if result.width() > MOST_RESULT_BITS {
                    return Err(TermError::TooLarge(expression.to_string()));
                }
                Ok(Value::Integer(result))
            }
        }
    }

    fn word(&self, name: &str) -> Result<&Word, TermError> {
        let word = self
            .words
            .find(name)
            .ok_or_else(|| TermError::Unknown(name.to_owned()))?;
        if word.signals.len() > MAX_WORD_BITS {
            return Err(TermError::TooWide {
                word: name.to_owned(),
                width: word.signals.len(),
            });
        }
        Ok(word)
    }

    fn named(&mut self, name: &str) -> Result<Value, TermError> {
        if let Some(&signal) = self.by_name.get(name) {
            return Ok(Value::Integer(Integer::unsigned(vec![
                self.circuit.input(signal),
            ])));
        }
        let Word { signals, kind, .. } = self.word(name)?.clone();
        let wires = signals
            .into_iter()
            .map(|signal| self.circuit.input(signal))
            .collect();
        Ok(match kind {
            WordKind::Number { signed: true, .. } => Value::Integer(Integer::signed(wires)),
            WordKind::Number { signed: false, .. } => Value::Integer(Integer::unsigned(wires)),
            WordKind::Enumeration(values) => {
                Value::Enumeration(values.into_iter().zip(wires).collect())
            }
        })
    }

    /// Bits above the word are its sign, so that a slice also fits a sample with smaller values.
    fn slice(&mut self, word: &str, high: u32, low: u32) -> Result<Integer, TermError> {
        let whole = self.integer(&Expression::name(word))?;
        let lowest = match self.words.find(word).map(|word| &word.kind) {
            Some(WordKind::Number { lowest, .. }) => *lowest,
            _ => 0,
        };
        let bit_at = |index: u32| match usize::try_from(i64::from(index) - lowest) {
            Ok(position) => whole.bit(position),
            Err(_) => Wire::FALSE,
        };
        Ok(Integer::unsigned((low..=high).map(bit_at).collect()))
    }

    fn past(&mut self, operand: &Expression, steps: usize) -> Result<Value, TermError> {
        Ok(match self.value(operand)? {
            Value::Integer(integer) => {
                let wires = integer
                    .wires()
                    .iter()
                    .map(|&wire| self.delayed(wire, steps));
                Value::Integer(Integer::signed(wires.collect()))
            }
            Value::Enumeration(mut values) => {
                for wire in values.values_mut() {
                    *wire = self.delayed(*wire, steps);
                }
                Value::Enumeration(values)
            }
        })
    }

    fn delayed(&mut self, wire: Wire, steps: usize) -> Wire {
        (0..steps).fold(wire, |wire, _| self.circuit.previous(wire))
    }

    /// The value of `whole`, which is `operator` on `operands`.
    fn application(
        &mut self,
        operator: Operator,
        operands: &[Expression],
        whole: &Expression,
    ) -> Result<Integer, TermError> {
        let wire = match operator {
            Operator::Next => {
                return Err(mistyped(whole, "allowed under another X, or in history"));
            }
            Operator::Complement => return Ok(self.integer(&operands[0])?.complement()),
            Operator::Not => !self.condition(&operands[0])?,
            Operator::Equal => self.equal(&operands[0], &operands[1])?,
            Operator::Unequal => !self.equal(&operands[0], &operands[1])?,
            Operator::Less => self.less(&operands[0], &operands[1])?,
            Operator::AtLeast => !self.less(&operands[0], &operands[1])?,
            Operator::Greater => self.less(&operands[1], &operands[0])?,
            Operator::AtMost => !self.less(&operands[1], &operands[0])?,
            Operator::OneHot | Operator::OneHotOrZero => {
                let or_none = operator == Operator::OneHotOrZero;
                self.one_hot(&operands[0], or_none)?
            }
            _ if operator.looks_back() => self.history(operator, operands)?,
            _ => return self.arithmetic(operator, operands, whole),
        };
        Ok(Integer::unsigned(vec![self.circuit.tabulated(wire)]))
    }

    /// An enumeration does not have a value that it has no signal for.
    fn equal(&mut self, left: &Expression, right: &Expression) -> Result<Wire, TermError> {
        let values = match self.value(left)? {
            Value::Integer(left) => {
                let right = self.integer(right)?;
                return Ok(self.circuit.equal(&left, &right));
            }
            Value::Enumeration(values) => values,
        };
        let has = |values: &BTreeMap<String, Wire>, value: &String| {
            values.get(value).copied().unwrap_or(Wire::FALSE)
        };
        if let Expression::Symbol(value) = right {
            return Ok(has(&values, value));
        }
        let Value::Enumeration(others) = self.value(right)? else {
            return Err(mistyped(right, "a value of an enumeration"));
        };
        let only_in_others = others.keys().filter(|&value| !values.contains_key(value));
        let same: Vec<Wire> = values
            .keys()
            .chain(only_in_others)
            .map(|value| !self.circuit.xor(has(&values, value), has(&others, value)))
            .collect();
        Ok(self.circuit.all(&same))
    }

    /// A negative number has endlessly many ones, however many wires its sign takes.
    fn one_hot(&mut self, operand: &Expression, or_none: bool) -> Result<Wire, TermError> {
        Ok(match self.value(operand)? {
            Value::Integer(integer) => {
                let in_wires = self.circuit.one_hot(integer.wires(), or_none);
                self.circuit.and(in_wires, !integer.sign())
            }
            Value::Enumeration(values) => {
                let wires: Vec<Wire> = values.into_values().collect();
                self.circuit.one_hot(&wires, or_none)
            }
        })
    }

    fn less(&mut self, left: &Expression, right: &Expression) -> Result<Wire, TermError> {
        let left = self.integer(left)?;
        let right = self.integer(right)?;
        Ok(self.circuit.less(&left, &right))
    }

    fn history(&mut self, operator: Operator, operands: &[Expression]) -> Result<Wire, TermError> {
        let first = self.condition(&operands[0])?;
        let last = match operands {
            [_, second] => self.condition(second)?,
            _ => first,
        };
        let circuit = &mut self.circuit;
        Ok(match operator {
            Operator::Rose => {
                let before = circuit.previous(first);
                circuit.and(first, !before)
            }
            Operator::Fell => {
                let before = circuit.previous(first);
                circuit.and(!first, before)
            }
            Operator::Once => circuit.since(Wire::TRUE, first),
            Operator::Since => circuit.since(first, last),
            Operator::Pending => {
                let unanswered = circuit.and(first, !last);
                circuit.since(!last, unanswered)
            }
            Operator::Overdue(steps) => {
                let mut unanswered = circuit.and(first, !last);
                for _ in 0..steps {
                    let before = circuit.previous(unanswered);
                    unanswered = circuit.and(before, !last);
                }
                unanswered
            }
            _ => unreachable!("`past` keeps the type of its operand, and is compiled apart"),
        })
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        operands: &[Expression],
        whole: &Expression,
    ) -> Result<Integer, TermError> {
        let mut left = self.integer(&operands[0])?;
        for operand in &operands[1..] {
            let right = self.integer(operand)?;
            let circuit = &mut self.circuit;
            let is_quadratic = matches!(
                operator,
                Operator::Times | Operator::Divide | Operator::Remainder
            );
            if is_quadratic && left.width() * right.width() > MOST_PRODUCT_BITS {
                return Err(TermError::TooLarge(whole.to_string()));
            }
            left = match operator {
                Operator::And => circuit.bitwise(&left, &right, Circuit::and),
                Operator::Or => circuit.bitwise(&left, &right, Circuit::or),
                Operator::Xor => circuit.bitwise(&left, &right, Circuit::xor),
                Operator::Plus => circuit.sum(&left, &right),
                Operator::Minus => circuit.difference(&left, &right),
                Operator::Times => circuit.product(&left, &right),
                Operator::Divide => circuit.division(&left, divisor(operand)?).quotient,
                Operator::Remainder => circuit.division(&left, divisor(operand)?).remainder,
                _ if right.sign() != Wire::FALSE || right.width() > MOST_SHIFT_BITS + 1 => {
                    return Err(mistyped(operand, "a number of places from 0 to 1023"));
                }
                Operator::ShiftLeft => circuit.shifted(&left, &right, Integer::shifted_left),
                _ => circuit.shifted(&left, &right, Integer::shifted_right),
            };
        }
        Ok(left)
    }
}

fn divisor(expression: &Expression) -> Result<i128, TermError> {
    match *expression {
        Expression::Number(number) if number > 0 => Ok(number),
        _ => Err(mistyped(
            expression,
            "a positive constant, as a divisor has to be",
        )),
    }
}

fn mistyped(part: &Expression, expected: &'static str) -> TermError {
    TermError::Mistyped {
        part: part.to_string(),
        expected,
    }
}
