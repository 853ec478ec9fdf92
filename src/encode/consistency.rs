//! The paper's consistency constraints (its equations 8 and 9) for all templates at once, shared by
//! the tuned encodings.
//!
//! Each slot has an `active` literal, and a template is a set of solver assumptions on those. No
//! clause is ever retracted, so every learnt clause serves every template. Only the tree encoding
//! gains by that, as a table makes a new solver for each choice.
//!
//! For each trace and slot there is one *agreement literal*, in place of the paper's h. The
//! encoding must make it imply that the slot's conjunct agrees with the trace, that is,
//! - fails on the trace, if the trace is a target of its side (an assumption excuses a positive, a
//!   guarantee rejects a negative), and
//! - holds on it otherwise.
//!
//! The converse is never needed, which is what makes the clauses one-sided.

use super::tolerance::Tolerance;
use super::{Problem, Slot, Template, new_lits};
use crate::budget::{Budget, Stop};
use crate::logic::{Kind, Side};
use crate::solver::{Backend, Lit, Verdict};
use crate::trace::{Class, TraceId};

/// A solver with the consistency constraints of the traces added so far.
pub(super) struct Consistency<B> {
    pub solver: B,
    pub slots: Vec<Slot>,
    /// Per slot, the literal that says that it is in use.
    active: Vec<Lit>,
    /// From depth 2 on a slot can hold `true`, which is the same as leaving it out.
    slots_are_optional: bool,
    /// Whether the justice slots of a side are put in order.
    break_symmetry: bool,
    /// Per justice slot, a literal that implies that it covers one of the targets so far. None
    /// before the first target.
    covers_earlier: Vec<Option<Lit>>,
    tolerance: Tolerance,
    /// The failed assumptions of each refuted template.
    cores: Vec<Vec<Lit>>,
}

impl<B: Backend> Consistency<B> {
    /// The constraints for these `slots`, and the templates that use no others.
    pub fn new(problem: &Problem, slots: Vec<Slot>, depth: usize, mut solver: B) -> Self {
        Consistency {
            active: new_lits(&mut solver, slots.len()),
            slots_are_optional: depth > 1,
            break_symmetry: problem.tuning.break_symmetry,
            covers_earlier: vec![None; slots.len()],
            tolerance: Tolerance::new(problem.tolerate),
            cores: Vec::new(),
            solver,
            slots,
        }
    }

    /// The literal that says that the slot at this position is in use.
    pub fn active(&self, slot: usize) -> Lit {
        self.active[slot]
    }

    /// Requires one more trace to be classified rightly, or given up. Returns its agreement literal
    /// for each slot.
    pub fn add_trace(&mut self, problem: &Problem, id: TraceId) -> Vec<Lit> {
        let class = problem.sample.class(id);
        let agreements = match class {
            Class::Positive => self.add_positive(problem, id),
            Class::Negative => self.add_negative(problem, id),
        };
        if self.break_symmetry {
            self.order_justice(class, &agreements);
        }
        agreements
    }

    /// Equation 8: all guarantees hold on a positive, or some assumption fails on it.
    fn add_positive(&mut self, problem: &Problem, id: TraceId) -> Vec<Lit> {
        let given_up = self.tolerance.give_up(&mut self.solver);
        let guarantees_hold = self.solver.new_lit();
        let mut alternatives = Vec::from_iter(given_up);
        if !problem.given_fails(Side::Sys, id) {
            alternatives.push(guarantees_hold);
        }
        let agreements = self.new_agreements(Class::Positive, Some(!guarantees_hold));
        alternatives.extend(self.of_side(Side::Env, &agreements));
        self.solver.add_clause(&alternatives);
        agreements
    }

    /// Equation 9: all assumptions hold on a negative, and some guarantee fails on it.
    fn add_negative(&mut self, problem: &Problem, id: TraceId) -> Vec<Lit> {
        let given_up = self.tolerance.give_up(&mut self.solver);
        if problem.given_fails(Side::Env, id) {
            // No new conjunct can undo that, so the trace can only be given up.
            self.solver.add_clause(given_up.as_slice());
        }
        let agreements = self.new_agreements(Class::Negative, given_up);
        if !problem.given_fails(Side::Sys, id) {
            let mut alternatives = Vec::from_iter(given_up);
            alternatives.extend(self.of_side(Side::Sys, &agreements));
            self.solver.add_clause(&alternatives);
        }
        agreements
    }

