//! Sequential covering for one value: find the supported premises that explain the most rows at
//! which it is taken, set those rows aside, and go on until no premise is left.
//!
//! A premise *explains* the rows at which it applies. One *round* is one beam search on the rows
//! that are still unexplained. Of the exact premises that it finds, some are accepted. The others
//! become *spares*: they hold on the sample too, and [`reduce`](super::reduce) may later find that
//! one of them says more briefly what several accepted ones do.
//!
//! A word has several conclusions, such as being held, counted up or cleared. They share one
//! covering, as any of them explains the word.

use super::beam::{Access, BeamSearch, ExactPremise, MOST_UNINFORMATIVE};
use super::blocks::{BlockTable, SparseRows};
use super::parity::ParityIndex;
use super::targets::{Nature, Target};
use crate::budget::{Budget, Stop};
use crate::logic::{Literal, Side};
use crate::search::chance::{Clause, ClauseTest, Premise, row_set};
use crate::search::terms::{Stage, Vocabulary};
use std::cmp::Reverse;

/// How many of the premises of one search are tested or kept as spares. The rest are variants of
/// these.
const SHORTLIST_LENGTH: usize = 100;
/// A premise waits for the next round once others of its round have taken this share of its rows.
/// By then the search may have a better one for what is left.
const MOST_OVERLAP: f64 = 0.1;

/// In a table of fewer transitions, a literal that tells nothing by itself hardly ever earns the evidence
/// that the test for chance asks of it, so none is tried.
const FEWEST_ROWS_FOR_UNINFORMATIVE: usize = 192;

/// The clauses found so far for one target.
#[derive(Clone)]
pub(super) struct Covering<'a> {
    test: ClauseTest<'a>,
    pub target: Target,
    /// The conclusions for which another round may find something.
    open: Vec<Literal>,
    /// Supported clauses, each of which explained rows that the earlier ones did not.
    accepted: Vec<Clause>,
    /// Other exact clauses. They may not be supported.
    spares: Vec<Clause>,
    has_started: bool,
    /// The work of the last round.
    pub words_read: usize,
}

/// What the searches of one stage read.
pub(super) struct Tables<'a> {
    pub blocks: BlockTable<'a>,
    pub parities: ParityIndex,
    pub vocabulary: &'a Vocabulary,
    pub stage: Stage,
}

/// What the premises of one search read.
#[derive(Clone, Copy)]
enum Reach {
    All,
    /// The present step and the next inputs.
    Causes,
    /// Only the step of the conclusion.
    SameStep,
}

/// An exact clause, with the number of unexplained rows at which it applied when it was found.
struct Finding {
    clause: Clause,
    examples: u64,
}

/// A clause with the rows at which it applies.
struct Applied {
    clause: Clause,
    rows: Vec<u64>,
}

impl<'a> Covering<'a> {
    pub fn new(test: ClauseTest<'a>, target: Target) -> Self {
        Covering {
            test,
            open: target.conclusions.clone(),
            target,
            accepted: Vec::new(),
            spares: Vec::new(),
            has_started: false,
            words_read: 0,
        }
    }

    /// Whether another round would find nothing.
    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Starts on a stage, with every conclusion that has rows left.
    pub fn begin(&mut self, stage: Stage) {
        // What drives a bit of data is mostly another such bit.
        if self.target.nature == Nature::DataBit && stage != Stage::Bits {
            self.open.clear();
        } else {
            self.reopen();
        }
    }

    fn reopen(&mut self) {
        let mut open = self.target.conclusions.clone();
        open.retain(|&conclusion| !row_set::is_empty(&self.unexplained(conclusion)));
        self.open = open;
    }

    /// The covering after one more round. It is a copy, so a round that is stopped leaves no trace.
    pub fn after_round(&self, tables: &Tables, budget: &Budget) -> Result<Self, Stop> {
        let mut next = self.clone();
        next.has_started = true;
        next.words_read = 0;
        let mut findings = Vec::new();
        for &conclusion in &self.open {
            for &reach in self.reaches(conclusion, tables) {
                findings.extend(next.search(conclusion, reach, tables, budget)?);
            }
        }
        findings.sort_by_key(|found| (Reverse(found.examples), found.clause.premise.len()));

        let mut explained = self.explained();
        let mut promising = Vec::new();
        for Finding { clause, examples } in findings {
            budget.poll()?;
            let mut unexplained = self.rows_of(&[clause.conclusion]);
            row_set::remove(&mut unexplained, &explained);
            let examples_left =
                row_set::intersection_count(&unexplained, &self.rows_of(&clause.premise));
            if (examples_left as f64) < (1.0 - MOST_OVERLAP) * examples as f64 {
                promising.push(clause.conclusion);
                next.spares.push(clause);
                continue;
            }
            let clause = self.pruned(clause, &unexplained);
            if self.is_supported_by(&clause, &unexplained) && self.test.supports(&clause) {
                row_set::add(&mut explained, &self.rows_of(&clause.premise));
                promising.push(clause.conclusion);
                next.accepted.push(clause);
            } else {
                next.spares.push(clause);
            }
        }
        next.reopen();
        let accepted_any = next.accepted.len() > self.accepted.len();
        next.open
            .retain(|conclusion| accepted_any && promising.contains(conclusion));
        Ok(next)
    }

