//! Propositional formulas over this step and the next, in negation normal form.
//!
//! At the last step of a finite run both `X(a)` and `!X(a)` are true. So rewriting may use the laws
//! of `&` and `|`, but `X(a) & !X(a)` is not `false`, and negating a formula does not complement
//! its value there.

use super::{Connective, Signal};
use std::ops::Not;

/// A signal or its negation, read at this step or the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    /// Whether it reads the next step.
    pub next: bool,
    /// The signal it reads.
    pub signal: Signal,
    /// The value of the signal that makes it true.
    pub positive: bool,
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal {
            positive: !self.positive,
            ..self
        }
    }
}

/// A formula in negation normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Formula {
    /// `true` or `false`.
    Const(bool),
    /// One literal.
    Lit(Literal),
    /// A conjunction.
    And(Vec<Formula>),
    /// A disjunction.
    Or(Vec<Formula>),
}

impl Formula {
    /// The conjunction of `parts`, flattened and with constants folded.
    pub fn and(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(Connective::And, parts)
    }

    /// The disjunction of `parts`, flattened and with constants folded.
    pub fn or(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(Connective::Or, parts)
    }

    /// [`Formula::and`] or [`Formula::or`].
    pub(crate) fn join(
        connective: Connective,
        parts: impl IntoIterator<Item = Formula>,
    ) -> Formula {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Formula::Const(value) if value == connective.neutral() => {}
                Formula::Const(value) => return Formula::Const(value),
                Formula::And(inner) if connective == Connective::And => kept.extend(inner),
                Formula::Or(inner) if connective == Connective::Or => kept.extend(inner),
                other => kept.push(other),
            }
        }
        match kept.len() {
            0 => Formula::Const(connective.neutral()),
            1 => kept.swap_remove(0),
            _ if connective == Connective::And => Formula::And(kept),
            _ => Formula::Or(kept),
        }
    }

    /// For a conjunction `true` and its parts, for a disjunction `false` and its parts.
    pub(crate) fn joined(&self) -> Option<(Connective, &[Formula])> {
        match self {
            Formula::And(parts) => Some((Connective::And, parts)),
            Formula::Or(parts) => Some((Connective::Or, parts)),
            _ => None,
        }
    }

    /// The parts of a conjunction or of a disjunction. Any other formula is its own only part.
    pub(crate) fn parts(&self, connective: Connective) -> &[Formula] {
        match self.joined() {
            Some((own, parts)) if own == connective => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The number of literal occurrences: what the paper calls the depth of a component.
    pub fn size(&self) -> usize {
        match self {
            Formula::Const(_) => 0,
            Formula::Lit(_) => 1,
            Formula::And(parts) | Formula::Or(parts) => parts.iter().map(Formula::size).sum(),
        }
    }

    /// The literal occurrences, left to right.
    pub fn literals(&self) -> Vec<Literal> {
        match self {
            Formula::Const(_) => Vec::new(),
            Formula::Lit(literal) => vec![*literal],
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().flat_map(Formula::literals).collect()
            }
        }
    }

    /// The value, given the value of each literal.
    pub fn eval(&self, value: &impl Fn(Literal) -> bool) -> bool {
        match self {
            Formula::Const(constant) => *constant,
            Formula::Lit(literal) => value(*literal),
            Formula::And(parts) => parts.iter().all(|part| part.eval(value)),
            Formula::Or(parts) => parts.iter().any(|part| part.eval(value)),
        }
    }

    /// The formula without one part of a conjunction or disjunction in it. `index` counts those
    /// parts, the outer first.
    pub(crate) fn cut(&self, mut index: usize) -> Option<Formula> {
        fn cut(formula: &Formula, index: &mut usize) -> Option<Formula> {
            let (connective, parts) = formula.joined()?;
            parts.iter().enumerate().find_map(|(place, part)| {
                let instead = match index.checked_sub(1) {
                    None => Formula::Const(connective.neutral()),
                    Some(left) => {
                        *index = left;
                        cut(part, index)?
                    }
                };
                Some(Formula::join(
                    connective,
                    [&parts[..place], &[instead], &parts[place + 1..]].concat(),
                ))
            })
        }
        cut(self, &mut index)
    }

    /// The formula with each literal replaced.
    pub(crate) fn substitute(&self, replace: &impl Fn(Literal) -> Formula) -> Formula {
        match (self, self.joined()) {
            (Formula::Lit(literal), _) => replace(*literal),
            (_, Some((connective, parts))) => Formula::join(
                connective,
                parts.iter().map(|part| part.substitute(replace)),
            ),
            _ => self.clone(),
        }
    }

    /// An equal formula (on finite runs too) with sorted parts, no part twice, and parts that all
    /// share taken out.
    pub(crate) fn simplified(&self) -> Formula {
        let Some((connective, parts)) = self.joined() else {
            return self.clone();
        };
        let flat = Formula::join(connective, parts.iter().map(Formula::simplified));
        let mut parts = flat.parts(connective).to_vec();
        parts.sort();
        parts.dedup();
        let opposed = |part: &Formula| match part {
            Formula::Lit(literal) if !(connective == Connective::And && literal.next) => {
                parts.binary_search(&Formula::Lit(!*literal)).is_ok()
            }
            _ => false,
        };
        if parts.iter().any(opposed) {
            return Formula::Const(!connective.neutral());
        }
        let in_all = |inner: &&Formula| {
            parts
                .iter()
                .all(|part| part.parts(connective.dual()).contains(inner))
        };
        let shared: Vec<Formula> = parts[0]
            .parts(connective.dual())
            .iter()
            .filter(in_all)
            .cloned()
            .collect();
        if parts.len() == 1 || shared.is_empty() {
            return Formula::join(connective, parts);
        }
        let rest = |part: &Formula| {
            Formula::join(
                connective.dual(),
                part.parts(connective.dual())
                    .iter()
                    .filter(|p| !shared.contains(p))
                    .cloned(),
            )
        };
        let rest = Formula::join(connective, parts.iter().map(rest));
        Formula::join(connective.dual(), shared.iter().cloned().chain([rest])).simplified()
    }
}

impl Not for Formula {
    type Output = Formula;

    /// The negation, pushed down to the literals.
    fn not(self) -> Formula {
        match self {
            Formula::Const(value) => Formula::Const(!value),
            Formula::Lit(literal) => Formula::Lit(!literal),
            Formula::And(parts) => Formula::Or(parts.into_iter().map(Not::not).collect()),
            Formula::Or(parts) => Formula::And(parts.into_iter().map(Not::not).collect()),
        }
    }
}
