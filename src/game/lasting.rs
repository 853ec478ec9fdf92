//! The states and steps from which a run can go on for ever within a specification.
//!
//! Each of these steps ends in a state with a fair future, so a random walk along them never gets
//! stuck.

use super::bdd::Snapshot;
use super::codes::{Codes, held_on_runs};
use super::runs::Runs;
use super::symbolic::Game;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Signal, Spec};

/// What a run that keeps every conjunct may do. Each BDD is a condition on the next state, given
/// the current one.
pub(crate) struct LastingSteps {
    /// The signals that the conjuncts mention. That at place p is variable 2p, and its next value
    /// is variable 2p + 1.
    pub order: Vec<Signal>,
    /// The number of signals: the plain ones, and after them any that remember earlier steps.
    pub width: usize,
    /// What the bits of a state mean.
    pub codes: Codes,
    /// For the first state. It reads no current state.
    pub start: Snapshot,
    /// For the second state. It differs from `later` where an initial condition reads the next
    /// state.
    pub first: Snapshot,
    /// For every state after the second.
    pub later: Snapshot,
}

/// How the BDDs hold an enumeration.
#[derive(Clone, Copy)]
pub(crate) enum Enumerations {
    OneHot,
    Coded,
}

/// None if no infinite run keeps every assumption and every guarantee of `spec`.
pub(crate) fn lasting_steps(
    spec: &Spec,
    enumerations: Enumerations,
    budget: &Budget,
) -> Result<Option<LastingSteps>, Stop> {
    let signals = spec.signals();
    let codes = match enumerations {
        Enumerations::OneHot => Codes::default(),
        Enumerations::Coded => Codes::of(signals, &held_on_runs(signals, spec.conjuncts().iter())),
    };
    let mut game = Game::with_codes(signals, spec.conjuncts(), &codes, budget)?;
    game.define(codes.padding())?;
    let space = &game.space;
    let runs = Runs::new(&game, &game.positions())?;
    // A walk meets only reachable states by itself. Finding them first would take a round for each
    // value of a counter.
    let fair = runs.fair(space.constant(true), &space.constant(true))?;
    let starts = runs.predecessors(&fair, &runs.init)?;
    if starts.is_false() {
        return Ok(None);
    }
    let start = space.primed(&starts)?;
    let safe_steps = space.join(Connective::And, runs.safety)?;
    let later = space.and(&safe_steps, &space.primed(&fair)?)?;
    let first = space.and(&runs.init, &later)?;
    Ok(Some(LastingSteps {
        order: space
            .order()
            .into_iter()
            .map(|pair| space.signal(pair))
            .collect(),
        width: game.signals.count(),
        codes,
        start: space.snapshot(&start),
        first: space.snapshot(&first),
        later: space.snapshot(&later),
    }))
}
