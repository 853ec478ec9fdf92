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

impl Literal {
    /// The literal that says that `signal` is 1 at this step.
    pub(crate) fn this_step(signal: Signal) -> Literal {
        Literal {
            next: false,
            signal,
            positive: true,
        }
    }

    /// The literal that says that `signal` is 1 at the next step.
    pub(crate) fn next_step(signal: Signal) -> Literal {
        Literal {
            next: true,
            signal,
            positive: true,
        }
    }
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

    /// `parts` joined by `connective`, flattened and with constants folded.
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
            _ => match connective {
                Connective::And => Formula::And(kept),
                Connective::Or => Formula::Or(kept),
            },
        }
    }

    /// The outermost connective and the parts that it joins. A constant or a literal has none.
    pub(crate) fn joined(&self) -> Option<(Connective, &[Formula])> {
        match self {
            Formula::And(parts) => Some((Connective::And, parts)),
            Formula::Or(parts) => Some((Connective::Or, parts)),
            Formula::Const(_) | Formula::Lit(_) => None,
        }
    }

    /// The parts that `connective` joins at the top. Any other formula is its own only part.
    pub(crate) fn parts(&self, connective: Connective) -> &[Formula] {
        match self.joined() {
            Some((outermost, parts)) if outermost == connective => parts,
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
    /// parts in preorder, so a part comes just before its own parts. None if there are too few.
    pub(crate) fn without_part(&self, mut index: usize) -> Option<Formula> {
        self.cut_after(&mut index)
    }

    /// Passes over `to_skip` parts, counting them off, and cuts the one that follows.
    fn cut_after(&self, to_skip: &mut usize) -> Option<Formula> {
        let (connective, parts) = self.joined()?;
        for (position, part) in parts.iter().enumerate() {
            let replacement = if *to_skip == 0 {
                // Joining drops a neutral part.
                Some(Formula::Const(connective.neutral()))
            } else {
                *to_skip -= 1;
                part.cut_after(to_skip)
            };
            if let Some(replacement) = replacement {
                let parts = [&parts[..position], &[replacement], &parts[position + 1..]].concat();
                return Some(Formula::join(connective, parts));
            }
        }
        None
    }

    /// The formula with each literal replaced.
    pub(crate) fn substitute(&self, replace: &impl Fn(Literal) -> Formula) -> Formula {
        match self {
            Formula::Const(_) => self.clone(),
            Formula::Lit(literal) => replace(*literal),
            Formula::And(parts) => Formula::and(parts.iter().map(|part| part.substitute(replace))),
            Formula::Or(parts) => Formula::or(parts.iter().map(|part| part.substitute(replace))),
        }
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
