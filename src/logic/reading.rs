//! A conjunct as a person reads it: a premise and a conclusion.

use super::{Conjunct, Connective, Formula, Kind, Literal, Signal, Signals};

/// `premise -> conclusion`. The premise is `true` if the conjunct has none.
pub(crate) struct Reading {
    pub premise: Formula,
    pub conclusion: Formula,
}

/// `cause <-> effect`, where the effect is the literal that is decided last, and not negated.
pub(crate) struct Equivalence {
    pub cause: Formula,
    pub effect: Literal,
}

impl Conjunct {
    /// Reads a disjunction as cause and effect: the effect is the parts that are decided last.
    /// Inputs come before outputs, and this step before the next. Among equals an equivalence is
    /// the effect, and what is negated the cause.
    pub(crate) fn reading(&self, signals: &Signals) -> Reading {
        let parts = if self.kind == Kind::Justice {
            vec![self.formula.clone()]
        } else {
            self.formula.alternatives()
        };
        let moment = |part: &Formula| {
            part.literals()
                .iter()
                .map(|l| (l.next, signals.side(l.signal)))
                .max()
        };
        let last = moment(&self.formula);
        let (latest, mut cause): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| moment(part) == last);

        let has_equivalence = |part: &Formula| {
            part.parts(Connective::And)
                .iter()
                .any(|part| part.equivalence().is_some())
        };
        let only_equivalences = latest.iter().any(has_equivalence);
        let is_effect = |part: &Formula| {
            if only_equivalences {
                has_equivalence(part)
            } else {
                part.literals().iter().any(|literal| literal.positive)
            }
        };
        let (mut effect, mut negated): (Vec<_>, Vec<_>) = latest.into_iter().partition(is_effect);
        if effect.is_empty() {
            effect.extend(negated.pop());
        }
        cause.extend(negated);
        Reading {
            premise: Formula::and(cause.into_iter().map(negation)),
            conclusion: Formula::or(effect),
        }
    }

    /// The signals that it puts a duty on, in ascending order: for each thing that it concludes,
    /// the one decided last.
    pub fn governs(&self, signals: &Signals) -> Vec<Signal> {
        let conclusion = self.reading(signals).conclusion;
        let last = conclusion
            .parts(Connective::And)
            .iter()
            .filter_map(|part| part.literals().into_iter().max());
        let mut governed: Vec<Signal> = last.map(|literal| literal.signal).collect();
        governed.sort_unstable();
        governed.dedup();
        governed
    }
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
        let effect = Literal {
            positive: true,
            ..self.literals().into_iter().max()?
        };
        let beside = |parts: &[Formula], literal: Literal| {
            let own = Formula::Lit(literal);
            parts
                .contains(&own)
                .then(|| Formula::and(parts.iter().filter(|part| **part != own).cloned()))
        };
        let (high, low) = if one.contains(&Formula::Lit(effect)) {
            (one, other)
        } else {
            (other, one)
        };
        let cause = beside(high, effect)?;
        let otherwise = beside(low, !effect)?;
        ((!otherwise).simplified() == cause.simplified()).then_some(Equivalence { cause, effect })
    }
}
