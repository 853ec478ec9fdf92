//! The greedy repair: completes a partial cover, one conjunct at a time.
//!
//! Each step picks a misclassified trace at random, the *seed*, and adds the candidate that covers
//! it and the most others for its cost. A guarantee may fail on positives that can be excused, at a
//! penalty, and later steps then add the assumptions for those. The weights here are heuristic:
//! they decide how small the result is, never whether it fits the sample.

use super::beam::Query;
use super::pool::{BASE_COST, Candidate, CandidateId};
use super::state::{Cover, CoverSearch};
use crate::budget::{Budget, Stop};
use crate::logic::Side;
use crate::trace::{TraceId, TraceSet};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

/// A [penalty](RepairParams::penalty) so high that it is paid only if there is no other way.
pub(super) const FORBIDDING_PENALTY: f32 = 300.0;
/// The penalty for each positive has doubled when a guarantee fails on this many. A few may be
/// outliers that are easy to excuse. Many are not.
const PENALTY_DOUBLES_AT: f32 = 8.0;
/// What an assumption gains for each positive that it excuses, needed or not, where a target gains
/// 1. It leaves later guarantees more freedom.
const GAIN_PER_EXCUSED: f32 = 0.1;
/// Each beam search draws one of these widths. A narrow beam is quick, and a wide one finds more.
const BEAM_WIDTHS: [usize; 3] = [4, 12, 32];
/// A guarantee is worth knowing if it fails on no more than one in so many of the positives that
/// are not excused.
const POSITIVES_PER_OUTLIER: usize = 50;
/// If some errors may stay, the chance that a step turns to the positives while negatives are left.
/// It is even, so that the errors may end up in either class.
const POSITIVES_FIRST_CHANCE: f64 = 0.5;
/// Pruning hardly ever wins back more than this many conjuncts, and [`PRUNABLE_LITERALS`] literals
/// besides. A repair that is further above its limit is given up.
const PRUNABLE_CONJUNCTS: f32 = 2.0;
const PRUNABLE_LITERALS: f32 = 2.0;
/// A step counts as reading one word for so many candidates in the pool, as it rates only those
/// that cover its seed.
const CANDIDATES_PER_WORD: usize = 8;
/// It also reads a set of traces for each conjunct in the cover, and so many words more.
const WORDS_PER_CONJUNCT: usize = 4;
/// The words that a step reads in one tick.
const WORDS_PER_TICK: u64 = 2;

/// How one repair chooses.
pub(super) struct RepairParams {
    /// What it costs, in literals, that a guarantee fails on one more positive.
    pub penalty: f32,
    /// The chance of running a beam search even though the pool has a candidate.
    pub exploration: f64,
    /// Each score is raised at random by up to this share.
    pub noise: f32,
    /// A candidate that may not be chosen.
    pub tabu: Option<CandidateId>,
    /// The most that the result may cost.
    pub max_cost: f32,
    /// The most traces that may be *lost*: negatives that an assumption excuses, and positives that
    /// break a guarantee and cannot be excused. No later step can undo such an error.
    pub max_lost: usize,
    /// The repair stops when no more than this many traces are misclassified.
    pub errors_left: usize,
}

impl RepairParams {
    /// A repair that runs a beam search at each step, has no noise, and leaves no error that it can
    /// avoid.
    pub fn thorough(penalty: f32, max_cost: f32) -> Self {
        RepairParams {
            penalty,
            exploration: 1.0,
            noise: 0.0,
            tabu: None,
            max_cost,
            max_lost: 0,
            errors_left: 0,
        }
    }
}

/// What one step of a repair looks for: a conjunct of this side that fails on `seed`.
struct Gap {
    side: Side,
    seed: TraceId,
    /// All that is still to be covered on this side.
    targets: TraceSet,
    /// What the conjunct should hold on. A guarantee pays the penalty for each that it fails on.
    kept: TraceSet,
    /// What it has to hold on, but for `may_lose` traces.
    must_hold: TraceSet,
    may_lose: usize,
}

impl CoverSearch<'_, '_> {
    /// Completes `cover`, with no conjunct to spare. False if the exclusions or the limit on the
    /// cost do not let it.
    pub(super) fn repair(
        &mut self,
        cover: &mut Cover,
        params: &RepairParams,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let dearest = self
            .candidates(cover)
            .map(|candidate| candidate.cost)
            .fold(0.0, f32::max);
        let hopeless_cost = params.max_cost + PRUNABLE_CONJUNCTS * dearest + PRUNABLE_LITERALS;
        while let Some(gap) = self.next_gap(cover, params) {
            let words = self.pool.count() / CANDIDATES_PER_WORD
                + cover.len() * (WORDS_PER_CONJUNCT + gap.kept.words().len());
            budget.spend(words as u64 / WORDS_PER_TICK)?;
            let Some(id) = self.fill(&gap, cover, params, budget)? else {
                break;
            };
            cover.push(id);
            if self.cost(cover) > hopeless_cost {
                return Ok(false);
            }
        }
        if self.errors(cover) > self.problem.tolerate {
            return Ok(false);
        }
        self.prune(cover);
        Ok(self.cost(cover) <= params.max_cost)
    }

