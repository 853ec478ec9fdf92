//! Beam search for premises under which one conclusion always holds.
//!
//! An *example* is a row that keeps the conclusion and that no rule explains yet. A
//! *counterexample* is a row that breaks the conclusion. A premise is a conjunction, so each
//! literal added leaves it fewer of both. It is *exact* once it has no counterexample left.
//!
//! The search starts from the empty premise. At each length it refines every premise in the beam by
//! every literal, sets the exact ones aside as results, and keeps the best of the others as the
//! next beam. Every premise in the beam has both examples and counterexamples.

use super::blocks::{BlockTable, SparseRows};
use crate::budget::{Budget, Stop};
use crate::logic::Literal;
use crate::search::chance::{LONGEST_PREMISE, Premise};
use hashbrown::HashSet;
use std::cmp::Ordering;

/// The *width* is how many premises of each length each of the two rankings keeps. On arbiters and
/// buffers a wider beam than this finds the same rules.
const LEAST_WIDTH: usize = 6;
/// A small table gets a beam up to this wide, as there it costs next to nothing.
const MOST_WIDTH: usize = 32;
/// The words that one length of a search may read before the beam is narrowed.
const WORDS_PER_LENGTH: usize = 100_000;
/// What going through the counts costs for each column, in words.
const COLUMN_OVERHEAD: usize = 24;
/// The premises of seeds alone that the estimate of memory allows for in a beam.
const SEED_PREMISES: usize = 4;

/// How many literals of a premise may tell nothing of the conclusion when they are added. Such a
/// literal may still be needed, as in a comparison of two bits, but most are not.
pub(super) const MOST_UNINFORMATIVE: usize = 1;
/// A ranking lists this many times the width. A premise may be reached from several parents, and be
/// among the best of both rankings, and enough have to be left without the repeats.
const REPEAT_ALLOWANCE: usize = 4;
/// Counterexamples that are added when the odds are taken, so that a handful of rows does not look
/// like a certainty.
const PSEUDO_COUNTEREXAMPLES: u64 = 2;

/// The most memory that one search takes on a table with so many blocks.
pub(super) fn bytes(blocks: usize) -> usize {
    // Two rankings fill a beam, and the next beam is made while the last is held.
    let beam = 2 * width(blocks.max(1)) + SEED_PREMISES;
    let candidates = 2 * beam;
    // Each has its examples and its counterexamples.
    candidates * 2 * SparseRows::most_bytes(blocks)
}

/// The width of the beam, if refining one premise reads so many words.
fn width(words_per_premise: usize) -> usize {
    (WORDS_PER_LENGTH / words_per_premise).clamp(LEAST_WIDTH, MOST_WIDTH)
}

/// Whether a premise may read a column.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Denied,
    Free,
    /// It may read only one such column. They are bits of data, which is often held for many steps,
    /// so a few of them together can single out any stretch of a run.
    Scarce,
}

/// A premise with no counterexample.
pub(super) struct ExactPremise {
    pub premise: Premise,
    /// The number of examples at which it applies.
    pub examples: u64,
}

/// A premise in the beam, with the rows at which it applies.
struct Candidate {
    premise: Premise,
    examples: SparseRows,
    counterexamples: SparseRows,
    /// How many of its literals told nothing of the conclusion when they were added.
    uninformative: usize,
}

impl Candidate {
    fn coverage(&self) -> Coverage {
        Coverage {
            examples: self.examples.count,
            counterexamples: self.counterexamples.count,
        }
    }
}

/// A candidate with one more literal. Its rows are only counted, as most refinements are dropped.
#[derive(Clone, Copy)]
struct Refinement<'a> {
    parent: &'a Candidate,
    literal: Literal,
    coverage: Coverage,
    uninformative: usize,
}

impl Refinement<'_> {
    fn premise(&self) -> Premise {
        let mut premise = self.parent.premise.clone();
        let place = premise.partition_point(|&literal| literal < self.literal);
        premise.insert(place, self.literal);
        premise
    }
}

