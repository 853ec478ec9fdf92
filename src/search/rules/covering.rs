//! Sequential covering for one conclusion: find the supported premises that explain the most rows
//! at which the conclusion holds, set those rows aside, and go on until no premise is left.
//!
//! A premise *explains* the rows at which it applies. One *round* is one beam search on the rows
//! that are still unexplained. Of the exact premises that it finds, some are accepted. The others
//! become *spares*: they hold on the sample too, and [`reduce`](super::reduce) may later find that
//! one of them says more briefly what several accepted ones do.

use super::beam::{BeamSearch, ExactPremise};
use super::blocks::{BlockTable, SparseRows};
use super::parity::ParityIndex;
use crate::budget::{Budget, Stop};
use crate::logic::{Literal, Scope};
use crate::search::chance::{Clause, Premise, row_set};
use std::cmp::Reverse;

/// How many of the premises of one search are tested or kept as spares. The rest are variants of
/// these.
const SHORTLIST_LENGTH: usize = 100;
/// A premise waits for the next round once others of its round have taken this share of its rows.
/// By then the search may have a better one for what is left.
const MOST_OVERLAP: f64 = 0.1;

/// The clauses found so far for one conclusion.
#[derive(Clone)]
pub(super) struct Covering<'a> {
    blocks: &'a BlockTable<'a>,
    parities: &'a ParityIndex,
    conclusion: Literal,
    /// For each column before that of the conclusion, whether a premise may read it.
    readable: Vec<bool>,
    /// Supported premises, each of which explained rows that the earlier ones did not.
    accepted: Vec<Premise>,
    /// Other exact premises. They may not be supported.
    spares: Vec<Premise>,
    /// Whether another round would find nothing.
    pub is_done: bool,
    /// The work of the last round.
    pub words_read: usize,
}

/// A premise with the rows at which it applies.
struct Applied {
    premise: Premise,
    rows: Vec<u64>,
}

impl<'a> Covering<'a> {
    /// A premise may read what `scope` allows and is decided before the conclusion. Every clause
    /// has a last literal, so this loses none, and it keeps two values from explaining each other.
    pub fn new(
        blocks: &'a BlockTable<'a>,
        parities: &'a ParityIndex,
        conclusion: Literal,
        scope: &Scope,
    ) -> Self {
        let table = blocks.test.table;
        let earlier_columns = 0..table.column_of(conclusion);
        let readable = earlier_columns
            .map(|column| scope.allows(table.literal_of(column, true)))
            .collect();
        Covering {
            blocks,
            parities,
            conclusion,
            readable,
            accepted: Vec::new(),
            spares: Vec::new(),
            is_done: false,
            words_read: 0,
        }
    }

    /// Whether it has had a round.
    pub fn has_started(&self) -> bool {
        self.is_done || !self.accepted.is_empty()
    }

    /// The covering after one more round. It is a copy, so a round that is stopped leaves no trace.
    pub fn after_round(&self, budget: &Budget) -> Result<Self, Stop> {
        let test = self.blocks.test;
        let counterexamples = self.counterexamples();
        let mut unexplained = self.unexplained();
        let mut search = BeamSearch {
            blocks: self.blocks,
            conclusion: self.conclusion,
            readable: &self.readable,
            seeds: &self.seeds(),
            fewest_examples: &test.fewest_rows(self.conclusion, &unexplained),
            budget,
            words_read: 0,
        };
        let found = search.run(&unexplained)?;

        let mut next = self.clone();
        next.words_read = search.words_read;
        for ExactPremise { premise, examples } in shortlist(found) {
            budget.poll()?;
            let examples_left = row_set::intersection_count(&unexplained, &self.rows_of(&premise));
            if (examples_left as f64) < (1.0 - MOST_OVERLAP) * examples as f64 {
                next.spares.push(premise);
                continue;
            }
            let premise = self.pruned(premise, &counterexamples, &unexplained);
            if self.is_supported_by(&premise, &unexplained) && self.is_supported(&premise) {
                row_set::remove(&mut unexplained, &self.rows_of(&premise));
                next.accepted.push(premise);
            } else {
                next.spares.push(premise);
            }
        }
        let accepted_none = next.accepted.len() == self.accepted.len();
        next.is_done = accepted_none || row_set::is_empty(&unexplained);
        Ok(next)
    }

    /// The result: the supported clauses that the sample shows of the conclusion.
    pub fn clauses(&self) -> Vec<Clause> {
        let mut premises = self.irredundant_premises();
        premises.extend(self.single_literal_premises());
        premises.sort_unstable();
        premises.dedup();
        premises
            .iter()
            .map(|premise| self.clause(premise))
            .collect()
    }

    /// Every clause met that holds on the sample. The accepted ones are among them, as they may
    /// have been dropped from the result.
    pub fn spares(&self) -> impl Iterator<Item = Clause> {
        self.accepted
            .iter()
            .chain(&self.spares)
            .map(|premise| self.clause(premise))
    }

    fn clause(&self, premise: &Premise) -> Clause {
        Clause {
            conclusion: self.conclusion,
            premise: premise.clone(),
        }
    }

