//! Lets a bounded number of traces be given up, by a counter that grows with the traces.

use super::cardinality::Counter;
use crate::solver::{Backend, Lit};

/// The constraint that at most so many traces are given up, that is, left misclassified.
pub(super) struct Tolerance {
    most: usize,
    given_up: Counter,
}

impl Tolerance {
    pub fn new(most: usize) -> Self {
        Tolerance {
            most,
            given_up: Counter::new(most),
        }
    }

    /// The literal that says that one more trace is given up. None if no trace may be.
    pub fn give_up(&mut self, solver: &mut impl Backend) -> Option<Lit> {
        if self.most == 0 {
            return None;
        }
        let given_up = solver.new_lit();
        self.given_up.add(solver, given_up, 1);
        if let Some(within) = self.given_up.at_most(self.most) {
            solver.add_clause(&[within]);
        }
        Some(given_up)
    }
}
