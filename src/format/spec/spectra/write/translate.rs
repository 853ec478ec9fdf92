//! Turns formulas over terms into conditions of Spectra. It follows the form of a term as far as
//! Spectra has operators for it, and leaves the rest to the [gates](super::gates).

use super::arithmetic::Arithmetic;
use super::condition::{Condition, Step};
use super::gates::Gates;
use super::layout::{Layout, Type};
use crate::logic::{Connective, Expression, Formula, Kind, Operator, Signals};

/// To Spectra a condition is no number, so a comparison is written once for each value of the
/// conditions that it counts. This many give 16 cases.
const MOST_COUNTED: usize = 4;
/// The most leaves of such a condition. Each case repeats it, and conditions may nest.
const MOST_COUNTED_LEAVES: usize = 100;

/// A condition that stands in a comparison as the number 0 or 1.
struct Counted<'e> {
    expression: &'e Expression,
    condition: Condition,
}

pub struct Translator<'a> {
    signals: &'a Signals,
    layout: &'a Layout,
    pub gates: Gates<'a>,
}

impl<'a> Translator<'a> {
    pub fn new(signals: &'a Signals, layout: &'a Layout) -> Self {
        Translator {
            signals,
            layout,
            gates: Gates::new(signals, layout),
        }
    }

    /// The formula of a conjunct of this kind.
    pub fn formula(&mut self, kind: Kind, formula: &Formula) -> Condition {
        match formula {
            Formula::Const(value) => Condition::Const(*value),
            Formula::Lit(literal) => {
                let step = match kind {
                    _ if literal.next => Step::Next,
                    Kind::Init => Step::First,
                    Kind::Safety | Kind::Justice => Step::Now,
                };
                let condition = self.condition(&self.signals.expression(literal.signal), step);
                if literal.positive {
                    condition
                } else {
                    !condition
                }
            }
            Formula::And(parts) => Condition::join(Connective::And, self.formulas(kind, parts)),
            Formula::Or(parts) => Condition::join(Connective::Or, self.formulas(kind, parts)),
        }
    }

    fn formulas(&mut self, kind: Kind, formulas: &[Formula]) -> Vec<Condition> {
        formulas.iter().map(|own| self.formula(kind, own)).collect()
    }

    fn condition(&mut self, condition: &Expression, step: Step) -> Condition {
        let Expression::Apply(operator, operands) = condition else {
            return self.gates.condition(condition, step);
        };
        let said = if operands.iter().all(|operand| self.is_condition(operand)) {
            self.logical(condition, *operator, operands, step)
        } else if operator.is_comparison() {
            self.of_enumerations(*operator, operands, step)
                .or_else(|| self.of_numbers(condition, step))
        } else {
            None
        };
        said.unwrap_or_else(|| self.gates.condition(condition, step))
    }

    /// Whether its form shows that `expression` is true or false.
    fn is_condition(&self, expression: &Expression) -> bool {
        use Operator::{And, Not, OneHot, OneHotOrZero, Or, Past, Xor};
        match expression {
            Expression::Number(number) => matches!(number, 0 | 1),
            Expression::Name(name) => self.gates.compiler.words.find(name).is_none(),
            Expression::Symbol(_) | Expression::Slice { .. } => false,
            Expression::Apply(And | Or | Xor | Past(_), operands) => {
                operands.iter().all(|operand| self.is_condition(operand))
            }
            Expression::Apply(Not | OneHot | OneHotOrZero, _) => true,
            Expression::Apply(operator, _) => operator.is_comparison() || operator.looks_back(),
        }
    }

    /// `whole`, which is `operator` on conditions.
    fn logical(
        &mut self,
        whole: &Expression,
        operator: Operator,
        operands: &[Expression],
        step: Step,
    ) -> Option<Condition> {
        if operator.looks_back() {
            return Some(self.history(operator, operands, step));
        }
        // A reader writes out both sides of `<->` twice, which a long chain does not survive.
        let is_parity = matches!(
            operator,
            Operator::Xor | Operator::Equal | Operator::Unequal
        );
        let is_plain = matches!(operator, Operator::Not | Operator::And | Operator::Or);
        if !is_plain && (!is_parity || self.gates.is_bulky(whole)) {
            return None;
        }
        let mut parts: Vec<Condition> = operands
            .iter()
            .map(|operand| self.condition(operand, step))
            .collect();
        match operator {
            Operator::Not => Some(!parts.remove(0)),
            Operator::And => Some(Condition::join(Connective::And, parts)),
            Operator::Or => Some(Condition::join(Connective::Or, parts)),
            Operator::Equal => parts.into_iter().reduce(Condition::iff),
            _ => parts.into_iter().reduce(|left, right| !left.iff(right)),
        }
    }

