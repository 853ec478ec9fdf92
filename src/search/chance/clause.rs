//! A clause, read as `premise -> conclusion`.
//!
//! Literals are ordered as their values are decided in a run: the present step before the next, and
//! inputs before outputs. The conclusion is the last literal, so a clause has only one reading.

use crate::logic::{Formula, Literal};
use smallvec::SmallVec;

/// A premise of up to this many literals needs no allocation. Most are that short.
const INLINE_LITERALS: usize = 6;

/// A conjunction of literals, in ascending order.
pub(in crate::search) type Premise = SmallVec<[Literal; INLINE_LITERALS]>;

/// A disjunction of literals, as an implication whose conclusion is the literal that is decided
/// last.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::search) struct Clause {
    pub conclusion: Literal,
    pub premise: Premise,
}

impl Clause {
    /// The disjunction of `literals`, unless there are none.
    pub fn of(literals: impl IntoIterator<Item = Literal>) -> Option<Self> {
        let mut premise: Premise = literals.into_iter().map(|literal| !literal).collect();
        premise.sort_unstable();
        Some(Clause {
            conclusion: !premise.pop()?,
            premise,
        })
    }

    /// The literals of the disjunction, the conclusion last.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.premise
            .iter()
            .map(|&literal| !literal)
            .chain([self.conclusion])
    }

    pub fn formula(&self) -> Formula {
        Formula::or(self.literals().map(Formula::Lit))
    }

    /// Whether it reads both this step and the next.
    pub fn spans_two_steps(&self) -> bool {
        self.premise
            .iter()
            .any(|literal| literal.next != self.conclusion.next)
    }

    /// A clause that reads one step, with an `X` on every literal.
    pub fn at_next_step(&self) -> Clause {
        self.with_next(true)
    }

    /// A clause that reads one step, with no `X`.
    pub fn at_present_step(&self) -> Clause {
        self.with_next(false)
    }

    fn with_next(&self, next: bool) -> Clause {
        let moved = |literal: Literal| Literal { next, ..literal };
        Clause {
            conclusion: moved(self.conclusion),
            premise: self.premise.iter().copied().map(moved).collect(),
        }
    }
}
