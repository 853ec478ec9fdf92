//! Large-neighbourhood search: each round destroys a part of the current cover and repairs it.
//!
//! The result is accepted as in simulated annealing, at a constant temperature. A round that fails
//! or is stopped changes nothing, so the current cover always fits the sample. The chances and
//! sizes here are heuristic: they trade the variety of the rounds against their speed.

use super::pool::{BASE_COST, CandidateId};
use super::repair::{FORBIDDING_PENALTY, RepairParams};
use super::state::{Cover, CoverSearch};
use crate::budget::{Budget, Stop};
use crate::logic::Side;
use crate::search::Progress;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

/// A search ends after so many rounds without a better cover, and [`PATIENCE_PER_CONJUNCT`] more
/// for each conjunct, as a larger cover has more parts to try.
const PATIENCE: usize = 100;
const PATIENCE_PER_CONJUNCT: usize = 50;
/// The annealing temperature, in literals. A cover that costs `d` more than the current one is
/// accepted with probability `exp(-d / TEMPERATURE)`: about one time in four for one literal.
const TEMPERATURE: f64 = 0.7;
/// The least value of the uniform draw for acceptance. It keeps the logarithm finite.
const LEAST_DRAW: f64 = 1e-9;
/// A gain in cost has to be more than this, so as not to be the rounding of a sum.
const LEAST_GAIN: f32 = 1e-3;
/// Each round draws its [penalty](RepairParams::penalty) from these. They range from free to
/// forbidding, so that both trades between the sides are tried.
const PENALTIES: [f32; 5] = [0.0, 1.0, 3.0, 10.0, FORBIDDING_PENALTY];
/// The share of the rounds that explore. The others run a beam search only where the pool has no
/// candidate, which is much quicker.
const EXPLORING_ROUNDS: f64 = 0.25;
/// The [exploration](RepairParams::exploration) of those rounds.
const EXPLORATION: f64 = 0.7;
/// The [noise](RepairParams::noise) of every round. Without it, a repair would tend to put back
/// just what was taken out.
const NOISE: f32 = 0.3;
/// The most conjuncts that are drawn to go with the one that a round takes out.
const MOST_COMPANIONS: usize = 3;

/// The number of rounds without a better cover after which a search ends.
pub(super) fn patience(cover: &Cover) -> usize {
    PATIENCE + PATIENCE_PER_CONJUNCT * cover.len()
}

impl CoverSearch<'_, '_> {
    /// Makes `smallest` cheaper, round by round: it may gain literals if it loses more in charge.
    /// It stays a cover if the budget runs out.
    pub(super) fn shrink(&mut self, smallest: &mut Cover, budget: &Budget) -> Result<(), Stop> {
        let mut current = smallest.clone();
        let mut idle_rounds = 0;
        while idle_rounds < patience(smallest) {
            let literals = self.literals(smallest);
            (self.progress)(Progress::Covering { literals });
            self.round(&mut current, budget)?;
            idle_rounds += 1;
            if self.objective(&current) < self.objective(smallest) - LEAST_GAIN {
                smallest.clone_from(&current);
                idle_rounds = 0;
            }
        }
        Ok(())
    }

    /// The cost, with the errors as a tie-break: all that are tolerated weigh less than a literal.
    fn objective(&self, cover: &Cover) -> f32 {
        self.cost(cover) + self.errors(cover) as f32 / (self.problem.tolerate + 1) as f32
    }

    /// Takes some conjuncts out of `current` and repairs it. The result replaces it if it is
    /// accepted.
    pub(super) fn round(&mut self, current: &mut Cover, budget: &Budget) -> Result<(), Stop> {
        let mut trial = current.clone();
        while let Some(offender) = self.exclusions.offender(&trial, &self.pool, &mut self.rng) {
            trial.retain(|&id| id != offender);
        }
        let accepted_loss = self.draw_accepted_loss();
        let params = if trial.len() < current.len() {
            // The current cover is excluded, so any that is not will do.
            self.draw_params(f32::INFINITY, None)
        } else {
            let tabu = self.destroy(&mut trial);
            self.draw_params(self.cost(current) + accepted_loss, tabu)
        };
        if self.repair(&mut trial, &params, budget)? {
            *current = trial;
        }
        Ok(())
    }

    /// By how much the result of a round may cost more than the current cover. This is the test of
    /// simulated annealing, drawn in advance so that a repair can give up early.
    fn draw_accepted_loss(&mut self) -> f32 {
        let uniform: f64 = self.rng.random_range(LEAST_DRAW..1.0);
        (-TEMPERATURE * libm::log(uniform)) as f32
    }

    fn draw_params(&mut self, max_cost: f32, tabu: Option<CandidateId>) -> RepairParams {
        let penalty = *PENALTIES
            .choose(&mut self.rng)
            .expect("the list is not empty");
        let explores = self.rng.random_bool(EXPLORING_ROUNDS);
        let max_lost = self.draw_tolerance();
        let errors_left = self.draw_tolerance();
        RepairParams {
            penalty,
            exploration: if explores { EXPLORATION } else { 0.0 },
            noise: NOISE,
            tabu,
            max_cost,
            max_lost,
            errors_left,
        }
    }

    /// All the errors that are tolerated or none, by the toss of a coin.
    fn draw_tolerance(&mut self) -> usize {
        if self.rng.random() {
            self.problem.tolerate
        } else {
            0
        }
    }

    /// Takes a conjunct out of `cover`, the *victim*, and some companions with it. Half of the time
    /// it returns the victim, which is then tabu for the repair.
    fn destroy(&mut self, cover: &mut Cover) -> Option<CandidateId> {
        // The dearer a conjunct, the more there is to gain by replacing it.
        let weight = |&id: &CandidateId| {
            let cost = BASE_COST + self.pool[id].cost;
            cost * cost
        };
        let victim = *cover.choose_weighted(&mut self.rng, weight).ok()?;
        let companions = self.draw_companions(victim, cover);
        cover.retain(|id| *id != victim && !companions.contains(id));
        let is_tabu: bool = self.rng.random();
        is_tabu.then_some(victim)
    }

    /// Conjuncts to take out with `victim`, in one of three ways that are equally likely.
    fn draw_companions(&mut self, victim: CandidateId, cover: &Cover) -> Vec<CandidateId> {
        let victim = &self.pool[victim];
        // Those that fail where the victim does: its rivals, and the guarantees that it excuses.
        let related = cover
            .iter()
            .copied()
            .filter(|&other| self.pool[other].failures.intersects(&victim.failures));
        let count = self.rng.random_range(0..MOST_COMPANIONS + 1);
        match self.rng.random_range(0..3) {
            // Any few.
            0 => cover.iter().copied().sample(&mut self.rng, count),
            // An assumption goes for good only with all the guarantees that need it.
            1 if victim.side() == Side::Env => related.collect(),
            // A few of the related ones.
            _ => related.sample(&mut self.rng, count),
        }
    }
}
