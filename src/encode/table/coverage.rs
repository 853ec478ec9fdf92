//! What several slots can cover together: the positives that they can excuse, or the negatives that
//! they can reject.
//!
//! The answer may overstate what they can cover, but never understates it. So what is ruled out by
//! it is of no use.

use super::front::Front;
use super::kernel::Vectors;
use super::signature::{Signature, is_subset};
use crate::budget::{Budget, Stop};
use crate::logic::Kind;
use smallvec::SmallVec;

/// The most unions that are tried for one slot. More would make the coverage exact more often, and
/// slower to compute.
const MAX_UNIONS: usize = 1 << 18;
/// A union is charged one tick, and one more for every so many entries that it is compared with.
const COMPARISONS_PER_TICK: usize = 100;

/// The slots of one side and kind, which all choose from one front.
pub(super) struct SlotGroup<'a, T> {
    pub kind: Kind,
    pub front: &'a Front<T>,
    /// How many slots there are.
    pub slots: usize,
}

/// What one slot holds: an entry of the front of its kind.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    pub kind: Kind,
    pub entry: u32,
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
        Coverage {
            targets: targets.clone(),
            coverable,
            most,
            unions: None,
        }
    }

    /// The sets themselves, or the bound if they are too many to list.
    pub fn exact<T>(
        groups: &[SlotGroup<T>],
        targets: &Signature,
        vectors: Vectors,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let bound = Coverage::bound(groups, targets);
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
                    return Ok(bound);
                }
                unions = add_slot(&unions, group.kind, &covered, budget)?;
            }
        }
        let most = unions
            .signatures()
            .map(|union| union.count())
            .max()
            .unwrap_or(0);
        Ok(Coverage {
            most,
            unions: Some(unions),
            ..bound
        })
    }

    /// The targets in one block that no entry covers.
    pub fn uncoverable(&self, block: usize) -> u64 {
        self.targets.words()[block] & !self.coverable.words()[block]
    }

    /// False only if the slots cannot cover all the targets.
    pub fn may_cover_all(&self) -> bool {
        self.may_cover(&self.targets)
    }

    /// False only if the slots cannot cover the targets that `signature` lacks.
    pub fn may_make_up_for(&self, signature: &Signature) -> bool {
        self.may_cover(&self.targets.difference(signature))
    }

    fn may_cover(&self, traces: &Signature) -> bool {
        traces.count() <= self.most
            && is_subset(traces.words(), self.coverable.words())
            && self
                .unions
                .as_ref()
                .is_none_or(|unions| unions.dominates(traces))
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
            let pick = Pick {
                kind,
                entry: entry as u32,
            };
            wider.offer(&own.union(&so_far), || {
                picks.iter().copied().chain([pick]).collect()
            });
        }
    }
    Ok(wider)
}
