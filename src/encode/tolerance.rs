//! Lets a bounded number of traces be given up, by a sequential counter that grows with the traces.

use crate::solver::{Backend, Lit};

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
        let given_up = (self.most > 0).then(|| solver.new_lit())?;
        let counts: Vec<Lit> = (0..self.most.min(self.counts.len() + 1))
            .map(|_| solver.new_lit())
            .collect();
        solver.add_clause(&[!given_up, counts[0]]);
        for (index, &before) in self.counts.iter().enumerate() {
            solver.add_clause(&[!before, counts[index]]);
            solver.add_clause(
                &[!before, !given_up]
                    .into_iter()
                    .chain(counts.get(index + 1).copied())
                    .collect::<Vec<_>>(),
            );
        }
        self.counts = counts;
        Some(given_up)
    }
}
