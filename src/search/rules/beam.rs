//! Beam search for premises under which one conclusion always holds.
//!
//! A premise is a conjunction, so each literal added shrinks the set of rows at which it applies.
//! It is *exact* once no row is left that breaks the conclusion.

use super::blocks::{Blocks, Rows};
use crate::budget::{Budget, Stop};
use crate::logic::Literal;
use crate::search::chance::{LONGEST_PREMISE, Premise};
use hashbrown::HashSet;
use std::ops::RangeInclusive;

/// How many premises of each length each of the two rankings keeps. On arbiters and buffers a wider
/// beam than the least finds the same rules. A small table gets a wider one, as there it costs next
/// to nothing.
const WIDTHS: RangeInclusive<usize> = 6..=32;
/// The words that one length of a search may read before the beam is narrowed.
const WORDS_FOR_A_LENGTH: usize = 100_000;
/// What going through the counts costs for each column, in words.
const COLUMN_OVERHEAD: usize = 24;

/// How many literals of a premise may tell nothing of the conclusion when they are added. Such a
/// literal may still be needed, as in a comparison of two bits, but most are not.
const MOST_BLIND: usize = 1;

/// The most memory that one search takes on a table with so many blocks: two generations of
/// premises from two rankings and the openings, each with two sets of rows at two words a block.
pub(super) fn bytes(blocks: usize) -> usize {
    let width = (WORDS_FOR_A_LENGTH / blocks.max(1)).clamp(*WIDTHS.start(), *WIDTHS.end());
    (4 * width + 8) * 4 * size_of::<u64>() * blocks
}

/// An exact premise.
pub(super) struct Exact {
    pub premise: Premise,
    /// The unexplained rows at which it applies.
    pub explains: u64,
}

/// A premise that is not yet exact.
struct Partial {
    premise: Premise,
    /// The rows at which it applies that keep the conclusion and are not yet explained.
    wanted: Rows,
    /// The rows at which it applies that break the conclusion.
    against: Rows,
    /// How many of its literals told nothing of the conclusion when they were added.
    blind: usize,
}

/// A partial premise with one more literal, before its rows are worked out.
#[derive(Clone, Copy)]
struct Child {
    parent: usize,
    literal: Literal,
    wanted: u64,
    against: u64,
    blind: usize,
}

/// One search.
pub(super) struct Beam<'a> {
    pub blocks: &'a Blocks<'a>,
    pub conclusion: Literal,
    /// For each of the first columns of the table, whether a premise may read it.
    pub readable: &'a [bool],
    /// A few columns that are tried in every combination, whatever they tell by themselves.
    pub openings: &'a [usize],
    /// By length, the fewest rows with which a premise can be supported.
    pub fewest_rows: &'a [u64],
    pub budget: &'a Budget,
    /// The words read so far.
    pub work: usize,
}

