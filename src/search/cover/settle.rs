//! Goes on from the smallest cover when it is unrealizable or vacuous, or when more answers are
//! wanted.

use super::rules::Anchor;
use super::{Chosen, Cover, PATIENCE};
use crate::budget::{Budget, Stop};
use crate::game::Realizability;
use crate::logic::{Literal, Side, Signal};
use crate::search::chance::charge;
use rand::RngExt;

/// How many constant strategies are tried when nothing else gives a realizable cover.
const CONSTANTS: usize = 8;
/// How many conjuncts are added at a time to rescue a cover, and how often.
const RESCUERS: (usize, usize) = (24, 3);
/// How many more bits of evidence another cover may lack than the smallest: about those of two or
/// three short accidents. Realizability is worth that, but not the trade of many supported rules
/// for accidents.
const MORE_DOUBT: f64 = 64.0;

impl Cover<'_, '_> {
    fn doubt(&self, chosen: &Chosen) -> f32 {
        self.cost(chosen) - self.literals(chosen) as f32
    }

    /// Adds conjuncts that the sample allows but does not need: assumptions against what is
    /// unrealizable, guarantees against what is vacuous. Tidying then keeps those that the game
    /// needs.
    fn rescue(&mut self, mut chosen: Chosen, budget: &Budget, share: &Budget) -> Result<(), Stop> {
        let judge = self.best.judge;
        for round in 0..=RESCUERS.1 {
            let conjuncts = self.conjuncts(&chosen);
            let (side, fault) = match judge.fault(&conjuncts, share)? {
                (Realizability::Realizable, _) => {
                    self.offer(
                        judge.finish_as(conjuncts, Realizability::Realizable, budget),
                        budget,
                    );
                    break;
                }
                _ if round == RESCUERS.1 => break,
                (Realizability::Vacuous, fault) => (Side::Sys, fault),
                (Realizability::Unrealizable, fault) => (Side::Env, fault),
            };
            let involved: Vec<Signal> = fault
                .iter()
                .flat_map(|&at| conjuncts[at].formula.literals())
                .map(|l| l.signal)
                .collect();
            let kept = if side == Side::Env {
                self.negatives.clone()
            } else {
                &self.positives - &self.failures(&chosen, Side::Env)
            };
            let mut rescuers: Chosen = self
                .pool
                .of(side)
                .filter(|member| !chosen.contains(member))
                .collect();
            rescuers.retain(|&member| {
                let (candidate, signals) = (&self.pool[member], self.problem.sample.signals());
                let own = |l: &Literal| {
                    signals.side(l.signal) == side
                        && (fault.is_empty() || involved.contains(&l.signal))
                };
                !candidate.failures.intersects(&kept)
                    && candidate.conjunct.formula.literals().iter().any(own)
            });
            rescuers.sort_by(|&a, &b| self.pool[a].cost.total_cmp(&self.pool[b].cost));
            chosen.extend(rescuers.into_iter().take(RESCUERS.0));
        }
        Ok(())
    }

    /// Looks for realizable covers near `smallest`, under ever stricter rules, until the shelf is
    /// settled.
    pub(super) fn settle(
        &mut self,
        smallest: &Chosen,
        budget: &Budget,
        share: &Budget,
    ) -> Result<(), Stop> {
        let most_doubt = self.doubt(smallest) + charge(MORE_DOUBT) as f32;
        self.rescue(smallest.clone(), budget, share)?;
        self.shrink_judged(smallest.clone(), most_doubt, budget, share)?;
        for _ in 0..CONSTANTS {
            if self.best.is_settled() {
                break;
            }
            let values = (0..self.problem.sample.signals().count())
                .map(|_| self.rng.random())
                .collect();
            self.rules.anchor_all(Anchor::Constant(values));
            if let Some(safe) = self.first(share)? {
                self.rules.anchor_all(Anchor::Own);
                self.shrink_judged(safe, most_doubt, budget, share)?;
            }
        }
        Ok(())
    }

    /// Like [`Cover::shrink`], but plays the game of each cover that the shelf would take, and
    /// learns from it.
    fn shrink_judged(
        &mut self,
        mut current: Chosen,
        most_doubt: f32,
        budget: &Budget,
        share: &Budget,
    ) -> Result<(), Stop> {
        let (mut idle, judge) = (0, self.best.judge);
        while idle < PATIENCE.0 + PATIENCE.1 * current.len() {
            idle += 1;
            if self.best.wants(self.literals(&current))
                && self.doubt(&current) <= most_doubt
                && self
                    .rules
                    .offender(&current, &self.pool, &mut self.rng)
                    .is_none()
            {
                let conjuncts = self.conjuncts(&current);
                let (verdict, fault) = judge.fault(&conjuncts, share)?;
                if self.offer(judge.finish_as(conjuncts, verdict, budget), budget) {
                    idle = 0;
                }
                // A good cover is ruled out as a whole, so that the search moves on to others.
                let clash = if fault.is_empty() {
                    current.clone()
                } else {
                    fault.iter().map(|&at| current[at]).collect()
                };
                self.rules.learn(clash, !fault.is_empty(), &self.pool);
            }
            self.round(&mut current, share)?;
        }
        Ok(())
    }
}
