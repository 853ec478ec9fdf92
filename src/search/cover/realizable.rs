//! Goes on from the smallest cover when it is unrealizable or vacuous, or when more answers are
//! wanted.
//!
//! Three things are tried, each further from that cover than the last: adding conjuncts that the
//! game needs, local search that learns [exclusions](super::exclusions) from its games, and a fresh
//! start from a cover that is realizable by construction.

use super::anchors::Anchor;
use super::neighbourhood::patience;
use super::state::{Cover, CoverSearch};
use crate::budget::Stop;
use crate::game::Realizability;
use crate::logic::{Conjunct, Literal, Side, Signal};
use crate::search::budgets::{Allowance, Budgets};
use crate::search::chance::charge;
use crate::search::ranking::judge::Diagnosis;
use rand::RngExt;

/// The most fresh starts, each from another constant strategy. Each costs a whole first cover.
const RESTARTS: usize = 8;
/// How many conjuncts are added at a time for the sake of the game. More are likelier to hold those
/// that it needs, but make it slower.
const ADDED_PER_ROUND: usize = 24;
/// How often that is done. What is added may turn one bad verdict into the other.
const ADDING_ROUNDS: usize = 3;
/// How many more bits of evidence another cover may lack than the smallest: about those of two or
/// three short accidents. Realizability is worth that, but not the trade of many supported rules
/// for accidents.
const EXTRA_DOUBT_BITS: f64 = 64.0;

impl CoverSearch<'_, '_> {
    /// Offers realizable covers near `smallest`, and then others, until there are enough.
    pub(super) fn find_realizable(
        &mut self,
        smallest: &Cover,
        budgets: &Budgets,
    ) -> Result<(), Stop> {
        let max_charge = self.charge(smallest) + charge(EXTRA_DOUBT_BITS) as f32;
        self.augment(smallest.clone(), budgets)?;
        self.search_with_games(smallest.clone(), max_charge, budgets)?;
        for _ in 0..RESTARTS {
            if self.best.is_settled() {
                break;
            }
            let signals = self.problem.sample.signals().count();
            let values = (0..signals).map(|_| self.rng.random()).collect();
            self.exclusions
                .anchors
                .require_for_all(Anchor::Constant(values));
            if let Some(realizable) = self.initial_cover(&budgets.share)? {
                self.exclusions.anchors.require_for_all(Anchor::Own);
                self.search_with_games(realizable, max_charge, budgets)?;
            }
        }
        Ok(())
    }

    /// The part of the cost that is for lack of evidence.
    fn charge(&self, cover: &Cover) -> f32 {
        self.cost(cover) - self.literals(cover) as f32
    }

    /// Adds conjuncts that the sample allows but does not need: assumptions against what is
    /// unrealizable, guarantees against what is vacuous. Tidying then keeps those that the game
    /// needs.
    fn augment(&mut self, mut cover: Cover, budgets: &Budgets) -> Result<(), Stop> {
        let judge = self.best.judge;
        for round in 0..=ADDING_ROUNDS {
            let conjuncts = self.conjuncts(&cover);
            let Diagnosis { verdict, fault } = judge.diagnose(&conjuncts, &budgets.share)?;
            let side = match verdict {
                Realizability::Realizable => {
                    self.offer(
                        judge.finish_as(&conjuncts, verdict, budgets.caller),
                        budgets.caller,
                    );
                    break;
                }
                Realizability::Vacuous => Side::Sys,
                Realizability::Unrealizable => Side::Env,
            };
            if round < ADDING_ROUNDS {
                let to_blame: Vec<&Conjunct> =
                    fault.iter().map(|&position| &conjuncts[position]).collect();
                let additions = self.additions(side, &to_blame, &cover);
                cover.extend(additions);
            }
        }
        Ok(())
    }

    /// The cheapest candidates of `side` that can join `cover` without a new error, and that read a
    /// signal of that side which the conjuncts `to_blame` read too. If none is to blame, any signal
    /// of that side will do.
    fn additions(&self, side: Side, to_blame: &[&Conjunct], cover: &Cover) -> Cover {
        let involved: Vec<Signal> = to_blame
            .iter()
            .flat_map(|conjunct| conjunct.formula.literals())
            .map(|literal| literal.signal)
            .collect();
        let is_relevant = |literal: &Literal| {
            self.problem.sample.signals().side(literal.signal) == side
                && (to_blame.is_empty() || involved.contains(&literal.signal))
        };
        let kept = match side {
            Side::Env => self.negatives.clone(),
            Side::Sys => self.unexcused(cover),
        };
        let mut additions = Cover::new();
        for id in self.pool.of(side) {
            let candidate = &self.pool[id];
            if !cover.contains(&id)
                && !candidate.failures.intersects(&kept)
                && candidate
                    .conjunct
                    .formula
                    .literals()
                    .iter()
                    .any(is_relevant)
            {
                additions.push(id);
            }
        }
        additions.sort_by(|&one, &other| self.pool[one].cost.total_cmp(&self.pool[other].cost));
        additions.truncate(ADDED_PER_ROUND);
        additions
    }

    /// Like [`CoverSearch::shrink`], but plays the game of each cover that could be among the best
    /// answers.
    fn search_with_games(
        &mut self,
        mut current: Cover,
        max_charge: f32,
        budgets: &Budgets,
    ) -> Result<(), Stop> {
        let mut idle_rounds = 0;
        let mut work_left = self
            .options
            .scaled(Allowance::of(self.problem.sample).polish);
        while idle_rounds < patience(&current) && work_left > 0 {
            let spent_before = budgets.share.spent();
            idle_rounds += 1;
            let is_worth_a_game = self.best.wants(self.literals(&current))
                && self.charge(&current) <= max_charge
                && self
                    .exclusions
                    .offender(&current, &self.pool, &mut self.rng)
                    .is_none();
            if is_worth_a_game && self.play_and_offer(&current, budgets)? {
                idle_rounds = 0;
            }
            self.round(&mut current, &budgets.share)?;
            if self.best.is_settled() {
                work_left = work_left.saturating_sub(budgets.share.spent() - spent_before);
            }
        }
        Ok(())
    }

    /// Plays the game of `cover`, offers it as an answer, and excludes it from the rounds to come.
    /// Says whether it is among the best.
    fn play_and_offer(&mut self, cover: &Cover, budgets: &Budgets) -> Result<bool, Stop> {
        let judge = self.best.judge;
        let conjuncts = self.conjuncts(cover);
        let Diagnosis { verdict, fault } = judge.diagnose(&conjuncts, &budgets.share)?;
        let answer = judge.finish_as(&conjuncts, verdict, budgets.caller);
        let is_kept = self.offer(answer, budgets.caller);
        if fault.is_empty() {
            // The verdict is good, or only given conjuncts are to blame. The cover is ruled out as
            // a whole, so that the search moves on to others.
            self.exclusions.add_nogood(cover.clone());
        } else {
            let to_blame = fault.iter().map(|&position| cover[position]).collect();
            self.exclusions.learn_from_blame(to_blame, &self.pool);
        }
        Ok(is_kept)
    }
}
