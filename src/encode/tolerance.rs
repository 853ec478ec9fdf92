//! Lets a bounded number of traces be given up, by a sequential counter that grows with the traces.

use super::new_lits;
use crate::solver::{Backend, Lit};

/// The constraint that at most so many traces are given up, that is, left misclassified.
pub(super) struct Tolerance {
    most: usize,
    /// Entry i is implied when more than i of the traces so far are given up.
    counts: Vec<Lit>,
}

impl Tolerance {
    pub fn new(most: usize) -> Self {
        Tolerance {
            most,
            counts: Vec::new(),
        }
    }

    /// The literal that says that one more trace is given up. None if no trace may be.
    pub fn give_up(&mut self, solver: &mut impl Backend) -> Option<Lit> {
        if self.most == 0 {
            return None;
        }
        let given_up = solver.new_lit();
        let counts = new_lits(solver, self.most.min(self.counts.len() + 1));
        solver.add_clause(&[!given_up, counts[0]]);
        for (index, &before) in self.counts.iter().enumerate() {
            // The count never falls. Giving this trace up raises it, unless it is at the bound.
            solver.add_clause(&[!before, counts[index]]);
            match counts.get(index + 1) {
                Some(&one_more) => solver.add_clause(&[!before, !given_up, one_more]),
                None => solver.add_clause(&[!before, !given_up]),
            }
        }
        self.counts = counts;
        Some(given_up)
    }
}
