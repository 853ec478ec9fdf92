//! The test for a clause, read as `premise -> conclusion`.
//!
//! Take some literals out of the premise. What is left applies at more steps, and some of those
//! break it. If the literals taken out had nothing to do with the conclusion, they would pick their
//! steps among these at random, and Fisher's exact test says how likely they are to miss every
//! counterexample. A clause is supported only if that is too unlikely *whichever* literals are
//! taken out. So neither a wholly accidental clause passes, nor a near miss that an accidental
//! literal or two have patched up.
//!
//! Real signals keep their values for many steps, so steps are no independent trials. Luck is
//! therefore granted the present value of the concluded signal: steps are drawn separately among
//! those at which it is 0 and those at which it is 1. What counts as evidence for a slow signal is
//! then its changes, and not the time between them.

use super::{fisher, price};
use crate::encode::Vectors;
use crate::logic::{Formula, Literal};
use crate::trace::{Listing, StepTable};
use smallvec::SmallVec;

/// The longest premise that is tested. The test takes twice as long with each literal.
pub(in crate::search) const LONGEST_PREMISE: usize = 10;

/// A conjunction of literals, in ascending order.
pub(in crate::search) type Premise = SmallVec<[Literal; 6]>;

/// A disjunction of literals, as an implication whose conclusion is the literal that is decided
/// last.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::search) struct Clause {
    pub conclusion: Literal,
    pub premise: Premise,
}

impl Clause {
    /// The disjunction of `literals`, unless there are none.
    pub fn of(literals: impl IntoIterator<Item = Literal>) -> Option<Self> {
        let mut premise: Premise = literals.into_iter().map(|literal| !literal).collect();
        premise.sort_unstable();
        Some(Clause {
            conclusion: !premise.pop()?,
            premise,
        })
    }

    /// The literals of the disjunction, the conclusion last.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.premise
            .iter()
            .map(|&literal| !literal)
            .chain([self.conclusion])
    }

    pub fn formula(&self) -> Formula {
        Formula::or(self.literals().map(Formula::Lit))
    }

    /// Whether it reads both this step and the next.
    pub fn spans_two_steps(&self) -> bool {
        self.premise
            .iter()
            .any(|literal| literal.next != self.conclusion.next)
    }

    /// A clause that reads one step, read at the `next` step or at this one.
    pub fn read_at(&self, next: bool) -> Clause {
        Clause {
            conclusion: Literal {
                next,
                ..self.conclusion
            },
            premise: self
                .premise
                .iter()
                .map(|&literal| Literal { next, ..literal })
                .collect(),
        }
    }
}

/// Tests clauses on the steps of a table.
#[derive(Clone, Copy)]
pub(in crate::search) struct ClauseTest<'a> {
    pub table: &'a StepTable,
    pub vectors: Vectors,
}

/// Steps by the present value of the concluded signal, and by whether they break the conclusion.
#[derive(Clone, Copy, Default)]
struct Counts {
    all: [u64; 2],
    against: [u64; 2],
}

/// What does not change while the subsets of one premise are gone through.
struct Trial {
    /// For each literal of the premise that may be taken out, its rows.
    literals: Vec<Vec<u64>>,
    /// The rows at which the concluded signal is 1 at present.
    high: Vec<u64>,
    /// The rows that break the conclusion.
    against: Vec<u64>,
    /// By present value, the rows at which the whole premise applies.
    drawn: [u64; 2],
    /// The price of taking out as many literals as the index.
    prices: Vec<f64>,
}

