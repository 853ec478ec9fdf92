//! A winning strategy as an explicit Mealy machine.
//!
//! The system pursues its goals in turn. `explore` finds the states that this strategy reaches,
//! with BDDs on the edges. `machine` merges those that behave alike, and turns the BDDs into
//! formulas. `forecast` tells early that they will not fit the memory.

mod explore;
mod forecast;
mod machine;

pub(super) use explore::controller;

use crate::logic::{Formula, Signals};

/// A state of a [`Controller`]. The first is the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct State(usize);

impl State {
    /// The position among the states, from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

/// What a controller does in one state on some inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The inputs of this step, as a formula over the environment's signals.
    pub when: Formula,
    /// The outputs of the same step, one for each of the system's signals.
    pub outputs: Vec<bool>,
    /// The state for the next step.
    pub to: State,
}

/// A Mealy machine that realizes a specification.
///
/// The transitions of a state exclude each other. Inputs that none takes break an assumption, and
/// then anything goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Controller {
    signals: Signals,
    states: Vec<Vec<Transition>>,
}

impl Controller {
    /// The signals of the specification.
    pub fn signals(&self) -> &Signals {
        &self.signals
    }

    /// The transitions of each state.
    pub fn states(&self) -> &[Vec<Transition>] {
        &self.states
    }
}
