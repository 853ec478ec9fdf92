//! A conjunct as conditions on one cycle and those before it.

use crate::format::spec::document::Document;
use crate::format::text;
use crate::logic::{
    Conjunct, Connective, Equivalence, Expression, Formula, Kind, Literal, Operator, Side, Signals,
    Spec,
};

/// In which cycles a check applies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    /// The first after a reset.
    First,
    Always,
    /// Each that follows one out of reset. The trigger is about that earlier cycle.
    AfterTrigger,
    /// It has to hold again and again.
    Recurring,
}

/// `trigger -> condition`.
pub(super) struct Check {
    pub timing: Timing,
    pub trigger: Option<Expression>,
    pub condition: Expression,
}

/// A conjunct, as a checker reports it.
pub(super) struct Rule {
    pub side: Side,
    /// Such as `guarantee_3`, counting each side from 1.
    pub label: String,
    pub text: String,
    pub evidence: Option<String>,
    /// The last is the rule itself. One before it is for a part that does not wait for the next
    /// cycle.
    pub checks: Vec<Check>,
}

impl Rule {
    /// `spec` is that of `document`.
    pub fn all(spec: &Spec, document: &Document) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        for (position, conjunct) in spec.conjuncts().iter().enumerate() {
            let number = 1 + rules
                .iter()
                .filter(|rule| rule.side == conjunct.side)
                .count();
            let noun = match conjunct.side {
                Side::Env => "assumption",
                Side::Sys => "guarantee",
            };
            rules.push(Rule {
                side: conjunct.side,
                label: format!("{noun}_{number}"),
                text: text::conjunct(conjunct, spec.signals()),
                evidence: document
                    .annotations
                    .evidence
                    .get(position)
                    .cloned()
                    .flatten(),
                checks: checks(conjunct, spec.signals()),
            });
        }
        rules
    }

    pub fn is_goal(&self) -> bool {
        self.checks[0].timing == Timing::Recurring
    }

    /// The rule and its evidence, as comments of a module.
    pub fn comment(&self) -> String {
        // A line of its own that began with a name could read as a directive to a tool.
        let mut comment = format!("  // {}: {}\n", self.label, self.text);
        if let Some(evidence) = &self.evidence {
            comment += &format!("  // {evidence}\n");
        }
        comment
    }
}

fn checks(conjunct: &Conjunct, signals: &Signals) -> Vec<Check> {
    let at_once = |literal: Literal| signals.expression(literal.signal).into_owned();
    let a_cycle_later = |literal: Literal| match at_once(literal) {
        expression if literal.next => expression,
        expression => expression.delayed(),
    };
    let reading = conjunct.reading(signals);
    let trigger =
        |formula: Formula| (formula != Formula::Const(true)).then(|| condition(&formula, &at_once));
    if !reads_next(&conjunct.formula) {
        let timing = match conjunct.kind {
            Kind::Init => Timing::First,
            Kind::Safety => Timing::Always,
            Kind::Justice => Timing::Recurring,
        };
        return vec![Check {
            timing,
            trigger: trigger(reading.premise),
            condition: condition(&reading.conclusion, &at_once),
        }];
    }

    let mut checks = Vec::new();
    let immediate = immediate_part(&conjunct.formula);
    if immediate != Formula::Const(true) {
        checks.push(Check {
            timing: Timing::Always,
            trigger: None,
            condition: condition(&immediate, &at_once),
        });
    }
    let premise = reading.premise.parts(Connective::And).iter().cloned();
    let (later, now): (Vec<Formula>, Vec<Formula>) = premise.partition(reads_next);
    checks.push(Check {
        timing: Timing::AfterTrigger,
        // What has failed at once is not reported again.
        trigger: trigger(Formula::and(now.into_iter().chain([immediate]))),
        condition: condition(
            &Formula::or([!Formula::and(later), reading.conclusion]),
            &a_cycle_later,
        ),
    });
    checks
}

fn reads_next(formula: &Formula) -> bool {
    formula.literals().iter().any(|literal| literal.next)
}

/// What `formula` asks of the present step, whatever the next is: its value at the end of a run.
fn immediate_part(formula: &Formula) -> Formula {
    let rest = formula.substitute(&|literal| {
        if literal.next {
            Formula::Const(true)
        } else {
            Formula::Lit(literal)
        }
    });
    // An equivalence with the next step leaves a tautology, which has no clauses.
    if rest.clauses().is_some_and(|clauses| clauses.is_empty()) {
        Formula::Const(true)
    } else {
        rest
    }
}

/// `formula`, with what `atom` gives for the signal of each literal.
fn condition(formula: &Formula, atom: &impl Fn(Literal) -> Expression) -> Expression {
    if let Some(Equivalence { cause, effect }) = formula.equivalence() {
        return condition(&cause, atom).with(Operator::Equal, atom(effect));
    }
    let all = |parts: &[Formula]| parts.iter().map(|part| condition(part, atom)).collect();
    match formula {
        Formula::Const(value) => Expression::Number(i128::from(*value)),
        Formula::Lit(literal) if literal.positive => atom(*literal),
        Formula::Lit(literal) => atom(*literal).negated(),
        Formula::And(parts) | Formula::Or(parts) if parts.is_empty() => {
            condition(&formula.simplified(), atom)
        }
        Formula::And(parts) => Expression::Apply(Operator::And, all(parts)),
        Formula::Or(_) => Expression::Apply(Operator::Or, all(&formula.alternatives())),
    }
}
