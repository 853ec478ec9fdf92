//! Goes through all formulas of a size, while only the small ones are stored.
//!
//! Follow the larger child down from the root of any formula until what is left is small enough to
//! be stored. The siblings passed on the way have at most half the literals, so they are stored
//! too. They make a *context*: a formula with a hole, whose value with g in the hole is
//! `low | high & g`. The walk visits all contexts, and has the kernel try a whole level in the hole
//! of each.
//!
//! As `low` and `high` bound all that a context can become, most contexts are dropped without a
//! look into the hole.

use super::front::{Front, Signature};
use super::kernel::{Hit, Sieve, Vectors};
use super::layout::Layout;
use super::levels::{Levels, Recipes, Stored};
use super::reach::Reach;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Row operations in a tick of the budget.
pub(super) const TICK: usize = 100;

/// The siblings on the way from the root to the hole, each with whether it is joined by `&`.
type Path = SmallVec<[(Connective, Stored); 3]>;

/// A context with a stored formula in its hole.
pub(super) struct Filled(Path, Stored);

impl Filled {
    pub fn formula(&self, recipes: &Recipes) -> Formula {
        let wrap = |inner: Formula, &(connective, sibling): &(Connective, Stored)| {
            Formula::join(connective, [recipes.formula(sibling), inner])
        };
        self.0.iter().rev().fold(recipes.formula(self.1), wrap)
    }
}

/// A formula with a hole.
#[derive(Clone)]
pub(super) struct Context {
    /// Its table with `false` in the hole.
    low: Vec<u64>,
    /// Its table with `true` in the hole.
    high: Vec<u64>,
    path: Path,
    /// The literal count of the last sibling.
    last: usize,
}

impl Context {
    pub fn empty(layout: &Layout) -> Self {
        // `true` is the first literal or its negation, which leaves clear the bits that stand for
        // no point.
        let high = layout
            .tables
            .iter()
            .zip(&layout.tables[layout.rows..][..layout.rows])
            .map(|(a, b)| a | b)
            .collect();
        Context {
            low: vec![0; layout.rows],
            high,
            path: Path::new(),
            last: 0,
        }
    }
}

/// Stored formulas of one size, to be joined to a hole by `&` or by `|`.
#[derive(Clone)]
pub(super) struct Siblings {
    pub connective: Connective,
    pub size: usize,
    pub members: Range<usize>,
}

/// What all walks of a listing read.
pub(super) struct Ground<'a> {
    pub layout: &'a Layout,
    pub levels: &'a Levels,
    /// One per block.
    pub sieves: Vec<Sieve>,
    /// Traces on which a formula may neglect its duty, as far as other slots make up for it.
    pub others: Vec<(&'a Reach, &'a Signature)>,
    /// Whether a formula may be listed at all.
    pub admit: &'a (dyn Fn(&Filled) -> bool + Sync),
    pub vectors: Vectors,
    pub budget: &'a Budget,
    /// The row operations of all walks of the current wave so far.
    pub wave_work: AtomicUsize,
}

impl Ground<'_> {
    /// The ways to go on from `context` into a hole of `size` literals, which is too large to be
    /// stored.
    pub fn branches(
        &self,
        context: &Context,
        size: usize,
    ) -> impl Iterator<Item = Siblings> + use<'_> {
        let (before, last) = (
            context.path.last().map(|&(connective, _)| connective),
            context.last,
        );
        let every =
            (1..=size / 2).flat_map(|size| Connective::BOTH.map(|connective| (connective, size)));
        // Two siblings in a row under the same operator are one sibling, if that is small enough to
        // be stored.
        every
            .filter(move |&(connective, size)| {
                before != Some(connective) || last + size > self.levels.top()
            })
            .map(|(connective, size)| Siblings {
                connective,
                size,
                members: self.levels.members(size),
            })
    }

    fn allows(&self, signature: &Signature) -> bool {
        self.sieves
            .iter()
            .zip(signature.iter())
            .all(|(sieve, &word)| sieve.passes(word))
            && self
                .others
                .iter()
                .rev()
                .all(|(reach, traces)| reach.may_cover(&traces.without(signature)))
    }
}

/// One task's depth-first walk.
pub(super) struct Walk<'a> {
    ground: &'a Ground<'a>,
    known: &'a Front<Filled>,
    /// What is not dominated by `known`.
    pub found: Front<Filled>,
    /// Row operations so far.
    pub work: usize,
    /// The work at which the budget was last asked.
    polled: usize,
    /// One-word signatures that were looked at before, by hash. Most hits are repeats.
    seen: Vec<Option<u64>>,
    hits: Vec<Hit>,
    signature: Signature,
}

impl<'a> Walk<'a> {
    pub fn new(ground: &'a Ground<'a>, known: &'a Front<Filled>) -> Self {
        let (found, signature) = (
            Front::new(ground.sieves.len(), ground.vectors),
            ground.sieves.iter().map(|_| 0).collect(),
        );
        Walk {
            ground,
            known,
            found,
            work: 0,
            polled: 0,
            seen: Vec::new(),
            hits: Vec::new(),
            signature,
        }
    }

