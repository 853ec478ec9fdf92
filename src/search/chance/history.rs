//! Takes the terms of response patterns apart, so that a trigger has to earn its place as a premise
//! does. As one column that is always 0, such a term would seem to have every step for evidence.

use crate::logic::{Expression, Formula, Literal, Operator, Signal, Signals};
use std::collections::HashMap;

/// A justice goal that says that something is answered.
pub(super) enum Response {
    /// `!pending(trigger, response)`.
    ToTrigger { trigger: Formula, response: Formula },
    /// `once(response)`.
    AtAll { response: Formula },
}

/// For each `overdue`, the conjunction that it is.
#[derive(Default)]
pub(super) struct Conjunctions(HashMap<Signal, Formula>);

/// The parts of those terms of a list of signals whose parts are in the list too.
#[derive(Default)]
pub(super) struct Parts {
    pub conjunctions: Conjunctions,
    pub responses: HashMap<Literal, Response>,
}

/// The terms that have to be columns too if a rule that reads `term` is to be tested.
pub(in crate::search) fn columns_to_test(term: &Expression) -> Vec<Expression> {
    match term {
        Expression::Apply(Operator::Overdue(steps), operands) => {
            let silence =
                Expression::Number(1).with(Operator::Overdue(*steps), operands[1].clone());
            vec![operands[0].clone().past(*steps), silence]
        }
        Expression::Apply(Operator::Pending, operands) if operands[0].looks_back() => {
            vec![operands[0].clone()]
        }
        _ => Vec::new(),
    }
}

impl Parts {
    pub fn of(signals: &Signals) -> Self {
        let mut parts = Parts::default();
        if !signals.has_terms() {
            return parts;
        }
        let by_name = signals.by_name();
        let formula = |condition: &Expression| formula_of(condition, &by_name);
        for signal in signals.all() {
            let Some(term @ Expression::Apply(operator, operands)) = signals.term(signal) else {
                continue;
            };
            let literal = Literal::this_step(signal);
            match (
                operator,
                formula(&operands[0]),
                formula(&operands[operands.len() - 1]),
            ) {
                (Operator::Overdue(_), ..) => {
                    let columns: Option<Vec<Formula>> =
                        columns_to_test(term).iter().map(formula).collect();
                    parts
                        .conjunctions
                        .0
                        .extend(columns.map(|columns| (signal, Formula::and(columns))));
                }
                (Operator::Pending, Some(trigger), Some(response)) => {
                    parts
                        .responses
                        .insert(!literal, Response::ToTrigger { trigger, response });
                }
                (Operator::Once, _, Some(response)) => {
                    parts
                        .responses
                        .insert(literal, Response::AtAll { response });
                }
                _ => {}
            }
        }
        parts
    }
}

impl Conjunctions {
    /// `formula` with each `overdue` written out.
    pub fn expanded(&self, formula: &Formula) -> Formula {
        formula.substitute(&|literal| {
            let Some(conjunction) = self.0.get(&literal.signal) else {
                return Formula::Lit(literal);
            };
            let at_step = conjunction.substitute(&|part| {
                Formula::Lit(Literal {
                    next: literal.next,
                    ..part
                })
            });
            if literal.positive { at_step } else { !at_step }
        })
    }
}

/// A condition over the columns, if it is one of them or a conjunction of some.
fn formula_of(condition: &Expression, by_name: &HashMap<&str, Signal>) -> Option<Formula> {
    if let Expression::Apply(Operator::And, parts) = condition {
        let parts: Option<Vec<Formula>> =
            parts.iter().map(|part| formula_of(part, by_name)).collect();
        return parts.map(Formula::and);
    }
    let signed = condition.clone().signed();
    let signal = *by_name.get(signed.expression.signal_name().as_str())?;
    Some(Formula::Lit(Literal {
        next: false,
        signal,
        positive: signed.positive,
    }))
}
