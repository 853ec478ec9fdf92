//! Goes through all formulas of a size, while only the small ones are stored.
//!
//! The walk visits all [contexts](super::context) depth first, and has the kernel try all stored
//! formulas of the right size in the hole of each. It is a branch and bound: as `low` and `high`
//! bound all that a context can become, most contexts are dropped without a look into the hole.
//!
//! Work is counted in *row operations*, of which the kernel does one for each formula and row. The
//! costs below put the other steps on that scale. They are estimates, and decide how far a work
//! budget goes.

use super::context::{Context, FilledContext, Sibling, Siblings};
use super::filter::Filter;
use super::front::Front;
use super::kernel::Vectors;
use super::layout::Layout;
use super::sieve::{Hit, LANES};
use super::signature::Signature;
use super::store::{HASH_MULTIPLIER, Store, Stored};
use crate::budget::{Budget, Stop};
use crate::logic::Connective;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Row operations in a tick of the budget.
pub(super) const WORK_PER_TICK: usize = 100;
/// The work between two looks at the budget, each of which reads the clock.
const WORK_PER_REPORT: usize = 10_000 * WORK_PER_TICK;
/// The cost of a row outside the kernel, without vector instructions.
const SCALAR_ROW_WORK: usize = 8;
/// The cost of entering a context, beyond its rows.
const ENTER_WORK: usize = 100;
/// The cost of taking a hit from the kernel.
const HIT_WORK: usize = 20;
/// The cost of a test for dominance, beyond the entries that it compares.
const DOMINANCE_WORK: usize = 100;
/// The entries of a front that are compared in one row operation.
const COMPARISONS_PER_WORK: usize = 2;
/// The cost of admitting a formula and inserting it into a front.
const INSERT_WORK: usize = 30 * WORK_PER_TICK;

/// What all walks of a listing share.
pub(super) struct Shared<'a> {
    pub layout: &'a Layout,
    pub store: &'a Store,
    pub filter: Filter<'a>,
    /// Signatures from other listings. What they dominate is not wanted.
    pub known: &'a Front<()>,
    pub vectors: Vectors,
    pub budget: &'a Budget,
    /// The row operations of all walks of the current batch so far.
    pub batch_work: AtomicUsize,
}

impl Shared<'_> {
    pub fn empty_front(&self) -> Front<FilledContext> {
        Front::new(self.layout.blocks.len(), self.vectors)
    }
}

/// One task's depth-first walk.
pub(super) struct Walk<'a> {
    shared: &'a Shared<'a>,
    /// What the earlier batches have found.
    earlier: &'a Front<FilledContext>,
    /// What this walk has found that nothing before it dominates.
    pub found: Front<FilledContext>,
    /// Row operations so far.
    pub work: usize,
    /// The part of `work` that has been added to that of the batch.
    reported_work: usize,
    /// Used if signatures have one word. Most hits are repeats.
    recent: RecentWords,
    /// A buffer for the kernel.
    hits: Vec<Hit>,
    /// The signature at hand: that of a formula, or the best that a context can have.
    signature: Signature,
}

impl<'a> Walk<'a> {
    pub fn new(shared: &'a Shared<'a>, earlier: &'a Front<FilledContext>) -> Self {
        Walk {
            shared,
            earlier,
            found: shared.empty_front(),
            work: 0,
            reported_work: 0,
            recent: RecentWords::default(),
            hits: Vec::new(),
            signature: Signature::from_words(shared.layout.blocks.iter().map(|_| 0)),
        }
    }

    /// Walks the formulas of `hole_size` literals in the hole of `context` that have one of
    /// `siblings` under their root.
    pub fn branch(
        &mut self,
        context: &Context,
        hole_size: usize,
        siblings: &Siblings,
    ) -> Result<(), Stop> {
        let store = self.shared.store;
        let inner_size = hole_size - siblings.size;
        let mut inner = context.clone();
        for sibling in self.promising(context, siblings) {
            if !self.enter(context, sibling, siblings.size, &mut inner)? {
                continue;
            }
            if inner_size <= store.max_size() {
                self.scan(&inner, inner_size)?;
            } else {
                for next in inner.branches(store, inner_size) {
                    self.branch(&inner, inner_size, &next)?;
                }
            }
        }
        Ok(())
    }

