//! When to restart: as soon as recent learnt clauses have clearly more glue than is usual.
//!
//! A restart keeps the assumptions, and the decisions that would be made again anyway.

use super::Solver;
use super::trail::DecisionLevel;

const FAST_WINDOW: u64 = 32;
const SLOW_WINDOW: u64 = 16_384;
const MARGIN: f64 = 1.1;

#[derive(Default)]
pub struct Restarts {
    fast: f64,
    slow: f64,
    samples: u64,
    since_last: u64,
}

impl Restarts {
    /// Takes in the glue of a new clause. An average is the plain mean until its window is full.
    pub fn observe(&mut self, glue: u32) {
        self.samples += 1;
        self.since_last += 1;
        self.fast += (f64::from(glue) - self.fast) / self.samples.min(FAST_WINDOW) as f64;
        self.slow += (f64::from(glue) - self.slow) / self.samples.min(SLOW_WINDOW) as f64;
    }
}

impl Solver {
    pub(super) fn restart_is_due(&self) -> bool {
        let Restarts {
            fast,
            slow,
            since_last,
            ..
        } = self.restarts;
        since_last >= self.config.restart_interval.max(1) && fast > MARGIN * slow
    }

    pub(super) fn restart(&mut self) {
        self.restarts.since_last = 0;
        let Some(next) = self.order.best(&self.trail) else {
            return;
        };
        let mut level = self.assumptions.len() as DecisionLevel;
        while self
            .trail
            .above(level)
            .first()
            .is_some_and(|decision| self.order.prefers(decision.var(), next.var()))
        {
            level += 1;
        }
        self.backtrack(level);
    }
}
