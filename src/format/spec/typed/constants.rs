//! The numbers that have to be known while a file is read: lengths, bounds and indices.

use super::tree::{Definition, Form, Operation, Syntax};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_NESTING, too_deep};
use crate::format::spec::syntax::{Mistake, Parsed};
use crate::logic::Operator;
use std::collections::HashMap;

/// Works out expressions that read only numbers and definitions.
pub struct Constants<'a, 't> {
    definitions: HashMap<&'t str, &'t Definition<'a>>,
    /// The definitions met so far. One that is still being worked out has none.
    known: HashMap<&'t str, Option<i128>>,
    depth: usize,
}

impl<'a, 't> Constants<'a, 't> {
    pub fn new(definitions: &'t [Definition<'a>]) -> Self {
        let by_name = definitions.iter().map(|own| (own.name.as_str(), own));
        Constants {
            definitions: by_name.collect(),
            known: HashMap::new(),
            depth: 0,
        }
    }

    /// A length or an index.
    pub fn count(&mut self, syntax: &Syntax<'a>) -> Parsed<'a, usize> {
        let number = self.number(syntax)?;
        usize::try_from(number)
            .map_err(|_| Mistake::new(syntax.at, format!("{number} is no length or index")))
    }

    pub fn number(&mut self, syntax: &Syntax<'a>) -> Parsed<'a, i128> {
        if self.depth >= MAX_NESTING {
            return Err(Mistake::new(syntax.at, too_deep()));
        }
        self.depth += 1;
        let number = self.evaluate(syntax);
        self.depth -= 1;
        number
    }

    fn evaluate(&mut self, syntax: &Syntax<'a>) -> Parsed<'a, i128> {
        Ok(match (&syntax.form, &syntax.operands[..]) {
            (Form::Number(number), _) => *number,
            (Form::Name(name), indices) => {
                let element = self.element(name, indices)?;
                self.defined(&element, syntax.at)?
            }
            (Form::Apply(Operation::Negate), [operand]) => -self.number(operand)?,
            (Form::Apply(Operation::Arithmetic(operator)), [left, right]) => {
                compute(*operator, self.number(left)?, self.number(right)?)
                    .map_err(|problem| Mistake::new(syntax.at, problem))?
            }
            _ => return Err(not_constant(syntax.at)),
        })
    }

    /// The name of an element of an array, such as `a[0]`.
    pub fn element(&mut self, array: &str, indices: &[Syntax<'a>]) -> Parsed<'a, String> {
        let mut element = array.to_owned();
        for index in indices {
            element += &format!("[{}]", self.count(index)?);
        }
        Ok(element)
    }

    fn defined(&mut self, name: &str, at: &'a str) -> Parsed<'a, i128> {
        if let Some(known) = self.known.get(name) {
            return known.ok_or_else(|| circular(name, at));
        }
        let definition = *self.definitions.get(name).ok_or_else(|| not_constant(at))?;
        let name = definition.name.as_str();
        self.known.insert(name, None);
        let number = self.number(definition.body.expression()?)?;
        self.known.insert(name, Some(number));
        Ok(number)
    }
}

/// An arithmetic `operator` on two constants, or the problem with it. As in Spectra, a quotient is
/// rounded towards 0, and `mod` is never negative.
pub fn compute(operator: Operator, left: i128, right: i128) -> Result<i128, String> {
    // The operands fit 64 bits, so nothing here overflows.
    let result = match operator {
        Operator::Plus => left + right,
        Operator::Minus => left - right,
        Operator::Times => left * right,
        Operator::Divide if right != 0 => left / right,
        Operator::Remainder if right > 0 => left.rem_euclid(right),
        _ => return Err(format!("the divisor {right} is not positive")),
    };
    match i64::try_from(result) {
        Ok(_) => Ok(result),
        Err(_) => Err(format!("the result {result} has more than 63 bits")),
    }
}

pub fn circular<'a>(name: &str, at: &'a str) -> Mistake<'a> {
    Mistake::new(
        at,
        format!("{} is defined in terms of itself", excerpt(name)),
    )
}

fn not_constant(at: &str) -> Mistake<'_> {
    let problem = format!(
        "a length, a bound or an index has to be a constant number, and {} is not",
        excerpt(at)
    );
    Mistake::new(at, problem)
}
