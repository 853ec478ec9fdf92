//! Specifications for people to read: one conjunct a line, with implications where they are natural.

use super::formula;
use crate::logic::{Conjunct, Formula, Kind, Literal, Side, Signals, Spec};

/// The specification, one conjunct a line.
pub fn write(spec: &Spec) -> String {
    match spec.conjuncts() {
        [] => "guarantee  true\n".to_owned(),
        conjuncts => {
            conjuncts.iter().map(|c| format!("{:<10} {}\n", side(c.side), conjunct(c, spec.signals()))).collect()
        }
    }
}

/// The word that opens the line of a conjunct.
pub fn side(side: Side) -> &'static str {
    ["assume", "guarantee"][side as usize]
}

/// One conjunct with its temporal operator, such as `always (req -> X(grant))`.
pub fn conjunct(conjunct: &Conjunct, signals: &Signals) -> String {
    let (operator, formula) = (["initially", "always", "infinitely often"][conjunct.kind as usize], &conjunct.formula);
    let plain = |formula: &Formula| formula::write(formula, signals);
    let operand = |formula: &Formula| {
        if matches!(formula, Formula::Or(_)) { format!("({})", plain(formula)) } else { plain(formula) }
    };
    if let Some([left, right]) = equivalence(formula) {
        return format!("{operator} ({} <-> {})", operand(&left), plain(&right));
    }
    match implication(formula, signals).filter(|_| conjunct.kind != Kind::Justice) {
        Some((premise, conclusion)) => format!("{operator} ({} -> {})", operand(&premise), operand(&conclusion)),
        None if formula.joined().is_none() => format!("{operator} {}", plain(formula)),
        None => format!("{operator} ({})", plain(formula)),
    }
}

/// The two sides of a formula that says that a literal is true exactly when something else is.
fn equivalence(formula: &Formula) -> Option<[Formula; 2]> {
    let Formula::Or(parts) = formula else { return None };
    let [Formula::And(one), Formula::And(other)] = &parts[..] else { return None };
    let last = Formula::Lit(Literal { positive: true, ..formula.literals().into_iter().max()? });
    let beside = |parts: &[Formula], own: &Formula| {
        parts.contains(own).then(|| Formula::and(parts.iter().filter(|part| *part != own).cloned()))
    };
    let (high, low) = if one.contains(&last) { (one, other) } else { (other, one) };
    let (cause, otherwise) = (beside(high, &last)?, beside(low, &!last.clone())?);
    ((!otherwise).simplified() == cause.simplified()).then_some([cause, last])
}

/// Reads a disjunction as cause and effect: the effect is the parts that are decided last. Inputs come before
/// outputs, and this step before the next; among equals, what is negated is the cause.
fn implication(formula: &Formula, signals: &Signals) -> Option<(Formula, Formula)> {
    let Formula::Or(parts) = formula else { return None };
    let moment = |part: &Formula| part.literals().iter().map(|l| (l.next, signals.side(l.signal))).max();
    let last = moment(formula);
    let (mut effect, mut cause): (Vec<_>, Vec<_>) = parts.iter().cloned().partition(|part| moment(part) == last);
    if cause.is_empty() {
        (cause, effect) = effect.into_iter().partition(|part| part.literals().iter().all(|literal| !literal.positive));
    }
    if effect.is_empty() {
        effect.extend(cause.pop());
    }
    (!cause.is_empty()).then(|| (!Formula::or(cause), Formula::or(effect)))
}
