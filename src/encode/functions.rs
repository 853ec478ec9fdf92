//! The question without a depth: each slot holds any Boolean function, as one variable per point.
//!
//! A sample may be separable and yet need more justice conjuncts than the bounds allow. Then no
//! depth has an answer, and only this encoding can tell.

use super::Problem;
use super::consistency::{Consistency, require_duty};
use crate::budget::{Budget, Stop};
use crate::solver::{Backend, Lit};
use crate::trace::{Class, Point, Points};

/// Whether the largest template holds a separating specification at any depth at all.
pub(crate) fn fits_at_some_depth(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let mut consistency = Consistency::new(problem, problem.largest, usize::MAX, problem.solver());
    let function =
        |slot: &super::Slot| (Points::new(problem.scope(slot.side, slot.kind)), Vec::new());
    let mut functions: Vec<(Points, Vec<(Point, Lit)>)> =
        consistency.slots.iter().map(function).collect();
    for id in problem.traces().iter() {
        let (trace, class) = (problem.sample.trace(id), problem.sample.class(id));
        let duties = consistency.add_trace(problem, id);
        let solver = &mut consistency.solver;
        for (((points, values), slot), duty) in
            functions.iter_mut().zip(&consistency.slots).zip(duties)
        {
            budget.hold(2 * solver.bytes())?;
            budget.spend(10 * trace.steps() as u64)?;
            let (own, holds) = (points.add(trace), Class::target_of(slot.side) != class);
            let fresh = own.partition_point(|point| point.index() < values.len());
            values.extend(own[fresh..].iter().map(|&point| (point, solver.new_lit())));
            let required: Vec<Lit> = own
                .iter()
                .map(|p| values[p.index()].1)
                .map(|v| if holds { v } else { !v })
                .collect();
            require_duty(solver, duty, slot.kind, holds, &required);
        }
    }
    // What is true before some next step is true at the end of a finite run, where every next-step
    // literal is true.
    for (points, values) in &functions {
        for &(point, value) in values {
            if let Some(end) = points.end_at(point) {
                consistency
                    .solver
                    .add_clause(&[!value, values[end.index()].1]);
            }
        }
    }
    Ok(consistency.solve(problem.largest, budget)?.is_some())
}
