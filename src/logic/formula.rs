//! Propositional formulas over this step and the next, in negation normal form.
//!
//! At the last step of a finite run both `X(a)` and `!X(a)` are true. So rewriting may use the laws of `&` and `|`,
//! but `X(a) & !X(a)` is not `false`, and negating a formula does not complement its value there.

use super::Signal;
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
        Literal { positive: !self.positive, ..self }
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
        Formula::join(true, parts)
    }

    /// The disjunction of `parts`, flattened and with constants folded.
    pub fn or(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(false, parts)
    }

    /// [`Formula::and`] if `all`, otherwise [`Formula::or`].
    pub(crate) fn join(all: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Formula::Const(value) if value == all => {}
                Formula::Const(value) => return Formula::Const(value),
                Formula::And(inner) if all => kept.extend(inner),
                Formula::Or(inner) if !all => kept.extend(inner),
                other => kept.push(other),
            }
        }
        match kept.len() {
            0 => Formula::Const(all),
            1 => kept.swap_remove(0),
            _ if all => Formula::And(kept),
            _ => Formula::Or(kept),
        }
    }

    /// For a conjunction `true` and its parts, for a disjunction `false` and its parts.
    pub(crate) fn joined(&self) -> Option<(bool, &[Formula])> {
        match self {
            Formula::And(parts) => Some((true, parts)),
            Formula::Or(parts) => Some((false, parts)),
            _ => None,
        }
    }

    /// The parts of a conjunction if `all`, of a disjunction if not. Any other formula is its own only part.
    pub(crate) fn parts(&self, all: bool) -> &[Formula] {
        match self.joined() {
            Some((own, parts)) if own == all => parts,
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
            Formula::And(parts) | Formula::Or(parts) => parts.iter().flat_map(Formula::literals).collect(),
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

    /// The formula without one part of a conjunction or disjunction in it. `index` counts those parts, the outer first.
    pub(crate) fn cut(&self, mut index: usize) -> Option<Formula> {
        fn cut(formula: &Formula, index: &mut usize) -> Option<Formula> {
            let (all, parts) = formula.joined()?;
            parts.iter().enumerate().find_map(|(place, part)| {
                let instead = match index.checked_sub(1) {
                    None => Formula::Const(all),
                    Some(left) => {
                        *index = left;
                        cut(part, index)?
                    }
                };
                Some(Formula::join(all, [&parts[..place], &[instead], &parts[place + 1..]].concat()))
            })
        }
        cut(self, &mut index)
    }

    /// The formula with each literal replaced.
    pub(crate) fn substitute(&self, replace: &impl Fn(Literal) -> Formula) -> Formula {
        match (self, self.joined()) {
            (Formula::Lit(literal), _) => replace(*literal),
            (_, Some((all, parts))) => Formula::join(all, parts.iter().map(|part| part.substitute(replace))),
            _ => self.clone(),
        }
    }

    /// An equal formula (on finite runs too) with sorted parts, no part twice, and parts that all share taken out.
    pub(crate) fn simplified(&self) -> Formula {
        let Some((all, parts)) = self.joined() else { return self.clone() };
        let flat = Formula::join(all, parts.iter().map(Formula::simplified));
        let mut parts = flat.parts(all).to_vec();
        parts.sort();
        parts.dedup();
        let opposed = |part: &Formula| match part {
            Formula::Lit(literal) if !(all && literal.next) => parts.binary_search(&Formula::Lit(!*literal)).is_ok(),
            _ => false,
        };
        if parts.iter().any(opposed) {
            return Formula::Const(!all);
        }
        let in_all = |inner: &&Formula| parts.iter().all(|part| part.parts(!all).contains(inner));
        let shared: Vec<Formula> = parts[0].parts(!all).iter().filter(in_all).cloned().collect();
        if parts.len() == 1 || shared.is_empty() {
            return Formula::join(all, parts);
        }
        let rest =
            |part: &Formula| Formula::join(!all, part.parts(!all).iter().filter(|p| !shared.contains(p)).cloned());
        let rest = Formula::join(all, parts.iter().map(rest));
        Formula::join(!all, shared.iter().cloned().chain([rest])).simplified()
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
