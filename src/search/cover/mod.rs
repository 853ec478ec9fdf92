//! The cover: any number of short conjuncts on both sides, with as few literals in all as local
//! search can find.
//!
//! Guarantees have to reject every negative, and assumptions have to excuse every positive that
//! breaks a guarantee. So the two sides trade: a guarantee may fail on a positive at the price of
//! an excuse, and an assumption may go if the guarantees that needed it are replaced. Each round
//! takes a few conjuncts out and mends the cover greedily.
//!
//! Among millions of clauses many hold by chance, and the smallest cover would be made of those. So
//! a candidate costs its literals, and a [charge](super::chance::charge) for the evidence that it
//! lacks.
//!
//! | module | job |
//! |---|---|
//! | [`survey`], [`grow`] | find candidates, on the bits of [`matrix`], for the [`pool`] |
//! | [`screen`] | estimates which candidates are no accident |
//! | [`mend`] | completes a partial cover |
//! | [`settle`] | goes on from a bad verdict, under [`rules`] that exclude whole families of covers |
//! | [`merge`] | finishes the answer |

mod grow;
mod matrix;
mod mend;
mod merge;
mod pool;
mod rules;
mod screen;
mod settle;
mod survey;

use super::{Options, Progress};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Side};
use crate::search::ranking::best_answers::BestAnswers;
use crate::search::ranking::judge::Judged;
use crate::search::separable::Separable;
use crate::trace::{Class, TraceSet};
use mend::Mood;
use pool::{Member, Pool};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};
use rules::Rules;

/// The work for making the first cover smaller, and then for making it realizable.
const WORK: [u64; 2] = [60_000_000, 40_000_000];
/// The work of the rule miner on each side: enough for a protocol of 40 signals, and a bound on
/// samples of thousands.
const RULE_WORK: u64 = 100_000_000;
/// A search ends after so many rounds without a better cover, and so many more for each conjunct.
const PATIENCE: (usize, usize) = (100, 50);
/// A cover that is worse by this many literals is gone on with in one round of e.
const TEMPERATURE: f64 = 0.7;

/// What a round may charge, in literals, for a guarantee that fails on one more positive. They
/// range from free to forbidding, so that both trades between the sides are tried.
const SPOILING_PRICES: [f32; 5] = [0.0, 1.0, 3.0, 10.0, 300.0];

/// The conjuncts of a cover.
type Chosen = Vec<Member>;

struct Cover<'a, 's> {
    problem: &'s Problem<'s>,
    separable: &'a Separable<'a>,
    best: &'a mut BestAnswers<'s>,
    progress: &'a mut dyn FnMut(Progress),
    positives: TraceSet,
    negatives: TraceSet,
    pool: Pool<'s>,
    rules: Rules,
    rng: Xoshiro256PlusPlus,
    /// The work that the rule miner gets for the candidates of one side.
    rule_work: u64,
}

/// Offers the best covers that it finds to the shelf. Fails with what cut the search short, unless
/// that is its own work budget. The first cover is exempt from that, so only the caller's limits
/// can leave a separable sample without one.
pub(super) fn cover<'s>(
    problem: &'s Problem<'s>,
    separable: &Separable,
    options: &Options,
    best: &mut BestAnswers<'s>,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<(), Stop> {
    let [positives, negatives] =
        [Class::Positive, Class::Negative].map(|class| problem.sample.set_of(class));
    let evidence = &best.judge.evidence;
    let pool = Pool::new(
        problem,
        [&negatives, &evidence.exercising([])].map(|traces| evidence.witnesses(traces)),
        budget,
    )?;
    let rng = Xoshiro256PlusPlus::seed_from_u64(options.seed);
    let rules = Rules::new(problem.sample.signals());
    let mut cover = Cover {
        problem,
        separable,
        best,
        progress,
        positives,
        negatives,
        pool,
        rules,
        rng,
        rule_work: options.scaled(RULE_WORK),
    };
    let mut smallest = cover
        .first(budget)?
        .expect("with no rules, a separable sample has a cover");
    let mut ended = cover.drop_lame_excuses(
        &mut smallest,
        &budget.clone().with_work(options.scaled(WORK[0])),
    );
    if matches!(ended, Ok(()) | Err(Stop::Work)) {
        ended = cover.shrink(
            &mut smallest,
            &budget.clone().with_work(options.scaled(WORK[0])),
        );
    }
    cover.offer(
        cover.best.judge.finish(cover.conjuncts(&smallest), budget),
        budget,
    );
    if !cover.best.is_settled() {
        ended = cover.settle(
            &smallest,
            budget,
            &budget.clone().with_work(options.scaled(WORK[1])),
        );
    }
    if ended == Err(Stop::Work) {
        budget.affords(0)
    } else {
        ended
    }
}

impl Cover<'_, '_> {
    fn literals(&self, chosen: &Chosen) -> usize {
        chosen.iter().map(|&member| self.pool[member].size).sum()
    }

    fn cost(&self, chosen: &Chosen) -> f32 {
        chosen.iter().map(|&member| self.pool[member].cost).sum()
    }

    fn errors(&self, chosen: &Chosen) -> usize {
        let failures = chosen
            .iter()
            .map(|&member| (self.pool[member].conjunct.side, &self.pool[member].failures));
        self.problem.packed.misses_of(failures).count()
    }

    fn offer(&mut self, judged: Judged, budget: &Budget) -> bool {
        self.best.offer(
            Judged {
                conjuncts: merge::merge(judged.conjuncts),
                ..judged
            },
            budget,
        )
    }

