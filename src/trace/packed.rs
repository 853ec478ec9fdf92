//! Bit-packed evaluation: one bit per trace, one word per step.
//!
//! Traces are taken 64 at a time, as *blocks*. A block has as many *rows* as its longest trace has
//! steps, and a formula's value on the sample is one word per row. Masks say which bits of a row
//! stand for a step.

use super::words::{Evaluate, filled, negation_mask};
use super::{Class, Ending, Sample, Trace, TraceId, TraceSet};
use crate::logic::{Conjunct, Formula, Kind, Literal, Side};
use std::ops::Range;

/// How many columns the memory estimate allows beside those of the signals: for the three masks,
/// and for the values of the subformulas that are held at once while a formula is evaluated.
const SPARE_COLUMNS: usize = 16;

/// How many bytes the memory estimate allows each trace, for its [`End`] in a vector that doubles.
const BYTES_PER_TRACE: usize = 64;

/// The last step of a stretch, in some traces of one block. The row below it is not its successor.
struct End {
    row: usize,
    traces: u64,
    /// The row at which the loop starts. None at the end of a finite run, and before a break.
    successor: Option<usize>,
}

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
    ends: Vec<End>,
    positives: TraceSet,
    negatives: TraceSet,
    /// The traces on which an assumption from [`Packed::with_given`] fails.
    excused_by_given: TraceSet,
    /// The traces on which a guarantee from [`Packed::with_given`] fails.
    broken_by_given: TraceSet,
}

