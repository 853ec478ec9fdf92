//! Computes the outputs that a log lacks from the conjuncts that define them, as those of Spectra's
//! monitors do.
//!
//! Each step is taken as a walk takes it, but with the recorded signals given. If the definitions
//! allow no step, as when a counter overflows, the computed signals keep their values. A check then
//! finds a definition broken there.

use super::successor::{Completion, Successors};
use crate::budget::{Budget, Stop};
use crate::game::{self, Enumerations, LastingSteps};
use crate::logic::{Signal, Signals, Spec};
use crate::trace::{Cause, Class, Ending, Sample, Trace};
use bitvec::vec::BitVec;
use std::collections::HashMap;

/// The most steps to which a lasso is unrolled until the computed signals repeat too.
const MOST_UNROLLED_STEPS: usize = 1_000_000;

/// Why a signal that a sample lacks cannot be computed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CompletionError {
    /// The definitions read a signal that is neither recorded nor computed.
    #[error("it reads {0:?}, and the sample has no such column")]
    Missing(String),
    /// The definitions leave a choice.
    #[error("it allows {signal:?} either value at step {step} of {run}")]
    Open {
        /// The name of the signal.
        signal: String,
        /// The step, from 0.
        step: usize,
        /// The run, as [`Sample::describe`] calls it.
        run: String,
    },
    /// Nothing is known of the computed signals after a gap in this run.
    #[error("{0} has a gap, after which the monitors' values are not known")]
    Gap(String),
    /// The budget ran out.
    #[error("the {0} stopped the computing of its monitors")]
    Stopped(#[from] Stop),
}

/// The plain signals of `sample`, and after them those of the outputs `computed` that it lacks,
/// with the values that `definitions` give them. A lasso is unrolled until those repeat too.
pub fn complete(
    sample: &Sample,
    computed: &[String],
    definitions: &Spec,
    budget: &Budget,
) -> Result<Sample, CompletionError> {
    let recorded = sample.signals().plain();
    let known = recorded.by_name();
    let lacking = computed
        .iter()
        .filter(|name| !known.contains_key(name.as_str()));
    let signals = recorded.with_outputs(lacking.cloned());
    if signals.count() == recorded.count() {
        return Ok(sample.clone());
    }
    let definitions = definitions
        .over(&signals)
        .map_err(|name| CompletionError::Missing(name.to_owned()))?;
    let steps = game::lasting_steps(&definitions, Enumerations::OneHot, budget)?;
    let mut completer = Completer {
        moves: steps.as_ref().map(Moves::new),
        width: steps.as_ref().map_or(signals.count(), |steps| steps.width),
        signals: &signals,
        // The sample may have terms, and so other positions.
        columns: recorded
            .names()
            .iter()
            .filter_map(|name| sample.signals().find(name))
            .collect(),
        budget,
    };
    let mut positives = Vec::new();
    let mut negatives = Vec::new();
    for id in sample.ids() {
        let trace = completer.run(sample.trace(id), &sample.describe(id))?;
        match sample.class(id) {
            Class::Positive => positives.push(trace),
            Class::Negative => negatives.push(trace),
        }
    }
    Ok(Sample::new(signals, positives, negatives).expect("every state has all the signals"))
}

/// The steps that the definitions allow.
struct Moves<'a> {
    start: Successors<'a>,
    later: Successors<'a>,
}

impl<'a> Moves<'a> {
    fn new(steps: &'a LastingSteps) -> Self {
        Moves {
            start: Successors::new(&steps.start, &steps.order),
            later: Successors::new(&steps.later, &steps.order),
        }
    }
}

struct Completer<'a> {
    /// None if the definitions contradict each other.
    moves: Option<Moves<'a>>,
    /// The recorded signals, the computed ones, and then those that remember earlier steps.
    width: usize,
    /// The first two of those.
    signals: &'a Signals,
    /// For each recorded signal, its place in the sample.
    columns: Vec<Signal>,
    budget: &'a Budget,
}

impl Completer<'_> {
    fn run(&mut self, trace: &Trace, run: &str) -> Result<Trace, CompletionError> {
        if trace.breaks().iter().any(|at| at.cause == Cause::Gap) {
            return Err(CompletionError::Gap(run.to_owned()));
        }
        let mut bits = BitVec::new();
        let mut state = vec![false; self.width];
        // For each state in which the loop has been entered, the step at which that was.
        let mut entered = HashMap::new();
        let mut step = 0;
        for length in 0..MOST_UNROLLED_STEPS.max(trace.steps()) {
            let starts = length == 0 || (length == step && trace.break_at(step).is_some());
            self.advance(&mut state, trace, step, starts)?
                .map_or(Ok(()), |signal| {
                    Err(CompletionError::Open {
                        signal: self.signals.name(signal).to_owned(),
                        step,
                        run: run.to_owned(),
                    })
                })?;
            if trace.ending() == Ending::Loop(step) {
                let first = *entered.entry(state.clone()).or_insert(length);
                if first < length {
                    return Ok(trace.with_steps(bits, length, Ending::Loop(first)));
                }
            }
            bits.extend(&state[..self.signals.count()]);
            step = match trace.ending() {
                _ if step + 1 < trace.steps() => step + 1,
                Ending::Loop(start) => start,
                Ending::Finite => return Ok(trace.with_steps(bits, length + 1, Ending::Finite)),
            };
        }
        Err(Stop::Memory.into())
    }

    /// Makes `state` that of `step`. Returns a computed signal that could have either value, if there
    /// is one.
    fn advance(
        &mut self,
        state: &mut [bool],
        trace: &Trace,
        step: usize,
        starts: bool,
    ) -> Result<Option<Signal>, Stop> {
        let recorded = trace.state(step);
        let known: Vec<bool> = self
            .columns
            .iter()
            .map(|own| recorded[own.index()])
            .collect();
        if let Some(moves) = &mut self.moves {
            let successors = if starts {
                &mut moves.start
            } else {
                &mut moves.later
            };
            match successors.complete(state, &known) {
                Completion::Only(next) => state.copy_from_slice(&next),
                Completion::Open(signal) if signal.index() < self.signals.count() => {
                    return Ok(Some(signal));
                }
                Completion::Open(_) | Completion::Impossible => {}
            }
            self.budget
                .spend(self.width as u64 + successors.take_work())?;
        }
        state[..known.len()].copy_from_slice(&known);
        Ok(None)
    }
}
