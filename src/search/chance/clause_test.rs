//! The test for a clause, read as `premise -> conclusion`.
//!
//! Take some literals out of the premise. What is left applies at more steps, and some of those
//! break it. If the literals taken out had nothing to do with the conclusion, they would pick their
//! steps among these at random, and Fisher's exact test says how likely they are to miss every
//! counterexample. A clause is supported only if that is too unlikely *whichever* literals are
//! taken out. So neither a wholly accidental clause passes, nor a near miss that an accidental
//! literal or two have patched up.
//!
//! Real signals keep their values for many steps, so steps are no independent trials. The test is
//! therefore *stratified* by the present value of the concluded signal: steps are drawn separately
//! among those at which it is 0 and those at which it is 1. What counts as evidence for a slow
//! signal is then its changes, and not the time between them. That present value may stand in a
//! premise at no price, and is never taken out.

use super::clause::Clause;
use super::row_set;
use super::statistics::{fisher, price};
use crate::encode::Vectors;
use crate::logic::{Literal, Signal};
use crate::trace::{Listing, StepTable};

/// The longest premise that is tested. The test takes twice as long with each literal.
pub(in crate::search) const LONGEST_PREMISE: usize = 10;

/// Tests clauses on the steps of a table.
#[derive(Clone, Copy)]
pub(in crate::search) struct ClauseTest<'a> {
    pub table: &'a StepTable,
    pub vectors: Vectors,
    /// The signals whose values are taken as they come, with no choice among them to pay for.
    pub unchosen: &'a [Signal],
}

