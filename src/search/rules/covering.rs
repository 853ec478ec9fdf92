//! Sequential covering for one conclusion: find the supported premises that explain the most rows
//! at which the conclusion holds, set those rows aside, and go on until no premise is left.

use super::beam::{Beam, Exact};
use super::blocks::{Blocks, Rows};
use crate::budget::{Budget, Stop};
use crate::logic::{Literal, Scope};
use crate::search::chance::{Clause, Premise};
use std::cmp::Reverse;

/// How many of the premises of one search are tested and kept as spares. The rest are variants of
/// these.
const SHORTLIST: usize = 100;
/// A premise waits for the next round once others of its round have taken this share of its rows.
/// By then the search may have a better one for what is left.
const MOST_TAKEN: f64 = 0.1;

/// The clauses found so far for one conclusion.
#[derive(Clone)]
pub(super) struct Covering<'a> {
    blocks: &'a Blocks<'a>,
    pub conclusion: Literal,
    /// For each column before that of the conclusion, whether a premise may read it.
    readable: Vec<bool>,
    /// Supported premises, each of which explained rows that the earlier ones did not.
    premises: Vec<Premise>,
    /// Other exact premises. They have not been tested.
    spares: Vec<Premise>,
    /// Whether another round would find nothing.
    pub is_done: bool,
    /// The words that the last round read.
    pub work: usize,
}

impl<'a> Covering<'a> {
    /// A premise may read what `scope` allows and is decided before the conclusion. Every clause
    /// has a last literal, so this loses none, and it keeps two values from explaining each other.
    pub fn new(blocks: &'a Blocks<'a>, conclusion: Literal, scope: &Scope) -> Self {
        let table = blocks.test.table;
        let earlier = 0..table.column_of(conclusion);
        let readable = earlier
            .map(|column| scope.allows(table.literal_of(column, true)))
            .collect();
        Covering {
            blocks,
            conclusion,
            readable,
            premises: Vec::new(),
            spares: Vec::new(),
            is_done: false,
            work: 0,
        }
    }

    /// Whether it has had a round.
    pub fn has_started(&self) -> bool {
        self.is_done || !self.premises.is_empty()
    }

    fn clause(&self, premise: &Premise) -> Clause {
        Clause {
            conclusion: self.conclusion,
            premise: premise.clone(),
        }
    }

    /// The covering after one more beam search.
    pub fn round(&self, budget: &Budget) -> Result<Self, Stop> {
        let test = self.blocks.test;
        let against = test.table.rows_with(&[!self.conclusion]);
        let mut unexplained = test.table.rows_with(&[self.conclusion]);
        for premise in &self.premises {
            remove(&mut unexplained, &test.table.rows_with(premise));
        }
        let fewest_rows = &test.fewest_rows(self.conclusion, &unexplained);
        let openings = &self.openings();
        let Covering {
            blocks,
            conclusion,
            ref readable,
            ..
        } = *self;
        let mut beam = Beam {
            blocks,
            conclusion,
            readable,
            openings,
            fewest_rows,
            budget,
            work: 0,
        };
        let shortlist = shortlist(beam.search(&unexplained)?);

        let mut next = Covering {
            work: beam.work,
            ..self.clone()
        };
        for Exact { premise, explains } in shortlist {
            budget.poll()?;
            let still = common(&unexplained, &test.table.rows_with(&premise));
            if (still as f64) < (1.0 - MOST_TAKEN) * explains as f64 {
                next.spares.push(premise);
                continue;
            }
            let premise = self.pared(premise, &against, &unexplained);
            if self.is_supported_by(&premise, &unexplained) && test.supports(&self.clause(&premise))
            {
                remove(&mut unexplained, &test.table.rows_with(&premise));
                next.premises.push(premise);
            } else {
                next.spares.push(premise);
            }
        }
        next.is_done =
            next.premises.len() == self.premises.len() || unexplained.iter().all(|&word| word == 0);
        Ok(next)
    }

    /// The columns that may tell nothing of the conclusion alone, and yet settle it with others:
    /// the present value of its own signal, which may toggle, and the columns of which it is the
    /// exclusive or.
    fn openings(&self) -> Vec<usize> {
        let concluded = self.blocks.test.table.column_of(self.conclusion);
        let operands = self.blocks.parity_operands(concluded).unwrap_or_default();
        let present = self
            .conclusion
            .next
            .then_some(self.conclusion.signal.index());
        present.into_iter().chain(operands).collect()
    }

