//! Adds well-supported rules to a cover that the sample could do without.
//!
//! A bad trace often breaks several rules, so the smallest cover leaves out real ones, and misses the new traces that
//! break only those: about as many as it has conjuncts, even if every conjunct is true. A large sample tells real rules
//! from accidents, and so it can put them back. A small one cannot, and its cover stays as it is.

use super::Cover;
use super::doubt::Doubt;
use super::pool::Candidate;
use crate::logic::{Conjunct, Side};
use crate::trace::TraceSet;

/// The literals that may be added, as a share of those that are needed.
const ALLOWANCE: f32 = 0.9;
/// The most that an added rule may be charged, as a share of the charge for no support.
const DOUBT: f32 = 0.5;

impl Cover<'_, '_> {
    /// Rules to add to `needed`, the most useful first. Each of `needed` keeps a trace that it alone gets right.
    pub(super) fn backing(&self, needed: &[Conjunct]) -> Vec<Conjunct> {
        if !Doubt::can_tell(self.negatives.count()) {
            return Vec::new();
        }
        let packed = &self.problem.packed;
        let failures: Vec<TraceSet> = needed.iter().map(|c| packed.failures(c.kind, &c.formula)).collect();
        let [excused, broken] = Side::ALL.map(|side| {
            let own = needed.iter().zip(&failures).filter(|(conjunct, _)| conjunct.side == side);
            own.fold(packed.given(side).clone(), |all, (_, failed)| all.with(failed))
        });
        // By side, the traces to cover and those to hold on.
        let (targets, kept) = (
            [&self.positives & &broken, self.negatives.clone()],
            [&self.negatives - &excused, &self.positives - &excused],
        );
        let mut counts = vec![0_u32; self.problem.sample.ids().len()];
        let count_in = |counts: &mut [u32], side: Side, failed: &TraceSet| {
            (failed & &targets[side as usize]).iter().for_each(|id| counts[id.index()] += 1)
        };
        needed.iter().zip(&failures).for_each(|(conjunct, failed)| count_in(&mut counts, conjunct.side, failed));
        let once = |(conjunct, failed): (&Conjunct, &TraceSet)| {
            TraceSet::of(
                counts.len(),
                (failed & &targets[conjunct.side as usize]).iter().filter(|id| counts[id.index()] == 1),
            )
        };
        let mut alone: Vec<TraceSet> = needed.iter().zip(&failures).map(once).collect();

        let is_sound = |c: &&Candidate| {
            let side = c.conjunct.side;
            let own = c.conjunct.formula.eval(&|literal| self.problem.sample.signals().side(literal.signal) == side);
            own && c.cost - c.size as f32 <= DOUBT * Doubt::most(c.size, self.negatives.count())
                && !c.failures.meets(&kept[side as usize])
        };
        let mut candidates: Vec<&Candidate> = Side::ALL
            .into_iter()
            .flat_map(|side| self.pool.of(side))
            .map(|member| &self.pool[member])
            .filter(is_sound)
            .collect();
        let (mut added, mut room) =
            (Vec::new(), (ALLOWANCE * needed.iter().map(|c| c.formula.size()).sum::<usize>() as f32) as usize);
        loop {
            // A rule is the likelier to be the only one that a new trace breaks, the more thinly covered its traces are.
            let worth = |c: &Candidate| {
                let thin = (&c.failures & &targets[c.conjunct.side as usize])
                    .iter()
                    .map(|id| 1.0 / counts[id.index()].clamp(1, 100).pow(4) as f32)
                    .sum::<f32>();
                thin / c.cost
            };
            let takes_all = |c: &Candidate| {
                needed.iter().zip(&alone).any(|(own, alone)| {
                    own.side == c.conjunct.side && !alone.is_empty() && (alone - &c.failures).is_empty()
                })
            };
            candidates.retain(|c| c.size <= room && !takes_all(c));
            let best = candidates
                .iter()
                .map(|c| worth(c))
                .enumerate()
                .filter(|best| best.1 > 0.0)
                .max_by(|a, b| a.1.total_cmp(&b.1));
            let Some(best) = best.map(|(at, _)| candidates.swap_remove(at)) else { return added };
            let side = best.conjunct.side;
            // A rule that fails only where one of the cover does is likely a weaker form of it.
            if needed
                .iter()
                .zip(&failures)
                .all(|(own, failed)| own.side != side || !(&best.failures - failed).is_empty())
            {
                count_in(&mut counts, side, &best.failures);
                needed
                    .iter()
                    .zip(&mut alone)
                    .filter(|(own, _)| own.side == side)
                    .for_each(|(_, alone)| *alone = &*alone - &best.failures);
                added.push(best.conjunct.clone());
                room -= best.size;
            }
        }
    }
}