    /// The rows at which a conjunction holds.
    fn rows_of(&self, literals: &[Literal]) -> Vec<u64> {
        self.blocks.test.table.rows_with(literals)
    }

    /// The rows that break the conclusion.
    fn counterexamples(&self) -> Vec<u64> {
        self.rows_of(&[!self.conclusion])
    }

    /// The rows that keep the conclusion, and at which no accepted premise applies.
    fn unexplained(&self) -> Vec<u64> {
        let mut rows = self.rows_of(&[self.conclusion]);
        for premise in &self.accepted {
            row_set::remove(&mut rows, &self.rows_of(premise));
        }
        rows
    }

    /// The columns that may tell nothing of the conclusion alone, and yet settle it with others:
    /// the present value of its own signal, which may toggle, and the columns of which it is the
    /// exclusive or.
    fn seeds(&self) -> Vec<usize> {
        let table = self.blocks.test.table;
        let concluded = table.column_of(self.conclusion);
        let mut seeds = self.parities.operands(concluded).unwrap_or_default();
        if self.conclusion.next {
            seeds.push(table.column_of(Literal {
                next: false,
                ..self.conclusion
            }));
        }
        seeds
    }

    /// An exact premise without the literals that it does not need to stay exact. Where there is a
    /// choice, the one goes without which it explains the most.
    fn pruned(&self, mut premise: Premise, counterexamples: &[u64], examples: &[u64]) -> Premise {
        loop {
            let mut best = None;
            for position in 0..premise.len() {
                let mut shorter = premise.clone();
                shorter.remove(position);
                let rows = self.rows_of(&shorter);
                if !row_set::intersects(&rows, counterexamples) {
                    let explained = row_set::intersection_count(&rows, examples);
                    best = best.max(Some((explained, shorter)));
                }
            }
            match best {
                Some((_, shorter)) => premise = shorter,
                None => return premise,
            }
        }
    }

    /// Whether a premise passes the test for chance on the whole table.
    fn is_supported(&self, premise: &Premise) -> bool {
        self.blocks.test.supports(&self.clause(premise))
    }

    /// Whether a premise passes the test for chance on these `examples` and the counterexamples
    /// alone. This keeps a near miss from living on the evidence for the true rules that it
    /// overlaps.
    fn is_supported_by(&self, premise: &Premise, examples: &[u64]) -> bool {
        let mut rows = self.counterexamples();
        row_set::add(&mut rows, examples);
        self.blocks.test.supports_on(&self.clause(premise), rows)
    }

    /// The accepted premises that are still supported once the rows of the others are set aside,
    /// tried from the rarest on. One that was accepted early may owe its rows to later ones.
    fn irredundant_premises(&self) -> Vec<Premise> {
        let mut kept: Vec<Applied> = self
            .accepted
            .iter()
            .map(|premise| Applied {
                premise: premise.clone(),
                rows: self.rows_of(premise),
            })
            .collect();
        kept.sort_by_cached_key(|applied| Reverse(row_set::count(&applied.rows)));
        for position in (0..kept.len()).rev() {
            let candidate = kept.remove(position);
            let mut own_rows = candidate.rows.clone();
            for other in &kept {
                row_set::remove(&mut own_rows, &other.rows);
            }
            if self.is_supported_by(&candidate.premise, &own_rows) {
                kept.insert(position, candidate);
            }
        }
        kept.into_iter().map(|applied| applied.premise).collect()
    }

    /// The supported premises of one literal of the same step, whether or not others explain their
    /// rows. Exclusions between two signals are what a reader looks for first, and they hold in
    /// states that the sample never reached.
    fn single_literal_premises(&self) -> Vec<Premise> {
        let table = self.blocks.test.table;
        let columns = self.readable.len();
        let counterexamples = SparseRows::new(&self.counterexamples());
        let ones = self.blocks.count_ones(&counterexamples, columns);
        let first_of_same_step = table.column_of(self.conclusion) - self.conclusion.signal.index();

        let mut premises = Vec::new();
        for column in (first_of_same_step..columns).filter(|&column| self.readable[column]) {
            // If a column has one value at all counterexamples, the other is an exact premise.
            let is_never_high = ones[column] == 0;
            let is_always_high = ones[column] == counterexamples.count;
            if is_never_high || is_always_high {
                let premise = Premise::from_slice(&[table.literal_of(column, is_never_high)]);
                if self.is_supported(&premise) {
                    premises.push(premise);
                }
            }
        }
        premises
    }
}

/// The premises that explain the most, without those that have all the literals of a better one.
fn shortlist(mut found: Vec<ExactPremise>) -> Vec<ExactPremise> {
    found.sort_by_key(|exact| (Reverse(exact.examples), exact.premise.len()));
    let mut kept: Vec<ExactPremise> = Vec::new();
    for candidate in found {
        if kept.len() == SHORTLIST_LENGTH {
            break;
        }
        let is_subsumed = kept
            .iter()
            .any(|better| is_subset(&better.premise, &candidate.premise));
        if !is_subsumed {
            kept.push(candidate);
        }
    }
    kept
}

fn is_subset(part: &[Literal], whole: &[Literal]) -> bool {
    part.iter().all(|literal| whole.contains(literal))
}
