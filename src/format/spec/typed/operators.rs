//! What each operator of Spectra means, and which types it takes.
//!
//! Boolean operators become nodes of the graph. Comparisons and past operators become terms.

use super::conditions::{Conditions, check_size};
use super::constants::compute;
use super::tree::Operation;
use super::value::{Enumeration, Number, Value};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_HISTORY, too_deep};
use crate::format::spec::syntax::{MAX_HEIGHT, Mistake, Parsed};
use crate::logic::{Connective, Expression, Node, Operator, Subformula};

/// One use of an operator.
pub struct Application<'a, 's, 'c> {
    conditions: &'c mut Conditions<'a, 's>,
    /// The token of the operator.
    at: &'a str,
}

impl<'a, 's, 'c> Application<'a, 's, 'c> {
    pub fn new(conditions: &'c mut Conditions<'a, 's>, at: &'a str) -> Self {
        Application { conditions, at }
    }

    /// The value of `operation` on as many `operands` as its syntax has.
    pub fn apply(mut self, operation: Operation, mut operands: Vec<Value>) -> Parsed<'a, Value> {
        use Operation::*;
        let condition = match operation {
            Next => return self.next(operands.remove(0)),
            Negate => {
                return self.arithmetic(Operator::Minus, Value::constant(0), operands.remove(0));
            }
            Arithmetic(operator) => {
                return self.arithmetic(operator, operands.remove(0), operands.remove(0));
            }
            Span => {
                let low = operands.remove(0).into_number(self.at)?.expression;
                let high = operands.remove(0).into_number(self.at)?.expression;
                return Ok(Value::Span { low, high });
            }
            Compare(operator) => self.compare(operator, operands.remove(0), operands.remove(0))?,
            In => self.among(operands.remove(0), operands)?,
            Not | And | Or | Xor | Implies | Iff => self.connect(operation, operands)?,
            Previous | Once | Historically | Since | Triggered => self.past(operation, operands)?,
        };
        Ok(Value::Condition(condition))
    }

    fn add(&mut self, node: Node) -> Parsed<'a, Subformula> {
        let subformula = self.conditions.graph.add(node);
        if self.conditions.graph.height(subformula) > MAX_HEIGHT {
            return Err(Mistake::new(self.at, too_deep()));
        }
        Ok(subformula)
    }

    fn connect(&mut self, operation: Operation, operands: Vec<Value>) -> Parsed<'a, Subformula> {
        let mut parts = Vec::new();
        for operand in operands {
            parts.push(operand.into_condition(self.at)?);
        }
        let node = match operation {
            Operation::And | Operation::Or if parts.len() == 1 => return Ok(parts[0]),
            Operation::And => Node::Join(Connective::And, parts),
            Operation::Or => Node::Join(Connective::Or, parts),
            Operation::Implies => Node::Implies(parts[0], parts[1]),
            Operation::Iff => Node::Iff(parts[0], parts[1]),
            Operation::Xor => Node::Not(self.add(Node::Iff(parts[0], parts[1]))?),
            _ => Node::Not(parts[0]),
        };
        self.add(node)
    }

    fn next(&mut self, mut operand: Value) -> Parsed<'a, Value> {
        match &mut operand {
            Value::Condition(condition) => *condition = self.add(Node::Next(*condition))?,
            Value::Number(Number { expression, .. })
            | Value::Enumeration(Enumeration { expression, .. }) => {
                if expression.reads_next() {
                    return Err(Mistake::new(self.at, "`next` stands under another"));
                } else if !matches!(expression, Expression::Number(_)) {
                    *expression = expression.clone().under(Operator::Next);
                }
            }
            Value::Symbol(_) | Value::Span { .. } => {}
        }
        Ok(operand)
    }

    fn past(&mut self, operation: Operation, operands: Vec<Value>) -> Parsed<'a, Subformula> {
        let mut parts = Vec::new();
        for operand in operands {
            let condition = operand.into_condition(self.at)?;
            parts.push(self.conditions.expression(condition, self.at)?);
        }
        if operation != Operation::Previous && parts.iter().any(Expression::reads_next) {
            let problem = format!("`next` may not stand under `{}`", self.at);
            return Err(Mistake::new(self.at, problem));
        }
        let first = parts.remove(0);
        let term = match operation {
            Operation::Once => first.under(Operator::Once),
            Operation::Historically => historically(first),
            Operation::Since => first.with(Operator::Since, parts.remove(0)),
            // Spectra's synthesizer computes it as a `SINCE` whose start need not have come.
            Operation::Triggered => {
                let since = first.clone().with(Operator::Since, parts.remove(0));
                since.with(Operator::Or, historically(first))
            }
            _ => previous(first),
        };
        self.conditions.of(term, self.at)
    }

    fn arithmetic(&self, operator: Operator, left: Value, right: Value) -> Parsed<'a, Value> {
        let left = left.into_number(self.at)?;
        let right = right.into_number(self.at)?;
        if let (Expression::Number(left), Expression::Number(right)) =
            (&left.expression, &right.expression)
        {
            let number = compute(operator, *left, *right);
            let number = number.map_err(|problem| Mistake::new(self.at, problem))?;
            return Ok(Value::constant(number));
        }
        // A term rounds down, and Spectra towards 0.
        if operator == Operator::Divide && left.may_be_negative {
            let problem = "`/` on a number that may be negative is not supported";
            return Err(Mistake::new(self.at, problem));
        }
        let may_be_negative = match operator {
            Operator::Minus => true,
            Operator::Remainder => false,
            _ => left.may_be_negative || right.may_be_negative,
        };
        let expression = left.expression.with(operator, right.expression);
        check_size(&expression, self.at)?;
        Ok(Value::Number(Number {
            expression,
            may_be_negative,
        }))
    }

    fn compare(&mut self, operator: Operator, left: Value, right: Value) -> Parsed<'a, Subformula> {
        let is_equation = matches!(operator, Operator::Equal | Operator::Unequal);
        let term = match (left, right) {
            (Value::Symbol(left), Value::Symbol(right)) if is_equation => {
                return self.add(Node::Const(
                    (left == right) == (operator == Operator::Equal),
                ));
            }
            (Value::Number(left), Value::Number(right)) => {
                if let (Expression::Number(left), Expression::Number(right)) =
                    (&left.expression, &right.expression)
                {
                    return self.add(Node::Const(holds(operator, *left, *right)));
                }
                left.expression.with(operator, right.expression)
            }
            (Value::Enumeration(left), Value::Enumeration(right)) if !is_equation => {
                return self.order(operator, &left, &right);
            }
            (Value::Number(_), other) | (other, _) if !is_equation => {
                return Err(other.mistyped("a number", self.at));
            }
            (left @ Value::Condition(_), right @ Value::Condition(_)) => {
                let operation = match operator {
                    Operator::Equal => Operation::Iff,
                    _ => Operation::Xor,
                };
                return self.connect(operation, vec![left, right]);
            }
            (Value::Enumeration(left), Value::Enumeration(right)) => {
                left.expression.with(operator, right.expression)
            }
            (Value::Enumeration(variable), Value::Symbol(symbol))
            | (Value::Symbol(symbol), Value::Enumeration(variable)) => {
                if !variable.values.contains(&symbol) {
                    let values = variable.values.join(", ");
                    let problem = format!("{} is none of the values {values}", excerpt(&symbol));
                    return Err(Mistake::new(self.at, problem));
                }
                let symbol = Expression::Symbol(symbol);
                variable.expression.with(operator, symbol)
            }
            (left, right) => {
                let left = left.description();
                let right = right.description();
                let problem = format!("`{}` cannot compare {left} with {right}", self.at);
                return Err(Mistake::new(self.at, problem));
            }
        };
        self.conditions.of(term, self.at)
    }

    /// Compares two variables of one enumeration by the order in which it lists its values.
    fn order(
        &mut self,
        operator: Operator,
        left: &Enumeration,
        right: &Enumeration,
    ) -> Parsed<'a, Subformula> {
        if left.values != right.values {
            let problem = format!("`{}` cannot order two different enumerations", self.at);
            return Err(Mistake::new(self.at, problem));
        }
        let mut cases = Vec::new();
        for (rank, value) in (0..).zip(left.values.iter()) {
            let mut allowed = Vec::new();
            for (other_rank, other) in (0..).zip(right.values.iter()) {
                if holds(operator, rank, other_rank) {
                    allowed.push(self.conditions.of(right.is(other), self.at)?);
                }
            }
            if !allowed.is_empty() {
                let is_value = self.conditions.of(left.is(value), self.at)?;
                let allowed = self.add(Node::Join(Connective::Or, allowed))?;
                cases.push(self.add(Node::Join(Connective::And, vec![is_value, allowed]))?);
            }
        }
        self.add(Node::Join(Connective::Or, cases))
    }

    fn among(&mut self, subject: Value, members: Vec<Value>) -> Parsed<'a, Subformula> {
        let mut cases = Vec::new();
        for member in members {
            cases.push(match member {
                Value::Span { low, high } => {
                    let number = subject.clone().into_number(self.at)?.expression;
                    let above = number.clone().with(Operator::AtLeast, low);
                    let below = number.with(Operator::AtMost, high);
                    let between = above.with(Operator::And, below);
                    self.conditions.of(between, self.at)?
                }
                _ => self.compare(Operator::Equal, subject.clone(), member)?,
            });
        }
        self.add(Node::Join(Connective::Or, cases))
    }
}

fn holds(comparison: Operator, left: i128, right: i128) -> bool {
    match comparison {
        Operator::Equal => left == right,
        Operator::Less => left < right,
        Operator::AtMost => left <= right,
        Operator::Greater => left > right,
        Operator::AtLeast => left >= right,
        _ => left != right,
    }
}

fn historically(condition: Expression) -> Expression {
    condition.negated().under(Operator::Once).negated()
}

/// A run of `PREV` is one `past`, for as many steps as that can take.
fn previous(condition: Expression) -> Expression {
    match condition {
        // What was the next step is this one. At the first step there was none.
        _ if condition.reads_next() => {
            let is_later = Expression::Number(1).past(1);
            is_later.with(Operator::And, condition.delayed())
        }
        Expression::Apply(Operator::Past(MAX_HISTORY), _) => condition.under(Operator::Past(1)),
        _ => condition.past(1),
    }
}
