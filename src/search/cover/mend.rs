//! Completes a partial cover greedily, and prunes it.

use super::grow::Wish;
use super::pool::Member;
use super::{Chosen, Cover};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Kind, Literal, Side};
use crate::search::rules::Learner;
use crate::trace::{TraceId, TraceSet};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

/// The widths of the beam: for one trace, and for all that are left.
const WIDTHS: ([usize; 3], usize) = ([4, 12, 32], 100);
/// An assumption is taken on trust if it excuses this many more positives for each of its literals.
const AMPLE: f32 = 2.0;

/// A guarantee is worth knowing if it fails on no more than one in so many of the positives that
/// are not excused.
const OUTLIERS: usize = 50;

/// How one mending chooses.
pub(super) struct Mood {
    /// What it costs, in literals, that a guarantee fails on one more positive.
    pub price: f32,
    /// The chance of growing new candidates even though the pool has some.
    pub curiosity: f64,
    /// How far scores are blurred.
    pub noise: f32,
    /// Candidates that may not be chosen.
    pub barred: Vec<Member>,
    /// The most that the result may cost.
    pub limit: f32,
    /// How many traces the conjuncts may spoil beyond repair.
    pub slack: usize,
    /// The mending stops at this many errors. Those that are given up from the start do not count.
    pub errors: usize,
}

/// One step of a mending: a conjunct of this side has to fail on `seed`.
struct Gap {
    side: Side,
    seed: TraceId,
    /// All that is still to be covered on this side.
    targets: TraceSet,
    /// What the conjunct should hold on.
    kept: TraceSet,
    /// What it has to hold on, but for `spare` traces.
    must: TraceSet,
    spare: usize,
}

impl Cover<'_, '_> {
    pub(super) fn failures(&self, chosen: &Chosen, side: Side) -> TraceSet {
        let own = chosen
            .iter()
            .map(|&member| &self.pool[member])
            .filter(|candidate| candidate.conjunct.side == side);
        own.fold(self.problem.packed.given(side).clone(), |all, candidate| {
            all.into_union(&candidate.failures)
        })
    }

    /// Fills the pool with the best-supported conjuncts of one side, given the assumptions among
    /// `chosen`: those of the rule miner, and all short ones.
    pub(super) fn survey(
        &mut self,
        side: Side,
        chosen: &Chosen,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let held =
            &(&self.positives - &self.failures(chosen, Side::Env)) - &self.separable.given_up;
        let negatives = self.separable.must_hold(Side::Env);
        let (kept, targets) = if side == Side::Env {
            (negatives, &held)
        } else {
            (&held, negatives)
        };
        let witnesses = self.best.judge.evidence.witnesses(kept);
        let Problem {
            sample,
            contract,
            ref workers,
            ..
        } = *self.problem;
        let learner = Learner {
            signals: sample.signals(),
            contract,
            witnesses: &witnesses,
            workers,
        };
        let rules = learner
            .learn(
                &[side],
                &budget.clone().with_work(self.rule_work),
                self.progress,
            )
            .conjuncts();
        self.pool.witnesses[side as usize] = witnesses;
        self.pool.add_all(
            side,
            rules
                .into_iter()
                .map(|rule| (rule.kind, rule.formula))
                .collect(),
            budget,
        )?;
        self.pool.survey(
            side,
            &Wish {
                kept,
                seeds: targets,
                targets,
                slack: 0,
                anchor: &|_, _| true,
                width: 0,
            },
            budget,
        )
    }

