//! Value tables: one bit per trace and one word per distinct step.
//!
//! Traces are taken 64 at a time, as *blocks*. Row r of a block holds each trace's r-th distinct
//! point; a trace with fewer points repeats one. So a formula is true at all of a trace's points
//! exactly when its bit is set in every row.
//!
//! [`Packed`](crate::trace::Packed) keeps every step, in order, to evaluate any conjunct. These
//! tables serve one scope and are combined millions of times, so they drop order and repeats for
//! fewer rows and no masks.
//!
//! Every conjunct holds on a trace without points. So a finite run has its bit clear in every table
//! of justice, where tables are of negated goals, and a run that begins in a gap has it set in
//! every table of init.

use super::signature::BLOCK;
use crate::budget::{Budget, Stop};
use crate::logic::{Kind, Literal, Scope};
use crate::trace::{Point, Points, Sample, TraceId};
use std::ops::Range;

/// The ticks charged for finding the point of one step.
const TICKS_PER_STEP: u64 = 4;
/// The ticks charged for starting on a row of all tables.
const TICKS_PER_ROW: u64 = 50;
/// The words of the tables that are filled in one tick.
const WORDS_PER_TICK: u64 = 2;
/// The copies of the literals' tables that there must be memory for: the layout's own, and those of
/// the store with their room to grow.
const TABLE_COPIES: usize = 4;

/// Where each trace's steps are in a value table, and the tables of the literals.
pub(super) struct Layout {
    /// The rows of each block.
    pub blocks: Vec<Range<usize>>,
    /// The number of words in a table.
    pub rows: usize,
    /// Each atom, followed by its negation.
    pub literals: Vec<Literal>,
    /// One table per literal.
    tables: Vec<u64>,
}

impl Layout {
    pub fn new(
        sample: &Sample,
        traces: &[TraceId],
        scope: Scope,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let literals = scope.literals();
        let mut points = Points::new(scope);
        let mut points_by_trace: Vec<Vec<Point>> = Vec::with_capacity(traces.len());
        for &id in traces {
            let trace = sample.trace(id);
            budget.hold(points.bytes_with(trace))?;
            budget.spend(TICKS_PER_STEP * trace.steps() as u64)?;
            points_by_trace.push(points.add(trace));
        }

        let mut blocks = Vec::new();
        let mut rows = 0;
        for block in points_by_trace.chunks(BLOCK) {
            let most_points = block.iter().map(Vec::len).max().unwrap_or(0);
            let start = rows;
            rows += most_points.max(1);
            blocks.push(start..rows);
        }

        let words = rows * literals.len();
        budget.hold(points.bytes() + TABLE_COPIES * words * size_of::<u64>())?;
        let mut layout = Layout {
            blocks,
            rows,
            literals,
            tables: vec![0; words],
        };
        for (block, points_by_trace) in points_by_trace.chunks(BLOCK).enumerate() {
            layout.fill_block(block, points_by_trace, &points, budget)?;
        }
        Ok(layout)
    }

    /// Writes the rows of one block in the table of every literal.
    fn fill_block(
        &mut self,
        block: usize,
        points_by_trace: &[Vec<Point>],
        points: &Points,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut always_set = 0;
        for (bit, own_points) in points_by_trace.iter().enumerate() {
            always_set |=
                u64::from(own_points.is_empty() && points.scope().kind == Kind::Init) << bit;
        }
        for (nth, row) in self.blocks[block].clone().enumerate() {
            budget.spend(TICKS_PER_ROW + self.literals.len() as u64 / WORDS_PER_TICK)?;
            let nth_point = |own: &Vec<Point>| own.get(nth).or(own.first()).copied();
            let row_points: Vec<Option<Point>> = points_by_trace.iter().map(nth_point).collect();
            let tables = self.tables.chunks_exact_mut(self.rows);
            for (table, word) in tables.zip(points.literal_words(&row_points)) {
                table[row] = word | always_set;
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tables[..])
    }

    /// The table of the literal at this position.
    pub fn table(&self, literal: usize) -> &[u64] {
        &self.tables[literal * self.rows..][..self.rows]
    }

    /// The table of `true`, as the first literal or its negation. Unlike a table of ones, it leaves
    /// clear the bits that are clear in every table.
    pub fn true_table(&self) -> Vec<u64> {
        let words = self.table(0).iter().zip(self.table(1));
        words.map(|(atom, negation)| atom | negation).collect()
    }

    /// The number of rows in the first block, which is the one that the kernel reads.
    pub fn head_rows(&self) -> usize {
        self.blocks[0].len()
    }
}
