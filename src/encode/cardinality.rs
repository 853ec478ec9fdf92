//! Bounds the total weight of some literals, by a sequential counter.
//!
//! The clauses only count. The bound is a solver assumption, so they serve every bound up to the
//! largest.

use super::new_lits;
use crate::solver::{Backend, Lit};

pub(super) struct Counter {
    /// The largest bound that can be asked for.
    largest: usize,
    /// Entry i is implied when the true literals so far weigh more than i.
    exceeds: Vec<Lit>,
}

impl Counter {
    pub fn new(largest: usize) -> Self {
        Counter {
            largest,
            exceeds: Vec::new(),
        }
    }

    /// Counts `weight` if `lit` is true.
    pub fn add(&mut self, solver: &mut impl Backend, lit: Lit, weight: usize) {
        if weight == 0 {
            return;
        }
        let exceeds = new_lits(solver, (self.exceeds.len() + weight).min(self.largest + 1));
        for &sum in exceeds.iter().take(weight) {
            solver.add_clause(&[!lit, sum]);
        }
        for (index, &before) in self.exceeds.iter().enumerate() {
            solver.add_clause(&[!before, exceeds[index]]);
            if let Some(&after) = exceeds.get(index + weight) {
                solver.add_clause(&[!before, !lit, after]);
            }
        }
        self.exceeds = exceeds;
    }

    /// The assumption that the weight is at most `bound`. None if it cannot be more.
    pub fn at_most(&self, bound: usize) -> Option<Lit> {
        assert!(bound <= self.largest, "the counter does not go that far");
        self.exceeds.get(bound).map(|&exceeds| !exceeds)
    }
}
