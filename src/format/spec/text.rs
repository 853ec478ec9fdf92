//! Specifications for people to read: one conjunct a line, with implications where they are
//! natural.

use super::formula;
use crate::logic::{
    Conjunct, Equivalence, Expression, Formula, Kind, Literal, Operator, Reading, Side, Signals,
    Spec,
};

/// The width of the column that says the side: the longer word and a blank.
const SIDE_WIDTH: usize = "guarantee ".len();

/// The specification, one conjunct a line.
pub fn write(spec: &Spec) -> String {
    if spec.conjuncts().is_empty() {
        return "guarantee  true\n".to_owned();
    }
    let mut text = String::new();
    for each in spec.conjuncts() {
        let formula = conjunct(each, spec.signals());
        text += &format!("{:<SIDE_WIDTH$} {formula}\n", side(each.side));
    }
    text
}

/// The word that opens the line of a conjunct.
pub fn side(side: Side) -> &'static str {
    match side {
        Side::Env => "assume",
        Side::Sys => "guarantee",
    }
}

/// One conjunct with its temporal operator, such as `always (req -> X(grant))`.
pub fn conjunct(conjunct: &Conjunct, signals: &Signals) -> String {
    if let Some(pattern) = response_pattern(conjunct, signals) {
        return pattern;
    }
    let operator = match conjunct.kind {
        Kind::Init => "initially",
        Kind::Safety => "always",
        Kind::Justice => "infinitely often",
    };
    let Reading {
        premise,
        conclusion,
    } = conjunct.reading(signals);
    if premise != Formula::Const(true) {
        format!(
            "{operator} ({} -> {})",
            operand(&premise, signals),
            operand(&conclusion, signals)
        )
    } else if conclusion.joined().is_some() || is_comparison(&conclusion, signals) {
        format!("{operator} ({})", readable(&conclusion, signals))
    } else {
        format!("{operator} {}", readable(&conclusion, signals))
    }
}

/// A conjunct that is one history term, in words about the future.
fn response_pattern(conjunct: &Conjunct, signals: &Signals) -> Option<String> {
    let Formula::Lit(literal @ Literal { next: false, .. }) = conjunct.formula else {
        return None;
    };
    let Expression::Apply(operator, operands) = signals.term(literal.signal)? else {
        return None;
    };
    let response = operands.last()?.operand_text();
    let trigger = match &operands[0] {
        conjunction @ Expression::Apply(Operator::And, _) => conjunction.to_string(),
        other => other.operand_text(),
    };
    match (conjunct.kind, operator, literal.positive) {
        (Kind::Justice, Operator::Once, true) => Some(format!("eventually {response}")),
        (Kind::Justice, Operator::Pending, false) => {
            Some(format!("always ({trigger} -> eventually {response})"))
        }
        (Kind::Safety, Operator::Overdue(steps), false) => {
            let unit = if *steps == 1 { "step" } else { "steps" };
            Some(format!(
                "always ({trigger} -> {response} within {steps} {unit})"
            ))
        }
        _ => None,
    }
}

fn is_comparison(formula: &Formula, signals: &Signals) -> bool {
    let Formula::Lit(literal) = formula else {
        return false;
    };
    matches!(signals.term(literal.signal), Some(Expression::Apply(operator, _)) if operator.is_comparison())
}

/// A formula, with `<->` where it has an equivalence.
fn readable(formula: &Formula, signals: &Signals) -> String {
    if let Some(Equivalence { cause, effect }) = formula.equivalence() {
        return format!(
            "{} <-> {}",
            operand(&cause, signals),
            formula::write(&Formula::Lit(effect), signals)
        );
    }
    match formula {
        Formula::And(parts) if !parts.is_empty() => join(parts, " & ", signals),
        Formula::Or(parts) if !parts.is_empty() => join(&formula.alternatives(), " | ", signals),
        _ => formula::write(formula, signals),
    }
}

/// `parts` with `connective` between them. Those with parts of their own are in parentheses.
fn join(parts: &[Formula], connective: &str, signals: &Signals) -> String {
    let texts: Vec<String> = parts
        .iter()
        .map(|part| match part.joined() {
            Some(_) => format!("({})", readable(part, signals)),
            None => readable(part, signals),
        })
        .collect();
    texts.join(connective)
}

/// One side of an arrow.
fn operand(formula: &Formula, signals: &Signals) -> String {
    let text = readable(formula, signals);
    if matches!(formula, Formula::Or(_)) {
        format!("({text})")
    } else {
        text
    }
}
