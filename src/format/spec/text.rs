//! Specifications for people to read: one conjunct a line, with implications where they are
//! natural.

use super::formula;
use crate::logic::{Conjunct, Equivalence, Formula, Kind, Reading, Side, Signals, Spec};

/// The specification, one conjunct a line.
pub fn write(spec: &Spec) -> String {
    match spec.conjuncts() {
        [] => "guarantee  true\n".to_owned(),
        conjuncts => conjuncts
            .iter()
            .map(|c| format!("{:<10} {}\n", side(c.side), conjunct(c, spec.signals())))
            .collect(),
    }
}

/// The word that opens the line of a conjunct.
pub fn side(side: Side) -> &'static str {
    ["assume", "guarantee"][side as usize]
}

/// One conjunct with its temporal operator, such as `always (req -> X(grant))`.
pub fn conjunct(conjunct: &Conjunct, signals: &Signals) -> String {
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
    } else if conclusion.joined().is_some() {
        format!("{operator} ({})", readable(&conclusion, signals))
    } else {
        format!("{operator} {}", readable(&conclusion, signals))
    }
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
    let join = |parts: &[Formula], connective: &str| {
        let nested = |part: &Formula| match part.joined() {
            Some(_) => format!("({})", readable(part, signals)),
            None => readable(part, signals),
        };
        parts
            .iter()
            .map(nested)
            .collect::<Vec<_>>()
            .join(connective)
    };
    match formula {
        Formula::And(parts) if !parts.is_empty() => join(parts, " & "),
        Formula::Or(parts) if !parts.is_empty() => join(&formula.alternatives(), " | "),
        _ => formula::write(formula, signals),
    }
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