    /// The agreement literals of a trace of `class`. A slot can cover the trace only if it is
    /// active. An active slot of the other side has to hold on it, unless `exempt` is true.
    fn new_agreements(&mut self, class: Class, exempt: Option<Lit>) -> Vec<Lit> {
        let mut agreements = Vec::with_capacity(self.slots.len());
        for (slot, &active) in self.slots.iter().zip(&self.active) {
            if !slot.should_hold_on(class) {
                let covers = self.solver.new_lit();
                self.solver.add_clause(&[!covers, active]);
                agreements.push(covers);
            } else if let Some(exempt) = exempt {
                let holds = self.solver.new_lit();
                self.solver.add_clause(&[exempt, !active, holds]);
                agreements.push(holds);
            } else {
                // Being active is the whole condition, so it needs no literal of its own.
                agreements.push(active);
            }
        }
        agreements
    }

    /// Of one literal per slot, those of the slots of `side`.
    fn of_side(&self, side: Side, lits: &[Lit]) -> impl Iterator<Item = Lit> {
        self.slots
            .iter()
            .zip(lits)
            .filter(move |(slot, _)| slot.side == side)
            .map(|(_, &lit)| lit)
    }

    /// Breaks a symmetry. Each target needs only one slot to cover it, and justice slots are
    /// interchangeable. So let a slot cover a target only if the slot before it covers an earlier
    /// one.
    fn order_justice(&mut self, class: Class, agreements: &[Lit]) {
        // Backwards, so that the literal of the slot before does not yet count this trace.
        for (index, slot) in self.slots.iter().enumerate().rev() {
            if slot.kind != Kind::Justice || slot.should_hold_on(class) {
                continue;
            }
            let covers_this = agreements[index];
            if slot.rank > 0 {
                let mut clause = Vec::from_iter(self.covers_earlier[index - 1]);
                clause.push(!covers_this);
                self.solver.add_clause(&clause);
            }
            let covers_some = self.solver.new_lit();
            let mut clause = Vec::from_iter(self.covers_earlier[index]);
            clause.extend([covers_this, !covers_some]);
            self.solver.add_clause(&clause);
            self.covers_earlier[index] = Some(covers_some);
        }
    }

    /// The positions of the slots in use in a model for `template`, or none if it has no model.
    pub fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let assumptions = self.assumptions_for(template);
        if self.is_refuted(&assumptions) {
            return Ok(None);
        }
        match self.solver.solve(&assumptions, budget) {
            Verdict::Sat => {
                let used =
                    (0..self.slots.len()).filter(|&slot| self.solver.value(self.active[slot]));
                Ok(Some(used.collect()))
            }
            Verdict::Unsat => {
                self.cores.push(self.solver.core().to_vec());
                Ok(None)
            }
            Verdict::Stopped(stop) => Err(stop),
        }
    }

    /// The solver assumptions that keep a model to the slots of `template`.
    fn assumptions_for(&self, template: Template) -> Vec<Lit> {
        let mut assumptions = Vec::new();
        for (&slot, &active) in self.slots.iter().zip(&self.active) {
            if !template.has(slot) {
                assumptions.push(!active);
            } else if !self.slots_are_optional {
                assumptions.push(active);
            }
        }
        assumptions
    }

    /// Whether `assumptions` include some that have already failed together.
    fn is_refuted(&self, assumptions: &[Lit]) -> bool {
        self.cores
            .iter()
            .any(|core| core.iter().all(|lit| assumptions.contains(lit)))
    }
}

/// One direction of equations 4 to 7: makes `agrees` imply that a conjunct `holds` on a trace, or
/// fails on it. Each of `values` implies that its formula has the value `holds` at one of the
/// points that the conjunct reads.
pub(super) fn require_agreement(
    solver: &mut impl Backend,
    agrees: Lit,
    kind: Kind,
    holds: bool,
    values: &[Lit],
) {
    if kind == Kind::Justice && values.is_empty() {
        // A finite run has no loop, and there justice holds.
        if !holds {
            solver.add_clause(&[!agrees]);
        }
        return;
    }
    let one_point_suffices = match kind {
        Kind::Init | Kind::Safety => !holds,
        Kind::Justice => holds,
    };
    if one_point_suffices {
        solver.add_clause(&[values, &[!agrees]].concat());
    } else {
        for &value in values {
            solver.add_clause(&[!agrees, value]);
        }
    }
}
