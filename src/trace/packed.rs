//! Bit-packed evaluation: one bit per trace, one word per step.
//!
//! Traces are taken 64 at a time, as *blocks*. A block has as many *rows* as its longest trace has
//! steps, and a formula's value on the sample is one word per row. Masks say which bits of a row
//! stand for a step.

use super::{Class, Ending, Sample, TraceSet};
use crate::logic::{Conjunct, Formula, Kind, Literal, Side};
use std::ops::Range;

/// A sample, transposed for evaluation.
pub(crate) struct Packed {
    /// The rows of each block.
    blocks: Vec<Range<usize>>,
    rows: usize,
    /// One column of `rows` words per signal.
    columns: Vec<u64>,
    /// Per row, the traces that have this step.
    alive: Vec<u64>,
    /// Per row, the traces that start at this step: at the first, or after a reset.
    starting: Vec<u64>,
    /// Per row, the traces whose loop has this step.
    looping: Vec<u64>,
    /// Per block, the finite runs.
    finite: Vec<u64>,
    /// The last steps of the stretches: their row, the traces, and the row that follows them, if
    /// any.
    ends: Vec<(usize, u64, Option<usize>)>,
    positives: TraceSet,
    negatives: TraceSet,
    /// By side, the traces on which a given conjunct fails.
    given: [TraceSet; 2],
}

impl Packed {
    pub fn new(sample: &Sample) -> Self {
        let ids: Vec<_> = sample.ids().collect();
        let mut rows = 0;
        let mut blocks = Vec::new();
        for block in ids.chunks(64) {
            let start = rows;
            rows += block
                .iter()
                .map(|&id| sample.trace(id).steps())
                .max()
                .unwrap_or(0);
            blocks.push(start..rows);
        }
        let mut packed = Packed {
            rows,
            columns: vec![0; rows * sample.signals().count()],
            alive: vec![0; rows],
            starting: vec![0; rows],
            looping: vec![0; rows],
            finite: vec![0; blocks.len()],
            ends: Vec::new(),
            positives: sample.set_of(Class::Positive),
            negatives: sample.set_of(Class::Negative),
            given: Side::ALL.map(|_| TraceSet::of(ids.len(), [])),
            blocks,
        };
        for id in ids {
            let (trace, block, bit) = (sample.trace(id), id.index() / 64, 1 << (id.index() % 64));
            let first = packed.blocks[block].start;
            for step in 0..trace.steps() {
                packed.alive[first + step] |= bit;
                trace
                    .state(step)
                    .iter_ones()
                    .for_each(|signal| packed.columns[signal * rows + first + step] |= bit);
            }
            trace
                .steps_of(Kind::Init)
                .for_each(|step| packed.starting[first + step] |= bit);
            trace
                .steps_of(Kind::Justice)
                .for_each(|step| packed.looping[first + step] |= bit);
            if trace.ending() == Ending::Finite {
                packed.finite[block] |= bit;
            }
            for last in trace.stretches().map(|steps| steps.end - 1) {
                packed.ends.push((
                    first + last,
                    bit,
                    trace.successor(last).map(|step| first + step),
                ));
            }
        }
        packed.merge_ends();
        packed
    }

    /// Makes every specification that is judged have these conjuncts too.
    pub fn with_given(mut self, conjuncts: &[Conjunct]) -> Self {
        for Conjunct {
            side,
            kind,
            formula,
        } in conjuncts
        {
            self.given[*side as usize] =
                self.failures(*kind, formula).into_union(self.given(*side));
        }
        self
    }

    /// The traces on which a given conjunct of this side fails.
    pub fn given(&self, side: Side) -> &TraceSet {
        &self.given[side as usize]
    }

    /// The memory that packing `sample` takes, and evaluating a formula on it.
    pub fn bytes(sample: &Sample) -> usize {
        let steps: Vec<usize> = sample.ids().map(|id| sample.trace(id).steps()).collect();
        let rows: usize = steps
            .chunks(64)
            .filter_map(|block| block.iter().max())
            .sum();
        8 * rows * (sample.signals().count() + 16) + 64 * steps.len()
    }