    /// What `cover` lacks next. None if it is complete, or if no error that is left can be undone.
    fn next_gap(&mut self, cover: &Cover, params: &RepairParams) -> Option<Gap> {
        if self.errors(cover) <= params.errors_left {
            return None;
        }
        let negatives = self.separable.must_hold(Side::Env);
        let unexcusable = self.separable.must_hold(Side::Sys);
        let excused = self.failures(cover, Side::Env);
        let broken = self.failures(cover, Side::Sys);
        let unexcused = &(&self.positives - &excused) - &self.separable.given_up;
        let to_reject = &(negatives - &broken) - &excused;
        let to_excuse = &(&unexcused & &broken) - unexcusable;
        let lost = excused.intersection_count(negatives) + broken.intersection_count(unexcusable);
        let may_lose = params.max_lost.saturating_sub(lost);

        // The negatives come first, so that the assumptions are chosen knowing all the positives
        // that need one.
        let positives_first = if params.errors_left > 0 {
            POSITIVES_FIRST_CHANCE
        } else {
            0.0
        };
        let needs_assumption = to_reject.is_empty()
            || (self.rng.random_bool(positives_first) && !to_excuse.is_empty());
        if needs_assumption {
            let seed = to_excuse.iter().choose(&mut self.rng)?;
            Some(Gap {
                side: Side::Env,
                seed,
                targets: to_excuse,
                kept: negatives - &excused,
                must_hold: negatives - &excused,
                may_lose,
            })
        } else {
            let seed = to_reject.iter().choose(&mut self.rng)?;
            Some(Gap {
                side: Side::Sys,
                seed,
                targets: to_reject,
                kept: &unexcused - &broken,
                must_hold: unexcusable - &broken,
                may_lose,
            })
        }
    }

    /// A conjunct for the gap, from the quickest source that has one.
    fn fill(
        &mut self,
        gap: &Gap,
        cover: &Cover,
        params: &RepairParams,
        budget: &Budget,
    ) -> Result<Option<CandidateId>, Stop> {
        // The pool as it is.
        let known = self.best_for(gap, cover, params);
        if known.is_some() && !self.rng.random_bool(params.exploration) {
            return Ok(known);
        }

        // Beam search for conjuncts that hold on all that they should, but for outliers.
        let width = *BEAM_WIDTHS
            .choose(&mut self.rng)
            .expect("the list is not empty");
        let outliers = match gap.side {
            Side::Env => 0,
            Side::Sys => gap.kept.count() / POSITIVES_PER_OUTLIER,
        };
        let query = Query {
            side: gap.side,
            kept: &gap.kept,
            seeds: &gap.targets.emptied().with_member(gap.seed),
            targets: &self.beam_targets(gap),
            slack: gap.may_lose + outliers,
            width,
        };
        self.grow(&query, budget)?;
        if let Some(id) = self.best_for(gap, cover, params) {
            return Ok(Some(id));
        }

        // Beam search for guarantees that hold only on the positives that cannot be excused.
        let must_hold = self.separable.must_hold(gap.side);
        if gap.side == Side::Sys {
            self.grow(
                &Query {
                    kept: must_hold,
                    slack: 0,
                    ..query
                },
                budget,
            )?;
        }

        // The long conjunct from the proof of separability, cut down.
        if self.best_for(gap, cover, params).is_none() {
            let Some(long) = self.separable.failing_on(gap.side, gap.seed, &mut self.rng) else {
                return Ok(None);
            };
            self.pool
                .add_shortened(long, must_hold, gap.seed, &self.exclusions.anchors, budget)?;
        }
        Ok(self.best_for(gap, cover, params))
    }

    /// The traces that a beam search tries to cover, in one of three ways that are equally likely.
    fn beam_targets(&mut self, gap: &Gap) -> TraceSet {
        match self.rng.random_range(0..3) {
            // The whole class: a conjunct that covers more than it has to is more likely real.
            0 => match gap.side {
                Side::Env => self.positives.clone(),
                Side::Sys => self.negatives.clone(),
            },
            // The seed alone: the shortest conjunct for it is more likely real too.
            1 => gap.targets.emptied().with_member(gap.seed),
            // What is still to be covered.
            _ => gap.targets.clone(),
        }
    }

    /// The candidate that covers the seed, may join `cover`, and has the best score after noise.
    fn best_for(&mut self, gap: &Gap, cover: &Cover, params: &RepairParams) -> Option<CandidateId> {
        let mut best = None;
        let mut best_score = 0.0;
        for id in self.pool.failing(gap.side, gap.seed) {
            let candidate = &self.pool[id];
            let noise = 1.0 + params.noise * self.rng.random::<f32>();
            let score = self.score(candidate, gap, params.penalty) * noise;
            if score > best_score
                && candidate.failures.intersection_count(&gap.must_hold) <= gap.may_lose
                && params.tabu != Some(id)
                && self.exclusions.admit(id, cover, &self.pool)
            {
                best = Some(id);
                best_score = score;
            }
        }
        best
    }

    /// The targets that `candidate` covers for each literal of its cost and its penalty.
    fn score(&self, candidate: &Candidate, gap: &Gap, penalty: f32) -> f32 {
        let mut gain = candidate.failures.intersection_count(&gap.targets) as f32;
        if gap.side == Side::Env {
            gain +=
                GAIN_PER_EXCUSED * candidate.failures.intersection_count(&self.positives) as f32;
        }
        let broken = candidate.failures.intersection_count(&gap.kept) as f32;
        let penalty = penalty * broken * (1.0 + broken / PENALTY_DOUBLES_AT);
        gain / (BASE_COST + candidate.cost + penalty)
    }
}