impl ClauseTest<'_> {
    /// The evidence that it takes to single out a conclusion with `chosen` literals in its premise.
    pub fn price(&self, chosen: usize) -> f64 {
        let conclusions = 2 * self.table.signals();
        let literals = 2 * self.table.columns();
        price(conclusions, literals, chosen)
    }

    /// The bits of evidence that `clause` lacks. Steps that break it are passed over.
    pub fn doubt(&self, clause: &Clause) -> f64 {
        self.doubt_on(clause, self.all_rows(), f64::INFINITY)
    }

    /// Whether `clause` is supported by the whole table.
    pub fn supports(&self, clause: &Clause) -> bool {
        self.supports_on(clause, self.all_rows())
    }

    /// Whether `clause` is supported by these rows alone.
    pub fn supports_on(&self, clause: &Clause, rows: Vec<u64>) -> bool {
        self.doubt_on(clause, rows, 0.0) == 0.0
    }

    /// Whether no row breaks `clause`.
    pub fn holds(&self, clause: &Clause) -> bool {
        let breaking: Vec<Literal> = clause.literals().map(|literal| !literal).collect();
        row_set::is_empty(&self.table.rows_with(&breaking))
    }

    /// At how many rows the premise of `clause` holds.
    pub fn applications(&self, clause: &Clause) -> u32 {
        row_set::count(&self.table.rows_with(&clause.premise))
    }

    /// For each length of a premise, the fewest of the rows `examples` at which it has to apply to
    /// be supported by those and the rows that break `conclusion`. A search need not look at rarer
    /// premises.
    pub fn fewest_rows(&self, conclusion: Literal, examples: &[u64]) -> Vec<u64> {
        let stratifier = self.stratifier(conclusion);
        let mut rows = examples.to_vec();
        row_set::add(&mut rows, &stratifier.counterexamples);
        let strata = stratifier.count(&rows);
        (0..=LONGEST_PREMISE)
            .map(|length| self.fewest_rows_for(length, strata))
            .collect()
    }

    fn fewest_rows_for(&self, length: usize, strata: Strata) -> u64 {
        // One literal may be the present value of the concluded signal. That has no price, and a
        // test of its own if it is the whole premise.
        if length <= 1 {
            return 1;
        }
        let price = self.price(length - 1);
        binary_search(self.table.rows() as u64, |rows| {
            strata.low.most_evidence(rows) + strata.high.most_evidence(rows) >= price
        })
    }

    fn all_rows(&self) -> Vec<u64> {
        self.table.rows_with(&[])
    }

    /// The doubt on `rows`; or, once it is known to be more than `cutoff`, any such number.
    fn doubt_on(&self, clause: &Clause, mut rows: Vec<u64>, cutoff: f64) -> f64 {
        let table = self.table;
        let is_present_value =
            |literal: &Literal| literal.signal == clause.conclusion.signal && !literal.next;
        let (present_value, chosen): (Vec<Literal>, Vec<Literal>) =
            clause.premise.iter().copied().partition(is_present_value);
        if chosen.len() > LONGEST_PREMISE {
            // It is not tested, so it has no evidence.
            return self.price(chosen.len());
        }

        // The rows that break the whole clause are passed over.
        let stratifier = self.stratifier(clause.conclusion);
        let applies = table.rows_with(&clause.premise);
        let breaking = applies.iter().zip(&stratifier.counterexamples);
        for (word, (applies, counterexamples)) in rows.iter_mut().zip(breaking) {
            *word &= !(applies & counterexamples);
        }

        if chosen.is_empty() {
            let strata = stratifier.count(&rows);
            let evidence = match present_value.first() {
                Some(&present) => strata.evidence_for_present_value(present, clause.conclusion),
                None => strata.evidence_for_constant(),
            };
            let price = if self.unchosen.contains(&clause.conclusion.signal) {
                // Only its value is chosen.
                price(2, 0, 0)
            } else {
                self.price(present_value.len())
            };
            return (price - evidence).max(0.0);
        }

        let subsets = Subsets {
            literal_rows: chosen
                .iter()
                .map(|&literal| table.rows_with(&[literal]))
                .collect(),
            drawn: stratifier.count(&row_set::intersection(&rows, &applies)),
            prices: (0..=chosen.len()).map(|count| self.price(count)).collect(),
            stratifier,
            cutoff,
        };
        let rows = row_set::intersection(&rows, &table.rows_with(&present_value));
        subsets.most_doubt(&rows, 0, 0)
    }

    fn stratifier(&self, conclusion: Literal) -> Stratifier {
        let high = match self.table.listing() {
            Listing::Transitions => self.table.rows_with(&[Literal {
                next: false,
                signal: conclusion.signal,
                positive: true,
            }]),
            // Nothing comes before a first step, so all rows are in one stratum.
            Listing::Starts => vec![0; self.table.blocks()],
        };
        Stratifier {
            high,
            counterexamples: self.table.rows_with(&[!conclusion]),
            vectors: self.vectors,
        }
    }
}

/// Goes through the subsets of one premise that can be taken out.
struct Subsets {
    /// For each literal that may be taken out, the rows at which it is true.
    literal_rows: Vec<Vec<u64>>,
    /// The rows at which the whole premise applies.
    drawn: Strata,
    /// The price of taking out as many literals as the index.
    prices: Vec<f64>,
    stratifier: Stratifier,
    /// More doubt than this ends the walk.
    cutoff: f64,
}

impl Subsets {
    /// The most doubt over all ways to keep or take out the literals from `position` on. Of the
    /// earlier literals, `taken_out` are out, and the others are all true at `rows`.
    fn most_doubt(&self, rows: &[u64], position: usize, taken_out: usize) -> f64 {
        let Some(literal_rows) = self.literal_rows.get(position) else {
            return self.doubt(rows, taken_out);
        };
        let narrowed = row_set::intersection(rows, literal_rows);
        let if_kept = self.most_doubt(&narrowed, position + 1, taken_out);
        if if_kept > self.cutoff {
            return if_kept;
        }
        let if_taken_out = self.most_doubt(rows, position + 1, taken_out + 1);
        if_kept.max(if_taken_out)
    }