    fn merge_ends(&mut self) {
        self.ends
            .sort_unstable_by_key(|&(row, _, next)| (row, next));
        self.ends.dedup_by(|later, kept| {
            let same = (later.0, later.2) == (kept.0, kept.2);
            kept.1 |= if same { later.1 } else { 0 };
            same
        });
    }

    /// The number of words in a formula's value.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// For each row its block, and the traces for which a conjunct of this kind reads that step.
    pub fn steps(&self, kind: Kind) -> Vec<(usize, u64)> {
        let masks = match kind {
            Kind::Init => &self.starting,
            Kind::Safety => &self.alive,
            Kind::Justice => &self.looping,
        };
        self.blocks
            .iter()
            .enumerate()
            .flat_map(|(block, rows)| rows.clone().map(move |row| (block, masks[row])))
            .collect()
    }

    /// The value of a literal, row by row.
    pub fn literal(&self, literal: Literal) -> Vec<u64> {
        let column = &self.columns[literal.signal.index() * self.rows..][..self.rows];
        let flip = if literal.positive { 0 } else { !0 };
        if !literal.next {
            return column.iter().map(|word| word ^ flip).collect();
        }
        let mut value: Vec<u64> = column.iter().skip(1).map(|word| word ^ flip).collect();
        value.resize(self.rows, 0);
        for &(row, traces, next) in &self.ends {
            value[row] =
                value[row] & !traces | next.map_or(!0, |next| column[next] ^ flip) & traces;
        }
        value
    }

    fn value(&self, formula: &Formula) -> Vec<u64> {
        let fold = |parts: &[Formula], unit: u64, op: fn(u64, u64) -> u64| {
            parts.iter().fold(vec![unit; self.rows], |mut value, part| {
                value
                    .iter_mut()
                    .zip(self.value(part))
                    .for_each(|(word, other)| *word = op(*word, other));
                value
            })
        };
        match formula {
            Formula::Const(constant) => vec![if *constant { !0 } else { 0 }; self.rows],
            Formula::Lit(literal) => self.literal(*literal),
            Formula::And(parts) => fold(parts, !0, |a, b| a & b),
            Formula::Or(parts) => fold(parts, 0, |a, b| a | b),
        }
    }

    /// The traces on which `formula` fails as a conjunct of this kind.
    pub fn failures(&self, kind: Kind, formula: &Formula) -> TraceSet {
        let value = self.value(formula);
        TraceSet::from_words(self.blocks.iter().zip(&self.finite).map(|(rows, finite)| {
            let traces = self.alive[rows.start];
            match kind {
                Kind::Init => rows
                    .clone()
                    .fold(0, |failed, row| failed | self.starting[row] & !value[row]),
                Kind::Safety => rows
                    .clone()
                    .fold(0, |failed, row| failed | self.alive[row] & !value[row]),
                Kind::Justice => rows.clone().fold(traces & !finite, |failed, row| {
                    failed & !(self.looping[row] & value[row])
                }),
            }
        }))
    }

    /// The traces that are misclassified, given where each conjunct of either side fails.
    pub fn misses_of<'a>(
        &self,
        failures: impl IntoIterator<Item = (Side, &'a TraceSet)>,
    ) -> TraceSet {
        let [mut excused, mut broken] = self.given.clone();
        for (side, failed) in failures {
            match side {
                Side::Env => excused = excused.into_union(failed),
                Side::Sys => broken = broken.into_union(failed),
            }
        }
        let rejected = &broken - &excused;
        (&self.positives & &rejected).into_union(&(&self.negatives - &rejected))
    }

    /// The traces that the specification made of `conjuncts` misclassifies.
    pub fn misses(&self, conjuncts: &[Conjunct]) -> TraceSet {
        let failures: Vec<TraceSet> = conjuncts
            .iter()
            .map(|c| self.failures(c.kind, &c.formula))
            .collect();
        self.misses_of(conjuncts.iter().map(|c| c.side).zip(&failures))
    }
}
