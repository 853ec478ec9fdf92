//! Drops the conjuncts that a cover does not need. It is a cover before and after.

use super::state::{Cover, CoverSearch};
use crate::logic::Side;
use crate::trace::TraceSet;
use rand::seq::SliceRandom;

impl CoverSearch<'_, '_> {
    /// Drops redundant conjuncts, the dearest first, and those of equal cost in random order.
    pub(super) fn prune(&mut self, cover: &mut Cover) {
        cover.shuffle(&mut self.rng);
        cover.sort_by(|&one, &other| self.pool[other].cost.total_cmp(&self.pool[one].cost));
        // The guarantees go first, as each may take with it the assumptions that it needed.
        for side in [Side::Sys, Side::Env] {
            while let Some(position) = self.first_redundant(cover, side) {
                cover.remove(position);
            }
        }
    }

    /// The first conjunct of a side without which there are no more errors than are tolerated.
    fn first_redundant(&self, cover: &Cover, side: Side) -> Option<usize> {
        let to_cover = match side {
            Side::Sys => &self.negatives - &self.failures(cover, Side::Env),
            Side::Env => &self.positives & &self.failures(cover, Side::Sys),
        };
        // A conjunct that covers one of these is the only one that does.
        let critical = &to_cover - &self.covered_twice(cover, side);
        let spare = self.problem.tolerate - self.errors(cover);
        self.candidates(cover).position(|candidate| {
            candidate.side() == side && candidate.failures.intersection_count(&critical) <= spare
        })
    }

    /// The traces on which at least two conjuncts of a side fail. The given ones count as one.
    fn covered_twice(&self, cover: &Cover, side: Side) -> TraceSet {
        let mut once = self.problem.packed.given(side).clone();
        let mut twice = once.emptied();
        for candidate in self.candidates(cover) {
            if candidate.side() == side {
                twice = twice.into_union(&(&once & &candidate.failures));
                once = once.into_union(&candidate.failures);
            }
        }
        twice
    }
}