    /// Assumptions that each excuse many positives.
    pub(super) fn ample_excuses(&mut self, budget: &Budget) -> Result<Chosen, Stop> {
        let mut chosen = Chosen::new();
        loop {
            let (left, before) = (
                &self.positives - &self.failures(&chosen, Side::Env),
                chosen.len(),
            );
            let negatives = self.separable.must_hold(Side::Env);
            self.grow(Side::Env, [negatives, &left, &left], (WIDTHS.1, 0), budget)?;
            let mut left = left;
            loop {
                let rate = |member: Member| {
                    self.pool[member].failures.intersection_count(&left) as f32
                        / self.pool[member].cost.max(1.0)
                };
                let usable = self
                    .pool
                    .of(Side::Env)
                    .filter(|&member| !self.pool[member].failures.intersects(negatives));
                let usable = usable.filter(|&member| self.rules.admit(member, &chosen, &self.pool));
                let rated = usable
                    .map(|member| (rate(member), member))
                    .filter(|&(rate, _)| rate >= AMPLE);
                let Some((_, member)) = rated.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                    break;
                };
                budget.spend((self.pool.count() * (4 + left.words().len()) / 8) as u64)?;
                left = &left - &self.pool[member].failures;
                chosen.push(member);
            }
            if chosen.len() == before {
                return Ok(chosen);
            }
        }
    }

    /// Makes `chosen` a cover with no conjunct to spare. False if the rules or the limit do not let
    /// it.
    pub(super) fn mend(
        &mut self,
        chosen: &mut Chosen,
        mood: &Mood,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        // Pruning may win back a few literals, but hardly more than two conjuncts' worth.
        let longest = chosen
            .iter()
            .map(|&member| self.pool[member].cost)
            .fold(0.0, f32::max);
        while let Some(gap) = self.gap(chosen, mood) {
            budget.spend(
                (self.pool.count() / 8 + chosen.len() * (4 + gap.kept.words().len())) as u64 / 2,
            )?;
            let Some(member) = self.fill(&gap, chosen, mood, budget)? else {
                break;
            };
            chosen.push(member);
            if self.cost(chosen) > mood.limit + 2.0 * longest + 2.0 {
                return Ok(false);
            }
        }
        let fits = self.errors(chosen) <= self.problem.tolerate;
        if fits {
            self.prune(chosen);
        }
        Ok(fits && self.cost(chosen) <= mood.limit)
    }

    /// The negatives come first, so that the excuses are chosen knowing all the positives that need
    /// one.
    fn gap(&mut self, chosen: &Chosen, mood: &Mood) -> Option<Gap> {
        let [excused, broken] = Side::ALL.map(|side| self.failures(chosen, side));
        let [negatives, bound] = Side::ALL.map(|side| self.separable.must_hold(side));
        let held = &(&self.positives - &excused) - &self.separable.given_up;
        let (accepted, unexcused) = (
            &(negatives - &broken) - &excused,
            &(&held & &broken) - bound,
        );
        let spoilt = excused.intersection_count(negatives) + broken.intersection_count(bound);
        if self.errors(chosen) <= mood.errors {
            return None;
        }
        let (side, targets, kept, must) = match accepted.is_empty()
            || self
                .rng
                .random_bool(if mood.errors > 0 { 0.5 } else { 0.0 })
                && !unexcused.is_empty()
        {
            false => (Side::Sys, accepted, &held - &broken, bound - &broken),
            true => (
                Side::Env,
                unexcused,
                negatives - &excused,
                negatives - &excused,
            ),
        };
        Some(Gap {
            side,
            seed: targets.iter().choose(&mut self.rng)?,
            targets,
            kept,
            must,
            spare: mood.slack.saturating_sub(spoilt),
        })
    }

    /// A conjunct for the gap: from the pool, or newly grown, or pared down from the strongest one
    /// there is.
    fn fill(
        &mut self,
        gap: &Gap,
        chosen: &Chosen,
        mood: &Mood,
        budget: &Budget,
    ) -> Result<Option<Member>, Stop> {
        let known = self.best_for(gap, chosen, mood);
        if known.is_some() && !self.rng.random_bool(mood.curiosity) {
            return Ok(known);
        }
        let (seed, width) = (
            gap.targets.emptied().with_member(gap.seed),
            *WIDTHS.0.choose(&mut self.rng).unwrap_or(&1),
        );
        // A conjunct that covers more than it has to is more likely a real rule, and so is the
        // shortest for the seed.
        let targets = match (self.rng.random_range(0..3), gap.side) {
            (0, Side::Env) => self.positives.clone(),
            (0, Side::Sys) => self.negatives.clone(),
            (1, _) => seed.clone(),
            _ => gap.targets.clone(),
        };
        let outliers = if gap.side == Side::Sys {
            gap.kept.count() / OUTLIERS
        } else {
            0
        };
        self.grow(
            gap.side,
            [&gap.kept, &seed, &targets],
            (width, gap.spare + outliers),
            budget,
        )?;
        if let Some(member) = self.best_for(gap, chosen, mood) {
            return Ok(Some(member));
        }
        let must = self.separable.must_hold(gap.side);
        if gap.side == Side::Sys {
            self.grow(gap.side, [must, &seed, &targets], (width, 0), budget)?;
        }
        if self.best_for(gap, chosen, mood).is_none() {
            let Some(strongest) = self.separable.failing_on(gap.side, gap.seed, &mut self.rng)
            else {
                return Ok(None);
            };
            let anchor = |literal: Literal| self.rules.anchors(gap.side, strongest.kind, literal);
            self.pool
                .add_pared(strongest.clone(), (must, gap.seed), &anchor, budget)?;
        }
        Ok(self.best_for(gap, chosen, mood))
    }

    fn grow(
        &mut self,
        side: Side,
        [kept, seeds, targets]: [&TraceSet; 3],
        (width, slack): (usize, usize),
        budget: &Budget,
    ) -> Result<(), Stop> {
        let anchor = |kind: Kind, literal: Literal| self.rules.anchors(side, kind, literal);
        self.pool.grow(
            side,
            &Wish {
                kept,
                seeds,
                targets,
                slack,
                anchor: &anchor,
                width,
            },
            &mut self.rng,
            budget,
        )
    }

    /// The candidate that covers the seed, and the most targets for its price.
    fn best_for(&mut self, gap: &Gap, chosen: &Chosen, mood: &Mood) -> Option<Member> {
        let mut best = (0.0, None);
        for (member, candidate) in self.pool.failing(gap.side, gap.seed) {
            let mut gain = candidate.failures.intersection_count(&gap.targets) as f32;
            if gap.side == Side::Env {
                gain += 0.1 * candidate.failures.intersection_count(&self.positives) as f32;
            }
            // A few positives may be outliers that are easy to excuse. Many are not.
            let spoilt = candidate.failures.intersection_count(&gap.kept) as f32;
            let cost = 0.1 + candidate.cost + mood.price * spoilt * (1.0 + spoilt / 8.0);
            let score = gain / cost * (1.0 + mood.noise * self.rng.random::<f32>());
            let affordable = || candidate.failures.intersection_count(&gap.must) <= gap.spare;
            if score > best.0
                && affordable()
                && !mood.barred.contains(&member)
                && self.rules.admit(member, chosen, &self.pool)
            {
                best = (score, Some(member));
            }
        }
        best.1
    }

    /// Drops conjuncts that no trace needs, the dearest first.
    fn prune(&mut self, chosen: &mut Chosen) {
        chosen.shuffle(&mut self.rng);
        chosen.sort_by(|&a, &b| self.pool[b].cost.total_cmp(&self.pool[a].cost));
        for side in [Side::Sys, Side::Env] {
            while let Some(position) = self.idle(chosen, side) {
                chosen.remove(position);
            }
        }
    }

    /// The first conjunct of a side without which there are no more errors than are tolerated.
    fn idle(&self, chosen: &Chosen, side: Side) -> Option<usize> {
        let own = || {
            chosen
                .iter()
                .map(|&member| &self.pool[member])
                .enumerate()
                .filter(|(_, c)| c.conjunct.side == side)
        };
        let (mut once, mut twice) = (
            self.problem.packed.given(side).clone(),
            self.positives.emptied(),
        );
        for (_, candidate) in own() {
            twice = twice.into_union(&(&once & &candidate.failures));
            once = once.into_union(&candidate.failures);
        }
        // The traces that one conjunct alone classifies rightly.
        let due = match side {
            Side::Sys => &self.negatives - &self.failures(chosen, Side::Env),
            Side::Env => &self.positives & &self.failures(chosen, Side::Sys),
        };
        let (alone, spare) = (&due - &twice, self.problem.tolerate - self.errors(chosen));
        own()
            .find(|(_, candidate)| candidate.failures.intersection_count(&alone) <= spare)
            .map(|(position, _)| position)
    }
}
