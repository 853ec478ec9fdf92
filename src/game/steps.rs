//! The steps that a specification allows, for those who take them one by one.
//!
//! A *lasting* step ends in a state with a fair future, so a random walk along such steps never gets
//! stuck. A *legal* one only breaks no rule.

use super::bdd::{Bdd, Snapshot, Time};
use super::codes::{Codes, held_on_runs};
use super::runs::Runs;
use super::symbolic::Game;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Signal, Spec};

/// What a run that keeps every conjunct may do. Each BDD is a condition on the next state, given
/// the current one.
pub(crate) struct Steps {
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

impl Steps {
    /// The steps of `runs` that end in one of `states`, on runs that begin in one of `starts`.
    fn within(
        game: &Game,
        codes: Codes,
        runs: Runs,
        starts: &Bdd,
        states: &Bdd,
    ) -> Result<Self, Stop> {
        let space = &game.space;
        let start = space.primed(starts)?;
        let safe_steps = space.join(Connective::And, runs.safety)?;
        let later = space.and(&safe_steps, &space.primed(states)?)?;
        let first = space.and(&runs.init, &later)?;
        let pairs = space.order().into_iter();
        Ok(Steps {
            order: pairs.map(|pair| space.signal(pair)).collect(),
            width: game.signals.count(),
            codes,
            start: space.snapshot(&start),
            first: space.snapshot(&first),
            later: space.snapshot(&later),
        })
    }
}

/// None if no infinite run keeps every assumption and every guarantee of `spec`.
pub(crate) fn lasting_steps(spec: &Spec, budget: &Budget) -> Result<Option<Steps>, Stop> {
    let signals = spec.signals();
    let codes = Codes::of(signals, &held_on_runs(signals, spec.conjuncts().iter()));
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
    Steps::within(&game, codes, runs, &starts, &fair).map(Some)
}

/// The steps that break no init or safety conjunct of `spec`, whatever may come after them. An
/// enumeration has one signal for each value.
pub(crate) fn legal_steps(spec: &Spec, budget: &Budget) -> Result<Steps, Stop> {
    let game = Game::new(spec.signals(), spec.conjuncts(), budget)?;
    let space = &game.space;
    let runs = Runs::new(&game, &game.positions())?;
    let is_invariant = |bdd: &&Bdd| space.support(bdd).iter().all(|own| own.time == Time::Now);
    let invariants = runs.safety.iter().filter(is_invariant).cloned().collect();
    let states = space.join(Connective::And, invariants)?;
    let starts = space.and_exists(&runs.init, &states, &space.next_state)?;
    Steps::within(&game, Codes::default(), runs, &starts, &states)
}
