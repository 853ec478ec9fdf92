//! The main loop.
//!
//! Assumption `i`, counting the selectors of open scopes first, is the decision of level `i + 1`.
//! The trail outlives a call: the next one keeps the levels of the assumptions that the two share,
//! and all of it if they are the same. So a stopped call loses nothing.

use super::analysis::{Graph, Mark};
use super::reason::Reason;
use super::trail::DecisionLevel;
use super::{Lit, Solver, Verdict};
use crate::budget::{Budget, Stop};

/// The budget is consulted after this many ticks, some 50 microseconds. Fewer would stop a call
/// sooner, and spend more time on reading the clock.
const TICKS_PER_CHECK: u64 = 4096;
/// The work counted for opening a level.
const TICKS_PER_DECISION: u64 = 2;

impl Solver {
    /// Makes `given`, after the selectors, the assumptions of the search.
    pub(super) fn assume(&mut self, given: &[Lit]) {
        let new = self.selectors.iter().chain(given);
        if !new.clone().eq(&self.assumptions) {
            let shared = new
                .clone()
                .zip(&self.assumptions)
                .take_while(|(new, old)| new == old)
                .count();
            self.assumptions.clear();
            self.assumptions.extend(new);
            self.backtrack(shared as DecisionLevel);
        }
    }

    /// Searches in slices of [`TICKS_PER_CHECK`], and consults the budget between them.
    pub(super) fn search(&mut self, budget: &Budget) -> Result<Verdict, Stop> {
        while !self.refuted {
            if self.arena_overflowed {
                return Err(Stop::Memory);
            }
            budget.hold(self.allocated_bytes())?;
            budget.affords(0)?;
            let start = self.stats.ticks;
            let verdict = self.search_until(start + TICKS_PER_CHECK);
            let within_budget = budget.spend(self.stats.ticks - start);
            // A verdict counts even if the slice that found it went over the budget.
            if let Some(verdict) = verdict {
                return Ok(verdict);
            }
            within_budget?;
        }
        Ok(Verdict::Unsat)
    }

    /// Searches until there is a verdict or the tick count has reached `pause`.
    fn search_until(&mut self, pause: u64) -> Option<Verdict> {
        if !self.batch.is_empty() {
            self.take_in_batch(pause);
        }
        while self.stats.ticks < pause && !self.arena_overflowed && !self.refuted {
            if let Some(conflict) = self.propagate(pause) {
                self.stats.conflicts += 1;
                if self.trail.level() == 0 {
                    self.refute();
                    return Some(Verdict::Unsat);
                }
                let glue = self.learn(conflict);
                self.restarts.observe(glue);
            } else if !self.trail.is_settled() || !self.domains.is_settled() {
                // Propagation paused. No decision is made until it is through, even if only cold
                // literals wait: that saves propagations, but takes up to twice the conflicts.
                break;
            } else if self.sweep_is_due() {
                self.sweep();
            } else if self.reduce_is_due() {
                self.reduce();
            } else if self.restarts.is_due(self.config.restart_interval) {
                self.restart();
            } else if let Some(verdict) = self.decide() {
                return Some(verdict);
            }
        }
        None
    }

    /// Backtracks, but keeps the assumptions and the decisions that would be made again anyway:
    /// those that rank above the best unassigned variable.
    fn restart(&mut self) {
        self.restarts.note_restart();
        let Some(next) = self.order.best(&self.trail) else {
            return;
        };
        let mut level = self.assumptions.len() as DecisionLevel;
        while let Some(decision) = self.trail.above(level).first()
            && self.order.prefers(decision.var(), next.var())
        {
            level += 1;
        }
        self.backtrack(level);
    }

    /// Opens a level, unless an assumption is false or every variable has a value.
    fn decide(&mut self) -> Option<Verdict> {
        self.stats.ticks += TICKS_PER_DECISION;
        let lit = if let Some(&assumption) = self.assumptions.get(self.trail.level() as usize) {
            if self.trail.is_false(assumption) {
                self.find_core(assumption);
                return Some(Verdict::Unsat);
            }
            assumption
        } else if self.trail.lits().len() < self.vars {
            self.stats.decisions += 1;
            self.order
                .best(&self.trail)
                .expect("every unassigned variable is in the order")
        } else {
            self.save_model();
            return Some(Verdict::Sat);
        };
        self.trail.open_level();
        // An assumption that is already true leaves its level empty.
        if !self.trail.is_true(lit) {
            self.trail.assign(lit, Reason::None);
        }
        None
    }

    fn save_model(&mut self) {
        self.domains.save_model();
        self.model.resize(self.vars, false);
        for lit in self.trail.lits() {
            self.model[lit.var().index()] = lit.is_positive();
        }
    }

    /// Collects `failed` and the assumptions that make it false, in the order given and without the
    /// selectors.
    fn find_core(&mut self, failed: Lit) {
        let trail = &self.trail;
        let graph = Graph::new(trail, &self.arena, &self.groups, &self.domains);
        let selector_levels = self.selectors.len() as DecisionLevel;
        let failed_is_selector = trail.level() < selector_levels;
        if !failed_is_selector {
            self.core.push(failed);
        }
        // Walk the implication graph back from `failed`. Every decision so far is an assumption.
        self.analysis.see(failed, trail);
        for &lit in trail.above(selector_levels).iter().rev() {
            if self.analysis.marks[lit.var()] == Mark::Seen {
                let reason = trail.reason(lit);
                if matches!(reason, Reason::None) {
                    self.core.push(lit);
                }
                for &cause in graph.causes(&reason) {
                    self.analysis.see(cause, trail);
                }
            }
        }
        self.analysis.clear_marks();
        self.core.reverse();
    }
}
