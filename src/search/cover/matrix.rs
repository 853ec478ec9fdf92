//! The literals of one scope on packed bits, laid out so that one vector pass counts for all of
//! them at once.

use crate::encode::Vectors;
use crate::logic::{Connective, Formula, Kind, Literal};
use crate::trace::{Packed, TraceSet};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use smallvec::SmallVec;

/// Positions in [`Matrix::literals`].
pub(super) type Picks = SmallVec<[u32; 12]>;
/// Some steps: the rows that have any, each with its traces.
pub(super) type Steps = Vec<(usize, u64)>;

/// Where each literal of a scope is false, row by row.
pub(super) struct Matrix {
    pub kind: Kind,
    pub literals: Vec<Literal>,
    /// Per row, its block of 64 traces and those of them that the row speaks of.
    pub rows: Vec<(usize, u64)>,
    /// One word per row and literal.
    falsity: Vec<u64>,
    vectors: Vectors,
}

impl Matrix {
    /// For clauses of this kind. A justice clause fails when each literal is false all along the
    /// loop: one row a block.
    pub fn for_clauses(
        packed: &Packed,
        kind: Kind,
        literals: Vec<Literal>,
        vectors: Vectors,
    ) -> Self {
        if kind != Kind::Justice {
            let mut rows = packed.steps(kind);
            let read: Vec<usize> = (0..rows.len()).filter(|&row| rows[row].1 != 0).collect();
            rows.retain(|&(_, traces)| traces != 0);
            let falsity = |literal: Literal| {
                let truth = packed.literal(literal);
                read.iter().map(|&row| !truth[row]).collect()
            };
            return Matrix::new(kind, rows, literals, falsity, vectors);
        }
        let rows = packed
            .failures(kind, &Formula::Const(false))
            .words()
            .iter()
            .copied()
            .enumerate()
            .collect();
        Matrix::new(
            kind,
            rows,
            literals,
            |literal| {
                packed
                    .failures(kind, &Formula::Lit(literal))
                    .words()
                    .to_vec()
            },
            vectors,
        )
    }

    /// For justice conjunctions: the steps of the loops.
    pub fn for_cubes(packed: &Packed, literals: Vec<Literal>, vectors: Vectors) -> Self {
        Matrix::new(
            Kind::Justice,
            packed.steps(Kind::Justice),
            literals,
            |l| packed.literal(l).iter().map(|word| !word).collect(),
            vectors,
        )
    }

    fn new(
        kind: Kind,
        rows: Vec<(usize, u64)>,
        literals: Vec<Literal>,
        column: impl Fn(Literal) -> Vec<u64>,
        vectors: Vectors,
    ) -> Self {
        let mut falsity = vec![0; rows.len() * literals.len()];
        for (place, &literal) in literals.iter().enumerate() {
            column(literal)
                .into_iter()
                .enumerate()
                .for_each(|(row, word)| falsity[row * literals.len() + place] = word);
        }
        Matrix {
            kind,
            literals,
            rows,
            falsity,
            vectors,
        }
    }

    pub fn any_literal(&self, rng: &mut Xoshiro256PlusPlus) -> Option<Literal> {
        self.literals.choose(rng).copied()
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.falsity[row * self.literals.len()..][..self.literals.len()]
    }

    pub fn steps_of(&self, traces: &TraceSet) -> Steps {
        let words = self
            .rows
            .iter()
            .map(|&(block, present)| present & traces.words()[block]);
        words.enumerate().filter(|&(_, word)| word != 0).collect()
    }

    /// Those of `steps` at which the literal has `value`.
    pub fn narrowed(&self, steps: &Steps, pick: u32, value: bool) -> Steps {
        let flip = if value { !0 } else { 0 };
        let words = steps
            .iter()
            .map(|&(row, word)| (row, word & (self.row(row)[pick as usize] ^ flip)));
        words.filter(|&(_, word)| word != 0).collect()
    }

    /// For each literal, at how many of `steps` it is false.
    pub fn tally(&self, steps: &Steps, counts: &mut Vec<u64>) {
        counts.clear();
        counts.resize(self.literals.len(), 0);
        self.vectors.run(
            #[inline(always)]
            || {
                for &(row, word) in steps {
                    counts
                        .iter_mut()
                        .zip(self.row(row))
                        .for_each(|(count, own)| *count += u64::from((word & own).count_ones()));
                }
            },
        );
    }

    /// The traces that have one of `steps`, block by block.
    fn traces(&self, steps: &Steps) -> impl Iterator<Item = u64> {
        let blocks = steps.chunk_by(|a, b| self.rows[a.0].0 == self.rows[b.0].0);
        blocks.map(|block| block.iter().fold(0, |traces, step| traces | step.1))
    }

    pub fn count_traces(&self, steps: &Steps) -> u32 {
        self.traces(steps).map(u64::count_ones).sum()
    }

    pub fn formula(&self, connective: Connective, picks: &Picks) -> Formula {
        Formula::join(
            connective,
            picks
                .iter()
                .map(|&pick| Formula::Lit(self.literals[pick as usize])),
        )
    }

    /// At how many of `steps` all of `picks` but `pick` are false.
    pub fn rests_on(&self, pick: u32, picks: &Picks, steps: &Steps) -> u64 {
        let others = || picks.iter().filter(|&&other| other != pick);
        let others_false = |&(row, word): &(usize, u64)| {
            others().fold(word, |word, &other| word & self.row(row)[other as usize])
        };
        steps
            .iter()
            .map(|step| u64::from(others_false(step).count_ones()))
            .sum()
    }
}

pub(super) fn count_steps(steps: &Steps) -> u64 {
    steps
        .iter()
        .map(|step| u64::from(step.1.count_ones()))
        .sum()
}
