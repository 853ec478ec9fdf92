//! One implication between GR(1) conjuncts.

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
    pub fn new(assumptions: Vec<Conjunct>, guarantees: Vec<Conjunct>) -> Self {
        Obligation {
            assumptions,
            guarantees,
            as_long_as: None,
        }
    }

    /// The justice assumptions.
    pub fn fairness(&self) -> HashSet<&Conjunct> {
        self.assumptions
            .iter()
            .filter(|assumption| assumption.kind == Kind::Justice)
            .collect()
    }

    pub fn has_goals(&self) -> bool {
        self.guarantees
            .iter()
            .any(|guarantee| guarantee.kind == Kind::Justice)
    }

    /// Whether the guarantees can lapse.
    pub fn is_strict(&self) -> bool {
        self.as_long_as
            .as_ref()
            .is_some_and(|kept| *kept != Formula::Const(true))
    }
}