    /// Those of `siblings` with which `context` may still pass the sieve of the first block. The
    /// kernel finds them, as a sibling s moves one bound of the context C to C(s), and leaves the
    /// other.
    fn promising(&mut self, context: &Context, siblings: &Siblings) -> Vec<Sibling> {
        let Shared {
            layout,
            store,
            filter,
            vectors,
            ..
        } = self.shared;
        let rows = layout.head_rows();
        let low = &context.low[..rows];
        let high = &context.high[..rows];
        let always = |table: &[u64]| table.iter().fold(!0, |always, row| always & row);
        let sieve = filter.sieves[0];
        let best = sieve.best_word(always(low), always(high));
        let sieve = match siblings.connective {
            Connective::And => sieve.within(!sieve.flip, best),
            Connective::Or => sieve.within(sieve.flip, best),
        };

        let class = store.members(siblings.size);
        let first_chunk = (siblings.members.start - class.start) / LANES;
        let end_chunk = (siblings.members.end - class.start).div_ceil(LANES);
        let lanes = &store.lanes(siblings.size)[first_chunk * rows..end_chunk * rows];
        vectors.scan(lanes, low, high, &sieve, &mut self.hits);
        self.work += siblings.members.len() * rows + ENTER_WORK;
        let members = self
            .hits
            .drain(..)
            .map(|hit| class.start + first_chunk * LANES + hit.position);
        members
            .filter(|member| siblings.members.contains(member))
            .map(|member| siblings.one(member))
            .collect()
    }

    /// Says whether anything new can come of `outer` with one more sibling, of `size` literals. If
    /// so, `inner`, which began as a copy of `outer`, is that context.
    pub fn enter(
        &mut self,
        outer: &Context,
        sibling: Sibling,
        size: usize,
        inner: &mut Context,
    ) -> Result<bool, Stop> {
        let table = self.shared.store.table(sibling.formula);
        self.work += ENTER_WORK + SCALAR_ROW_WORK * table.len();
        // Nonzero if the sibling makes a difference at some point.
        let mut changed = 0;
        // Nonzero if the new hole makes a difference at some point.
        let mut open = 0;
        let blocks = self
            .shared
            .layout
            .blocks
            .iter()
            .zip(&self.shared.filter.sieves);
        for (best, (rows, sieve)) in self.signature.words_mut().iter_mut().zip(blocks) {
            // The traces on which the context is true at all points, with any formula in the hole
            // and with the most favourable one.
            let mut surely = !0;
            let mut possibly = !0;
            for row in rows.clone() {
                let mut low = outer.low[row];
                let mut high = outer.high[row];
                // C(s) = low | (high & s), for the outer context C and the sibling s.
                let with_sibling = low | (high & table[row]);
                match sibling.connective {
                    // C(s & false) = C(false), and C(s & true) = C(s).
                    Connective::And => {
                        changed |= high ^ with_sibling;
                        high = with_sibling;
                    }
                    // C(s | false) = C(s), and C(s | true) = C(true).
                    Connective::Or => {
                        changed |= low ^ with_sibling;
                        low = with_sibling;
                    }
                }
                inner.low[row] = low;
                inner.high[row] = high;
                open |= low ^ high;
                surely &= low;
                possibly &= high;
            }
            *best = sieve.best_word(surely, possibly);
        }
        self.waive();
        // A sibling that changes nothing, or that closes the hole, gives what fewer literals gave.
        if changed == 0 || open == 0 || !self.is_new()? {
            return Ok(false);
        }
        inner.extend_path(outer, sibling, size);
        Ok(true)
    }

