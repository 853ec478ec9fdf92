//! The paper's consistency constraints for all templates at once, shared by the tuned encodings.
//!
//! Each slot has an `active` literal, and a template is a set of assumptions on those: no clause is
//! ever retracted, so every learnt clause serves every template. For each trace and slot there is
//! one *duty* literal, which the encoding must make imply that the slot's formula
//! - fails on the trace, if the trace is a target of its side (an assumption excuses a positive, a
//!   guarantee rejects a negative), and
//! - holds on it otherwise.
//!
//! The converse is never needed, which is what makes the clauses one-sided.

use super::tolerance::Tolerance;
use super::{Problem, Slot, Template};
use crate::budget::{Budget, Stop};
use crate::logic::Kind;
use crate::solver::{Backend, Lit, Verdict};
use crate::trace::{Class, TraceId};

pub(super) struct Consistency<B> {
    pub solver: B,
    pub slots: Vec<Slot>,
    active: Vec<Lit>,
    /// From depth 2 on a slot can hold `true`, which is the same as leaving it out.
    optional: bool,
    /// Per justice slot, a literal that implies that it has taken on some earlier target. None
    /// without symmetry breaking.
    started: Option<Vec<Option<Lit>>>,
    tolerance: Tolerance,
    /// The failed assumptions of each refuted template.
    cores: Vec<Vec<Lit>>,
}

impl<B: Backend> Consistency<B> {
    /// The constraints for `largest` and the templates within it.
    pub fn new(problem: &Problem, largest: Template, depth: usize, mut solver: B) -> Self {
        let slots = problem.slots(largest);
        let active = slots.iter().map(|_| solver.new_lit()).collect();
        let started = problem
            .tuning
            .break_symmetry
            .then(|| vec![None; slots.len()]);
        Consistency {
            solver,
            slots,
            active,
            optional: depth > 1,
            started,
            tolerance: Tolerance::new(problem.tolerate),
            cores: Vec::new(),
        }
    }

    /// The literal that says that the slot at this position is in use.
    pub fn active(&self, slot: usize) -> Lit {
        self.active[slot]
    }

    /// Requires one more trace to be classified rightly, or given up. Returns its duty literal for
    /// each slot.
    pub fn add_trace(&mut self, problem: &Problem, id: TraceId) -> Vec<Lit> {
        let (class, [excused, broken]) = (problem.sample.class(id), problem.given_fails(id));
        let (solver, mut duties) = (&mut self.solver, self.active.clone());
        let given_up = self.tolerance.give_up(solver);
        // The ways in which the trace is settled, and what frees the slots of the other side from
        // holding on it.
        let (mut ways, mut unless) = (Vec::from_iter(given_up), given_up);
        if class == Class::Positive {
            let bound = solver.new_lit();
            ways.extend((!broken).then_some(bound));
            unless = Some(!bound);
        } else if excused {
            solver.add_clause(&ways);
        }
        for (slot, duty) in self.slots.iter().zip(&mut duties) {
            if Class::target_of(slot.side) == class {
                let active = std::mem::replace(duty, solver.new_lit());
                solver.add_clause(&[!*duty, active]);
                ways.push(*duty);
            } else if let Some(unless) = unless {
                let active = std::mem::replace(duty, solver.new_lit());
                solver.add_clause(&[unless, !active, *duty]);
            }
        }
        if class == Class::Positive || !broken {
            solver.add_clause(&ways);
        }
        self.order_justice(class, &duties);
        duties
    }

    /// Each target needs one slot to take it on, and justice slots are interchangeable. So let a
    /// slot take on a target only if the slot before it has taken on an earlier one.
    fn order_justice(&mut self, class: Class, duties: &[Lit]) {
        let Some(started) = &mut self.started else {
            return;
        };
        for (index, slot) in self.slots.iter().enumerate().rev() {
            if slot.kind != Kind::Justice || Class::target_of(slot.side) != class {
                continue;
            }
            if slot.rank > 0 {
                self.solver.add_clause(
                    &started[index - 1]
                        .into_iter()
                        .chain([!duties[index]])
                        .collect::<Vec<_>>(),
                );
            }
            let now = self.solver.new_lit();
            self.solver.add_clause(
                &started[index]
                    .into_iter()
                    .chain([duties[index], !now])
                    .collect::<Vec<_>>(),
            );
            started[index] = Some(now);
        }
    }

    /// The positions of the slots in use in a model for `template`, or none if it has no model.
    pub fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let assume = |(&slot, &active): (&Slot, &Lit)| match template.has(slot) {
            true => (!self.optional).then_some(active),
            false => Some(!active),
        };
        let assumptions: Vec<Lit> = self
            .slots
            .iter()
            .zip(&self.active)
            .filter_map(assume)
            .collect();
        if self
            .cores
            .iter()
            .any(|core| core.iter().all(|lit| assumptions.contains(lit)))
        {
            return Ok(None);
        }
        match self.solver.solve(&assumptions, budget) {
            Verdict::Sat => Ok(Some(
                (0..self.slots.len())
                    .filter(|&slot| self.solver.value(self.active[slot]))
                    .collect(),
            )),
            Verdict::Unsat => {
                self.cores.push(self.solver.core().to_vec());
                Ok(None)
            }
            Verdict::Stopped(stop) => Err(stop),
        }
    }
}

/// Makes `duty` imply that a conjunct `holds` on a trace, or fails on it. Each of `values` implies
/// that its formula has the value `holds` at one of the points that the conjunct reads.
pub(super) fn require_duty(
    solver: &mut impl Backend,
    duty: Lit,
    kind: Kind,
    holds: bool,
    values: &[Lit],
) {
    match kind {
        // A finite run has no loop, and there justice holds.
        Kind::Justice if values.is_empty() && holds => {}
        Kind::Justice if values.is_empty() => solver.add_clause(&[!duty]),
        _ if (kind == Kind::Justice) == holds => solver.add_clause(&[values, &[!duty]].concat()),
        _ => values
            .iter()
            .for_each(|&value| solver.add_clause(&[!duty, value])),
    }
}