    /// The searches for one conclusion. An output word is first explained by its causes, or as a
    /// function of its own step, and only later by other effects of the same causes.
    fn reaches(&self, conclusion: Literal, tables: &Tables) -> &'static [Reach] {
        let signals = &tables.vocabulary.signals;
        let is_output_word = tables.vocabulary.role(conclusion.signal).gives_value()
            && conclusion.positive
            && signals.side(conclusion.signal) == Side::Sys;
        if !is_output_word || !conclusion.next || tables.stage != Stage::Words {
            &[Reach::All]
        } else if signals.expression(conclusion.signal).is_update() {
            &[Reach::Causes]
        } else {
            &[Reach::SameStep, Reach::Causes]
        }
    }

    /// One beam search.
    fn search(
        &mut self,
        conclusion: Literal,
        reach: Reach,
        tables: &Tables,
        budget: &Budget,
    ) -> Result<Vec<Finding>, Stop> {
        let unexplained = self.unexplained(conclusion);
        let seeds = self.seeds(conclusion, &tables.parities);
        let is_short = conclusion.next && self.test.table.rows() < FEWEST_ROWS_FOR_UNINFORMATIVE;
        let mut search = BeamSearch {
            blocks: &tables.blocks,
            conclusion,
            access: &self.access(reach, &seeds, tables),
            seeds: &seeds,
            fewest_examples: &self.test.fewest_rows(conclusion, &unexplained),
            // The later stages have many columns, and most of those are noise.
            most_uninformative: if tables.stage == Stage::Words && !is_short {
                MOST_UNINFORMATIVE
            } else {
                0
            },
            budget,
            words_read: 0,
        };
        let found = shortlist(search.run(&unexplained)?);
        self.words_read += search.words_read;
        let finding = |ExactPremise { premise, examples }| Finding {
            clause: Clause {
                conclusion,
                premise,
            },
            examples,
        };
        Ok(found.into_iter().map(finding).collect())
    }

    /// Accepts a clause that holds, if the unexplained rows support it.
    pub fn offer(&mut self, clause: Clause) {
        if self.is_supported_by(&clause, &self.unexplained(clause.conclusion)) {
            self.accepted.push(clause);
        }
    }

    /// The result: the supported clauses that the sample shows of the target. `flags` has the
    /// columns of the first stage, and `bits` those of the next.
    pub fn clauses(&self, flags: &BlockTable, bits: &BlockTable) -> Vec<Clause> {
        let mut clauses = self.irredundant_clauses();
        let conclusion = self.target.conclusions[0];
        match self.target.nature {
            Nature::Flag if self.has_started => clauses.extend(self.single_literal_clauses(flags)),
            // This is how flags that share a wide word show that they exclude each other.
            Nature::DataBit if self.has_started => {
                let unexplained = self.unexplained(conclusion);
                let found = self.single_literal_clauses(bits).into_iter();
                clauses.extend(found.filter(|clause| self.is_supported_by(clause, &unexplained)));
            }
            _ => {}
        }
        clauses.sort_unstable();
        clauses.dedup();
        clauses
    }

    /// Every clause met that holds on the sample. The accepted ones are among them, as they may
    /// have been dropped from the result.
    pub fn spares(&self) -> impl Iterator<Item = &Clause> {
        self.accepted.iter().chain(&self.spares)
    }

    /// The rows at which an accepted clause applies whose conclusion is `wanted`.
    pub fn rows_explained_by(&self, wanted: impl Fn(Literal) -> bool) -> Vec<u64> {
        let mut rows = vec![0; self.test.table.blocks()];
        for clause in self
            .accepted
            .iter()
            .filter(|clause| wanted(clause.conclusion))
        {
            row_set::add(&mut rows, &self.rows_of(&clause.premise));
        }
        rows
    }

    /// The rows that keep `conclusion`, and that are neither settled nor explained.
    pub fn unexplained(&self, conclusion: Literal) -> Vec<u64> {
        let mut rows = self.rows_of(&[conclusion]);
        row_set::remove(&mut rows, &self.explained());
        rows
    }

    fn explained(&self) -> Vec<u64> {
        let mut rows = self.rows_explained_by(|_| true);
        row_set::add(&mut rows, &self.target.settled);
        rows
    }

    /// For each column of `tables` that is decided before the target, whether a premise may read it.
    /// Every clause has a last literal, so this loses none, and it keeps two values from explaining
    /// each other.
    fn access(&self, reach: Reach, seeds: &[usize], tables: &Tables) -> Vec<Access> {
        let vocabulary = tables.vocabulary;
        let signals = &vocabulary.signals;
        let access = |&atom: &Literal| {
            let is_in_reach = match reach {
                Reach::All => true,
                Reach::Causes => !atom.next || signals.side(atom.signal) == Side::Env,
                Reach::SameStep => atom.next,
            };
            if !self.target.scope.allows(atom) || !is_in_reach {
                Access::Denied
            } else if vocabulary.is_data_bit(atom.signal)
                && !seeds.contains(&self.test.table.column_of(atom))
            {
                Access::Scarce
            } else {
                Access::Free
            }
        };
        let earlier = tables
            .blocks
            .atoms
            .iter()
            .take_while(|&&atom| atom < self.target.first);
        earlier.map(access).collect()
    }

    /// The rows at which a conjunction holds.
    fn rows_of(&self, literals: &[Literal]) -> Vec<u64> {
        self.test.table.rows_with(literals)
    }

    /// The columns that may tell nothing of the conclusion alone, and yet settle it with others:
    /// the present value of its own signal, which may toggle, and the columns of which it is the
    /// exclusive or.
    fn seeds(&self, conclusion: Literal, parities: &ParityIndex) -> Vec<usize> {
        let table = self.test.table;
        let mut seeds = Vec::new();
        if self.target.nature != Nature::Word {
            seeds = parities
                .operands(table.column_of(conclusion))
                .unwrap_or_default();
        }
        if conclusion.next {
            seeds.push(table.column_of(Literal {
                next: false,
                ..conclusion
            }));
        }
        seeds
    }

    /// An exact clause without the literals that it does not need to stay exact. Where there is a
    /// choice, the one goes without which it explains the most `examples`.
    fn pruned(&self, mut clause: Clause, examples: &[u64]) -> Clause {
        let counterexamples = self.rows_of(&[!clause.conclusion]);
        loop {
            let mut best = None;
            for position in 0..clause.premise.len() {
                let mut shorter = clause.premise.clone();
                shorter.remove(position);
                let rows = self.rows_of(&shorter);
                if !row_set::intersects(&rows, &counterexamples) {
                    let explained = row_set::intersection_count(&rows, examples);
                    best = best.max(Some((explained, shorter)));
                }
            }
            match best {
                Some((_, shorter)) => clause.premise = shorter,
                None => return clause,
            }
        }
    }

    /// Whether a clause passes the test for chance on these `examples` and the counterexamples
    /// alone. This keeps a near miss from living on the evidence for the true rules that it
    /// overlaps.
    fn is_supported_by(&self, clause: &Clause, examples: &[u64]) -> bool {
        let mut rows = self.rows_of(&[!clause.conclusion]);
        row_set::add(&mut rows, examples);
        // A rule about a signal alone is held against all steps from the other value of the signal.
        if let [present] = clause.premise[..]
            && present.signal == clause.conclusion.signal
        {
            row_set::add(&mut rows, &self.rows_of(&[!present]));
        }
        self.test.supports_on(clause, rows)
    }

    /// The accepted clauses that are still supported once the rows of the others are set aside,
    /// tried from the rarest on. One that was accepted early may owe its rows to later ones.
    fn irredundant_clauses(&self) -> Vec<Clause> {
        let mut kept: Vec<Applied> = self
            .accepted
            .iter()
            .map(|clause| Applied {
                clause: clause.clone(),
                rows: self.rows_of(&clause.premise),
            })
            .collect();
        kept.sort_by_cached_key(|applied| Reverse(row_set::count(&applied.rows)));
        for position in (0..kept.len()).rev() {
            let candidate = kept.remove(position);
            let mut own_rows = candidate.rows.clone();
            row_set::remove(&mut own_rows, &self.target.settled);
            for other in &kept {
                row_set::remove(&mut own_rows, &other.rows);
            }
            if self.is_supported_by(&candidate.clause, &own_rows) {
                kept.insert(position, candidate);
            }
        }
        kept.into_iter().map(|applied| applied.clause).collect()
    }

    /// The supported clauses with one literal of the same step for a premise, whether or not others
    /// explain their rows. Exclusions between two signals are what a reader looks for first, and
    /// they hold in states that the sample never reached.
    fn single_literal_clauses(&self, blocks: &BlockTable) -> Vec<Clause> {
        let conclusion = self.target.conclusions[0];
        let columns = blocks.atoms.partition_point(|&atom| {
            atom < Literal {
                positive: false,
                ..conclusion
            }
        });
        let counterexamples = SparseRows::new(&self.rows_of(&[!conclusion]));
        let ones = blocks.count_ones(&counterexamples, columns);

        let mut clauses = Vec::new();
        for (column, &atom) in blocks.atoms.iter().enumerate().take(columns) {
            // If a column has one value at all counterexamples, the other is an exact premise.
            let is_never_high = ones[column] == 0;
            let is_always_high = ones[column] == counterexamples.count;
            if self.target.scope.allows(atom)
                && atom.next == conclusion.next
                && (is_never_high || is_always_high)
            {
                let premise = Premise::from_slice(&[Literal {
                    positive: is_never_high,
                    ..atom
                }]);
                let clause = Clause {
                    conclusion,
                    premise,
                };
                if self.test.supports(&clause) {
                    clauses.push(clause);
                }
            }
        }
        clauses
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