    /// Walks the formulas of `size` literals in the hole of `context` that have one of `siblings`
    /// under their root.
    pub fn branch(
        &mut self,
        context: &Context,
        size: usize,
        siblings: &Siblings,
    ) -> Result<(), Stop> {
        let (mut inner, size) = (context.clone(), size - siblings.size);
        for sibling in siblings.members.clone() {
            if !self.enter(context, siblings, sibling, &mut inner)? {
                continue;
            }
            if size <= self.ground.levels.top() {
                self.scan(&inner, size)?;
            } else {
                self.ground
                    .branches(&inner, size)
                    .try_for_each(|siblings| self.branch(&inner, size, &siblings))?;
            }
        }
        Ok(())
    }

    /// Makes `inner` the context with one more sibling, and says whether anything new can come of
    /// it.
    pub fn enter(
        &mut self,
        outer: &Context,
        siblings: &Siblings,
        sibling: usize,
        inner: &mut Context,
    ) -> Result<bool, Stop> {
        let sibling = Stored(sibling as u32);
        let table = self.ground.levels.table(sibling);
        self.work += 100 + 8 * table.len();
        let (mut changed, mut open) = (0, 0);
        let blocks = self.ground.layout.blocks.iter().zip(&self.ground.sieves);
        for (best, (rows, sieve)) in self.signature.iter_mut().zip(blocks) {
            let (mut surely, mut at_most) = (!0, !0);
            for row in rows.clone() {
                let (low, high) = (outer.low[row], outer.high[row]);
                let value = low | high & table[row];
                let (new_low, new_high) = if siblings.connective == Connective::And {
                    (low, value)
                } else {
                    (value, high)
                };
                (inner.low[row], inner.high[row]) = (new_low, new_high);
                (surely, at_most) = (surely & new_low, at_most & new_high);
                (changed, open) = (
                    changed | (low ^ new_low) | (high ^ new_high),
                    open | (new_low ^ new_high),
                );
            }
            *best = at_most & !sieve.flip | !surely & sieve.flip;
        }
        // A sibling that changes nothing, or that closes the hole, gives what fewer literals gave.
        if changed == 0 || open == 0 || !self.is_new()? {
            return Ok(false);
        }
        inner.path.truncate(outer.path.len());
        inner.path.push((siblings.connective, sibling));
        inner.last = siblings.size;
        Ok(true)
    }

    /// Tries every formula of `size` literals in the hole.
    pub fn scan(&mut self, context: &Context, size: usize) -> Result<(), Stop> {
        let Ground {
            layout,
            levels,
            sieves,
            vectors,
            ..
        } = self.ground;
        let (members, rows) = (levels.members(size), layout.blocks[0].len());
        let mut hits = std::mem::take(&mut self.hits);
        vectors.scan(
            levels.lanes(size),
            &context.low[..rows],
            &context.high[..rows],
            &sieves[0],
            &mut hits,
        );
        self.work += members.len() * rows + 20 * hits.len();
        for (position, head) in hits
            .drain(..)
            .take_while(|&(position, _)| position < members.len())
        {
            if sieves.len() == 1 && self.seen(head).replace(head) == Some(head) {
                continue;
            }
            let hole = Stored((members.start + position) as u32);
            self.signature[0] = head;
            for ((word, rows), sieve) in self
                .signature
                .iter_mut()
                .zip(&layout.blocks)
                .zip(sieves)
                .skip(1)
            {
                let value =
                    |row: usize| context.low[row] | context.high[row] & levels.table(hole)[row];
                *word = rows.clone().fold(!0, |always, row| always & value(row)) ^ sieve.flip;
                self.work += 8 * rows.len();
            }
            if self.is_new()? {
                let filled = Filled(context.path.clone(), hole);
                self.work += 30 * TICK;
                if (self.ground.admit)(&filled) {
                    self.found.insert(&self.signature, filled);
                } else if sieves.len() == 1 {
                    // Another formula with this signature may be admitted.
                    *self.seen(head) = None;
                }
            }
        }
        self.hits = hits;
        Ok(())
    }

    fn seen(&mut self, signature: u64) -> &mut Option<u64> {
        const BITS: u32 = 8;
        if self.seen.is_empty() {
            self.seen.resize(1 << BITS, None);
        }
        let place = signature.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - BITS);
        &mut self.seen[place as usize]
    }

    /// Adds the work since the last report to that of the wave, and fails if the wave cannot be
    /// paid for.
    pub fn report_work(&mut self) -> Result<(), Stop> {
        let new = self.work - self.polled;
        self.polled = self.work;
        let wave = self.ground.wave_work.fetch_add(new, Relaxed) + new;
        self.ground.budget.affords((wave / TICK) as u64)
    }

    /// Whether the signature at hand is allowed and undominated.
    fn is_new(&mut self) -> Result<bool, Stop> {
        if self.work > self.polled + 10_000 * TICK {
            self.report_work()?;
        }
        Ok(self.ground.allows(&self.signature) && {
            self.work += 100 + (self.known.count() + self.found.count()) / 2;
            !self.known.dominates(&self.signature) && !self.found.dominates(&self.signature)
        })
    }
}
