//! Computes the outputs that a log lacks from the conjuncts that define them, as those of Spectra's
//! monitors do.
//!
//! Each step is taken as a walk takes it, but with the recorded signals given. Signals whose
//! definitions read each other make a *group*, and each group is computed by itself. If its
//! definitions allow no step, as when a counter overflows, its signals keep their values. A check then
//! finds a definition broken there.

use super::successor::{Completion, Successors};
use crate::budget::{Budget, Stop};
use crate::game;
use crate::logic::{Conjunct, Signal, Signals, Spec, Words};
use crate::trace::{Cause, Class, Ending, Sample, Trace};
use bitvec::vec::BitVec;
use std::collections::{BTreeSet, HashMap};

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
    #[error("it allows {signal:?} more than one value at step {step} of {run}")]
    Open {
        /// The name of the signal, or of its word.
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
    let mut completed = sample.clone();
    for group in groups(sample.signals().plain(), computed, definitions) {
        let names = computed.iter().filter(|&name| group.names.contains(name));
        let names = Vec::from_iter(names.cloned());
        let definitions = Spec::new(definitions.signals().clone(), group.definitions);
        completed = with_group(&completed, &names, &definitions, budget)?;
    }
    Ok(completed)
}

/// Some signals that have to be computed together, and the conjuncts that read them.
#[derive(Default)]
struct Group {
    names: BTreeSet<String>,
    definitions: Vec<Conjunct>,
}

/// The groups of the `computed` signals that are not `recorded`.
fn groups(recorded: &Signals, computed: &[String], definitions: &Spec) -> Vec<Group> {
    let known = recorded.by_name();
    let lacking = computed
        .iter()
        .filter(|name| !known.contains_key(name.as_str()));
    let mut groups = Vec::from_iter(lacking.map(|name| Group {
        names: BTreeSet::from([name.clone()]),
        definitions: Vec::new(),
    }));
    let words = Words::of(definitions.signals().plain());
    for conjunct in definitions.conjuncts() {
        let read = names_read(conjunct, definitions.signals(), &words);
        let mut joined = Group::default();
        for group in groups.extract_if(.., |group| !group.names.is_disjoint(&read)) {
            joined.names.extend(group.names);
            joined.definitions.extend(group.definitions);
        }
        if !joined.names.is_empty() {
            joined.definitions.push(conjunct.clone());
            groups.push(joined);
        }
    }
    groups
}

/// The plain signals that `conjunct` reads, also through terms.
fn names_read(conjunct: &Conjunct, signals: &Signals, words: &Words) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for literal in conjunct.formula.literals() {
        for read in signals.expression(literal.signal).reads() {
            let members = words
                .find(read.name)
                .into_iter()
                .flat_map(|word| &word.signals);
            names.extend(members.map(|&own| signals.plain().name(own).to_owned()));
            names.insert(read.name.to_owned());
        }
    }
    names
}

/// [`complete`] for the signals of one group, with these `names`.
fn with_group(
    sample: &Sample,
    names: &[String],
    definitions: &Spec,
    budget: &Budget,
) -> Result<Sample, CompletionError> {
    let recorded = sample.signals().plain();
    let signals = recorded.with_outputs(names.iter().cloned());
    let definitions = definitions
        .over(&signals)
        .map_err(|name| CompletionError::Missing(name.to_owned()))?;
    let steps = game::legal_steps(&definitions, budget)?;
    let mut completer = Completer {
        start: Successors::new(&steps.start, &steps.order),
        later: Successors::new(&steps.later, &steps.order),
        width: steps.width,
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

struct Completer<'a> {
    /// The first states that the definitions allow.
    start: Successors<'a>,
    /// The steps that they allow.
    later: Successors<'a>,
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
            if let Some(signal) = self.advance(&mut state, trace, step, starts)? {
                return Err(CompletionError::Open {
                    signal: self.variable_of(signal),
                    step,
                    run: run.to_owned(),
                });
            }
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

    /// The name of the word that has `signal`, or else its own.
    fn variable_of(&self, signal: Signal) -> String {
        let words = Words::of(self.signals);
        let word = words.all().iter().find(|own| own.signals.contains(&signal));
        word.map_or(self.signals.name(signal), |own| &own.name)
            .to_owned()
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
        let successors = if starts {
            &mut self.start
        } else {
            &mut self.later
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
        state[..known.len()].copy_from_slice(&known);
        Ok(None)
    }
}
