//! The main loop.
//!
//! Assumption `i`, counting the selectors of open scopes first, is the decision of level `i + 1`.
//! The trail outlives a call: the next one keeps the levels of the assumptions that the two share,
//! and all of it if they are the same. So a stopped call loses nothing.

use super::analyze::{Graph, Mark};
use super::trail::{DecisionLevel, Reason};
use super::{Backend, Lit, Solver, Verdict};
use crate::budget::{Budget, Stop};

/// The budget is consulted after this many ticks.
const TICKS_PER_CHECK: u64 = 4096;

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

    pub(super) fn search(&mut self, budget: &Budget) -> Result<Verdict, Stop> {
        while !self.refuted {
            if self.full {
                return Err(Stop::Memory);
            }
            budget.hold(self.bytes())?;
            budget.spend(0)?;
            let start = self.stats.ticks;
            let verdict = self.search_until(start + TICKS_PER_CHECK);
            let within = budget.spend(self.stats.ticks - start);
            match verdict {
                Some(verdict) => return Ok(verdict),
                None => within?,
            }
        }
        Ok(Verdict::Unsat)
    }

    fn search_until(&mut self, pause: u64) -> Option<Verdict> {
        if !self.batch.is_empty() {
            self.take_in_batch(pause);
        }
        while self.stats.ticks < pause && !self.full && !self.refuted {
            if let Some(conflict) = self.propagate(pause) {
                self.stats.conflicts += 1;
                if self.trail.level() == 0 {
                    self.refute();
                    return Some(Verdict::Unsat);
                }
                let glue = self.learn(conflict);
                self.restarts.observe(glue);
            } else if !self.trail.is_settled() {
                break;
            } else if self.sweep_is_due() {
                self.sweep();
            } else if self.reduce_is_due() {
                self.reduce();
            } else if self.restart_is_due() {
                self.restart();
            } else if let Some(verdict) = self.decide() {
                return Some(verdict);
            }
        }
        None
    }

    /// Opens a level, unless an assumption is false or every variable has a value.
    fn decide(&mut self) -> Option<Verdict> {
        self.stats.ticks += 2;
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
            self.model.resize(self.vars, false);
            for lit in self.trail.lits() {
                self.model[lit.var().index()] = lit.is_positive();
            }
            return Some(Verdict::Sat);
        };
        self.trail.open_level();
        if !self.trail.is_true(lit) {
            self.trail.assign(lit, Reason::None);
        }
        None
    }

    /// Collects `failed` and the assumptions that make it false, in the order given and without the
    /// selectors.
    fn find_core(&mut self, failed: Lit) {
        let Solver {
            trail,
            arena,
            groups,
            analysis,
            core,
            ..
        } = self;
        let graph = Graph {
            trail,
            arena,
            groups,
        };
        let scopes = self.selectors.len() as DecisionLevel;
        if trail.level() >= scopes {
            core.push(failed);
        }
        analysis.see(failed, trail);
        for &lit in trail.above(scopes).iter().rev() {
            if analysis.marks[lit.var()] == Mark::Seen {
                let reason = trail.reason(lit);
                if matches!(reason, Reason::None) {
                    core.push(lit);
                }
                for &cause in graph.causes(&reason) {
                    analysis.see(cause, trail);
                }
            }
        }
        analysis.unmark();
        core.reverse();
    }

    #[inline]
    pub(super) fn backtrack(&mut self, level: DecisionLevel) {
        if level < self.trail.level() {
            self.stats.ticks += self.trail.above(level).len() as u64 / 2;
            self.trail.backtrack(level, |lit| self.order.release(lit));
        }
    }
}
