//! The signals and terms of formulas on an unknown lasso, as clauses.
//!
//! Each gate of the terms' circuit gets a literal for every step of every round in which it may
//! differ. A gate that remembers needs one round more than its operands: a delay hands their last
//! value on to the next round, and one round shows whether the loop ever starts or ends a `since`.

use super::circuit::Circuit;
use super::rounds::Rounds;
use crate::budget::{Budget, Stop};
use crate::logic::{Compiler, Gate, Signal, Signals, Wire};
use crate::solver::Lit;
use std::collections::{BTreeSet, HashMap};

/// The unknowns that make up a lasso.
pub(super) struct Unknowns {
    /// By step and plain signal.
    pub bits: Vec<Vec<Lit>>,
    /// One-hot: the step that follows the last.
    pub loop_starts: Vec<Lit>,
}

/// The gates that have been encoded. Formulas over the same plain signals share them.
pub(super) struct Atoms<'a> {
    compiler: Compiler<'a>,
    /// By the output of a gate.
    values: HashMap<Wire, Rounds>,
}

impl<'a> Atoms<'a> {
    pub fn new(signals: &'a Signals) -> Self {
        Atoms {
            compiler: Compiler::new(signals),
            values: HashMap::new(),
        }
    }

    /// The values of one of `signals`, plain or not.
    pub fn encode(
        &mut self,
        signals: &Signals,
        signal: Signal,
        unknowns: &Unknowns,
        circuit: &mut Circuit,
        budget: &Budget,
    ) -> Result<Rounds, Stop> {
        let root = self.compiler.signal(signals, signal);
        for output in self.missing_gates(root) {
            let gate = self.compiler.circuit.gate(output);
            let mut encoder = GateEncoder {
                values: &self.values,
                unknowns,
                circuit,
            };
            let rounds = encoder.rounds(gate, budget)?;
            self.values.insert(output, rounds);
        }
        let rounds = &self.values[&root.unnegated()];
        Ok(if root.is_negated() {
            rounds.negated()
        } else {
            rounds.clone()
        })
    }

    /// The outputs that `root` depends on and that have no values yet, operands first.
    fn missing_gates(&self, root: Wire) -> BTreeSet<Wire> {
        let mut missing = BTreeSet::new();
        let mut pending = vec![root];
        while let Some(wire) = pending.pop() {
            let output = wire.unnegated();
            if !self.values.contains_key(&output) && missing.insert(output) {
                pending.extend(operands(self.compiler.circuit.gate(output)));
            }
        }
        missing
    }
}

fn operands(gate: Gate) -> Vec<Wire> {
    match gate {
        Gate::False | Gate::Input(_) => Vec::new(),
        Gate::And(left, right) | Gate::Xor(left, right) => vec![left, right],
        Gate::Previous(stored) => vec![stored],
        Gate::Since { hold, start } => vec![hold, start],
    }
}

/// Encodes a gate whose operands have their values.
struct GateEncoder<'a> {
    values: &'a HashMap<Wire, Rounds>,
    unknowns: &'a Unknowns,
    circuit: &'a mut Circuit,
}

impl GateEncoder<'_> {
    fn rounds(&mut self, gate: Gate, budget: &Budget) -> Result<Rounds, Stop> {
        let steps = self.unknowns.bits.len();
        let mut by_round: Vec<Vec<Lit>> = Vec::new();
        for round in 0..self.round_count(gate) {
            // The bits are paid for with the lasso.
            if !matches!(gate, Gate::Input(_)) {
                self.circuit.charge(steps, budget)?;
            }
            let carried = by_round.last().map(|earlier| earlier[steps - 1]);
            let mut by_step: Vec<Lit> = Vec::new();
            for step in 0..steps {
                let own_past = Past {
                    in_round: by_step.last().copied(),
                    carried,
                };
                by_step.push(self.value(gate, round, step, own_past));
            }
            by_round.push(by_step);
        }
        Ok(Rounds::new(by_round))
    }

    fn round_count(&self, gate: Gate) -> usize {
        let of_operands = operands(gate)
            .into_iter()
            .map(|wire| self.values[&wire.unnegated()].count());
        let remembers = matches!(gate, Gate::Previous(_) | Gate::Since { .. });
        of_operands.max().unwrap_or(1) + usize::from(remembers)
    }

    fn value(&mut self, gate: Gate, round: usize, step: usize, own_past: Past) -> Lit {
        match gate {
            Gate::False => self.circuit.constant(false),
            Gate::Input(signal) => self.unknowns.bits[step][signal.index()],
            Gate::And(left, right) => {
                let parts = [self.at(left, round, step), self.at(right, round, step)];
                self.circuit.and(parts)
            }
            Gate::Xor(left, right) => {
                let left = self.at(left, round, step);
                let right = self.at(right, round, step);
                self.circuit.xor(left, right)
            }
            Gate::Previous(stored) => {
                let last = self.unknowns.bits.len() - 1;
                let past = Past {
                    in_round: (step > 0).then(|| self.at(stored, round, step - 1)),
                    carried: (round > 0).then(|| self.at(stored, round - 1, last)),
                };
                self.previous(past, step)
            }
            Gate::Since { hold, start } => {
                let before = self.previous(own_past, step);
                let held = self.circuit.and([self.at(hold, round, step), before]);
                self.circuit.or([self.at(start, round, step), held])
            }
        }
    }

    fn at(&self, wire: Wire, round: usize, step: usize) -> Lit {
        let value = self.values[&wire.unnegated()].round(round)[step];
        if wire.is_negated() { !value } else { value }
    }

    /// The value one step before `step`.
    fn previous(&mut self, past: Past, step: usize) -> Lit {
        match (past.in_round, past.carried) {
            (None, None) => self.circuit.constant(false),
            (Some(only), None) | (None, Some(only)) => only,
            (Some(in_round), Some(carried)) => {
                let starts_here = self.unknowns.loop_starts[step];
                self.circuit.choose(starts_here, carried, in_round)
            }
        }
    }
}

/// The two values that may come just before a step.
#[derive(Clone, Copy)]
struct Past {
    /// At the step before it in the same round. Step 0 has none.
    in_round: Option<Lit>,
    /// At the last step of the round before. The first round has none.
    carried: Option<Lit>,
}
