//! Tells early that a machine will not fit the memory. A controller that stores or copies a wide
//! word has an edge for each of its values, and listing those until the cap is reached takes long.

use crate::budget::Stop;
use crate::game::bdd::{Bdd, Time};
use crate::game::space::Space;
use crate::logic::{Side, Signal};

/// A lower bound on the edges that answer all inputs of `moves`. One edge has one value for each of
/// the `tracked` signals, and the system can choose neither an input nor an output that is forced.
pub(super) fn least_edges(space: &Space, moves: &Bdd, tracked: &[Signal]) -> Result<usize, Stop> {
    let mut decided = Vec::new();
    for (signal, side) in space.signals() {
        if tracked.contains(&signal) && (side == Side::Env || is_forced(space, moves, signal)?) {
            decided.push(space.variable(signal, Time::Next));
        }
    }
    let mut others = [space.state.members(), space.next_state.members()].concat();
    others.retain(|own| !decided.contains(own));
    let values = space.snapshot(&space.and_exists(moves, moves, &space.variables(others))?);
    let free_variables = usize::from(values.num_vars()) - decided.len();
    let count = values.exact_cardinality() >> free_variables;
    Ok(usize::try_from(count).unwrap_or(usize::MAX))
}

/// Whether no input leaves the system a choice of `output`.
fn is_forced(space: &Space, moves: &Bdd, output: Signal) -> Result<bool, Stop> {
    let variable = space.variable(output, Time::Next);
    let mut with_both = space.constant(true);
    for value in [false, true] {
        let chosen = space.cube(&[(variable, value)])?;
        let inputs = space.and_exists(moves, &chosen, &space.next_outputs)?;
        with_both = space.and(&with_both, &inputs)?;
    }
    Ok(with_both.is_false())
}
