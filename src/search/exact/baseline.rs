//! The paper's Algorithm 1 as printed: every trace is encoded, and every template is tried.

use crate::budget::{Budget, Stop};
use crate::encode::{Paper, Slots};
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
    let traces: Vec<TraceId> = problem.traces().iter().collect();
    for depth in 1..=options.depth_bound() {
        let mut slots = Paper::new(&problem, depth, solver());
        slots.add_traces(&traces, budget)?;
        for template in problem.largest.up_to() {
            if slots.solve(template, budget)?.is_some() {
                return Ok(Some(Level { depth, template }));
            }
        }
    }
    Ok(None)
}