    /// Tries every stored formula of `size` literals in the hole. The kernel sieves them on the
    /// first block, and only its hits are evaluated on the others.
    pub fn scan(&mut self, context: &Context, size: usize) -> Result<(), Stop> {
        let Shared {
            layout,
            store,
            filter,
            vectors,
            ..
        } = self.shared;
        let members = store.members(size);
        let rows = layout.head_rows();
        let low = &context.low[..rows];
        let high = &context.high[..rows];
        let mut hits = std::mem::take(&mut self.hits);
        vectors.scan(store.lanes(size), low, high, &filter.sieves[0], &mut hits);
        self.work += members.len() * rows + HIT_WORK * hits.len();

        let head_is_all = layout.blocks.len() == 1;
        for Hit { position, head } in hits.drain(..) {
            if position >= members.len() {
                // The rest are spare lanes.
                break;
            }
            let head = head | filter.waived.words()[0];
            if head_is_all && !self.recent.insert(head) {
                continue;
            }
            let hole = Stored::new(members.start + position);
            self.compute_signature(context, hole, head);
            if !self.is_new()? {
                continue;
            }
            let filled = context.filled_with(hole);
            self.work += INSERT_WORK;
            if filter.admits(&filled, store.definitions()) {
                self.found.insert(&self.signature, filled);
            } else if head_is_all {
                // Another formula with this signature may be admitted.
                self.recent.forget(head);
            }
        }
        self.hits = hits;
        Ok(())
    }

    /// Makes the signature at hand that of `context` filled with `hole`, given its `head`.
    #[inline]
    fn compute_signature(&mut self, context: &Context, hole: Stored, head: u64) {
        let Shared {
            layout,
            store,
            filter,
            ..
        } = self.shared;
        let words = self.signature.words_mut();
        words[0] = head;
        let blocks = layout.blocks.iter().zip(&filter.sieves);
        for (word, (rows, sieve)) in words.iter_mut().zip(blocks).skip(1) {
            *word = context.always_true_with(store.table(hole), rows.clone()) ^ sieve.flip;
            self.work += SCALAR_ROW_WORK * rows.len();
        }
        self.waive();
    }

    /// Adds the waived traces to the signature at hand.
    #[inline]
    fn waive(&mut self) {
        let waived = self.shared.filter.waived.words();
        for (word, waived) in self.signature.words_mut().iter_mut().zip(waived) {
            *word |= waived;
        }
    }

    /// Whether the signature at hand is allowed and undominated.
    fn is_new(&mut self) -> Result<bool, Stop> {
        if self.work > self.reported_work + WORK_PER_REPORT {
            self.report_work()?;
        }
        if !self.shared.filter.allows(&self.signature) {
            return Ok(false);
        }
        let entries = self.shared.known.count() + self.earlier.count() + self.found.count();
        self.work += DOMINANCE_WORK + entries / COMPARISONS_PER_WORK;
        Ok(!self.shared.known.dominates(&self.signature)
            && !self.earlier.dominates(&self.signature)
            && !self.found.dominates(&self.signature))
    }

    /// Adds the work since the last report to that of the batch, and fails if the batch cannot be
    /// paid for.
    pub fn report_work(&mut self) -> Result<(), Stop> {
        let unreported = self.work - self.reported_work;
        self.reported_work = self.work;
        let batch_work = self.shared.batch_work.fetch_add(unreported, Relaxed) + unreported;
        self.shared
            .budget
            .affords((batch_work / WORK_PER_TICK) as u64)
    }
}

/// A direct-mapped cache of words: each has one place, and pushes out the word that was there.
#[derive(Default)]
struct RecentWords {
    /// Empty until the first use, as many walks have no hit.
    places: Vec<Option<u64>>,
}

impl RecentWords {
    /// The bits of a place's number. More would catch more repeats, and cost each walk more to set
    /// up.
    const PLACE_BITS: u32 = 8;

    /// Remembers `word`, and says whether it is new to the cache.
    fn insert(&mut self, word: u64) -> bool {
        self.place_of(word).replace(word) != Some(word)
    }

    fn forget(&mut self, word: u64) {
        *self.place_of(word) = None;
    }

    fn place_of(&mut self, word: u64) -> &mut Option<u64> {
        if self.places.is_empty() {
            self.places.resize(1 << Self::PLACE_BITS, None);
        }
        let place = word.wrapping_mul(HASH_MULTIPLIER) >> (u64::BITS - Self::PLACE_BITS);
        &mut self.places[place as usize]
    }
}
