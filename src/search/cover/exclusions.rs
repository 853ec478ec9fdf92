//! Families of covers that the search keeps away from, learnt from its games.
//!
//! - A *nogood* is a set of conjuncts that was to blame once, or that is already an answer. No
//!   cover may hold all of them again, whatever else it holds.
//! - Once a conjunct that its own side cannot make true has been to blame by itself, all of its
//!   side and kind have to be [anchored](super::anchors).

use super::anchors::Anchors;
use super::pool::{CandidateId, Pool};
use crate::logic::Signals;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

/// All that is excluded. At first nothing is.
pub(super) struct Exclusions {
    pub anchors: Anchors,
    nogoods: Vec<Vec<CandidateId>>,
}

impl Exclusions {
    pub fn new(signals: &Signals) -> Self {
        Exclusions {
            anchors: Anchors::new(signals),
            nogoods: Vec::new(),
        }
    }

    /// Whether the candidate `new` may join `cover`.
    pub fn admit(&self, new: CandidateId, cover: &[CandidateId], pool: &Pool) -> bool {
        let completes = |nogood: &Vec<CandidateId>| {
            nogood.contains(&new) && nogood.iter().all(|id| *id == new || cover.contains(id))
        };
        self.anchors.allow(&pool[new].conjunct) && !self.nogoods.iter().any(completes)
    }

    /// A conjunct for which `cover` is excluded: one that is not anchored, or any one of a nogood.
    pub fn offender(
        &self,
        cover: &[CandidateId],
        pool: &Pool,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<CandidateId> {
        for &id in cover {
            if !self.anchors.allow(&pool[id].conjunct) {
                return Some(id);
            }
        }
        let is_held = |nogood: &&Vec<CandidateId>| nogood.iter().all(|id| cover.contains(id));
        let nogood = self.nogoods.iter().find(is_held)?;
        nogood.choose(rng).copied()
    }

    /// Keeps these conjuncts from being chosen together again.
    pub fn add_nogood(&mut self, nogood: Vec<CandidateId>) {
        if !nogood.is_empty() {
            self.nogoods.push(nogood);
        }
    }

    /// Excludes conjuncts that were to blame for a bad verdict, and if it is only one, its like.
    pub fn learn_from_blame(&mut self, to_blame: Vec<CandidateId>, pool: &Pool) {
        if let [only] = to_blame[..] {
            self.anchors.exclude_the_like_of(&pool[only].conjunct);
        }
        self.add_nogood(to_blame);
    }
}