    fn conjuncts(&self, chosen: &Chosen) -> Vec<Conjunct> {
        chosen
            .iter()
            .map(|&member| self.pool[member].conjunct.clone())
            .collect()
    }

    /// A cover from nothing. It starts by excusing generously, as one positive that is wrongly held
    /// to the guarantees vetoes many true ones. Excuses that turn out idle are dropped at the end.
    fn first(&mut self, budget: &Budget) -> Result<Option<Chosen>, Stop> {
        let fresh = self.pool.count() == 0;
        if fresh {
            self.survey(Side::Env, &Chosen::new(), budget)?;
        }
        let mut chosen = self.ample_excuses(budget)?;
        if fresh {
            self.survey(Side::Sys, &chosen, budget)?;
        }
        let mood = Mood {
            price: 4.0,
            curiosity: 1.0,
            noise: 0.0,
            barred: Vec::new(),
            limit: f32::INFINITY,
            slack: 0,
            errors: 0,
        };
        Ok(self.mend(&mut chosen, &mood, budget)?.then_some(chosen))
    }

    /// Tries the cover without its unsupported assumptions and the guarantees that need them. A
    /// false guarantee can hide behind many such excuses, and then no round that takes out a few
    /// conjuncts gets rid of it.
    fn drop_lame_excuses(&mut self, chosen: &mut Chosen, budget: &Budget) -> Result<(), Stop> {
        let mut trial = chosen.clone();
        trial.retain(|&member| {
            self.pool[member].conjunct.side == Side::Sys || self.pool[member].is_supported()
        });
        if trial.len() == chosen.len() {
            return Ok(());
        }
        let held = &self.positives - &self.failures(&trial, Side::Env);
        trial.retain(|&member| !self.pool[member].failures.intersects(&held));
        let price = SPOILING_PRICES[SPOILING_PRICES.len() - 1];
        let limit = self.cost(chosen);
        let mood = Mood {
            price,
            curiosity: 1.0,
            noise: 0.0,
            barred: Vec::new(),
            limit,
            slack: 0,
            errors: 0,
        };
        if self.mend(&mut trial, &mood, budget)? {
            *chosen = trial;
        }
        Ok(())
    }

    /// Makes `smallest` smaller, round by round. It stays a cover if the budget runs out.
    fn shrink(&mut self, smallest: &mut Chosen, budget: &Budget) -> Result<(), Stop> {
        let (mut current, mut idle) = (smallest.clone(), 0);
        while idle < PATIENCE.0 + PATIENCE.1 * smallest.len() {
            let literals = self.literals(smallest);
            (self.progress)(Progress::Covering { literals });
            self.round(&mut current, budget)?;
            idle += 1;
            // An error weighs less than a literal, and a gain has to be more than the rounding of a
            // sum.
            let rate = |chosen: &Chosen| {
                self.cost(chosen) + self.errors(chosen) as f32 / (self.problem.tolerate + 1) as f32
            };
            if rate(&current) < rate(smallest) - 1e-3 {
                (*smallest, idle) = (current.clone(), 0);
            }
        }
        Ok(())
    }

    /// Takes some conjuncts out of `current` and mends it. The result replaces it unless it is much
    /// worse.
    fn round(&mut self, current: &mut Chosen, budget: &Budget) -> Result<(), Stop> {
        let (mut trial, mut barred) = (current.clone(), Vec::new());
        while let Some(offender) = self.rules.offender(&trial, &self.pool, &mut self.rng) {
            trial.retain(|&member| member != offender);
        }
        let worse = -TEMPERATURE * self.rng.random_range(1e-9..1.0_f64).ln();
        let limit = if trial.len() < current.len() {
            f32::INFINITY
        } else {
            self.cost(current) + worse as f32
        };
        if trial.len() == current.len() {
            barred = self.disturb(&mut trial);
        }
        let price = *SPOILING_PRICES
            .choose(&mut self.rng)
            .expect("the list is not empty");
        let curiosity = if self.rng.random_bool(0.25) { 0.7 } else { 0.0 };
        let [slack, errors] = [(); 2].map(|()| {
            if self.rng.random() {
                self.problem.tolerate
            } else {
                0
            }
        });
        if self.mend(
            &mut trial,
            &Mood {
                price,
                curiosity,
                noise: 0.3,
                barred,
                limit,
                slack,
                errors,
            },
            budget,
        )? {
            *current = trial;
        }
        Ok(())
    }

    /// Changes a cover so that it needs mending. Returns a conjunct that may not come back, or
    /// none.
    fn disturb(&mut self, chosen: &mut Chosen) -> Vec<Member> {
        // The dearer a conjunct, the more there is to gain by replacing it.
        let dearness =
            |&member: &Member| (0.1 + self.pool[member].cost) * (0.1 + self.pool[member].cost);
        let Ok(&victim) = chosen.choose_weighted(&mut self.rng, dearness) else {
            return Vec::new();
        };
        let gone = &self.pool[victim];
        // Those that fail where the victim does: its rivals, and the guarantees that it excuses.
        let related = chosen
            .iter()
            .copied()
            .filter(|&other| self.pool[other].failures.intersects(&gone.failures));
        let count = self.rng.random_range(0..4);
        let mut out: Chosen = match self.rng.random_range(0..3) {
            0 => chosen.iter().copied().sample(&mut self.rng, count),
            1 if gone.conjunct.side == Side::Env => related.collect(),
            _ => related.sample(&mut self.rng, count),
        };
        out.push(victim);
        chosen.retain(|member| !out.contains(member));
        if self.rng.random() {
            vec![victim]
        } else {
            Vec::new()
        }
    }
}