impl Packed {
    pub fn new(sample: &Sample) -> Self {
        let blocks = rows_of_blocks(sample);
        let rows = blocks.last().map_or(0, |block| block.end);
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
            excused_by_given: TraceSet::empty(sample.ids().len()),
            broken_by_given: TraceSet::empty(sample.ids().len()),
            blocks,
        };
        for id in sample.ids() {
            packed.add(id, sample.trace(id));
        }
        packed.merge_ends();
        packed
    }

    /// Sets the bit of one trace in the columns and masks.
    fn add(&mut self, id: TraceId, trace: &Trace) {
        let block = id.index() / 64;
        let bit = 1 << (id.index() % 64);
        let first_row = self.blocks[block].start;
        for step in 0..trace.steps() {
            let row = first_row + step;
            self.alive[row] |= bit;
            for signal in trace.high_signals(step) {
                self.columns[signal * self.rows + row] |= bit;
            }
        }
        for step in trace.steps_of(Kind::Init) {
            self.starting[first_row + step] |= bit;
        }
        for step in trace.loop_steps() {
            self.looping[first_row + step] |= bit;
        }
        if trace.ending() == Ending::Finite {
            self.finite[block] |= bit;
        }
        for last in trace.last_steps() {
            self.ends.push(End {
                row: first_row + last,
                traces: bit,
                successor: trace.successor(last).map(|step| first_row + step),
            });
        }
    }

    /// Makes one end of all that have the same row and successor, as each end costs work in every
    /// next-step literal.
    fn merge_ends(&mut self) {
        self.ends
            .sort_unstable_by_key(|end| (end.row, end.successor));
        self.ends.dedup_by(|later, kept| {
            let is_same = later.row == kept.row && later.successor == kept.successor;
            if is_same {
                kept.traces |= later.traces;
            }
            is_same
        });
    }

    /// Makes every specification that is judged have these conjuncts too.
    pub fn with_given(mut self, conjuncts: &[Conjunct]) -> Self {
        for conjunct in conjuncts {
            let failed = self.failures(conjunct.kind, &conjunct.formula);
            match conjunct.side {
                Side::Env => self.excused_by_given = failed.into_union(&self.excused_by_given),
                Side::Sys => self.broken_by_given = failed.into_union(&self.broken_by_given),
            }
        }
        self
    }

    /// The traces on which a given conjunct of this side fails.
    pub fn given(&self, side: Side) -> &TraceSet {
        match side {
            Side::Env => &self.excused_by_given,
            Side::Sys => &self.broken_by_given,
        }
    }

    /// The memory that packing `sample` takes, and evaluating a formula on it.
    pub fn bytes(sample: &Sample) -> usize {
        let rows: usize = rows_of_blocks(sample).iter().map(Range::len).sum();
        let columns = sample.signals().count() + SPARE_COLUMNS;
        size_of::<u64>() * rows * columns + BYTES_PER_TRACE * sample.ids().len()
    }

    /// The number of words in a formula's value.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// For each row its block, and the traces for which a conjunct of this kind reads that step.
    pub fn steps(&self, kind: Kind) -> Vec<(usize, u64)> {
        let masks = self.masks(kind);
        let mut steps = Vec::with_capacity(self.rows);
        for (block, rows) in self.blocks.iter().enumerate() {
            steps.extend(rows.clone().map(|row| (block, masks[row])));
        }
        steps
    }

    /// Per row, the traces for which a conjunct of this kind reads that step.
    fn masks(&self, kind: Kind) -> &[u64] {
        match kind {
            Kind::Init => &self.starting,
            Kind::Safety => &self.alive,
            Kind::Justice => &self.looping,
        }
    }

    /// The value of a literal, row by row.
    pub fn literal(&self, literal: Literal) -> Vec<u64> {
        let column = &self.columns[literal.signal.index() * self.rows..][..self.rows];
        let flip = negation_mask(literal);
        if !literal.next {
            return column.iter().map(|word| word ^ flip).collect();
        }
        // Move each value one row up, and then put right the last step of each stretch.
        let mut values: Vec<u64> = column.iter().skip(1).map(|word| word ^ flip).collect();
        values.resize(self.rows, 0);
        for end in &self.ends {
            let after = match end.successor {
                Some(row) => column[row] ^ flip,
                // Where nothing follows, a next-step literal is true, negated or not.
                None => filled(true),
            };
            values[end.row] = (values[end.row] & !end.traces) | (after & end.traces);
        }
        values
    }

    /// The traces on which `formula` fails as a conjunct of this kind.
    pub fn failures(&self, kind: Kind, formula: &Formula) -> TraceSet {
        let values = self.values(formula);
        let blocks = 0..self.blocks.len();
        TraceSet::from_words(blocks.map(|block| self.failures_in_block(block, kind, &values)))
    }

    /// The traces of one block on which a conjunct of this kind fails, given its value in each row.
    #[inline]
    fn failures_in_block(&self, block: usize, kind: Kind, values: &[u64]) -> u64 {
        let rows = self.blocks[block].clone();
        let is_read = self.masks(kind);
        match kind {
            Kind::Init | Kind::Safety => {
                let mut failed = 0;
                for row in rows {
                    failed |= is_read[row] & !values[row];
                }
                failed
            }
            Kind::Justice => {
                // Every trace has a first step, and a goal cannot fail on a finite run.
                let lassos = self.alive[rows.start] & !self.finite[block];
                let mut met = 0;
                for row in rows {
                    met |= is_read[row] & values[row];
                }
                lassos & !met
            }
        }
    }

    /// The traces that are misclassified, given where each conjunct of either side fails.
    pub fn misses_of<'a>(
        &self,
        failures: impl IntoIterator<Item = (Side, &'a TraceSet)>,
    ) -> TraceSet {
        let mut excused = self.excused_by_given.clone();
        let mut broken = self.broken_by_given.clone();
        for (side, failed) in failures {
            match side {
                Side::Env => excused = excused.into_union(failed),
                Side::Sys => broken = broken.into_union(failed),
            }
        }
        let rejected = broken.difference(&excused);
        let rejected_positives = self.positives.intersection(&rejected);
        let accepted_negatives = self.negatives.difference(&rejected);
        rejected_positives.into_union(&accepted_negatives)
    }

    /// The traces that the specification made of `conjuncts` misclassifies.
    pub fn misses(&self, conjuncts: &[Conjunct]) -> TraceSet {
        let failures: Vec<TraceSet> = conjuncts
            .iter()
            .map(|conjunct| self.failures(conjunct.kind, &conjunct.formula))
            .collect();
        let sides = conjuncts.iter().map(|conjunct| conjunct.side);
        self.misses_of(sides.zip(&failures))
    }
}

impl Evaluate for Packed {
    fn word_count(&self) -> usize {
        self.rows
    }

    fn literal_values(&self, literal: Literal) -> Vec<u64> {
        self.literal(literal)
    }
}

/// The rows of each block of `sample`: as many as its longest trace has steps.
fn rows_of_blocks(sample: &Sample) -> Vec<Range<usize>> {
    let lengths: Vec<usize> = sample.ids().map(|id| sample.trace(id).steps()).collect();
    let mut blocks = Vec::new();
    let mut start = 0;
    for block in lengths.chunks(64) {
        let longest = block.iter().copied().max().unwrap_or(0);
        blocks.push(start..start + longest);
        start += longest;
    }
    blocks
}