impl Beam<'_> {
    /// Exact premises that apply at some of the `unexplained` rows.
    pub fn search(&mut self, unexplained: &[u64]) -> Result<Vec<Exact>, Stop> {
        let table = self.blocks.test.table;
        let wanted = Rows::new(unexplained);
        let against = Rows::new(&table.rows_with(&[!self.conclusion]));
        if against.count == 0 {
            return Ok(vec![Exact {
                premise: Premise::new(),
                explains: wanted.count,
            }]);
        }
        let base_rate = share(wanted.count, against.count);
        let words = table.columns() * (table.blocks() + COLUMN_OVERHEAD);
        let width = (WORDS_FOR_A_LENGTH / words).clamp(*WIDTHS.start(), *WIDTHS.end());

        let mut beam = vec![Partial {
            premise: Premise::new(),
            wanted,
            against,
            blind: 0,
        }];
        let mut exact = Vec::new();
        for length in 1..=LONGEST_PREMISE {
            let mut open = Vec::new();
            for parent in 0..beam.len() {
                self.budget.poll()?;
                for child in self.children(&beam, parent, self.fewest_rows[length]) {
                    if child.against == 0 {
                        exact.push(Exact {
                            premise: premise_of(&beam, &child),
                            explains: child.wanted,
                        });
                    } else if child.blind <= MOST_BLIND || self.is_opening(&beam, &child) {
                        open.push(child);
                    }
                }
            }
            let narrowed = |child: &Child| Partial {
                premise: premise_of(&beam, child),
                wanted: beam[child.parent].wanted.narrowed(table, child.literal),
                against: beam[child.parent].against.narrowed(table, child.literal),
                blind: child.blind,
            };
            beam = self
                .fittest(&beam, &open, base_rate, width)
                .iter()
                .map(narrowed)
                .collect();
        }
        Ok(exact)
    }

    /// The literals that take counterexamples from a partial premise and leave it enough rows.
    fn children(&mut self, beam: &[Partial], parent: usize, fewest_rows: u64) -> Vec<Child> {
        let partial = &beam[parent];
        let columns = self.readable.len();
        self.work += (partial.wanted.words() + partial.against.words() + COLUMN_OVERHEAD) * columns;
        let wanted_high = self.blocks.tally(&partial.wanted, columns);
        let against_high = self.blocks.tally(&partial.against, columns);
        // The largest of n chi-squared values that are mere noise is about 2 ln n.
        let noise = 2.0 * libm::log(2.0 * columns as f64);
        let mut children = Vec::new();
        for column in (0..columns).filter(|&column| self.readable[column]) {
            for positive in [false, true] {
                let left = |rows: &Rows, high: &[u64]| {
                    if positive {
                        high[column]
                    } else {
                        rows.count - high[column]
                    }
                };
                let wanted = left(&partial.wanted, &wanted_high);
                let against = left(&partial.against, &against_high);
                if wanted >= fewest_rows && against < partial.against.count {
                    let literal = self.blocks.test.table.literal_of(column, positive);
                    let blind = partial.blind + usize::from(lift(partial, wanted, against) < noise);
                    children.push(Child {
                        parent,
                        literal,
                        wanted,
                        against,
                        blind,
                    });
                }
            }
        }
        children
    }

    /// Whether a premise reads nothing but openings.
    fn is_opening(&self, beam: &[Partial], child: &Child) -> bool {
        let mut literals = std::iter::once(&child.literal).chain(&beam[child.parent].premise);
        literals.all(|&literal| {
            self.openings
                .contains(&self.blocks.test.table.column_of(literal))
        })
    }

    /// The children that are grown further. Information gain favours premises that apply often, and
    /// the odds favour those that are nearly exact, so that a rule of a rare state is not crowded
    /// out.
    fn fittest(
        &self,
        beam: &[Partial],
        children: &[Child],
        base_rate: f64,
        width: usize,
    ) -> Vec<Child> {
        let gain = |child: &Child| {
            child.wanted as f64 * libm::log(share(child.wanted, child.against) / base_rate)
        };
        // Two more counterexamples keep a handful of rows from looking like a certainty.
        let odds = |child: &Child| child.wanted as f64 / (child.against + 2) as f64;
        let mut seen = HashSet::new();
        let mut is_new = |child: &Child| seen.insert(premise_of(beam, child));
        let mut chosen: Vec<Child> = children
            .iter()
            .filter(|child| self.is_opening(beam, child))
            .copied()
            .filter(&mut is_new)
            .collect();
        // A premise may be reached from several parents, and be among the best of both rankings.
        let shortlist = 4 * width;
        chosen.extend(
            best(children, gain, shortlist)
                .filter(&mut is_new)
                .take(width),
        );
        chosen.extend(
            best(children, odds, shortlist)
                .filter(&mut is_new)
                .take(width),
        );
        chosen
    }
}

/// The `count` children with the highest score, the best first.
fn best(
    children: &[Child],
    score: impl Fn(&Child) -> f64,
    count: usize,
) -> impl Iterator<Item = Child> {
    let mut ranked: Vec<(f64, usize)> = children.iter().map(score).zip(0..).collect();
    let better = |one: &(f64, usize), other: &(f64, usize)| {
        other.0.total_cmp(&one.0).then(one.1.cmp(&other.1))
    };
    if ranked.len() > count {
        ranked.select_nth_unstable_by(count, better);
        ranked.truncate(count);
    }
    ranked.sort_unstable_by(better);
    ranked.into_iter().map(|(_, position)| children[position])
}

fn share(wanted: u64, against: u64) -> f64 {
    wanted as f64 / (wanted + against) as f64
}

/// How much a literal that leaves these rows raises the share of wanted ones, as the chi-squared
/// statistic.
fn lift(partial: &Partial, wanted: u64, against: u64) -> f64 {
    let all_wanted = partial.wanted.count as f64;
    let all_against = partial.against.count as f64;
    let all = all_wanted + all_against;
    let left = (wanted + against) as f64;
    let excess = (wanted as f64 * all_against - against as f64 * all_wanted).max(0.0);
    all * excess * excess / (all_wanted * all_against * left * (all - left))
}

fn premise_of(beam: &[Partial], child: &Child) -> Premise {
    let mut premise = beam[child.parent].premise.clone();
    premise.insert(
        premise.partition_point(|&literal| literal < child.literal),
        child.literal,
    );
    premise
}
