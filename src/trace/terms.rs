//! Samples with terms among their columns.
//!
//! A term that looks back need not have the same value in every round of a loop. A lasso is
//! therefore unrolled until it has, so that with its terms it is still the same infinite word.

use super::simulate::{Output, Simulator};
use super::{Cause, Ending, Sample, Trace};
use crate::logic::{
    Circuit, Compiler, Conjunct, Formula, Gate, Literal, Signal, Signals, Spec, Term, TermError,
    Wire,
};
use std::borrow::Cow;

impl Sample {
    /// The sample with a column for each of `terms`, as [`Signals::with_terms`] places them. Every
    /// search may then read them. A lasso may come out longer, as the same infinite word.
    pub fn with_terms(&self, terms: &[Term]) -> Result<Sample, TermError> {
        Ok(self.over(&self.signals().with_terms(terms)?).into_owned())
    }

    /// The sample with these columns. They have to come from its own plain signals.
    pub(crate) fn over(&self, signals: &Signals) -> Cow<'_, Sample> {
        if signals == self.signals() {
            return Cow::Borrowed(self);
        }
        let mut compiler = Compiler::new(signals);
        let outputs: Vec<Output> = signals
            .all()
            .map(|signal| Output::Value(compiler.signal(signals, signal)))
            .collect();
        Cow::Owned(self.simulated(&compiler.circuit, &outputs, signals.clone()))
    }

    /// Whether the start of some stretch is missing.
    pub fn has_gaps(&self) -> bool {
        let mut breaks = self.ids().flat_map(|id| self.trace(id).breaks());
        breaks.any(|at| at.cause == Cause::Gap)
    }

    /// The sample whose columns are the `outputs` of `circuit`, and are called `signals`.
    fn simulated(&self, circuit: &Circuit, outputs: &[Output], signals: Signals) -> Sample {
        let by_name = self.signals().by_name();
        let plain_names = self.signals().plain().names().iter();
        let columns: Vec<usize> = plain_names
            .map(|name| by_name[name.as_str()].index())
            .collect();

        let settling = Settling::of(circuit);
        let unrolled: Vec<Cow<Trace>> = self
            .ids()
            .map(|id| settling.unrolled(self.trace(id)))
            .collect();
        let traces: Vec<&Trace> = unrolled.iter().map(Cow::as_ref).collect();
        let results = Simulator::new(circuit, &columns, outputs).run(&traces);
        let mut simulated = Vec::new();
        for ((id, trace), bits) in self.ids().zip(traces).zip(results) {
            simulated.push(trace.with_bits(bits).rolled_back(self.trace(id).steps()));
        }
        self.with_traces(signals, simulated)
    }
}

/// How long after the start of a loop the gates of a circuit repeat with it.
#[derive(Clone, Copy, Default)]
struct Settling {
    steps: usize,
    /// Rounds of the loop, on top of the steps.
    rounds: usize,
}

impl Settling {
    fn of(circuit: &Circuit) -> Self {
        let mut by_gate: Vec<Settling> = Vec::new();
        for &gate in circuit.gates() {
            let of = |wire: Wire| by_gate[wire.gate()];
            by_gate.push(match gate {
                Gate::False | Gate::Input(_) => Settling::default(),
                Gate::And(left, right) | Gate::Xor(left, right) => of(left).later(of(right)),
                Gate::Previous(stored) => Settling {
                    steps: of(stored).steps + 1,
                    ..of(stored)
                },
                // One round shows whether the loop ever starts it, or ever ends it.
                Gate::Since { hold, start } => {
                    let operands = of(hold).later(of(start));
                    Settling {
                        rounds: operands.rounds + 1,
                        ..operands
                    }
                }
            });
        }
        by_gate
            .into_iter()
            .fold(Settling::default(), Settling::later)
    }

    fn later(self, other: Settling) -> Settling {
        Settling {
            steps: self.steps.max(other.steps),
            rounds: self.rounds.max(other.rounds),
        }
    }

    fn unrolled(self, trace: &Trace) -> Cow<'_, Trace> {
        let steps = self.steps + self.rounds * trace.loop_steps().len();
        if trace.ending() == Ending::Finite || steps == 0 {
            Cow::Borrowed(trace)
        } else {
            Cow::Owned(trace.unrolled(steps))
        }
    }
}

/// A specification and a sample with the same columns, ready to be judged.
pub(crate) struct Aligned<'a> {
    pub spec: Cow<'a, Spec>,
    pub sample: Cow<'a, Sample>,
}

impl<'a> Aligned<'a> {
    /// Computes the terms of `spec` on `sample`. Where a gap leaves a term unknown, both its
    /// literals count as true, as next-step literals do at the end of a run.
    ///
    /// # Panics
    /// If the two do not have the same plain signals.
    #[track_caller]
    pub fn new(spec: &'a Spec, sample: &'a Sample) -> Self {
        let signals = spec.signals();
        assert_eq!(
            signals.plain(),
            sample.signals().plain(),
            "the specification and the sample must have the same signals"
        );
        let Some(doubted) = Doubted::new(signals, sample) else {
            return Aligned {
                spec: Cow::Borrowed(spec),
                sample: sample.over(signals),
            };
        };
        let conjuncts = spec.conjuncts().iter().map(|conjunct| Conjunct {
            formula: conjunct
                .formula
                .substitute(&|literal| doubted.or_unknown(literal)),
            ..*conjunct
        });
        let columns = doubted.sample.signals().clone();
        Aligned {
            spec: Cow::Owned(Spec::new(columns, conjuncts.collect())),
            sample: Cow::Owned(doubted.sample),
        }
    }
}

/// A sample with gaps, in which each term that looks back has a second column that says where it is
/// unknown. Those come after all other columns.
pub(super) struct Doubted {
    pub sample: Sample,
    /// The terms that look back, in ascending order.
    remembering: Vec<Signal>,
}

impl Doubted {
    /// Computes `signals` on `sample`. None if there is no gap, or no term that looks back.
    pub fn new(signals: &Signals, sample: &Sample) -> Option<Self> {
        let remembering: Vec<Signal> = signals
            .all()
            .filter(|&signal| signals.term(signal).is_some_and(|term| term.looks_back()))
            .collect();
        if remembering.is_empty() || !sample.has_gaps() {
            return None;
        }
        let mut compiler = Compiler::new(signals);
        let wires: Vec<Wire> = signals
            .all()
            .map(|signal| compiler.signal(signals, signal))
            .collect();
        let values = wires.iter().copied().map(Output::Value);
        let unknown = remembering
            .iter()
            .map(|signal| Output::Unknown(wires[signal.index()]));
        let outputs: Vec<Output> = values.chain(unknown).collect();
        let columns = Signals::new([], (0..outputs.len()).map(|column| column.to_string()))
            .expect("numbers are distinct");
        Some(Doubted {
            sample: sample.simulated(&compiler.circuit, &outputs, columns),
            remembering,
        })
    }

    /// The column that says where `signal` is unknown, if it looks back.
    pub fn unknown_column(&self, signal: Signal) -> Option<Signal> {
        let position = self.remembering.binary_search(&signal).ok()?;
        let first = self.sample.signals().count() - self.remembering.len();
        Some(Signal::new(first + position))
    }

    /// The formula that holds where `literal` does or is unknown.
    fn or_unknown(&self, literal: Literal) -> Formula {
        let Some(signal) = self.unknown_column(literal.signal) else {
            return Formula::Lit(literal);
        };
        let is_unknown = Literal {
            signal,
            positive: true,
            ..literal
        };
        Formula::or([Formula::Lit(literal), Formula::Lit(is_unknown)])
    }
}
