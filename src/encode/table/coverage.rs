//! What several slots can cover together: the positives that they can excuse, or the negatives that
//! they can reject.
//!
//! Unless it says otherwise, an answer may overstate what they can cover, but never understates it.
//! So what is ruled out by it is of no use.

use super::front::Front;
use super::kernel::Vectors;
use super::signature::Signature;
use crate::budget::{Budget, Stop};
use crate::logic::Kind;
use smallvec::SmallVec;
use std::cmp::Reverse;

/// The most unions that are tried for one slot. More would make the coverage exact more often, and
/// slower to compute.
pub(super) const MAX_UNIONS: usize = 1 << 18;
/// A union is charged one tick, and one more for every so many entries that it is compared with.
pub(super) const COMPARISONS_PER_TICK: usize = 100;

/// The slots of one side and kind, which all choose from one front.
pub(super) struct SlotGroup<'a, T> {
    pub kind: Kind,
    pub front: &'a Front<T>,
    /// How many slots there are.
    pub slots: usize,
}

/// An entry of one of several fronts. For a slot, the *group* of the front is its kind.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    group: u32,
    entry: u32,
}

impl Pick {
    pub fn new(group: usize, entry: usize) -> Self {
        Pick {
            group: group as u32,
            entry: entry as u32,
        }
    }

    pub fn group(&self) -> usize {
        self.group as usize
    }

    pub fn entry(&self) -> usize {
        self.entry as usize
    }
}

/// One pick for each slot of a side. Init, safety and three justice slots need no allocation.
pub(super) type Picks = SmallVec<[Pick; 5]>;

/// The sets of targets that some slots can cover together, or a bound on them.
pub(super) struct Coverage {
    /// The traces that are to be covered.
    targets: Signature,
    /// The targets that some entry covers.
    coverable: Signature,
    /// No choice of entries covers more targets than this.
    pub most: usize,
    /// The largest sets themselves, each with entries that cover it, if they are known.
    pub unions: Option<Front<Picks>>,
}

impl Coverage {
    /// The bound alone, which is quick.
    pub fn bound<T>(groups: &[SlotGroup<T>], targets: &Signature) -> Self {
        let mut coverable = targets.emptied();
        let mut most = 0;
        for group in groups {
            let mut counts = Vec::with_capacity(group.front.count());
            for signature in group.front.signatures() {
                let covered = signature.intersection(targets);
                counts.push(covered.count());
                coverable = coverable.into_union(&covered);
            }
            // At best the slots hold the entries that cover most, and these do not overlap.
            counts.sort_unstable();
            most += counts.iter().rev().take(group.slots).sum::<usize>();
        }
        Coverage::of_bound(coverable, most, targets)
    }

    pub fn of_bound(coverable: Signature, most: usize, targets: &Signature) -> Self {
        Coverage {
            targets: targets.clone(),
            coverable,
            most,
            unions: None,
        }
    }

    /// The bound that rules nothing out.
    pub fn of_all(targets: &Signature) -> Self {
        Coverage::of_bound(targets.clone(), targets.count(), targets)
    }

    /// `unions` are sets of `targets`.
    pub fn of_unions(unions: Front<Picks>, targets: &Signature) -> Self {
        let mut coverable = targets.emptied();
        let mut most = 0;
        for union in unions.signatures() {
            most = most.max(union.count());
            coverable = coverable.into_union(&union);
        }
        Coverage {
            unions: Some(unions),
            ..Coverage::of_bound(coverable, most, targets)
        }
    }

    /// The sets themselves, or the bound if they are too many to list.
    pub fn exact<T>(
        groups: &[SlotGroup<T>],
        targets: &Signature,
        vectors: Vectors,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut unions = Front::new(targets.words().len(), vectors);
        unions.insert(&targets.emptied(), Picks::new());
        for group in groups {
            let covered: Vec<Signature> = group
                .front
                .signatures()
                .map(|signature| signature.intersection(targets))
                .collect();
            // Slots beyond the number of entries could only repeat one.
            for _ in 0..group.slots.min(covered.len()) {
                if unions.count() * covered.len() > MAX_UNIONS {
                    return Ok(Coverage::bound(groups, targets));
                }
                unions = add_slot(&unions, group.kind, &covered, budget)?;
            }
        }
        Ok(Coverage::of_unions(unions, targets))
    }

    /// Only so many of the largest sets, if the sets are known. This understates the coverage.
    pub fn largest(&self, count: usize) -> Option<Self> {
        let unions = self.unions.as_ref()?;
        let mut sets: Vec<Signature> = unions.signatures().collect();
        sets.sort_by_cached_key(|set| Reverse(set.count()));
        let mut largest = unions.emptied();
        for set in sets.iter().take(count) {
            largest.insert(set, Picks::new());
        }
        Some(Coverage::of_unions(largest, &self.targets))
    }

    /// One large set, for which each slot in turn takes the entry that adds most. This understates
    /// the coverage too.
    pub fn greedy<T>(groups: &[SlotGroup<T>], targets: &Signature, vectors: Vectors) -> Self {
        let mut left = targets.clone();
        for group in groups {
            for _ in 0..group.slots {
                let signatures = group.front.signatures();
                if let Some(best) = signatures.max_by_key(|own| own.intersection_count(&left)) {
                    left = left.difference(&best);
                }
            }
        }
        let mut unions = Front::new(targets.words().len(), vectors);
        unions.insert(&targets.difference(&left), Picks::new());
        Coverage::of_unions(unions, targets)
    }

    /// The targets that are in all the sets, if the sets are known.
    pub fn common(&self) -> Option<Signature> {
        let sets = self.unions.as_ref()?.signatures();
        sets.reduce(|common, set| common.intersection(&set))
    }

    /// The targets in one block that no entry covers.
    pub fn uncoverable(&self, block: usize) -> u64 {
        self.targets.words()[block] & !self.coverable.words()[block]
    }

    /// False only if the slots cannot cover all the targets.
    pub fn may_cover_all(&self) -> bool {
        self.may_make_up_for(&self.targets.emptied())
    }

    /// False only if the slots cannot cover the targets that `signature` lacks.
    #[inline]
    pub fn may_make_up_for(&self, signature: &Signature) -> bool {
        let mut lacking = 0;
        let sets = self.targets.words().iter().zip(self.coverable.words());
        for ((targets, coverable), has) in sets.zip(signature.words()) {
            if targets & !has & !coverable != 0 {
                return false;
            }
            lacking += (targets & !has).count_ones() as usize;
        }
        lacking <= self.most
            && self
                .unions
                .as_ref()
                .is_none_or(|unions| unions.dominates(&self.targets.difference(signature)))
    }
}

/// The largest sets that are covered with one more slot of `kind`, given what each of its entries
/// has `covered`.
fn add_slot(
    unions: &Front<Picks>,
    kind: Kind,
    covered: &[Signature],
    budget: &Budget,
) -> Result<Front<Picks>, Stop> {
    let mut wider = unions.emptied();
    for (index, so_far) in unions.signatures().enumerate() {
        let comparisons = covered.len() * wider.count();
        budget.spend((covered.len() + comparisons / COMPARISONS_PER_TICK) as u64)?;
        budget.hold(unions.bytes() + wider.bytes())?;
        let picks = unions.item(index);
        for (entry, own) in covered.iter().enumerate() {
            let pick = Pick::new(kind as usize, entry);
            wider.offer(&own.union(&so_far), || {
                picks.iter().copied().chain([pick]).collect()
            });
        }
    }
    Ok(wider)
}
