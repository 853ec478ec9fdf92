//! The partial assignment, in the order it was made.
//!
//! Levels never fall along the trail. Level 0, the root, holds what the constraints imply by
//! themselves, and nothing reads its reasons. Each later level starts with a decision, or is empty
//! if its assumption was already true.

use std::collections::VecDeque;

use super::map::{Map, bytes};
use super::reason::Reason;
use super::{Lit, Var};

/// How many decisions a literal depends on at most.
pub type DecisionLevel = u32;

// The values of a literal. Each can be told by its sign, with one comparison against zero.
const TRUE: i8 = 1;
const FALSE: i8 = -1;
const UNASSIGNED: i8 = 0;

/// When and why a variable got its value. It is stale while the variable has none.
#[derive(Clone, Copy)]
struct Origin {
    level: DecisionLevel,
    reason: Reason,
}

#[derive(Default)]
pub struct Trail {
    /// Both literals of a variable have an entry, so that a look-up need not test the sign.
    values: Map<Lit, i8>,
    origins: Map<Var, Origin>,
    lits: Vec<Lit>,
    /// Where each level above the root starts in `lits`.
    starts: Vec<u32>,
    /// How many of `lits` have been propagated or deferred.
    head: usize,
    /// Literals of the current level that wait until no hot one is left.
    deferred: VecDeque<Lit>,
}

impl Trail {
    pub fn grow(&mut self, vars: usize) {
        let unset = Origin {
            level: 0,
            reason: Reason::None,
        };
        self.values.grow(vars, UNASSIGNED);
        self.origins.grow(vars, unset);
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < 0
    }

    #[inline]
    pub fn is_unassigned(&self, var: Var) -> bool {
        self.values[var.lit(true)] == UNASSIGNED
    }

    /// The current level.
    #[inline]
    pub fn level(&self) -> DecisionLevel {
        self.starts.len() as DecisionLevel
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> DecisionLevel {
        self.origins[lit.var()].level
    }

    #[inline]
    pub fn reason(&self, lit: Lit) -> Reason {
        self.origins[lit.var()].reason
    }

    /// The true literals, oldest first.
    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// The true literals of `level` and those below it.
    pub fn up_to(&self, level: DecisionLevel) -> &[Lit] {
        &self.lits[..self.lits.len() - self.above(level).len()]
    }

    /// The true literals of the levels above `level`.
    pub fn above(&self, level: DecisionLevel) -> &[Lit] {
        self.starts
            .get(level as usize)
            .map_or(&[], |&start| &self.lits[start as usize..])
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.is_unassigned(lit.var()));
        self.values[lit] = TRUE;
        self.values[!lit] = FALSE;
        self.origins[lit.var()] = Origin {
            level: self.level(),
            reason,
        };
        self.lits.push(lit);
    }

    /// Takes the oldest hot literal that has not been propagated, and defers the cold ones before it.
    #[inline]
    pub fn next_hot(&mut self, is_hot: impl Fn(Var) -> bool) -> Option<Lit> {
        while let Some(&lit) = self.lits.get(self.head) {
            self.head += 1;
            if is_hot(lit.var()) {
                return Some(lit);
            }
            self.deferred.push_back(lit);
        }
        None
    }

    /// Takes the oldest deferred literal.
    #[inline]
    pub fn next_cold(&mut self) -> Option<Lit> {
        self.deferred.pop_front()
    }

    /// Whether every true literal has been propagated.
    pub fn is_settled(&self) -> bool {
        self.head == self.lits.len() && self.deferred.is_empty()
    }

    pub fn open_level(&mut self) {
        debug_assert!(self.is_settled());
        self.starts.push(self.lits.len() as u32);
    }

    /// Undoes the levels above `level`, of which there must be one, and shows `undone` each of
    /// their literals.
    #[inline]
    pub fn backtrack(&mut self, level: DecisionLevel, mut undone: impl FnMut(Lit)) {
        let start = self.starts[level as usize] as usize;
        for lit in self.lits.drain(start..) {
            self.values[lit] = UNASSIGNED;
            self.values[!lit] = UNASSIGNED;
            undone(lit);
        }
        self.starts.truncate(level as usize);
        self.head = start;
        self.deferred.clear();
    }

    pub fn bytes(&self) -> usize {
        let deferred = self.deferred.capacity() * size_of::<Lit>();
        deferred
            + self.values.bytes()
            + self.origins.bytes()
            + bytes(&self.lits)
            + bytes(&self.starts)
    }
}
