//! A mined init or safety rule, in the form that it has until clauses are merged.

use crate::logic::{Conjunct, Kind, Side};
use crate::search::chance::Clause;

/// A clause with its place in a specification.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::search) struct Rule {
    /// The side that drives the signal of the conclusion.
    pub side: Side,
    pub kind: Kind,
    pub clause: Clause,
}

impl Rule {
    pub fn conjunct(&self) -> Conjunct {
        Conjunct {
            side: self.side,
            kind: self.kind,
            formula: self.clause.formula(),
        }
    }

    /// The number of its literals.
    pub fn size(&self) -> usize {
        self.clause.premise.len() + 1
    }
}
