//! The question without a depth: each slot holds any Boolean function, as one variable per point.
//!
//! A sample may be separable and yet need more justice conjuncts than the bounds allow. Then no
//! depth has an answer, and only this encoding can tell.

use super::consistency::{Consistency, require_agreement};
use super::{Problem, has_value, hold_solver};
use crate::budget::{Budget, Stop};
use crate::logic::Scope;
use crate::solver::{Backend, Lit};
use crate::trace::{Point, Points, Trace};

/// The ticks charged for finding the point of one step and writing its clauses.
const TICKS_PER_STEP: u64 = 10;

/// Whether the largest template holds a separating specification at any depth at all.
pub(crate) fn fits_at_some_depth(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let mut consistency = Consistency::new(
        problem,
        problem.slots(problem.largest),
        usize::MAX,
        problem.solver(),
    );
    let mut functions: Vec<Function> = consistency
        .slots
        .iter()
        .map(|slot| Function::new(problem.scope(slot.side, slot.kind)))
        .collect();
    for id in problem.traces().iter() {
        let trace = problem.sample.trace(id);
        let class = problem.sample.class(id);
        let agreements = consistency.add_trace(problem, id);
        let solver = &mut consistency.solver;
        for (index, slot) in consistency.slots.iter().enumerate() {
            hold_solver(solver, budget)?;
            budget.spend(TICKS_PER_STEP * trace.steps() as u64)?;
            let holds = slot.should_hold_on(class);
            let values = functions[index].values_on(solver, trace, holds);
            require_agreement(solver, agreements[index], slot.kind, holds, &values);
        }
    }
    for function in &functions {
        function.constrain_run_ends(&mut consistency.solver);
    }
    Ok(consistency.solve(problem.largest, budget)?.is_some())
}

/// An unknown Boolean function on the points met so far.
struct Function {
    points: Points,
    /// Each point, at its own index, with the literal that says that the function is true there.
    values: Vec<(Point, Lit)>,
}

impl Function {
    fn new(scope: Scope) -> Self {
        Function {
            points: Points::new(scope),
            values: Vec::new(),
        }
    }

    /// For each point of `trace`, the literal that says that the function has `value` there.
    fn values_on(&mut self, solver: &mut impl Backend, trace: &Trace, value: bool) -> Vec<Lit> {
        let mut lits = Vec::new();
        for point in self.points.add(trace) {
            // The points come in ascending order, so a new one is always the next in number.
            if point.index() == self.values.len() {
                self.values.push((point, solver.new_lit()));
            }
            lits.push(has_value(self.true_at(point), value));
        }
        lits
    }

    fn true_at(&self, point: Point) -> Lit {
        let (_, lit) = self.values[point.index()];
        lit
    }

    /// Keeps to the functions that a formula can express. At the end of a finite run every
    /// next-step literal is true, so a formula is true there if it is true in the same state before
    /// some next step.
    fn constrain_run_ends(&self, solver: &mut impl Backend) {
        for &(point, is_true) in &self.values {
            if let Some(end) = self.points.end_at(point) {
                solver.add_clause(&[!is_true, self.true_at(end)]);
            }
        }
    }
}
