//! The calls of [`Backend`], as [`Solver`] answers them.
//!
//! Every literal from the caller is declared before it is used, so the algorithms may take for
//! granted that its variable exists.
//!
//! A scope is a *selector* variable. Each clause added in the scope gets the negated selector as
//! one more literal, and each call assumes the selector. Closing the scope makes the selector false
//! for good, which satisfies its clauses and all that was learnt from them.

use super::add::ProofStatus;
use super::backend::{Form, add_pairwise};
use super::batch::Batch;
use super::{Backend, Choice, Lit, Solver, Verdict};
use crate::budget::Budget;

impl Backend for Solver {
    fn new_lit(&mut self) -> Lit {
        self.new_var().lit(true)
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.declare(lits);
        let selector = self.selectors.last().copied();
        if selector.is_none() && Batch::accepts(lits) {
            self.backtrack(0);
            self.batch.push(lits);
        } else {
            self.add(lits, selector, ProofStatus::Present);
        }
    }

    fn add_one_hot(&mut self, lits: &[Lit]) {
        // Two members have only one pairwise clause, so a group would save nothing.
        if self.config.native_one_hot && lits.len() > 2 {
            self.add_clause(lits);
            self.add_at_most_one(lits);
        } else {
            add_pairwise(self, lits);
        }
    }

    /// A proof needs variables for the options, so while one is written the choice is in clauses.
    fn has_native_choices(&self) -> bool {
        self.config.native_one_hot && !self.proof.is_written()
    }

    fn new_choice(&mut self, options: usize) -> Choice {
        if self.has_native_choices() && options > 0 {
            Choice(Form::Native(self.domains.add(options)))
        } else {
            Choice::in_clauses(self, options)
        }
    }

    fn restrict(&mut self, choice: &Choice, condition: Lit, allowed: &[u64]) {
        self.declare(&[condition]);
        match choice.0 {
            Form::Native(domain) => self.add_restriction(domain, condition, allowed),
            Form::Clausal(_) => choice.restrict_in_clauses(self, condition, allowed),
        }
    }

    fn chosen(&self, choice: &Choice) -> usize {
        match choice.0 {
            Form::Native(domain) => self.domains.chosen(domain),
            Form::Clausal(_) => choice.chosen_in_clauses(self),
        }
    }

    fn decide_first(&mut self, lit: Lit) {
        self.declare(&[lit]);
        self.backtrack(0);
        self.order.give_head_start(lit);
        if self.config.strict_structure {
            self.order.pin_first(lit.var());
        }
    }

    fn bytes(&self) -> usize {
        self.allocated_bytes()
    }

    fn push(&mut self) {
        let selector = self.new_internal_var().lit(true);
        self.selectors.push(selector);
    }

    /// Does nothing if no scope is open.
    fn pop(&mut self) {
        if let Some(selector) = self.selectors.pop() {
            self.add(&[!selector], None, ProofStatus::Missing);
        }
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Verdict {
        self.declare(assumptions);
        self.core.clear();
        if !self.config.keep_learnt {
            self.forget_learnt();
        }
        self.assume(assumptions);
        self.search(budget).unwrap_or_else(Verdict::Stopped)
    }

    /// A variable that the last model does not cover is false.
    fn value(&self, lit: Lit) -> bool {
        let var_value = self.model.get(lit.var().index()).copied().unwrap_or(false);
        var_value == lit.is_positive()
    }

    fn core(&self) -> &[Lit] {
        &self.core
    }
}