    /// An exact premise without the literals that it does not need. Where there is a choice, the
    /// one goes without which it explains the most.
    fn pared(&self, mut premise: Premise, against: &[u64], unexplained: &[u64]) -> Premise {
        loop {
            let mut best = None;
            for position in 0..premise.len() {
                let mut shorter = premise.clone();
                shorter.remove(position);
                let applies = self.blocks.test.table.rows_with(&shorter);
                if !meets(&applies, against) {
                    best = best.max(Some((common(&applies, unexplained), shorter)));
                }
            }
            match best {
                Some((_, shorter)) => premise = shorter,
                None => return premise,
            }
        }
    }

    /// The supported clauses that the sample shows of the conclusion.
    pub fn clauses(&self) -> Vec<Clause> {
        let mut premises = self.irredundant();
        premises.extend(self.single_causes());
        premises.sort_unstable();
        premises.dedup();
        premises
            .iter()
            .map(|premise| self.clause(premise))
            .collect()
    }

    /// Every clause met that holds on the sample.
    pub fn spares(&self) -> impl Iterator<Item = Clause> {
        self.premises
            .iter()
            .chain(&self.spares)
            .map(|premise| self.clause(premise))
    }

    /// Whether the rows `explained` and the counterexamples are enough to support a premise. This
    /// keeps a near miss from living on the evidence for the true rules that it overlaps.
    fn is_supported_by(&self, premise: &Premise, explained: &[u64]) -> bool {
        let mut rows = self.blocks.test.table.rows_with(&[!self.conclusion]);
        rows.iter_mut()
            .zip(explained)
            .for_each(|(row, explained)| *row |= explained);
        self.blocks.test.supports_on(&self.clause(premise), rows)
    }

    /// The premises that are still supported once the rows of the others are set aside, tried from
    /// the rarest on.
    fn irredundant(&self) -> Vec<Premise> {
        let with_rows =
            |premise: &Premise| (premise.clone(), self.blocks.test.table.rows_with(premise));
        let mut kept: Vec<(Premise, Vec<u64>)> = self.premises.iter().map(with_rows).collect();
        kept.sort_by_cached_key(|(_, rows)| Reverse(common(rows, rows)));
        for position in (0..kept.len()).rev() {
            let (premise, rows) = kept.remove(position);
            let mut alone = rows.clone();
            kept.iter().for_each(|(_, other)| remove(&mut alone, other));
            if self.is_supported_by(&premise, &alone) {
                kept.insert(position, (premise, rows));
            }
        }
        kept.into_iter().map(|(premise, _)| premise).collect()
    }

    /// The supported premises of one literal of the same step, whether or not others explain their
    /// rows. Exclusions between two signals are what a reader looks for first, and they hold in
    /// states that the sample never reached.
    fn single_causes(&self) -> Vec<Premise> {
        let test = self.blocks.test;
        let against = Rows::new(&test.table.rows_with(&[!self.conclusion]));
        let high = self.blocks.tally(&against, self.readable.len());
        let same_step = test.table.column_of(self.conclusion) - self.conclusion.signal.index();
        let constant = |&column: &usize| {
            self.readable[column] && (high[column] == 0 || high[column] == against.count)
        };
        let cause = |column: usize| {
            Premise::from_slice(&[test.table.literal_of(column, high[column] == 0)])
        };
        (same_step..self.readable.len())
            .filter(constant)
            .map(cause)
            .filter(|cause| test.supports(&self.clause(cause)))
            .collect()
    }
}

/// The premises that explain the most, without those that have all the literals of a better one.
fn shortlist(mut exact: Vec<Exact>) -> Vec<Exact> {
    exact.sort_by_key(|exact| (Reverse(exact.explains), exact.premise.len()));
    let mut kept: Vec<Exact> = Vec::new();
    for candidate in exact {
        if kept.len() == SHORTLIST {
            break;
        }
        if !kept.iter().any(|better| {
            better
                .premise
                .iter()
                .all(|literal| candidate.premise.contains(literal))
        }) {
            kept.push(candidate);
        }
    }
    kept
}

fn remove(rows: &mut [u64], others: &[u64]) {
    rows.iter_mut()
        .zip(others)
        .for_each(|(row, other)| *row &= !other);
}

fn meets(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other != 0)
}

fn common(one: &[u64], other: &[u64]) -> u64 {
    one.iter()
        .zip(other)
        .map(|(one, other)| u64::from((one & other).count_ones()))
        .sum()
}
