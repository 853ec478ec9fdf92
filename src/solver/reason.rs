//! Why a literal is true, and why an assignment fails.
//!
//! A reason only points at a constraint. [`Graph::causes`](super::analysis::Graph::causes) looks up
//! its literals.

use super::Lit;
use super::arena::ClauseRef;

/// The number of an at-most-one group in [`Groups`](super::one_hot::Groups).
#[derive(Clone, Copy)]
pub struct GroupRef(pub(super) u32);

/// The number of a restriction in [`Domains`](super::domain::Domains).
#[derive(Clone, Copy)]
pub struct RestrictionRef(pub(super) u32);

/// Why a literal is true.
#[derive(Clone, Copy)]
pub enum Reason {
    /// It was decided or assumed, or is a unit.
    None,
    /// This other literal of a binary clause is false.
    Binary(Lit),
    /// All other literals of the clause are false.
    Long(ClauseRef),
    /// Another member of the group is true.
    Group(GroupRef),
    /// It is the negated condition of a restriction that allows none of the options left.
    Restriction(RestrictionRef),
}

/// A falsified constraint: `reason` implies `lit`, which is false.
#[derive(Clone, Copy)]
pub struct Conflict {
    pub lit: Lit,
    pub reason: Reason,
}

impl Conflict {
    #[inline]
    pub fn new(lit: Lit, reason: Reason) -> Conflict {
        Conflict { lit, reason }
    }
}
