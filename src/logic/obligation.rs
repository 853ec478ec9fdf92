//! One implication between GR(1) conjuncts. An [`Objective`](super::Objective) is a conjunction of
//! these.

use super::{Conjunct, Formula, Kind};
use std::collections::HashSet;

/// The assumptions imply the guarantees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Obligation {
    pub assumptions: Vec<Conjunct>,
    pub guarantees: Vec<Conjunct>,
    /// If set, all guarantees are safety, and they lapse at the first step at which this fails: a
    /// weak until.
    pub as_long_as: Option<Formula>,
}

impl Obligation {
    /// An obligation whose guarantees never lapse.
    pub fn new(assumptions: Vec<Conjunct>, guarantees: Vec<Conjunct>) -> Self {
        Obligation {
            assumptions,
            guarantees,
            as_long_as: None,
        }
    }

    /// Whether it has no assumptions.
    pub fn is_unconditional(&self) -> bool {
        self.assumptions.is_empty()
    }

    pub fn has_guarantees(&self) -> bool {
        !self.guarantees.is_empty()
    }

    pub fn justice_assumptions(&self) -> HashSet<&Conjunct> {
        self.assumptions
            .iter()
            .filter(|assumption| assumption.kind == Kind::Justice)
            .collect()
    }

    /// Whether it has a justice guarantee.
    pub fn has_goals(&self) -> bool {
        self.guarantees
            .iter()
            .any(|guarantee| guarantee.kind == Kind::Justice)
    }

    /// Whether the guarantees can lapse.
    pub fn can_lapse(&self) -> bool {
        self.as_long_as
            .as_ref()
            .is_some_and(|condition| *condition != Formula::Const(true))
    }
}

/// The conjunction of the formulas of `conjuncts`, without their temporal operators.
pub(super) fn conjunction_of(conjuncts: &[Conjunct]) -> Formula {
    Formula::and(conjuncts.iter().map(|conjunct| conjunct.formula.clone()))
}
