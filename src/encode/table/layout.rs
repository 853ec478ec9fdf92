//! Value tables: one bit per trace and one word per distinct step.
//!
//! Traces are taken 64 at a time, as *blocks*. Row r of a block holds each trace's r-th distinct
//! point; a trace with fewer points repeats one. So a formula is true at all of a trace's points
//! exactly when its bit is set in every row. Every conjunct holds on a trace without points. So a
//! finite run has its bit clear in every table of justice, where tables are of negated goals, and a
//! run that begins in a gap has it set in every table of init.

use super::front::Signature;
use crate::budget::{Budget, Stop};
use crate::logic::{Kind, Literal, Scope};
use crate::trace::{Point, Points, Sample, TraceId};
use std::ops::Range;

/// Where each trace's steps are in a value table, and the tables of the literals.
pub(super) struct Layout {
    /// The rows of each block.
    pub blocks: Vec<Range<usize>>,
    /// The number of words in a table.
    pub rows: usize,
    pub literals: Vec<Literal>,
    /// One table per literal.
    pub tables: Vec<u64>,
}

impl Layout {
    pub fn new(
        sample: &Sample,
        traces: &[TraceId],
        scope: Scope,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let literals = scope.literals();
        let without_points = scope.kind == Kind::Init;
        let mut points = Points::new(scope);
        let mut own: Vec<Vec<Point>> = Vec::with_capacity(traces.len());
        for &id in traces {
            budget.hold(points.bytes_with(sample.trace(id)))?;
            budget.spend(4 * sample.trace(id).steps() as u64)?;
            own.push(points.add(sample.trace(id)));
        }
        let (mut blocks, mut rows) = (Vec::new(), 0);
        for block in own.chunks(64) {
            let start = rows;
            rows += block.iter().map(Vec::len).max().unwrap_or(0).max(1);
            blocks.push(start..rows);
        }
        budget.hold(points.bytes() + 4 * rows * literals.len() * size_of::<u64>())?;
        let mut tables = vec![0; rows * literals.len()];
        for (block, range) in own.chunks(64).zip(&blocks) {
            for (depth, row) in range.clone().enumerate() {
                budget.spend((block.len() * literals.len()) as u64 / 16)?;
                for (bit, own) in block.iter().enumerate() {
                    let point = own.get(depth).or(own.first());
                    for (table, &literal) in tables.chunks_exact_mut(rows).zip(&literals) {
                        let value =
                            point.map_or(without_points, |&point| points.value(point, literal));
                        table[row] |= u64::from(value) << bit;
                    }
                }
            }
        }
        Ok(Layout {
            blocks,
            rows,
            literals,
            tables,
        })
    }
}

/// The bits, block by block, of the traces that pass `test`.
pub(super) fn mask(traces: &[TraceId], test: impl Fn(TraceId) -> bool) -> Signature {
    let word = |block: &[TraceId]| {
        block
            .iter()
            .enumerate()
            .map(|(bit, &id)| u64::from(test(id)) << bit)
            .sum()
    };
    traces.chunks(64).map(word).collect()
}
