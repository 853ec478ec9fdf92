//! The paper's Algorithm 1 as printed: every trace is encoded, and every template is tried.
//! Beside it are two variants that the benchmarks need.

use crate::budget::{Budget, Stop};
use crate::encode::{Dag, Guards, Paper, Problem, Slots};
use crate::search::{Level, Options};
use crate::solver::Backend;
use crate::trace::{Sample, TraceId};

/// Algorithm 1 as printed, on the paper's encoding and a new `solver` for each depth: the baseline
/// of the benchmarks.
pub fn algorithm_one<B: Backend>(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    mut solver: impl FnMut() -> B,
) -> Result<Option<Level>, Stop> {
    let problem = options.problem(sample);
    incrementally(&problem, options, budget, |depth| {
        Paper::new(&problem, depth, solver(), Guards::Scope)
    })
}

/// The two loops of Algorithm 1, on the slots that `encode` makes for each depth.
fn incrementally<S: Slots>(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    mut encode: impl FnMut(usize) -> S,
) -> Result<Option<Level>, Stop> {
    let traces: Vec<TraceId> = problem.traces().iter().collect();
    for depth in 1..=options.depth_bound() {
        let mut slots = encode(depth);
        slots.add_traces(&traces, budget)?;
        for template in problem.largest.up_to() {
            if slots.solve(template, budget)?.is_some() {
                return Ok(Some(Level { depth, template }));
            }
        }
    }
    Ok(None)
}

/// Algorithm 1 without incremental solving: a new `solver` for each template, which gets only the
/// slots of that template.
pub fn algorithm_one_afresh<B: Backend>(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    mut solver: impl FnMut() -> B,
) -> Result<Option<Level>, Stop> {
    let problem = options.problem(sample);
    let traces: Vec<TraceId> = problem.traces().iter().collect();
    for depth in 1..=options.depth_bound() {
        for template in problem.largest.up_to() {
            let alone = Problem {
                largest: template,
                ..problem.clone()
            };
            let mut slots = Paper::new(&alone, depth, solver(), Guards::None);
            slots.add_traces(&traces, budget)?;
            if slots.solve(template, budget)?.is_some() {
                return Ok(Some(Level { depth, template }));
            }
        }
    }
    Ok(None)
}

/// Algorithm 1 on the `dag` encoding of all traces. The calls that a `solver` gets do not depend on
/// its models.
pub fn algorithm_one_on_dag<B: Backend>(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    mut solver: impl FnMut() -> B,
) -> Result<Option<Level>, Stop> {
    let problem = options.problem(sample);
    incrementally(&problem, options, budget, |depth| {
        Dag::new(&problem, depth, solver())
    })
}