/// One search.
pub(super) struct BeamSearch<'a> {
    pub blocks: &'a BlockTable<'a>,
    pub conclusion: Literal,
    /// For each of the first columns of `blocks`, whether a premise may read it.
    pub access: &'a [Access],
    /// A few columns that are tried in every combination, whatever they tell by themselves.
    pub seeds: &'a [usize],
    /// By length, the fewest examples with which a premise can pass the test for chance.
    pub fewest_examples: &'a [u64],
    pub most_uninformative: usize,
    pub budget: &'a Budget,
    /// The work so far. The caller spends it, as searches run side by side.
    pub words_read: usize,
}

impl BeamSearch<'_> {
    /// Exact premises that apply at some of the `examples`.
    pub fn run(&mut self, examples: &[u64]) -> Result<Vec<ExactPremise>, Stop> {
        let table = self.blocks.test.table;
        let root = Candidate {
            premise: Premise::new(),
            examples: SparseRows::new(examples),
            counterexamples: SparseRows::new(&table.rows_with(&[!self.conclusion])),
            uninformative: 0,
        };
        if root.counterexamples.count == 0 {
            return Ok(vec![ExactPremise {
                premise: root.premise,
                examples: root.examples.count,
            }]);
        }
        let base_rate = root.coverage().precision();
        let width = width(self.blocks.atoms.len().max(1) * (table.blocks() + COLUMN_OVERHEAD));

        let mut beam = vec![root];
        let mut exact = Vec::new();
        for length in 1..=LONGEST_PREMISE {
            let mut inexact = Vec::new();
            for parent in &beam {
                self.budget.poll()?;
                for refinement in self.refinements(parent, self.fewest_examples[length]) {
                    if refinement.coverage.counterexamples == 0 {
                        exact.push(ExactPremise {
                            premise: refinement.premise(),
                            examples: refinement.coverage.examples,
                        });
                    } else if refinement.uninformative <= self.most_uninformative
                        || self.reads_only_seeds(&refinement)
                    {
                        inexact.push(refinement);
                    }
                }
            }
            let selected = self.select(&inexact, base_rate, width);
            beam = selected.iter().map(|own| self.candidate(own)).collect();
        }
        Ok(exact)
    }

    /// The refinements of `parent` that lose a counterexample and keep enough examples.
    fn refinements<'b>(
        &mut self,
        parent: &'b Candidate,
        fewest_examples: u64,
    ) -> Vec<Refinement<'b>> {
        let columns = self.access.len();
        let words = parent.examples.blocks() + parent.counterexamples.blocks();
        self.words_read += (words + COLUMN_OVERHEAD) * columns;
        let example_ones = self.blocks.count_ones(&parent.examples, columns);
        let counterexample_ones = self.blocks.count_ones(&parent.counterexamples, columns);

        // The largest of n chi-squared values that are mere noise is about 2 ln n.
        let literals = 2.0 * columns as f64;
        let noise = 2.0 * libm::log(literals);

        let before = parent.coverage();
        let mut refinements = Vec::new();
        let has_scarce = parent
            .premise
            .iter()
            .any(|&literal| self.is_scarce(literal));
        let is_readable = |&column: &usize| match self.access[column] {
            Access::Denied => false,
            Access::Free => true,
            Access::Scarce => !has_scarce,
        };
        for column in (0..columns).filter(is_readable) {
            let high = Coverage {
                examples: example_ones[column],
                counterexamples: counterexample_ones[column],
            };
            for positive in [false, true] {
                let coverage = if positive { high } else { before.without(high) };
                if coverage.examples >= fewest_examples
                    && coverage.counterexamples < before.counterexamples
                {
                    let is_uninformative = coverage.chi_squared(before) < noise;
                    refinements.push(Refinement {
                        parent,
                        literal: Literal {
                            positive,
                            ..self.blocks.atoms[column]
                        },
                        coverage,
                        uninformative: parent.uninformative + usize::from(is_uninformative),
                    });
                }
            }
        }
        refinements
    }

    fn is_scarce(&self, literal: Literal) -> bool {
        let column = self.blocks.atoms.binary_search(&Literal {
            positive: true,
            ..literal
        });
        column.is_ok_and(|column| self.access[column] == Access::Scarce)
    }

    fn reads_only_seeds(&self, refinement: &Refinement) -> bool {
        let table = self.blocks.test.table;
        let is_seed = |&literal: &Literal| self.seeds.contains(&table.column_of(literal));
        is_seed(&refinement.literal) && refinement.parent.premise.iter().all(is_seed)
    }

    /// The refinements that make the next beam, no premise twice: all that read only seeds, and the
    /// best `width` of each of two rankings.
    ///
    /// Information gain favours premises that apply often. The odds favour those that are nearly
    /// exact, so that a rule of a rare state is not crowded out.
    fn select<'b>(
        &self,
        refinements: &[Refinement<'b>],
        base_rate: f64,
        width: usize,
    ) -> Vec<Refinement<'b>> {
        let listed = REPEAT_ALLOWANCE * width;
        let seeded = refinements.iter().filter(|own| self.reads_only_seeds(own));
        let by_gain = best(refinements, listed, |own| own.information_gain(base_rate));
        let by_odds = best(refinements, listed, Coverage::odds);

        let mut seen = HashSet::new();
        let mut is_new = |refinement: &Refinement| seen.insert(refinement.premise());
        let mut selected: Vec<Refinement> = seeded.copied().filter(&mut is_new).collect();
        selected.extend(by_gain.filter(&mut is_new).take(width));
        selected.extend(by_odds.filter(&mut is_new).take(width));
        selected
    }

    /// Works out the rows of a refinement.
    fn candidate(&self, refinement: &Refinement) -> Candidate {
        let table = self.blocks.test.table;
        let parent = refinement.parent;
        Candidate {
            premise: refinement.premise(),
            examples: parent.examples.narrowed(table, refinement.literal),
            counterexamples: parent.counterexamples.narrowed(table, refinement.literal),
            uninformative: refinement.uninformative,
        }
    }
}

