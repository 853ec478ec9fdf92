//! The contents of a timing diagram: a few steps of one run, and the values that a rule reads.
//!
//! A *position* counts steps from the start of a run, and goes on into later rounds of a loop. A
//! *step* is one that the run stores.

use super::reads::Reads;
use crate::format::spec::heading::{Heading, first_column, is_part_of};
use crate::trace::{Cause, Ending, Sample, Trace, TraceId, Values, step_at};
use std::collections::BTreeSet;

/// The steps of a usual window: enough to see how the run got there, and few enough for a page.
const USUAL_STEPS: usize = 10;

/// If a rule's reads span more steps than this, those between them are left out.
const LONGEST_SPAN: usize = 12;

/// When steps are left out, this many stay on either side of a read.
const CONTEXT: usize = 2;

/// One step of a run.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub run: TraceId,
    pub position: usize,
}

pub(super) struct Window {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Whether a finite run ends with the last column.
    pub ends_run: bool,
}

pub(super) struct Column {
    pub step: usize,
    /// Such as `time 25 ns`.
    pub moment: Option<String>,
    /// Whether the rule is judged here.
    pub is_focus: bool,
    pub is_in_loop: bool,
    /// What lies between the column before and this one.
    pub borders: Vec<Border>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Border {
    /// Steps that the window leaves out.
    Omission,
    Break(Cause),
    LoopStart,
    /// The loop starts over.
    NextRound,
}

pub(super) struct Row {
    pub name: String,
    pub is_word: bool,
    pub is_governed: bool,
    /// By column.
    pub cells: Vec<Cell>,
}

pub(super) struct Cell {
    pub value: String,
    pub is_read: bool,
}

/// Cuts windows out of the runs of one sample.
pub(super) struct Windows<'a> {
    sample: &'a Sample,
    values: Values<'a>,
}

impl<'a> Windows<'a> {
    pub fn new(sample: &'a Sample) -> Self {
        Windows {
            sample,
            values: Values::new(sample),
        }
    }

    /// The window around `spot` for a rule with these `reads` and this `heading`.
    pub fn around(&self, spot: Spot, reads: &Reads, heading: &Heading) -> Window {
        let trace = self.sample.trace(spot.run);
        let positions = positions(trace, spot.position, reads);
        let mut columns = Vec::new();
        for (index, &position) in positions.iter().enumerate() {
            let step = stored_step(trace, position);
            let follows_omission = index > 0 && positions[index - 1] + 1 < position;
            columns.push(Column {
                step,
                moment: trace.moment(step),
                is_focus: position == spot.position,
                is_in_loop: trace.loop_steps().contains(&step),
                borders: borders(trace, position, follows_omission),
            });
        }
        let mut rows = Vec::new();
        for name in self.names(reads) {
            let mut cells = Vec::new();
            for &position in &positions {
                cells.push(Cell {
                    value: self.values.text(name, trace, stored_step(trace, position)),
                    is_read: is_read(name, position, reads, trace, spot.position),
                });
            }
            rows.push(Row {
                name: name.to_owned(),
                is_word: self.values.is_word(name),
                is_governed: heading.names().iter().any(|bus| is_part_of(name, bus)),
                cells,
            });
        }
        let shows_last_step = positions.last() == Some(&(trace.steps() - 1));
        Window {
            columns,
            rows,
            ends_run: shows_last_step && trace.ending() == Ending::Finite,
        }
    }

    /// The names that are read, in the order of the sample.
    fn names<'r>(&self, reads: &'r Reads) -> Vec<&'r str> {
        let distinct: BTreeSet<&str> = reads.all.iter().map(|read| read.name.as_str()).collect();
        let mut names = Vec::from_iter(distinct);
        names.sort_by_cached_key(|name| first_column(name, self.sample.signals()));
        names
    }
}

/// The step that `trace` takes at `position`.
pub(super) fn stored_step(trace: &Trace, position: usize) -> usize {
    match trace.ending() {
        Ending::Loop(start) if position >= trace.steps() => {
            start + (position - start) % (trace.steps() - start)
        }
        _ => position,
    }
}

/// The positions to show, in ascending order.
fn positions(trace: &Trace, focus: usize, reads: &Reads) -> Vec<usize> {
    let mut anchors = Vec::new();
    for offset in reads.ends() {
        let position = focus.saturating_add_signed(offset);
        anchors.push(match trace.ending() {
            Ending::Finite => position.min(trace.steps() - 1),
            Ending::Loop(_) => position,
        });
    }
    let first = anchors[0];
    let last = anchors[anchors.len() - 1];
    // A loop is repeated only as far as the rule reads.
    let limit = trace.steps().max(last + 1);
    let span = last - first + 1;
    if span > LONGEST_SPAN {
        let mut near = BTreeSet::new();
        for anchor in anchors {
            near.extend(anchor.saturating_sub(CONTEXT)..limit.min(anchor + CONTEXT + 1));
        }
        return Vec::from_iter(near);
    }
    let length = span.max(USUAL_STEPS);
    let lead = (length - span).div_ceil(2);
    let end = limit.min(first.saturating_sub(lead) + length);
    (end.saturating_sub(length)..end).collect()
}

fn borders(trace: &Trace, position: usize, follows_omission: bool) -> Vec<Border> {
    let mut borders = Vec::new();
    if follows_omission {
        borders.push(Border::Omission);
    }
    borders.extend(trace.break_at(position).map(Border::Break));
    if trace.ending() == Ending::Loop(position) {
        borders.push(Border::LoopStart);
    } else if trace.ending() == Ending::Loop(stored_step(trace, position)) {
        borders.push(Border::NextRound);
    }
    borders
}

/// Whether a rule that is judged at `focus` reads `name` at `position`. None reads across a break.
fn is_read(name: &str, position: usize, reads: &Reads, trace: &Trace, focus: usize) -> bool {
    let offset = position as isize - focus as isize;
    let mut of_name = reads.all.iter().filter(|read| read.name == name);
    of_name.any(|read| read.offsets.contains(&offset)) && step_at(trace, focus, offset).is_some()
}
