//! Giving a name to literals that many clauses share.
//!
//! Encodings often say "under these few conditions" in front of thousands of clauses. Each time one
//! condition changes, propagation would visit them all. So if enough clauses contain the same
//! *factor* `a | b | c`, a new variable `z` is defined to equal it, and takes its place in them.
//! The clauses get shorter, are left alone until all conditions hold, and learnt clauses can say
//! `z`.
//!
//! Long clauses wait here from when they are added until the next call, and are watched only in
//! their final form. The waiting clauses are taken in as a batch, in two passes that can pause
//! anywhere: one counts factors, one rewrites. A clause's candidate factor is its most frequent
//! literals, up to the steepest drop in frequency. That finds less than a full search for common
//! parts, but costs one table look-up.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::map::{Map, bytes};
use super::{Lit, Solver};

/// Longer clauses do not wait, and are never factored.
pub const MAX_CLAUSE: usize = 8;
const MAX_FACTOR: usize = 4;

/// The literals of a factor, the last one repeated to fill the array.
type Literals = [Lit; MAX_FACTOR];

struct Factor {
    lits: Literals,
    uses: u32,
    name: Option<Lit>,
}

#[derive(Clone, Copy)]
struct Waiting {
    len: u8,
    /// How many of its first literals are its candidate factor, or 0 if it has none.
    shared: u8,
    /// The candidate's place in [`Batch::factors`].
    factor: u32,
}

/// A place in the list of waiting clauses.
#[derive(Clone, Copy, Default)]
struct Cursor {
    clause: usize,
    lit: usize,
}

/// The clauses that wait. Clauses may join while a stopped call is halfway through them.
#[derive(Default)]
pub struct Batch {
    clauses: Vec<Waiting>,
    lits: Vec<Lit>,
    /// How many waiting clauses each literal occurs in.
    frequency: Map<Lit, u32>,
    factors: Vec<Factor>,
    places: HashMap<Literals, u32>,
    /// How far the two passes have got. The second is never ahead.
    counted: Cursor,
    added: Cursor,
}

impl Batch {
    pub fn grow(&mut self, vars: usize) {
        self.frequency.grow(vars, 0);
    }

    #[inline]
    pub fn push(&mut self, lits: &[Lit]) {
        self.clauses.push(Waiting {
            len: lits.len() as u8,
            shared: 0,
            factor: 0,
        });
        self.lits.extend_from_slice(lits);
        for &lit in lits {
            self.frequency[lit] = self.frequency[lit].wrapping_add(1);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }

    /// Finds the candidate of the next clause, and moves it to the clause's front.
    fn count_next(&mut self, min_uses: u32) {
        let clause = &mut self.clauses[self.counted.clause];
        let lits = &mut self.lits[self.counted.lit..][..clause.len.into()];
        self.counted = Cursor {
            clause: self.counted.clause + 1,
            lit: self.counted.lit + lits.len(),
        };
        let frequency = |lit: Lit| u64::from(self.frequency[lit]);
        if lits
            .iter()
            .filter(|&&lit| frequency(lit) >= min_uses.into())
            .count()
            < 2
        {
            return;
        }
        lits.sort_unstable_by_key(|&lit| (Reverse(frequency(lit)), lit));
        // The steepest drop so far, as a fraction. It must at least halve the frequency.
        let (mut before, mut after) = (2, 1);
        for cut in 2..lits.len().min(MAX_FACTOR + 1) {
            let (high, low) = (frequency(lits[cut - 1]), frequency(lits[cut]));
            if high >= min_uses.into() && high * after >= before * low {
                (before, after, clause.shared) = (high, low, cut as u8);
            }
        }
        if let Some(last) = usize::from(clause.shared).checked_sub(1) {
            let lits: Literals = std::array::from_fn(|at| lits[at.min(last)]);
            clause.factor = *self.places.entry(lits).or_insert_with(|| {
                self.factors.push(Factor {
                    lits,
                    uses: 0,
                    name: None,
                });
                self.factors.len() as u32 - 1
            });
            self.factors[clause.factor as usize].uses += 1;
        }
    }

    pub fn bytes(&self) -> usize {
        let factors = bytes(&self.factors) + self.places.allocation_size();
        bytes(&self.clauses) + bytes(&self.lits) + self.frequency.bytes() + factors
    }
}

impl Solver {
    /// Works on the waiting clauses until none is left or the tick count has reached `pause`.
    pub(super) fn take_in_batch(&mut self, pause: u64) {
        while self.stats.ticks < pause {
            self.stats.ticks += 2;
            if self.batch.counted.clause < self.batch.clauses.len() {
                self.batch.count_next(self.config.factor_uses);
            } else if self.batch.added.clause < self.batch.clauses.len() {
                self.add_next();
            } else {
                self.batch = Batch {
                    frequency: std::mem::take(&mut self.batch.frequency),
                    ..Batch::default()
                };
                return;
            }
        }
    }

    fn add_next(&mut self) {
        let batch = &mut self.batch;
        let Waiting {
            len,
            shared,
            factor,
        } = batch.clauses[batch.added.clause];
        let (start, end) = (batch.added.lit, batch.added.lit + usize::from(len));
        batch.added = Cursor {
            clause: batch.added.clause + 1,
            lit: end,
        };
        // The list is lent out while the clause is added.
        let mut lits = std::mem::take(&mut batch.lits);
        for &lit in &lits[start..end] {
            batch.frequency[lit] = batch.frequency[lit].wrapping_sub(1);
        }
        if shared > 0 && batch.factors[factor as usize].uses >= self.config.factor_uses {
            let start = start + usize::from(shared) - 1;
            lits[start] = self.name(factor as usize);
            self.add(&lits[start..end], None, true);
        } else {
            self.add(&lits[start..end], None, false);
        }
        self.batch.lits = lits;
    }

    /// The literal that equals a factor, defined on first use.
    fn name(&mut self, factor: usize) -> Lit {
        let Factor { lits, name, .. } = self.batch.factors[factor];
        name.unwrap_or_else(|| {
            // A variable starts out false, so the name starts out true, which asks least of its
            // clauses.
            let name = self.own_var().lit(false);
            let mut whole = [&[!name], &lits[..]].concat();
            whole.dedup();
            // With the new literal first, each of these is a RAT.
            for clause in whole[1..]
                .iter()
                .map(|&lit| vec![name, !lit])
                .chain([whole.clone()])
            {
                self.proof.add(&clause);
                self.add(&clause, None, false);
            }
            *self.batch.factors[factor].name.insert(name)
        })
    }
}
