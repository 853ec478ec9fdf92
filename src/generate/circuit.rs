//! Boolean gates as clauses, by the Tseitin encoding.
//!
//! The output of a gate is a literal that equals its function of the inputs in every model. So an
//! output can be assumed true or false alike.

use crate::budget::{Budget, Stop};
use crate::solver::{Backend, Lit, Solver};

/// The work counted for encoding one gate, or one node of a formula at one step.
const TICKS_PER_GATE: u64 = 20;
/// The memory asked for, as a multiple of what the solver holds. Its vectors double when they grow.
const MEMORY_HEADROOM: usize = 2;

pub(super) struct Circuit {
    pub solver: Solver,
    /// A literal that is true in every model.
    truth: Lit,
}

impl Circuit {
    pub fn new(mut solver: Solver) -> Self {
        let truth = solver.new_lit();
        solver.add_clause(&[truth]);
        Circuit { solver, truth }
    }

    /// Counts the work of so many more `gates`, and checks that there is room for them.
    pub fn charge(&self, gates: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(TICKS_PER_GATE * gates as u64)?;
        budget.hold(MEMORY_HEADROOM * self.solver.bytes())
    }

    /// So many new literals, on which nothing is required.
    pub fn inputs(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.solver.new_lit()).collect()
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The conjunction of `parts`. Constants among them are folded away.
    pub fn and(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        let parts: Vec<Lit> = parts
            .into_iter()
            .filter(|&part| part != self.truth)
            .collect();
        if parts.contains(&!self.truth) {
            return !self.truth;
        }
        match parts[..] {
            [] => self.truth,
            [only] => only,
            _ => self.and_gate(&parts),
        }
    }

    fn and_gate(&mut self, parts: &[Lit]) -> Lit {
        let all = self.solver.new_lit();
        for &part in parts {
            self.solver.add_clause(&[!all, part]);
        }
        let parts_imply_all: Vec<Lit> = parts.iter().map(|&part| !part).chain([all]).collect();
        self.solver.add_clause(&parts_imply_all);
        all
    }

    /// The disjunction of `parts`, by De Morgan's law.
    pub fn or(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(parts.into_iter().map(|part| !part))
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        let differ = self.solver.new_lit();
        self.solver.add_clause(&[!differ, left, right]);
        self.solver.add_clause(&[!differ, !left, !right]);
        self.solver.add_clause(&[differ, !left, right]);
        self.solver.add_clause(&[differ, left, !right]);
        differ
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            return then;
        }
        self.select(&[condition, !condition], &[then, otherwise])
    }

    /// The one of `values` that stands at the place of the true member of `one_hot`.
    pub fn select(&mut self, one_hot: &[Lit], values: &[Lit]) -> Lit {
        let selected = self.solver.new_lit();
        for (&member, &value) in one_hot.iter().zip(values) {
            self.solver.add_clause(&[!member, !selected, value]);
            self.solver.add_clause(&[!member, selected, !value]);
        }
        selected
    }
}
