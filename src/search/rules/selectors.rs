//! Formulas over a few consecutive steps, each as one literal of a solver.
//!
//! Such a literal, a *selector*, is true exactly if its formula is (Tseitin's encoding). Assuming
//! it switches a rule on, and assuming its negation asks for a counterexample, so one solver
//! answers every question about any subset of the rules.

use crate::budget::{Budget, Stop};
use crate::logic::{Formula, Literal};
use crate::solver::{Backend, Lit, Solver, Verdict};

/// A solver with a variable for each signal at each of some steps.
pub(super) struct Selectors {
    pub solver: Solver,
    /// By step and signal.
    values: Vec<Vec<Lit>>,
}

impl Selectors {
    pub fn new(signals: usize, steps: usize) -> Self {
        let mut solver = Solver::default();
        let values = (0..steps)
            .map(|_| (0..signals).map(|_| solver.new_lit()).collect())
            .collect();
        Selectors { solver, values }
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
