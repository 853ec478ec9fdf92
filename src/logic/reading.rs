//! A conjunct as a person reads it: a premise and a conclusion.
//!
//! Negation normal form has neither `->` nor `<->`. This module finds them again, and puts what is
//! decided last on the right: inputs are decided before outputs, and this step before the next.

use super::{Conjunct, Connective, Expression, Formula, Kind, Literal, Side, Signal, Signals};

/// `premise -> conclusion`. The premise is `true` if the conjunct has none.
pub(crate) struct Reading {
    pub premise: Formula,
    pub conclusion: Formula,
}

/// `cause <-> effect`, where the effect is the last literal that can be it, and not negated.
pub(crate) struct Equivalence {
    pub cause: Formula,
    pub effect: Literal,
}

/// When a literal gets its value. The derived order is that of time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    next: bool,
    side: Side,
}

impl Conjunct {
    /// Reads a disjunction as cause and effect: the effect is the parts that are decided last.
    /// Among those an equivalence or the update of a word is the effect, and what is negated the
    /// cause.
    pub(crate) fn reading(&self, signals: &Signals) -> Reading {
        let parts = if self.kind == Kind::Justice {
            vec![self.formula.clone()]
        } else {
            self.formula.alternatives()
        };
        let last = last_turn(&self.formula, signals);
        let (latest, mut causes): (Vec<_>, Vec<_>) = parts
            .into_iter()
            .partition(|part| last_turn(part, signals) == last);

        let is_assignment = |part: &Formula| has_equivalence(part) || has_update(part, signals);
        let has_assignment = latest.iter().any(is_assignment);
        let (mut effects, mut others): (Vec<_>, Vec<_>) = latest.into_iter().partition(|part| {
            if has_assignment {
                is_assignment(part)
            } else {
                has_positive_literal(part)
            }
        });
        // If all are negated the last is the effect, so that `!a | !b` reads `a -> !b`.
        if effects.is_empty()
            && let Some(part) = others.pop()
        {
            effects.push(part);
        }
        causes.extend(others);
        Reading {
            premise: Formula::and(causes.into_iter().map(negation)),
            conclusion: Formula::or(effects),
        }
    }

    /// The signals that it puts a duty on, in ascending order: for each thing that it concludes,
    /// the one decided last.
    pub fn governs(&self, signals: &Signals) -> Vec<Signal> {
        let conclusion = self.reading(signals).conclusion;
        // A flag that is said together with a comparison is mostly decoded from it.
        let lateness = |literal: &Literal| {
            let is_plain = signals.term(literal.signal).is_none();
            (
                literal.next,
                signals.side(literal.signal),
                is_plain,
                *literal,
            )
        };
        let mut governed: Vec<Signal> = conclusion
            .parts(Connective::And)
            .iter()
            .filter_map(|part| part.literals().into_iter().max_by_key(lateness))
            .map(|literal| literal.signal)
            .collect();
        governed.sort_unstable();
        governed.dedup();
        governed
    }
}

/// The turn in which the last literal of `formula` is decided, unless it is a constant.
fn last_turn(formula: &Formula, signals: &Signals) -> Option<Turn> {
    formula
        .literals()
        .iter()
        .map(|literal| Turn {
            next: literal.next,
            side: signals.side(literal.signal),
        })
        .max()
}

/// Whether `formula` is an equivalence, or a conjunction with one among its parts.
fn has_equivalence(formula: &Formula) -> bool {
    let parts = formula.parts(Connective::And);
    parts.iter().any(|part| part.equivalence().is_some())
}

/// Whether `formula` says that a word equals more than a constant.
fn has_update(formula: &Formula, signals: &Signals) -> bool {
    let equates_words = |literal: &Literal| {
        signals
            .term(literal.signal)
            .is_some_and(Expression::equates_words)
    };
    formula
        .literals()
        .iter()
        .any(|literal| literal.positive && equates_words(literal))
}

fn has_positive_literal(formula: &Formula) -> bool {
    formula.literals().iter().any(|literal| literal.positive)
}

/// The negation of a formula, with an equivalence left in the form of one.
fn negation(formula: Formula) -> Formula {
    match formula.equivalence() {
        Some(Equivalence { cause, effect }) => Formula::iff(!cause, effect),
        None => !formula,
    }
}

impl Formula {
    /// `cause <-> effect`.
    pub(crate) fn iff(cause: Formula, effect: Literal) -> Formula {
        let both = Formula::and([cause.clone(), Formula::Lit(effect)]);
        let neither = Formula::and([!cause, Formula::Lit(!effect)]);
        Formula::or([both, neither])
    }

    /// The parts of a disjunction, with two that make an equivalence kept together as one.
    pub(crate) fn alternatives(&self) -> Vec<Formula> {
        let mut parts = self.parts(Connective::Or).to_vec();
        let conjunctions: Vec<usize> = (0..parts.len())
            .filter(|&part| matches!(parts[part], Formula::And(_)))
            .collect();
        // Only the last two neighbouring conjunctions that make an equivalence are put together.
        for pair in conjunctions.windows(2).rev() {
            let both = Formula::Or(vec![parts[pair[0]].clone(), parts[pair[1]].clone()]);
            if both.equivalence().is_some() {
                parts.remove(pair[1]);
                parts[pair[0]] = both;
                break;
            }
        }
        parts
    }

    /// The two sides of a formula that says that a literal is true exactly when something else is.
    pub(crate) fn equivalence(&self) -> Option<Equivalence> {
        let Formula::Or(parts) = self else {
            return None;
        };
        let [Formula::And(one), Formula::And(other)] = &parts[..] else {
            return None;
        };
        let mut literals = self.literals();
        literals.sort_unstable();
        literals.dedup_by_key(|literal| (literal.next, literal.signal));
        let mut effects = literals.into_iter().rev().map(|literal| Literal {
            positive: true,
            ..literal
        });
        effects.find_map(|effect| equivalence_with(effect, one, other))
    }
}

/// The formula has to be `(cause & effect) | (!cause & !effect)`, with these two conjunctions in
/// either order.
fn equivalence_with(effect: Literal, one: &[Formula], other: &[Formula]) -> Option<Equivalence> {
    let (with_effect, without_effect) = if one.contains(&Formula::Lit(effect)) {
        (one, other)
    } else {
        (other, one)
    };
    let cause = conjunction_beside(with_effect, effect)?;
    let otherwise = conjunction_beside(without_effect, !effect)?;
    let are_opposite = (!otherwise).simplified() == cause.simplified();
    are_opposite.then_some(Equivalence { cause, effect })
}

/// The conjunction of the `parts` other than `literal`, if that is one of them.
fn conjunction_beside(parts: &[Formula], literal: Literal) -> Option<Formula> {
    let literal = Formula::Lit(literal);
    if !parts.contains(&literal) {
        return None;
    }
    Some(Formula::and(
        parts.iter().filter(|&part| *part != literal).cloned(),
    ))
}