    fn history(&mut self, operator: Operator, operands: &[Expression], step: Step) -> Condition {
        let first = &operands[0];
        let last = &operands[operands.len() - 1];
        match operator {
            Operator::Past(steps) => self.past(first, steps, step),
            Operator::Rose => self.condition(first, step).and(!self.past(first, 1, step)),
            Operator::Fell => (!self.condition(first, step)).and(self.past(first, 1, step)),
            Operator::Once => self.since(&Expression::Number(1), first, step),
            Operator::Pending => {
                let unanswered = last.clone().negated();
                let start = first.clone().with(Operator::And, unanswered.clone());
                self.since(&unanswered, &start, step)
            }
            Operator::Overdue(steps) => {
                // Once the first part holds, there have been enough steps for the others.
                let mut parts = vec![self.past(first, steps, step)];
                for ago in (0..=steps).rev() {
                    parts.push(!self.past(last, ago, step));
                }
                Condition::join(Connective::And, parts)
            }
            _ => self.since(first, last, step),
        }
    }

    /// `condition`, so many `steps` before `step`.
    fn past(&mut self, condition: &Expression, steps: usize, step: Step) -> Condition {
        let before_now = match step {
            _ if steps == 0 => return self.condition(condition, step),
            Step::First => return Condition::Const(false),
            Step::Now => steps,
            Step::Next => steps - 1,
        };
        let now = self.condition(condition, Step::Now);
        (0..before_now).fold(now, |later, _| later.previous())
    }

    fn since(&mut self, hold: &Expression, start: &Expression, step: Step) -> Condition {
        let started = self.condition(start, step);
        match step {
            Step::First => started,
            Step::Now => self.condition(hold, step).since(started),
            Step::Next => {
                let before = self.since(hold, start, Step::Now);
                started.or(self.condition(hold, step).and(before))
            }
        }
    }

    /// A comparison of two variables that are enumerations of the same values.
    fn of_enumerations(
        &self,
        operator: Operator,
        operands: &[Expression],
        step: Step,
    ) -> Option<Condition> {
        let (left, left_values) = self.enumeration(&operands[0], step)?;
        let (right, right_values) = self.enumeration(&operands[1], step)?;
        (left_values == right_values).then_some(Condition::Comparison {
            left,
            operator,
            right,
        })
    }

    /// The text and the values of an enumeration, if it is read at the present step or the next.
    fn enumeration(&self, expression: &Expression, step: Step) -> Option<(String, &[String])> {
        match expression {
            Expression::Name(word) => {
                let variable = self.layout.variable(word)?;
                let Type::Enumeration(values) = &variable.sort else {
                    return None;
                };
                Some((step.of(&variable.name), values))
            }
            Expression::Apply(Operator::Past(1), operands) if step == Step::Next => {
                self.enumeration(&operands[0], Step::Now)
            }
            _ => None,
        }
    }

    fn of_numbers(&mut self, comparison: &Expression, step: Step) -> Option<Condition> {
        let mut expressions = Vec::new();
        self.find_counted(comparison, &mut expressions);
        if expressions.len() > MOST_COUNTED {
            return None;
        }
        let mut counted = Vec::new();
        for expression in expressions {
            let condition = self.condition(expression, step);
            if condition.size() > MOST_COUNTED_LEAVES {
                return None;
            }
            counted.push(Counted {
                expression,
                condition,
            });
        }
        self.by_cases(comparison, &counted, step)
    }

    /// Adds the outermost conditions below `expression` that are read at its own step.
    fn find_counted<'e>(&self, expression: &'e Expression, found: &mut Vec<&'e Expression>) {
        let Expression::Apply(operator, operands) = expression else {
            return;
        };
        if operator.looks_back() {
            return;
        }
        for operand in operands {
            if !self.is_condition(operand) {
                self.find_counted(operand, found);
            } else if !matches!(operand, Expression::Number(_)) && !found.contains(&operand) {
                found.push(operand);
            }
        }
    }

    fn by_cases(&self, comparison: &Expression, open: &[Counted], step: Step) -> Option<Condition> {
        let Some((first, rest)) = open.split_first() else {
            let layout = self.layout;
            return Arithmetic { layout }.comparison(comparison, step);
        };
        let then = self.by_cases(&self.fixed(comparison, first.expression, 1), rest, step)?;
        let otherwise = self.by_cases(&self.fixed(comparison, first.expression, 0), rest, step)?;
        if then == otherwise {
            return Some(then);
        }
        let holds = first.condition.clone();
        Some(holds.clone().and(then).or((!holds).and(otherwise)))
    }

    /// `expression` with `value` wherever [`Translator::find_counted`] finds `counted`.
    fn fixed(&self, expression: &Expression, counted: &Expression, value: i128) -> Expression {
        let Expression::Apply(operator, operands) = expression else {
            return expression.clone();
        };
        if operator.looks_back() {
            return expression.clone();
        }
        let mut replaced = Vec::new();
        for operand in operands {
            replaced.push(if operand == counted {
                Expression::Number(value)
            } else if self.is_condition(operand) {
                operand.clone()
            } else {
                self.fixed(operand, counted, value)
            });
        }
        Expression::Apply(*operator, replaced)
    }
}
