//! The paper's syntax trees in tuned constraints. Section by section, they differ from those of
//! [`Paper`](super::Paper) as follows.
//!
//! - III-A, structure ([`tree`]). A node is a *span* of literals, and the left child of a node is
//!   never the smaller one. So each shape of tree has one wiring, and a node's value has one meaning
//!   under all wirings. A leaf is one native choice from a [`menu`]: a literal, or a whole gate over
//!   two literals.
//! - III-B, semantics ([`values`]). A slot is evaluated only at the steps that its kind reads, and
//!   equal steps share their variables, as one point. A gate is only ever *required* to be true or to
//!   be false, and only the clauses of that direction are written.
//! - III-C and III-D, holds and consistency, are one-sided too: see [`Consistency`].

mod menu;
mod tree;
mod values;

use super::consistency::Consistency;
use super::{Problem, Slots, Template};
use crate::budget::{Budget, Stop};
use crate::logic::Conjunct;
use crate::solver::Backend;
use crate::trace::TraceId;
use tree::Tree;
use values::Values;

/// The tuned tree encoding of one depth.
pub(crate) struct Dag<'a, B> {
    problem: &'a Problem<'a>,
    consistency: Consistency<B>,
    /// One per slot of `consistency`.
    trees: Vec<Values>,
}

impl<'a, B: Backend> Dag<'a, B> {
    pub fn new(problem: &'a Problem<'a>, depth: usize, solver: B) -> Self {
        let mut consistency =
            Consistency::new(problem, problem.slots(problem.largest), depth, solver);
        let mut trees = Vec::new();
        for slot in &consistency.slots {
            let scope = problem.scope(slot.side, slot.kind);
            let tree = Tree::new(
                &mut consistency.solver,
                scope.literals(),
                depth,
                problem.tuning,
            );
            trees.push(Values::new(tree, scope));
        }
        Dag {
            problem,
            consistency,
            trees,
        }
    }

    fn add_trace(&mut self, id: TraceId, budget: &Budget) -> Result<(), Stop> {
        let trace = self.problem.sample.trace(id);
        let class = self.problem.sample.class(id);
        let agreements = self.consistency.add_trace(self.problem, id);
        let Consistency { solver, slots, .. } = &mut self.consistency;
        for ((slot, values), agrees) in slots.iter().zip(&mut self.trees).zip(agreements) {
            // The points of this tree serve as the estimate for those of each other one.
            budget.hold(slots.len() * values.bytes_with(trace))?;
            values.require_agreement(solver, agrees, trace, slot.should_hold_on(class), budget)?;
        }
        Ok(())
    }

    /// The conjunct that the model puts into the slot at this position.
    fn conjunct(&self, slot: usize) -> Conjunct {
        let formula = self.trees[slot].tree.formula(&self.consistency.solver);
        self.consistency.slots[slot].holding(formula)
    }
}

impl<B: Backend> Slots for Dag<'_, B> {
    fn add_traces(&mut self, traces: &[TraceId], budget: &Budget) -> Result<(), Stop> {
        for &id in traces {
            self.add_trace(id, budget)?;
        }
        Ok(())
    }

    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        let Some(used) = self.consistency.solve(template, budget)? else {
            return Ok(None);
        };
        Ok(Some(
            used.into_iter().map(|slot| self.conjunct(slot)).collect(),
        ))
    }
}
