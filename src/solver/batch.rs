//! New clauses that wait to be [factored](super::factor), and the counts that find their factors.
//!
//! Clauses wait here from when they are added until the next call, so that they are watched only in
//! their final form. They are then taken in by two passes that can pause anywhere: the first counts
//! factors, and the second hands the clauses out. The second is never ahead of the first. Clauses
//! may join while a stopped call is halfway through.
//!
//! A clause's candidate factor is its most frequent literals, up to the steepest drop in frequency.
//! That finds less than a full search for common parts, but costs one table look-up.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashMap;

use super::Lit;
use super::map::{Map, bytes};

/// Naming a single literal would shorten nothing.
const MIN_FACTOR: usize = 2;
/// The most literals of a factor, which keeps the keys of the table small and of one size.
const MAX_FACTOR: usize = 4;
/// A clause needs a literal of its own beside its factor.
const MIN_CLAUSE: usize = MIN_FACTOR + 1;
/// Longer clauses are never factored, which bounds the cost of sorting one.
const MAX_CLAUSE: usize = 8;
/// The literals of a factor are at least this many times as frequent as the rest of the clause.
const MIN_DROP: u64 = 2;

/// The literals of a factor, the last one repeated to fill the array.
type Literals = [Lit; MAX_FACTOR];

/// The number of a [`Factor`] in its [`Batch`].
#[derive(Clone, Copy)]
pub struct FactorRef(u32);

/// Some literals that are the candidate of at least one waiting clause.
pub struct Factor {
    pub lits: Literals,
    /// How many clauses have it as their candidate.
    uses: u32,
    /// The literal that equals the disjunction of `lits`, once it is defined.
    pub name: Option<Lit>,
}

#[derive(Clone, Copy)]
struct Waiting {
    len: u8,
    /// How many of its first literals are its candidate factor, or 0 if it has none.
    factor_len: u8,
    /// The candidate, if it has one.
    factor: FactorRef,
}

/// A clause that leaves the batch.
pub struct Ready {
    /// Where its literals are in [`Batch::lits`].
    pub span: Range<usize>,
    /// The factor that was cut from it, if any. The first place of `span` is then free for the
    /// factor's name.
    pub factor: Option<FactorRef>,
}

/// A place in the list of waiting clauses.
#[derive(Clone, Copy, Default)]
struct Cursor {
    clause: usize,
    lit: usize,
}

impl Cursor {
    /// Steps over a clause of `len` literals, and returns where they are.
    fn advance(&mut self, len: u8) -> Range<usize> {
        let start = self.lit;
        self.clause += 1;
        self.lit += usize::from(len);
        start..self.lit
    }
}

#[derive(Default)]
pub struct Batch {
    clauses: Vec<Waiting>,
    /// The literals of all clauses, end to end.
    pub lits: Vec<Lit>,
    /// How many waiting clauses each literal occurs in.
    frequency: Map<Lit, u32>,
    factors: Vec<Factor>,
    factor_refs: HashMap<Literals, FactorRef>,
    /// How far the first pass has got.
    counted: Cursor,
    /// How far the second pass has got.
    handed_out: Cursor,
}

impl Batch {
    /// Whether a clause is of a length that is factored.
    #[inline]
    pub fn accepts(lits: &[Lit]) -> bool {
        (MIN_CLAUSE..=MAX_CLAUSE).contains(&lits.len())
    }

    pub fn grow(&mut self, vars: usize) {
        self.frequency.grow(vars, 0);
    }

    #[inline]
    pub fn push(&mut self, lits: &[Lit]) {
        self.clauses.push(Waiting {
            len: lits.len() as u8,
            factor_len: 0,
            factor: FactorRef(0),
        });
        self.lits.extend_from_slice(lits);
        for &lit in lits {
            self.frequency[lit] = self.frequency[lit].wrapping_add(1);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }

    /// Whether the first pass has seen every clause.
    pub fn is_counted(&self) -> bool {
        self.counted.clause == self.clauses.len()
    }

    /// A step of the first pass: finds the candidate of the next clause, and moves it to the
    /// clause's front.
    pub fn count_next(&mut self, min_uses: u32) {
        let clause = &mut self.clauses[self.counted.clause];
        let lits = &mut self.lits[self.counted.advance(clause.len)];
        let Some(factor_len) = move_candidate_to_front(lits, &self.frequency, min_uses) else {
            return;
        };
        let key: Literals = std::array::from_fn(|at| lits[at.min(factor_len - 1)]);
        let factor = *self.factor_refs.entry(key).or_insert_with(|| {
            self.factors.push(Factor {
                lits: key,
                uses: 0,
                name: None,
            });
            FactorRef(self.factors.len() as u32 - 1)
        });
        self.factors[factor.0 as usize].uses += 1;
        clause.factor_len = factor_len as u8;
        clause.factor = factor;
    }

    /// A step of the second pass: the next clause, if one is left. Its candidate is cut from it if
    /// at least `min_uses` clauses have the same.
    #[inline]
    pub fn hand_out_next(&mut self, min_uses: u32) -> Option<Ready> {
        let clause = *self.clauses.get(self.handed_out.clause)?;
        let mut span = self.handed_out.advance(clause.len);
        for &lit in &self.lits[span.clone()] {
            self.frequency[lit] = self.frequency[lit].wrapping_sub(1);
        }
        let mut factor = None;
        if clause.factor_len > 0 && self.factor(clause.factor).uses >= min_uses {
            span.start += usize::from(clause.factor_len) - 1;
            factor = Some(clause.factor);
        }
        Some(Ready { span, factor })
    }

    pub fn factor(&self, factor: FactorRef) -> &Factor {
        &self.factors[factor.0 as usize]
    }

    pub fn set_name(&mut self, factor: FactorRef, name: Lit) {
        self.factors[factor.0 as usize].name = Some(name);
    }

    /// Frees the memory of a batch whose clauses are all handed out. The frequencies are back at 0
    /// by then.
    pub fn reset(&mut self) {
        *self = Batch {
            frequency: std::mem::take(&mut self.frequency),
            ..Batch::default()
        };
    }

    pub fn bytes(&self) -> usize {
        let factors = bytes(&self.factors) + self.factor_refs.allocation_size();
        bytes(&self.clauses) + bytes(&self.lits) + self.frequency.bytes() + factors
    }
}

/// The length of the candidate factor of `clause`, if it has one. The clause is then sorted by
/// falling frequency, so that the candidate comes first.
#[inline]
fn move_candidate_to_front(
    clause: &mut [Lit],
    frequency: &Map<Lit, u32>,
    min_uses: u32,
) -> Option<usize> {
    let frequent = clause.iter().filter(|&&lit| frequency[lit] >= min_uses);
    if frequent.count() < MIN_FACTOR {
        return None;
    }
    clause.sort_unstable_by_key(|&lit| (Reverse(frequency[lit]), lit));

    // The steepest drop so far is `steepest_high / steepest_low`. Fractions are compared by
    // multiplying out.
    let mut steepest_high = MIN_DROP;
    let mut steepest_low = 1;
    let mut factor_len = None;
    for cut in MIN_FACTOR..clause.len().min(MAX_FACTOR + 1) {
        let high = u64::from(frequency[clause[cut - 1]]);
        let low = u64::from(frequency[clause[cut]]);
        if high >= min_uses.into() && high * steepest_low >= steepest_high * low {
            steepest_high = high;
            steepest_low = low;
            factor_len = Some(cut);
        }
    }
    factor_len
}