/// The `count` refinements with the highest score, the best first.
fn best<'a>(
    refinements: &[Refinement<'a>],
    count: usize,
    score: impl Fn(Coverage) -> f64,
) -> impl Iterator<Item = Refinement<'a>> {
    let mut ranks: Vec<Rank> = (0..refinements.len())
        .map(|position| Rank {
            score: score(refinements[position].coverage),
            position,
        })
        .collect();
    if ranks.len() > count {
        ranks.select_nth_unstable_by(count, Rank::best_first);
        ranks.truncate(count);
    }
    ranks.sort_unstable_by(Rank::best_first);
    ranks.into_iter().map(|rank| refinements[rank.position])
}

struct Rank {
    score: f64,
    position: usize,
}

impl Rank {
    /// The higher score comes first, and among equals the earlier position.
    fn best_first(&self, other: &Rank) -> Ordering {
        let by_score = other.score.total_cmp(&self.score);
        by_score.then(self.position.cmp(&other.position))
    }
}

/// At how many rows of each kind a premise applies.
#[derive(Clone, Copy)]
struct Coverage {
    examples: u64,
    counterexamples: u64,
}

impl Coverage {
    fn rows(self) -> u64 {
        self.examples + self.counterexamples
    }

    /// What is left without a `part` of these rows.
    fn without(self, part: Coverage) -> Coverage {
        Coverage {
            examples: self.examples - part.examples,
            counterexamples: self.counterexamples - part.counterexamples,
        }
    }

    /// The share of examples among the rows.
    fn precision(self) -> f64 {
        self.examples as f64 / self.rows() as f64
    }

    /// FOIL's information gain over the empty premise, whose precision is `base_rate`.
    fn information_gain(self, base_rate: f64) -> f64 {
        self.examples as f64 * libm::log(self.precision() / base_rate)
    }

    fn odds(self) -> f64 {
        self.examples as f64 / (self.counterexamples + PSEUDO_COUNTEREXAMPLES) as f64
    }

    /// How much a literal that leaves these of the rows `before` raises the precision, as the
    /// chi-squared statistic of the two-by-two table. It is 0 if the literal lowers it.
    fn chi_squared(self, before: Coverage) -> f64 {
        let all_examples = before.examples as f64;
        let all_counterexamples = before.counterexamples as f64;
        let all = all_examples + all_counterexamples;
        let left = self.rows() as f64;
        let determinant =
            self.examples as f64 * all_counterexamples - self.counterexamples as f64 * all_examples;
        let excess = determinant.max(0.0);
        all * excess * excess / (all_examples * all_counterexamples * left * (all - left))
    }
}
