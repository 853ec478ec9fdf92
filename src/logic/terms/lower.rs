//! Replaces terms by formulas over the plain signals, as games and other tools need.
//!
//! A term of one step becomes a formula. What a term remembers of earlier steps becomes an
//! *auxiliary output*, with guarantees that leave the system no choice of its value. At the next
//! step a memory is what it is about to store, so no formula reads the next value of one, and an
//! assumption stays an assumption.

use super::circuit::{Gate, Wire};
use super::compile::Compiler;
use crate::logic::{Conjunct, Formula, Kind, Literal, Side, Signal, Signals, Spec};
use hashbrown::HashMap;

/// The step at which a gate is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    First,
    Now,
    Next,
}

/// Lowers any number of formulas over one list of signals, with shared auxiliary outputs.
pub(crate) struct Lowering<'a> {
    signals: &'a Signals,
    compiler: Compiler<'a>,
    /// The gate of each auxiliary output. They are numbered after the plain signals.
    auxiliaries: Vec<Wire>,
    formulas: HashMap<(Wire, Step), Formula>,
}

/// What lowered formulas need besides the plain signals.
pub(crate) struct Auxiliaries {
    /// The plain signals, and then the auxiliary outputs.
    pub signals: Signals,
    /// The guarantees that give those their values.
    pub definitions: Vec<Conjunct>,
}

impl<'a> Lowering<'a> {
    pub fn new(signals: &'a Signals) -> Self {
        Lowering {
            signals,
            compiler: Compiler::new(signals),
            auxiliaries: Vec::new(),
            formulas: HashMap::new(),
        }
    }

    pub fn conjuncts(&mut self, conjuncts: &[Conjunct]) -> Vec<Conjunct> {
        let lower = |conjunct: &Conjunct| Conjunct {
            formula: self.formula(conjunct.kind, &conjunct.formula),
            ..*conjunct
        };
        conjuncts.iter().map(lower).collect()
    }

    /// The formula of a conjunct of this kind.
    pub fn formula(&mut self, kind: Kind, formula: &Formula) -> Formula {
        let mut lowered = HashMap::new();
        for literal in formula.literals() {
            let step = match kind {
                _ if literal.next => Step::Next,
                Kind::Init => Step::First,
                Kind::Safety | Kind::Justice => Step::Now,
            };
            let wire = self.compiler.signal(self.signals, literal.signal);
            let wire = if literal.positive { wire } else { !wire };
            lowered.insert(literal, self.wire(wire, step));
        }
        formula.substitute(&|literal| lowered[&literal].clone())
    }

    /// Defines the auxiliary outputs. A definition may need further ones.
    pub fn finish(mut self) -> Auxiliaries {
        let mut definitions = Vec::new();
        let mut defined = 0;
        while let Some(&wire) = self.auxiliaries.get(defined) {
            let signal = self.auxiliary(wire);
            let first = self.gate(wire, Step::First);
            let next = self.gate(wire, Step::Next);
            for (kind, value, literal) in [
                (Kind::Init, first, Literal::this_step(signal)),
                (Kind::Safety, next, Literal::next_step(signal)),
            ] {
                let formula = Formula::iff(value, literal);
                definitions.push(Conjunct {
                    side: Side::Sys,
                    kind,
                    formula,
                });
            }
            defined += 1;
        }
        let names = self.auxiliaries.iter().map(|&wire| self.name(wire));
        Auxiliaries {
            signals: self.signals.plain().with_outputs(names),
            definitions,
        }
    }

    fn wire(&mut self, wire: Wire, step: Step) -> Formula {
        if wire.is_negated() {
            return !self.wire(!wire, step);
        }
        let circuit = &self.compiler.circuit;
        let is_memory = matches!(circuit.gate(wire), Gate::Previous(_)) && step == Step::Now;
        if is_memory || circuit.is_bulky(wire) {
            return at_step(self.auxiliary(wire), step);
        }
        if let Some(known) = self.formulas.get(&(wire, step)) {
            return known.clone();
        }
        let formula = self.gate(wire, step);
        self.formulas.insert((wire, step), formula.clone());
        formula
    }

    /// The formula of a gate, in terms of its operands.
    fn gate(&mut self, wire: Wire, step: Step) -> Formula {
        match self.compiler.circuit.gate(wire) {
            Gate::False => Formula::Const(false),
            Gate::Input(signal) => at_step(signal, step),
            Gate::And(left, right) => Formula::and([self.wire(left, step), self.wire(right, step)]),
            Gate::Xor(left, right) => {
                let left = self.wire(left, step);
                let right = self.wire(right, step);
                let only_left = Formula::and([left.clone(), !right.clone()]);
                Formula::or([only_left, Formula::and([!left, right])])
            }
            Gate::Previous(_) if step == Step::First => Formula::Const(false),
            // At the present step it is an auxiliary output, so this is the next one.
            Gate::Previous(stored) => self.wire(stored, Step::Now),
            Gate::Since { hold, start } => {
                let before = self.compiler.circuit.previous(wire);
                let held = Formula::and([self.wire(hold, step), self.wire(before, step)]);
                Formula::or([self.wire(start, step), held])
            }
        }
    }

    fn auxiliary(&mut self, wire: Wire) -> Signal {
        let known = self.auxiliaries.iter().position(|&own| own == wire);
        let position = known.unwrap_or_else(|| {
            self.auxiliaries.push(wire);
            self.auxiliaries.len() - 1
        });
        Signal::new(self.signals.plain().count() + position)
    }

    /// A name that says what an auxiliary output holds, such as `past2_data[3]`.
    fn name(&self, mut wire: Wire) -> String {
        let circuit = &self.compiler.circuit;
        let mut steps = 0;
        while let Gate::Previous(stored) = circuit.gate(wire)
            && !wire.is_negated()
        {
            steps += 1;
            wire = stored;
        }
        match circuit.gate(wire) {
            Gate::Input(signal) if !wire.is_negated() => {
                format!("past{steps}_{}", self.signals.plain().name(signal))
            }
            _ if steps > 0 => "memory".to_owned(),
            _ => "partial_result".to_owned(),
        }
    }
}

fn at_step(signal: Signal, step: Step) -> Formula {
    Formula::Lit(Literal {
        next: step == Step::Next,
        signal,
        positive: true,
    })
}

impl Spec {
    /// The same strict game with no terms. Its signals are the plain ones, and then the auxiliary
    /// outputs that remember earlier steps, each a function of the play so far.
    pub fn without_terms(&self) -> Spec {
        if !self.signals().has_terms() {
            return self.clone();
        }
        let mut lowering = Lowering::new(self.signals());
        let conjuncts = lowering.conjuncts(self.conjuncts());
        let Auxiliaries {
            signals,
            definitions,
        } = lowering.finish();
        Spec::new(signals, [conjuncts, definitions].concat())
    }
}
