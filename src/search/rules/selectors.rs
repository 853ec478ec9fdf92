//! Formulas over a few consecutive steps, each as one literal of a solver.
//!
//! Such a literal, a *selector*, is true exactly if its formula is (Tseitin's encoding). Assuming
//! it switches a rule on, and assuming its negation asks for a counterexample, so one solver
//! answers every question about any subset of the rules.
//!
//! The circuit of the terms is encoded at each step, so the solver knows that `fill == 0` excludes
//! `fill == 1`. What the circuit remembers from before the first step is left open.

use crate::budget::{Budget, Stop};
use crate::logic::{
    Circuit, Compiler, Expression, Formula, Gate, Literal, Operator, Signals, Wire,
};
use crate::solver::{Backend, Lit, Solver, Verdict};

/// Arithmetic on several words with more bits than this in all is left open, as if it were a
/// signal. Adders are what a solver is slowest at, and other rules seldom follow from them.
const MOST_SUMMED_BITS: usize = 40;

/// A solver with a variable for each signal at each of some steps.
pub(super) struct Selectors {
    pub solver: Solver,
    /// By step and signal.
    values: Vec<Vec<Lit>>,
}

impl Selectors {
    pub fn new(signals: &Signals, steps: usize) -> Self {
        let mut compiler = Compiler::new(signals);
        let wires: Vec<Option<Wire>> = signals
            .all()
            .map(|signal| {
                let is_open = signals
                    .term(signal)
                    .is_some_and(|term| is_wide_sum(term, &compiler));
                (!is_open).then(|| compiler.signal(signals, signal))
            })
            .collect();
        let mut selectors = Selectors {
            solver: Solver::default(),
            values: Vec::new(),
        };
        let mut gates = Vec::new();
        for _ in 0..steps {
            gates = selectors.encode_circuit(&compiler.circuit, &gates);
            let lit = |wire: &Option<Wire>| match *wire {
                Some(wire) => lit_of(wire, &gates),
                None => selectors.solver.new_lit(),
            };
            let values = wires.iter().map(lit).collect();
            selectors.values.push(values);
        }
        selectors
    }

    /// One literal for each gate at one more step. `earlier` has those of the step before, if any.
    fn encode_circuit(&mut self, circuit: &Circuit, earlier: &[Lit]) -> Vec<Lit> {
        let mut gates: Vec<Lit> = Vec::new();
        for (position, &gate) in circuit.gates().iter().enumerate() {
            let lit = match gate {
                Gate::False => self.disjunction(&[]),
                Gate::And(left, right) => {
                    !self.disjunction(&[!lit_of(left, &gates), !lit_of(right, &gates)])
                }
                Gate::Xor(left, right) => {
                    self.exclusive_or(lit_of(left, &gates), lit_of(right, &gates))
                }
                Gate::Previous(stored) if !earlier.is_empty() => lit_of(stored, earlier),
                Gate::Input(_) | Gate::Previous(_) => self.solver.new_lit(),
                Gate::Since { hold, start } => {
                    let before = earlier
                        .get(position)
                        .copied()
                        .unwrap_or_else(|| self.solver.new_lit());
                    let held = !self.disjunction(&[!lit_of(hold, &gates), !before]);
                    self.disjunction(&[lit_of(start, &gates), held])
                }
            };
            gates.push(lit);
        }
        gates
    }

    fn exclusive_or(&mut self, left: Lit, right: Lit) -> Lit {
        let differ = self.solver.new_lit();
        self.solver.add_clause(&[!differ, left, right]);
        self.solver.add_clause(&[!differ, !left, !right]);
        self.solver.add_clause(&[differ, !left, right]);
        self.solver.add_clause(&[differ, left, !right]);
        differ
    }

    /// The value of `literal`, read at `step`.
    pub fn value(&self, literal: Literal, step: usize) -> Lit {
        let value = self.values[step + usize::from(literal.next)][literal.signal.index()];
        if literal.positive { value } else { !value }
    }

    /// Makes the selector of `formula`, read at `step`.
    pub fn encode(&mut self, formula: &Formula, step: usize) -> Lit {
        match formula {
            Formula::Lit(literal) => self.value(*literal, step),
            Formula::Const(true) => !self.disjunction(&[]),
            Formula::Const(false) => self.disjunction(&[]),
            Formula::Or(parts) => {
                let parts: Vec<Lit> = parts.iter().map(|part| self.encode(part, step)).collect();
                self.disjunction(&parts)
            }
            Formula::And(parts) => {
                // By De Morgan, `a & b` is `!(!a | !b)`.
                let negated: Vec<Lit> = parts.iter().map(|part| !self.encode(part, step)).collect();
                !self.disjunction(&negated)
            }
        }
    }

    /// A new literal that is true exactly if one of `parts` is.
    fn disjunction(&mut self, parts: &[Lit]) -> Lit {
        let any = self.solver.new_lit();
        self.solver.add_clause(&[parts, &[!any]].concat());
        for &part in parts {
            self.solver.add_clause(&[!part, any]);
        }
        any
    }

    /// Whether the selectors of `claim` cannot all be true if those of `holding` are.
    pub fn refutes(
        &mut self,
        mut holding: Vec<Lit>,
        claim: &[Lit],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        holding.extend(claim);
        match self.solver.solve(&holding, budget) {
            Verdict::Unsat => Ok(true),
            Verdict::Sat => Ok(false),
            Verdict::Stopped(reason) => Err(reason),
        }
    }

    /// The values of the signals in the last model, by step.
    pub fn model(&self) -> Vec<Vec<bool>> {
        self.values
            .iter()
            .map(|step| step.iter().map(|&value| self.solver.value(value)).collect())
            .collect()
    }
}

/// The literal of `wire`, given those of the gates.
fn lit_of(wire: Wire, gates: &[Lit]) -> Lit {
    let lit = gates[wire.gate()];
    if wire.is_negated() { !lit } else { lit }
}

fn is_wide_sum(term: &Expression, compiler: &Compiler) -> bool {
    let reads = term.reads();
    let bits: usize = reads
        .iter()
        .map(|read| compiler.signals_called(read.name).len())
        .sum();
    let is_arithmetic = term
        .has(&|operator| matches!(operator, Operator::Plus | Operator::Minus | Operator::Times));
    is_arithmetic && reads.len() > 2 && bits > MOST_SUMMED_BITS
}
