//! The test for a justice goal.
//!
//! If a share q of all steps meet the goal, and a loop were made of steps like any others, a loop
//! of n steps would miss it with the probability (1 - q)^n. The evidence is that none does. Real
//! steps resemble their neighbours, which makes a miss likelier than that, so the test errs towards
//! doubt.
//!
//! As with a clause, each part of the goal has to earn its place too, given the goal without it.

use super::history::Response;
use super::statistics::{fisher, price};
use crate::logic::{Formula, Literal};
use crate::trace::{Timeline, Trace, distinct};
use std::collections::HashMap;

/// Tests goals on the loops of some traces.
pub(in crate::search) struct GoalTest<'a> {
    signals: usize,
    /// Finite runs show nothing of justice.
    pub lassos: Timeline<'a>,
    responses: HashMap<Literal, Response>,
}

impl<'a> GoalTest<'a> {
    pub(super) fn new(
        signals: usize,
        traces: &[&'a Trace],
        responses: HashMap<Literal, Response>,
    ) -> Self {
        let lassos = distinct(traces).filter(|trace| !trace.loop_steps().is_empty());
        GoalTest {
            signals,
            lassos: Timeline::new(signals, lassos.collect()),
            responses,
        }
    }

    /// The bits of evidence that `goal` lacks. Loops that miss it are passed over.
    pub fn doubt(&self, goal: &Formula) -> f64 {
        if let Formula::Lit(literal) = goal
            && let Some(response) = self.responses.get(literal)
        {
            return self.response_doubt(response).max(0.0);
        }
        let truth = self.lassos.truth(goal);
        let meeting_lassos: Vec<usize> = (0..self.lassos.traces().len())
            .filter(|&lasso| truth.is_met_in_loop(lasso))
            .collect();
        let steps = self.lassos.steps();
        let whole_evidence = self.evidence(&meeting_lassos, truth.count(), steps);
        let mut doubt = self.price(goal.size().saturating_sub(1)) - whole_evidence;

        // Each `shorter` is the goal without one of its parts.
        for shorter in (0..).map_while(|part| goal.without_part(part)) {
            let without = self.lassos.truth(&shorter);
            let part_evidence = if without.count() >= truth.count() {
                // The part narrows the goal: how much harder that makes it to meet.
                whole_evidence - self.evidence(&meeting_lassos, without.count(), steps)
            } else {
                // The part widens the goal: how lucky the loops are that only it saves.
                let saved: Vec<usize> = meeting_lassos
                    .iter()
                    .copied()
                    .filter(|&lasso| !without.is_met_in_loop(lasso))
                    .collect();
                let steps_gained = truth.count() - without.count();
                self.evidence(&saved, steps_gained, steps - without.count())
            };
            let part_price = self.price(goal.size().saturating_sub(shorter.size()));
            doubt = doubt.max(part_price - part_evidence);
        }
        doubt.max(0.0)
    }

    /// For a response to a trigger, luck is that the trigger comes as often after the last response
    /// of a run as at other steps without one. For a response at all, it is that a run is made of
    /// steps like any others.
    fn response_doubt(&self, pattern: &Response) -> f64 {
        let (Response::ToTrigger { response, .. } | Response::AtAll { response }) = pattern;
        let answered = self.lassos.truth(response);
        let silent_steps = self.lassos.steps() - answered.count();
        let runs = self.lassos.traces().iter();
        let Response::ToTrigger { trigger, .. } = pattern else {
            let step_misses = silent_steps as f64 / self.lassos.steps() as f64;
            let evidence: f64 = runs
                .map(|run| loop_evidence(run.steps(), step_misses))
                .sum();
            return self.price(0) - evidence;
        };
        let waiting = self
            .lassos
            .truth(&Formula::and([trigger.clone(), !response.clone()]));
        let mut after_last_response = 0;
        for (lasso, run) in runs
            .enumerate()
            .filter(|&(lasso, _)| !answered.is_met_in_loop(lasso))
        {
            let tail =
                run.steps() - answered.of(lasso, 0..run.steps()).trailing_zeros()..run.steps();
            after_last_response += waiting.of(lasso, tail).count_zeros();
        }
        let evidence = fisher(
            silent_steps as u64,
            waiting.count() as u64,
            after_last_response as u64,
        );
        self.price(trigger.size()) - evidence
    }

    /// Whether a literal can earn its place in a disjunction by saving so many `loops`. It does best
    /// if it holds at just one step of each, and nowhere else.
    pub fn may_support_saving(&self, loops: usize) -> bool {
        let least_share = loops as f64 / self.lassos.steps() as f64;
        -(loops as f64) * libm::log2(least_share) >= self.price(1)
    }

    /// The evidence that it takes to single out a literal and `further` ones.
    pub fn price(&self, further: usize) -> f64 {
        let literals = 2 * self.signals;
        // Each further literal also brings a choice between `&` and `|`.
        price(literals, 2 * literals, further)
    }

    /// The evidence in the loops of all these `lassos` meeting a goal that holds at `meeting_steps`
    /// out of `steps`.
    fn evidence(&self, lassos: &[usize], meeting_steps: usize, steps: usize) -> f64 {
        let step_misses = 1.0 - meeting_steps as f64 / steps as f64;
        let mut lengths: Vec<usize> = lassos
            .iter()
            .map(|&lasso| self.lassos.traces()[lasso].loop_steps().len())
            .collect();
        // Loops of one length give the same evidence, so it is worked out once for them all.
        lengths.sort_unstable();
        lengths
            .chunk_by(|one, other| one == other)
            .map(|equal| equal.len() as f64 * loop_evidence(equal[0], step_misses))
            .sum()
    }
}

/// The evidence in one loop of this `length` meeting a goal that a step misses with the probability
/// `step_misses`.
fn loop_evidence(length: usize, step_misses: f64) -> f64 {
    let loop_misses = libm::pow(step_misses, length as f64);
    -libm::log2(1.0 - loop_misses)
}
