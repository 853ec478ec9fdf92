//! Builds the first cover, from which the local search starts.
//!
//! It starts by excusing generously, as one positive that is wrongly held to the guarantees vetoes
//! many true ones. The guarantees are chosen after that, and assumptions that turn out not to be
//! needed are dropped at the end.

use super::beam::Query;
use super::pool::CandidateId;
use super::repair::{FORBIDDING_PENALTY, RepairParams};
use super::state::{Cover, CoverSearch};
use crate::budget::{Budget, Stop};
use crate::logic::Side;
use crate::search::budgets::Allowance;
use crate::search::rules::Learner;
use crate::trace::TraceSet;

/// The width of the beam that looks for assumptions against all positives at once. It runs only a
/// few times, so it can be wider than those of a repair.
const BROAD_BEAM_WIDTH: usize = 100;
/// An assumption is taken before any guarantee needs it if it excuses this many more positives for
/// each literal of its cost.
const MIN_EXCUSED_PER_LITERAL: f32 = 2.0;
/// The [penalty](RepairParams::penalty) of the first cover: about the cost of a short assumption.
const INITIAL_PENALTY: f32 = 4.0;
/// Rating a candidate counts as reading a set of traces, and so many words more.
const WORDS_PER_RATING: usize = 4;
/// The words that are read in one tick.
const WORDS_PER_TICK: usize = 8;

impl CoverSearch<'_, '_> {
    /// A cover from nothing. None if the exclusions do not allow one.
    pub(super) fn initial_cover(&mut self, budget: &Budget) -> Result<Option<Cover>, Stop> {
        let pool_is_new = self.pool.count() == 0;
        if pool_is_new {
            self.seed_pool(Side::Env, &Cover::new(), budget)?;
        }
        let mut cover = self.broad_assumptions(budget)?;
        if pool_is_new {
            self.seed_pool(Side::Sys, &cover, budget)?;
        }
        let params = RepairParams::thorough(INITIAL_PENALTY, f32::INFINITY);
        let is_repaired = self.repair(&mut cover, &params, budget)?;
        Ok(is_repaired.then_some(cover))
    }

    /// Tries the cover without its unsupported assumptions and the guarantees that need them. A
    /// false guarantee can hide behind many such assumptions, and then no round that takes out a
    /// few conjuncts gets rid of it.
    pub(super) fn drop_unsupported_assumptions(
        &mut self,
        cover: &mut Cover,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut trial = cover.clone();
        trial.retain(|&id| self.pool[id].side() == Side::Sys || self.pool[id].is_supported());
        if trial.len() == cover.len() {
            return Ok(());
        }
        let unexcused = self.unexcused(&trial);
        trial.retain(|&id| !self.pool[id].failures.intersects(&unexcused));
        let params = RepairParams::thorough(FORBIDDING_PENALTY, self.cost(cover));
        if self.repair(&mut trial, &params, budget)? {
            *cover = trial;
        }
        Ok(())
    }

    /// Fills the pool with conjuncts of one side, given the assumptions in `cover`: those of the
    /// rule miner, and all short clauses with promising evidence.
    fn seed_pool(&mut self, side: Side, cover: &Cover, budget: &Budget) -> Result<(), Stop> {
        let positives = &self.unexcused(cover) - &self.separable.given_up;
        let negatives = self.separable.must_hold(Side::Env);
        match side {
            Side::Env => {
                self.add_mined_rules(side, negatives, budget)?;
                self.pool.enumerate(side, negatives, &positives, budget)
            }
            Side::Sys => {
                self.add_mined_rules(side, &positives, budget)?;
                self.pool.enumerate(side, &positives, negatives, budget)
            }
        }
    }

    /// Adds the rules of the `kept` traces to the pool. These are also the traces on which all
    /// further candidates of this side are tested for chance.
    fn add_mined_rules(
        &mut self,
        side: Side,
        kept: &TraceSet,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let witnesses = self.best.judge.evidence.witnesses(kept);
        let learner = Learner {
            vocabulary: self.best.judge.vocabulary,
            contract: self.problem.contract,
            witnesses: &witnesses,
            workers: &self.problem.workers,
        };
        let share = self
            .options
            .share(budget, Allowance::of(self.problem.sample).seeds);
        let rules = learner.learn(&[side], &share, self.progress).conjuncts();
        self.pool.set_witnesses(side, witnesses);
        for rule in rules {
            self.pool.add(side, rule.kind, rule.formula, budget)?;
        }
        Ok(())
    }

    /// Assumptions that each excuse many positives, chosen greedily.
    fn broad_assumptions(&mut self, budget: &Budget) -> Result<Cover, Stop> {
        let mut cover = Cover::new();
        loop {
            let mut left = self.unexcused(&cover);
            let query = Query {
                side: Side::Env,
                kept: self.separable.must_hold(Side::Env),
                seeds: &left,
                targets: &left,
                slack: 0,
                width: BROAD_BEAM_WIDTH,
            };
            self.grow(&query, budget)?;

            let size_before = cover.len();
            while let Some(id) = self.broadest_assumption(&cover, &left) {
                let words = self.pool.count() * (WORDS_PER_RATING + left.words().len());
                budget.spend((words / WORDS_PER_TICK) as u64)?;
                left = &left - &self.pool[id].failures;
                cover.push(id);
            }
            if cover.len() == size_before {
                return Ok(cover);
            }
        }
    }

    /// The assumption that excuses the most of the positives `left` for its cost, if that is enough
    /// and it may join `cover`.
    fn broadest_assumption(&self, cover: &Cover, left: &TraceSet) -> Option<CandidateId> {
        let negatives = self.separable.must_hold(Side::Env);
        let mut best = None;
        let mut best_rate = MIN_EXCUSED_PER_LITERAL;
        for id in self.pool.of(Side::Env) {
            let candidate = &self.pool[id];
            if candidate.failures.intersects(negatives)
                || !self.exclusions.admit(id, cover, &self.pool)
            {
                continue;
            }
            let rate = candidate.failures.intersection_count(left) as f32 / candidate.cost.max(1.0);
            if rate >= best_rate {
                best = Some(id);
                best_rate = rate;
            }
        }
        best
    }
}