    /// The doubt for one subset of `taken_out` literals, without which the premise applies at
    /// `rows`.
    fn doubt(&self, rows: &[u64], taken_out: usize) -> f64 {
        if taken_out == 0 {
            return 0.0;
        }
        let Strata { low, high } = self.stratifier.count(rows);
        let evidence = low.evidence(self.drawn.low.rows) + high.evidence(self.drawn.high.rows);
        (self.prices[taken_out] - evidence).max(0.0)
    }
}

/// Sorts rows into the two strata of one conclusion.
struct Stratifier {
    /// The rows at which the concluded signal is 1 at present.
    high: Vec<u64>,
    /// The rows that break the conclusion.
    counterexamples: Vec<u64>,
    vectors: Vectors,
}

impl Stratifier {
    fn count(&self, rows: &[u64]) -> Strata {
        let mut strata = Strata::default();
        self.vectors.run(
            #[inline(always)]
            || {
                // Local sums can stay in registers.
                let mut sums = Strata::default();
                let words = rows.iter().zip(&self.high).zip(&self.counterexamples);
                for ((&word, &high), &counterexamples) in words {
                    sums.low.add(word & !high, counterexamples);
                    sums.high.add(word & high, counterexamples);
                }
                strata = sums;
            },
        );
        strata
    }
}

/// Some rows, counted by the present value of the concluded signal.
#[derive(Clone, Copy, Default)]
struct Strata {
    low: Stratum,
    high: Stratum,
}

impl Strata {
    fn rows(self) -> u64 {
        self.low.rows + self.high.rows
    }

    /// The evidence for a conclusion with no premise. There are no other steps to compare with, so
    /// luck is a fair coin: one bit a step.
    fn evidence_for_constant(self) -> f64 {
        self.rows() as f64
    }

    /// The evidence for a conclusion whose only premise is the `present` value of its own signal.
    ///
    /// The rule says that the signal never leaves one value, or always does. Luck treats both
    /// values alike, so the steps from the other value that do otherwise are the counterexamples.
    /// They are those that keep the conclusion.
    ///
    /// A rare signal seldom stays, though. So that it always leaves also has to beat the luck by
    /// which its next value has nothing to do with its present one.
    fn evidence_for_present_value(self, present: Literal, conclusion: Literal) -> f64 {
        let own = self.where_true(present);
        let other = self.where_true(!present);
        let against_alike = fisher(self.rows(), other.rows - other.counterexamples, own.rows);
        if present.positive == conclusion.positive {
            return against_alike;
        }
        let against_independent = fisher(self.rows(), other.counterexamples, own.rows);
        against_alike.min(against_independent)
    }

    fn where_true(self, present: Literal) -> Stratum {
        if present.positive {
            self.high
        } else {
            self.low
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Stratum {
    rows: u64,
    /// Those of the rows that break the conclusion.
    counterexamples: u64,
}

impl Stratum {
    /// Counts one word of rows.
    #[inline(always)]
    fn add(&mut self, rows: u64, counterexamples: u64) {
        self.rows += u64::from(rows.count_ones());
        self.counterexamples += u64::from((rows & counterexamples).count_ones());
    }

    /// The evidence in drawing so many of its rows, and no counterexample.
    fn evidence(self, drawn: u64) -> f64 {
        fisher(self.rows, self.counterexamples, drawn)
    }

    /// The most evidence that it can give to a premise that applies at so many rows in all.
    fn most_evidence(self, rows: u64) -> f64 {
        self.evidence(rows.min(self.rows - self.counterexamples))
    }
}

/// The least number from 1 to `most` that `is_enough`, or one more than `most`. Larger numbers have
/// to be enough too.
fn binary_search(most: u64, is_enough: impl Fn(u64) -> bool) -> u64 {
    let mut open = 1..most + 1;
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        if is_enough(middle) {
            open.end = middle;
        } else {
            open.start = middle + 1;
        }
    }
    open.start
}
