//! What several slots can do together: the positives that they can excuse, or the negatives that
//! they can reject.

use super::front::{Front, Signature};
use crate::budget::{Budget, Stop};
use crate::logic::Kind;
use smallvec::SmallVec;

/// The most unions that one step of an exact reach may try.
const MAX_UNIONS: usize = 1 << 18;

/// One entry for each slot, as its kind and its position in that kind's front.
pub(super) type Picks = SmallVec<[(Kind, u32); 5]>;

/// The front of one kind, and how many slots it fills.
pub(super) type Stock<'a, T> = (Kind, &'a Front<T>, usize);

/// The sets of targets that some slots can take on together, or a bound on them.
pub(super) struct Reach {
    /// No set has any other target,
    pub traces: Signature,
    /// or more targets than this.
    pub count: u32,
    /// The largest sets themselves, if they are known.
    pub sets: Option<Front<Picks>>,
}

impl Reach {
    /// The bound alone, which is quick.
    pub fn bound<T>(stocks: &[Stock<T>], targets: &Signature) -> Self {
        let mut reach = Reach {
            traces: targets.without(targets),
            count: 0,
            sets: None,
        };
        for &(_, front, slots) in stocks {
            let mut counts = Vec::with_capacity(front.count());
            for taken in (0..front.count()).map(|entry| front.signature(entry).and(targets)) {
                counts.push(taken.count());
                reach.traces = reach.traces.or(&taken);
            }
            counts.sort_unstable();
            reach.count += counts.iter().rev().take(slots).sum::<u32>();
        }
        reach
    }

    /// The sets themselves, or the bound if they are too many to list. `sets` is an empty front to
    /// list them in.
    pub fn exact<T>(
        stocks: &[Stock<T>],
        targets: &Signature,
        mut sets: Front<Picks>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let bound = Reach::bound(stocks, targets);
        sets.insert(&targets.without(targets), Picks::new());
        for &(kind, front, slots) in stocks.iter().filter(|(_, front, _)| front.count() > 0) {
            let taken: Vec<Signature> = (0..front.count())
                .map(|entry| front.signature(entry).and(targets))
                .collect();
            for _ in 0..slots.min(front.count()) {
                if sets.count() * front.count() > MAX_UNIONS {
                    return Ok(bound);
                }
                let mut wider = sets.emptied();
                for set in 0..sets.count() {
                    budget.spend((front.count() * (100 + wider.count()) / 100) as u64)?;
                    budget.hold(sets.bytes() + wider.bytes())?;
                    let so_far = sets.signature(set);
                    for (entry, union) in taken.iter().map(|own| own.or(&so_far)).enumerate() {
                        wider.offer(&union, || {
                            sets.item(set)
                                .iter()
                                .copied()
                                .chain([(kind, entry as u32)])
                                .collect()
                        });
                    }
                }
                sets = wider;
            }
        }
        let count = (0..sets.count())
            .map(|set| sets.signature(set).count())
            .max()
            .unwrap_or(0);
        Ok(Reach {
            count,
            sets: Some(sets),
            ..bound
        })
    }

    /// False only if the slots cannot take on all of `targets`.
    pub fn may_cover(&self, targets: &Signature) -> bool {
        targets.count() <= self.count
            && targets.and(&self.traces) == *targets
            && self
                .sets
                .as_ref()
                .is_none_or(|sets| sets.dominates(targets))
    }
}
