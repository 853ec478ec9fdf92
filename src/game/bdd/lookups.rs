//! Counts one operation on separate BDDs on a budget, and ends it early when the budget runs out.
//!
//! The BDD crate cannot be interrupted. But for each pair of nodes that it visits, it asks an
//! operator whether the result is a known constant. These *look-ups* are the unit of work. Once the
//! budget has run out, every look-up is answered with a constant, so the operation ends at once.
//! Its result is then wrong, and is never handed out.

use crate::budget::{Budget, Stop};
use biodivine_lib_bdd::Bdd;
use std::cell::Cell;

/// The look-ups between two charges. A charge reads the clock, which is too slow to do each time.
const LOOKUPS_PER_CHARGE: u64 = 1 << 12;
/// The ticks that a look-up costs.
const LOOKUP_TICKS: u64 = 2;
/// The ticks that even the smallest operation costs, for setting up its caches.
const SETUP_TICKS: u64 = 30;
/// An estimate of what a look-up adds to the caches of the operation.
const LOOKUP_BYTES: usize = 32;
/// An estimate of what is reserved for each node of the operands: the crate sizes its caches, its
/// stack and the result by them before the first look-up.
const OPERAND_NODE_BYTES: usize = 8 * LOOKUP_BYTES;

/// Those of an operation on two BDDs that is under way.
pub(super) struct Lookups<'a> {
    budget: &'a Budget,
    /// The memory in use before the first look-up.
    base_bytes: usize,
    lookups: Cell<u64>,
    /// Why the budget ran out, once it has.
    stop: Cell<Option<Stop>>,
}

impl<'a> Lookups<'a> {
    /// Starts an operation on `left` and `right`.
    pub fn start(budget: &'a Budget, left: &Bdd, right: &Bdd) -> Self {
        Lookups {
            budget,
            base_bytes: (left.size() + right.size()) * OPERAND_NODE_BYTES,
            lookups: Cell::new(0),
            stop: Cell::new(None),
        }
    }

    /// Counts a look-up, and passes the operator's `answer` on for as long as the budget lasts.
    #[inline]
    pub fn count(&self, answer: Option<bool>) -> Option<bool> {
        let lookups = self.lookups.get() + 1;
        self.lookups.set(lookups);
        if lookups.is_multiple_of(LOOKUPS_PER_CHARGE) && self.stop.get().is_none() {
            let bytes = self.base_bytes + lookups as usize * LOOKUP_BYTES;
            let charged = self.budget.charge(LOOKUPS_PER_CHARGE * LOOKUP_TICKS, bytes);
            self.stop.set(charged.err());
        }
        if self.stop.get().is_some() {
            Some(false)
        } else {
            answer
        }
    }

    /// Charges the rest of the work, and hands out `result` unless the budget has run out.
    pub fn finish(self, result: Bdd) -> Result<Bdd, Stop> {
        if let Some(reason) = self.stop.get() {
            return Err(reason);
        }
        let uncharged = self.lookups.get() % LOOKUPS_PER_CHARGE;
        self.budget
            .charge(SETUP_TICKS + uncharged * LOOKUP_TICKS, self.base_bytes)?;
        Ok(result)
    }
}