impl ClauseTest<'_> {
    /// The evidence that it takes to single out a conclusion with `chosen` literals in its premise.
    pub fn price(&self, chosen: usize) -> f64 {
        price(2 * self.table.signals(), 2 * self.table.columns(), chosen)
    }

    /// The bits of evidence that `clause` lacks. Steps that break it are passed over.
    pub fn doubt(&self, clause: &Clause) -> f64 {
        self.doubt_on(clause, self.table.rows_with(&[]), f64::INFINITY)
    }

    pub fn supports(&self, clause: &Clause) -> bool {
        self.supports_on(clause, self.table.rows_with(&[]))
    }

    /// Whether no row breaks `clause`.
    pub fn holds(&self, clause: &Clause) -> bool {
        let breaking: Vec<Literal> = clause.literals().map(|literal| !literal).collect();
        self.table
            .rows_with(&breaking)
            .iter()
            .all(|&word| word == 0)
    }

    /// At how many rows the premise of `clause` holds.
    pub fn applications(&self, clause: &Clause) -> u32 {
        self.table
            .rows_with(&clause.premise)
            .iter()
            .map(|word| word.count_ones())
            .sum()
    }

    /// For each length of a premise, the fewest of the rows `wanted` at which it has to apply to be
    /// supported by those and the rows that break `conclusion`. A search need not look at rarer
    /// ones.
    pub fn fewest_rows(&self, conclusion: Literal, wanted: &[u64]) -> Vec<u64> {
        let trial = self.trial(conclusion, &[]);
        let open: Vec<u64> = wanted
            .iter()
            .zip(&trial.against)
            .map(|(wanted, against)| wanted | against)
            .collect();
        let Counts { all, against } = self.count(&trial, &open);
        let most_evidence = |rows: u64| -> f64 {
            (0..2)
                .map(|value| {
                    fisher(
                        all[value],
                        against[value],
                        rows.min(all[value] - against[value]),
                    )
                })
                .sum()
        };
        let fewest = |length: usize| match length {
            // The present value of the concluded signal may be the whole premise, and that has a
            // test of its own.
            0 | 1 => 1,
            _ => least_with(self.table.rows() as u64, |rows| {
                most_evidence(rows) >= self.price(length - 1)
            }),
        };
        (0..=LONGEST_PREMISE).map(fewest).collect()
    }

    /// Whether `clause` is supported by these rows alone.
    pub fn supports_on(&self, clause: &Clause, rows: Vec<u64>) -> bool {
        self.doubt_on(clause, rows, 0.0) == 0.0
    }

    /// The doubt on `rows`; or, once it is known to be more than `enough`, any such number.
    fn doubt_on(&self, clause: &Clause, mut rows: Vec<u64>, enough: f64) -> f64 {
        let table = self.table;
        let is_present =
            |literal: &Literal| literal.signal == clause.conclusion.signal && !literal.next;
        let (granted, chosen): (Vec<Literal>, Vec<Literal>) =
            clause.premise.iter().copied().partition(is_present);
        if chosen.len() > LONGEST_PREMISE {
            return self.price(chosen.len());
        }
        let applies = table.rows_with(&clause.premise);
        let mut trial = self.trial(clause.conclusion, &chosen);
        for ((row, applies), against) in rows.iter_mut().zip(&applies).zip(&trial.against) {
            *row &= !(applies & against);
        }
        trial.drawn = self.count(&trial, &intersection(&rows, &applies)).all;
        if chosen.is_empty() {
            let evidence = bare_evidence(self.count(&trial, &rows), granted.first().copied());
            return (self.price(granted.len()) - evidence).max(0.0);
        }
        self.worst(
            &trial,
            &intersection(&rows, &table.rows_with(&granted)),
            0,
            0,
            enough,
        )
    }

    fn trial(&self, conclusion: Literal, chosen: &[Literal]) -> Trial {
        let table = self.table;
        let high = match table.listing() {
            Listing::Transitions => table.rows_with(&[Literal {
                next: false,
                positive: true,
                ..conclusion
            }]),
            Listing::Starts => vec![0; table.blocks()],
        };
        Trial {
            literals: chosen
                .iter()
                .map(|&literal| table.rows_with(&[literal]))
                .collect(),
            high,
            against: table.rows_with(&[!conclusion]),
            drawn: [0; 2],
            prices: (0..=chosen.len()).map(|count| self.price(count)).collect(),
        }
    }

    /// The most doubt over all ways to keep or take out the literals from `position` on. `rows` are
    /// those at which the earlier literals that are kept apply, and `out` of the earlier ones are
    /// taken out.
    fn worst(&self, trial: &Trial, rows: &[u64], position: usize, out: usize, enough: f64) -> f64 {
        let Some(literal) = trial.literals.get(position) else {
            let Counts { all, against } = self.count(trial, rows);
            let evidence: f64 = (0..2)
                .map(|value| fisher(all[value], against[value], trial.drawn[value]))
                .sum();
            return if out == 0 {
                0.0
            } else {
                (trial.prices[out] - evidence).max(0.0)
            };
        };
        let with = self.worst(
            trial,
            &intersection(rows, literal),
            position + 1,
            out,
            enough,
        );
        if with > enough {
            with
        } else {
            with.max(self.worst(trial, rows, position + 1, out + 1, enough))
        }
    }

    fn count(&self, trial: &Trial, rows: &[u64]) -> Counts {
        let mut counts = Counts::default();
        self.vectors.run(
            #[inline(always)]
            || {
                let mut sums = Counts::default();
                for ((&row, &high), &against) in rows.iter().zip(&trial.high).zip(&trial.against) {
                    sums.all[0] += u64::from((row & !high).count_ones());
                    sums.all[1] += u64::from((row & high).count_ones());
                    sums.against[0] += u64::from((row & !high & against).count_ones());
                    sums.against[1] += u64::from((row & high & against).count_ones());
                }
                counts = sums;
            },
        );
        counts
    }
}

/// The evidence for a conclusion whose premise is empty, or only the `present` value of its own
/// signal.
fn bare_evidence(counts: Counts, present: Option<Literal>) -> f64 {
    let all = counts.all[0] + counts.all[1];
    // There are no other steps to compare with, so luck is a fair coin: one bit a step.
    let Some(present) = present else {
        return all as f64;
    };
    // The rule says that the signal never leaves one value, or always does. Luck treats both values
    // alike, so the steps from the other value that do otherwise are the counterexamples. They are
    // those that keep the conclusion.
    let own = usize::from(present.positive);
    let other = 1 - own;
    fisher(
        all,
        counts.all[other] - counts.against[other],
        counts.all[own],
    )
}

/// The least number from 1 to `most` that `is_enough`, or one more than `most`. Larger numbers are
/// enough too.
fn least_with(most: u64, is_enough: impl Fn(u64) -> bool) -> u64 {
    let mut open = 1..most + 1;
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        if is_enough(middle) {
            open.end = middle
        } else {
            open.start = middle + 1
        }
    }
    open.start
}

fn intersection(one: &[u64], other: &[u64]) -> Vec<u64> {
    one.iter()
        .zip(other)
        .map(|(one, other)| one & other)
        .collect()
}
