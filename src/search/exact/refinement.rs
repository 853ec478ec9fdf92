//! Counterexample-guided refinement: a trace is encoded only once a candidate misclassifies it.
//!
//! If no specification classifies the encoded traces, none classifies the sample, so a refutation
//! stands. A candidate is returned only after it is checked against the whole sample.

use crate::budget::{Budget, Stop};
use crate::encode::{Problem, Slots};
use crate::logic::Conjunct;
use crate::search::Encoding;
use crate::trace::{Class, Sample, TraceId, TraceSet};

/// A table holds this many traces in one word, at the price of one. So a sample that has no more
/// is encoded whole.
const TRACES_PER_WORD: usize = 64;
/// The traces of each class that tables start with: half a word in all, which leaves room for the
/// first counterexamples.
const FIRST_FOR_TABLES: usize = 16;
/// The traces of each class that trees start with. Each one adds variables and clauses.
const FIRST_FOR_TREES: usize = 1;
/// Trees take in a counterexample by adding clauses, so their batches start small.
const TREE_BATCH: Batch = Batch {
    least: 1,
    one_more_per: 4,
};
/// Tables are listed anew for each batch, so theirs start larger.
const TABLE_BATCH: Batch = Batch {
    least: 4,
    one_more_per: 16,
};
/// The words that checking a candidate evaluates in one tick.
const WORDS_PER_TICK: u64 = 4;

/// How many counterexamples of each class are encoded at a time. Batches grow with the traces that
/// are already encoded, which bounds the number of rounds.
struct Batch {
    least: usize,
    one_more_per: usize,
}

/// The traces that are encoded. They are carried from one depth to the next.
pub(super) struct Refinement<'a> {
    problem: &'a Problem<'a>,
    encoding: Encoding,
    budget: &'a Budget,
    encoded: Vec<TraceId>,
}

impl<'a> Refinement<'a> {
    pub fn new(problem: &'a Problem<'a>, encoding: Encoding, budget: &'a Budget) -> Self {
        Refinement {
            problem,
            encoding,
            budget,
            encoded: Vec::new(),
        }
    }

    /// Gives the new `slots` of a depth the traces that the depths before it needed.
    pub fn start<Bound>(&mut self, slots: &mut impl Slots<Bound>) -> Result<(), Stop> {
        if self.encoded.is_empty() {
            self.encoded = self.first_traces();
        }
        slots.add_traces(&self.encoded, self.budget)
    }

    /// Conjuncts that keep to `bound` and classify the whole sample, if there are any.
    pub fn solve<Bound: Copy>(
        &mut self,
        slots: &mut impl Slots<Bound>,
        bound: Bound,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        while let Some(conjuncts) = slots.solve(bound, self.budget)? {
            let misses = self.problem.packed.misses(&conjuncts);
            if misses.count() <= self.problem.tolerate {
                return Ok(Some(conjuncts));
            }
            let batch = self.counterexamples(&misses);
            let literals: usize = conjuncts.iter().map(|own| own.formula.size()).sum();
            let words_checked = self.problem.packed.rows() * literals;
            self.budget.spend(words_checked as u64 / WORDS_PER_TICK)?;
            slots.add_traces(&batch, self.budget)?;
            self.encoded.extend(batch);
        }
        Ok(None)
    }

    fn first_traces(&self) -> Vec<TraceId> {
        let all = self.problem.traces();
        if !self.problem.tuning.traces_on_demand {
            return all.iter().collect();
        }
        match self.encoding {
            Encoding::Dag => spread(self.problem.sample, &all, FIRST_FOR_TREES),
            Encoding::Auto | Encoding::Table if all.count() > TRACES_PER_WORD => {
                spread(self.problem.sample, &all, FIRST_FOR_TABLES)
            }
            Encoding::Auto | Encoding::Table | Encoding::Paper => all.iter().collect(),
        }
    }

    /// The next traces to encode, from among those that a candidate `misses`.
    fn counterexamples(&self, misses: &TraceSet) -> Vec<TraceId> {
        let sample = self.problem.sample;
        let new = misses - &TraceSet::of(sample.ids().len(), self.encoded.iter().copied());
        assert!(
            !new.is_empty(),
            "bug: a model misses more of the traces that it encodes than it may"
        );
        let batch = if self.encoding == Encoding::Dag {
            TREE_BATCH
        } else {
            TABLE_BATCH
        };
        spread(
            sample,
            &new,
            batch.least + self.encoded.len() / batch.one_more_per,
        )
    }
}

/// Up to `count` traces of each class, evenly spaced among `traces`: neighbours in a file tend to
/// be alike.
fn spread(sample: &Sample, traces: &TraceSet, count: usize) -> Vec<TraceId> {
    let mut picked = Vec::new();
    for class in [Class::Negative, Class::Positive] {
        let members: Vec<TraceId> = traces
            .iter()
            .filter(|&id| sample.class(id) == class)
            .collect();
        let count = count.min(members.len());
        picked.extend((0..count).map(|index| members[index * members.len() / count]));
    }
    picked
}
