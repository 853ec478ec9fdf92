//! The test for a justice goal.
//!
//! If a share q of all steps meet the goal, and a loop were made of steps like any others, a loop
//! of n steps would miss it with the probability (1 - q)^n. The evidence is that none does. Real
//! steps resemble their neighbours, which makes a miss likelier than that, so the test errs towards
//! doubt.
//!
//! As with a clause, each part of the goal has to earn its place too, given the goal without it.

use super::price;
use crate::logic::Formula;
use crate::trace::{Timeline, Trace, distinct};

/// Tests goals on the loops of some traces.
pub(in crate::search) struct GoalTest<'a> {
    signals: usize,
    /// Finite runs show nothing of justice.
    pub lassos: Timeline<'a>,
}

impl<'a> GoalTest<'a> {
    pub fn new(signals: usize, traces: &[&'a Trace]) -> Self {
        let lassos = distinct(traces).filter(|trace| !trace.loop_steps().is_empty());
        GoalTest {
            signals,
            lassos: Timeline::new(signals, lassos.collect()),
        }
    }

    /// The bits of evidence that `goal` lacks. Loops that miss it are passed over.
    pub fn doubt(&self, goal: &Formula) -> f64 {
        let truth = self.lassos.truth(goal);
        let meeting: Vec<usize> = (0..self.lassos.traces().len())
            .filter(|&lasso| truth.is_met_in_loop(lasso))
            .collect();
        let steps = self.lassos.steps();
        let whole = self.evidence(&meeting, truth.count(), steps);
        let mut doubt = self.price(goal.size().saturating_sub(1)) - whole;
        for shorter in (0..).map_while(|part| goal.cut(part)) {
            let without = self.lassos.truth(&shorter);
            let evidence = if without.count() >= truth.count() {
                // The part narrows the goal: how much harder that makes it to meet.
                whole - self.evidence(&meeting, without.count(), steps)
            } else {
                // The part widens the goal: how lucky the loops are that only it saves.
                let saved: Vec<usize> = meeting
                    .iter()
                    .copied()
                    .filter(|&lasso| !without.is_met_in_loop(lasso))
                    .collect();
                self.evidence(
                    &saved,
                    truth.count() - without.count(),
                    steps - without.count(),
                )
            };
            doubt = doubt.max(self.price(goal.size().saturating_sub(shorter.size())) - evidence);
        }
        doubt.max(0.0)
    }

    /// The evidence that it takes to single out a literal and `further` ones.
    pub fn price(&self, further: usize) -> f64 {
        // Each further literal also brings a choice between `&` and `|`.
        price(2 * self.signals, 4 * self.signals, further)
    }

    /// The evidence in the loops of all these lassos meeting a goal that `meeting` of so many
    /// `steps` do.
    fn evidence(&self, lassos: &[usize], meeting: usize, steps: usize) -> f64 {
        let missing = 1.0 - meeting as f64 / steps as f64;
        let mut lengths: Vec<usize> = lassos
            .iter()
            .map(|&lasso| self.lassos.traces()[lasso].loop_steps().len())
            .collect();
        lengths.sort_unstable();
        let evidence = |equal: &[usize]| {
            -(equal.len() as f64) * libm::log2(1.0 - libm::pow(missing, equal[0] as f64))
        };
        lengths
            .chunk_by(|one, other| one == other)
            .map(evidence)
            .sum()
    }
}
