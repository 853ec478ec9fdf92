//! Makes runs of the rows of a log.
//!
//! The rows of different runs may be interleaved, so each run has a sampler of its own. The time of
//! an instant is the number of its line, which leads from an error back to its row.

use super::cell;
use super::columns::Columns;
use super::rows::Row;
use super::signal::{LEAVE_OUT, decode_bit};
use super::table::Table;
use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::limits::{MAX_STEPS, MAX_TRACES, within};
use crate::format::sample::log::Log;
use crate::format::sample::logic_value::LogicValue;
use crate::format::sample::plan::Plan;
use crate::format::sample::sampler::{Sampler, SamplingError};
use crate::format::sample::time::Time;
use crate::trace::{Class, Moments, Origin};
use std::collections::HashMap;

/// How many runs of a file get a note on their resets and gaps. A file may have thousands, whose
/// notes would bury the answer.
const NOTED_RUNS: usize = 3;

/// A run that is being read.
struct Run {
    first_line: usize,
    class: Option<Class>,
    sampler: Sampler,
    /// How many empty rows the file had before the last row of this run.
    empty_rows: usize,
    /// What that row has in the time column.
    time: Option<f64>,
}

impl Run {
    /// Whether steps are missing before a row that comes after `empty_rows` empty rows of the file
    /// and has this `time`: one of those rows is new, or the time goes back.
    fn has_gap_before(&self, empty_rows: usize, time: Option<f64>) -> bool {
        let goes_back = match (self.time, time) {
            (Some(earlier), Some(later)) => later < earlier,
            _ => false,
        };
        self.empty_rows < empty_rows || goes_back
    }
}

pub(super) struct Reader<'a> {
    table: &'a Table<'a>,
    columns: &'a Columns,
    plan: Plan,
    /// The label of all runs, if the caller gives one.
    class: Option<Class>,
    runs: Vec<Run>,
    /// The position among `runs` of each name in the run column.
    runs_by_name: HashMap<String, usize>,
    /// How many rows so far had no value in any column that is read.
    empty_rows: usize,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Table, columns: &'a Columns, plan: Plan, class: Option<Class>) -> Self {
        Reader {
            table,
            columns,
            plan,
            class,
            runs: Vec::new(),
            runs_by_name: HashMap::new(),
            empty_rows: 0,
        }
    }

    pub fn read_row(&mut self, row: &Row) -> Result<(), ReadError> {
        self.check_width(row)?;
        if self.is_empty(row) {
            self.empty_rows += 1;
            return Ok(());
        }
        let values = self.values(row)?;
        let position = self.run_of(row)?;
        self.read_label(row, position)?;

        let run = &mut self.runs[position];
        if let Err(error) = run.sampler.advance(Time::whole(row.line as u64)) {
            return Err(self.explain(error));
        }
        let time = self
            .columns
            .time
            .and_then(|column| cell::number(row.cell(column)));
        if run.has_gap_before(self.empty_rows, time) {
            run.sampler.pause();
            run.sampler.resume();
        }
        run.empty_rows = self.empty_rows;
        run.time = time;
        for (slot, value) in values {
            run.sampler.set(slot, value);
        }
        Ok(())
    }

    /// The slots of the clock and the reset, if there are any, each with its column.
    fn controls(&self) -> impl Iterator<Item = (usize, usize)> {
        let clock = self
            .columns
            .clock
            .map(|column| (self.plan.clock_slot(), column));
        let reset = self
            .columns
            .reset
            .map(|column| (self.plan.reset_slot(), column));
        clock.into_iter().chain(reset)
    }

    /// The column that `slot` reads.
    fn column_of(&self, slot: usize) -> usize {
        let mut end = 0;
        for signal in &self.columns.signals {
            end += signal.column_names().len();
            if slot < end {
                return signal.column;
            }
        }
        let control = self.controls().find(|&(other, _)| other == slot);
        control.map_or(0, |(_, column)| column)
    }

    /// Refuses a row that has a value past the last column of the header.
    fn check_width(&self, row: &Row) -> Result<(), ReadError> {
        let width = self.table.names.len();
        if row.cells.iter().skip(width).all(str::is_empty) {
            return Ok(());
        }
        let problem = format!(
            "the row has {} cells, but the header on line {} has {width}",
            row.cells.len(),
            self.table.header_line
        );
        let remedy = "give every row one cell for each column";
        Err(self.table.source.error(row.line, problem, remedy))
    }

    fn is_empty(&self, row: &Row) -> bool {
        let mut signals = self.columns.gap_signals();
        signals.all(|signal| signal.is_missing(row.cell(signal.column)))
            && self
                .controls()
                .all(|(_, column)| cell::is_missing(row.cell(column)))
    }

    /// Each slot that reads a column, with its value in this row.
    fn values(&self, row: &Row) -> Result<Vec<(usize, LogicValue)>, ReadError> {
        let mut levels = Vec::with_capacity(self.plan.bits);
        for signal in &self.columns.signals {
            signal
                .decode(row.cell(signal.column), self.plan.unknown, &mut levels)
                .map_err(|remedy| self.bad_cell(row, signal.column, &remedy))?;
        }
        let mut values: Vec<(usize, LogicValue)> = levels.into_iter().enumerate().collect();
        for (slot, column) in self.controls() {
            let level = decode_bit(row.cell(column))
                .map_err(|remedy| self.bad_cell(row, column, &remedy))?;
            values.push((slot, level));
        }
        Ok(values)
    }

    /// The position of the run that a row belongs to, which it may begin.
    fn run_of(&mut self, row: &Row) -> Result<usize, ReadError> {
        let name = self.columns.run.map_or("", |column| row.cell(column));
        if let Some(column) = self.columns.run
            && name.is_empty()
        {
            return Err(self.bad_cell(row, column, "name the run in every row"));
        }
        if let Some(&position) = self.runs_by_name.get(name) {
            return Ok(position);
        }
        let position = self.runs.len();
        within(
            self.table.source,
            row.line,
            position + 1,
            MAX_TRACES,
            "traces",
        )?;
        self.runs_by_name.insert(name.to_owned(), position);
        // Between runs an empty row is only a spacer. Before the only run, it is a step that is
        // missing.
        let empty_rows = if self.columns.run.is_some() {
            self.empty_rows
        } else {
            0
        };
        self.runs.push(Run {
            first_line: row.line,
            class: self.class,
            sampler: Sampler::new(self.plan, Moments::new("line", String::new())),
            empty_rows,
            time: None,
        });
        Ok(position)
    }

    /// Gives the run at `position` the label of this row. One labelled row is enough for a run.
    fn read_label(&mut self, row: &Row, position: usize) -> Result<(), ReadError> {
        let Some(column) = self.columns.label else {
            return Ok(());
        };
        let text = row.cell(column);
        if text.is_empty() {
            return Ok(());
        }
        let Some(class) = cell::label(text) else {
            let remedy = "label a run good or bad, pass or fail, positive or negative, or 1 or 0";
            return Err(self.bad_cell(row, column, remedy));
        };
        let run = &mut self.runs[position];
        if run.class.is_some_and(|earlier| earlier != class) {
            let line = run.first_line;
            let remedy = format!("give the run that starts on line {line} one label throughout");
            return Err(self.bad_cell(row, column, &remedy));
        }
        run.class = Some(class);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Log, ReadError> {
        let source = self.table.source;
        let columns = self.columns;
        if self.runs.is_empty() {
            let problem = "no row follows the header";
            return Err(self.table.header_error(problem, "write one step a row"));
        }
        let mut log = Log::new(source.name(), columns.names.clone(), columns.sides.clone());
        for signal in &columns.signals {
            if let Some(width) = signal.width() {
                log.numbers.insert(signal.name.clone(), width);
            } else if signal.is_enumeration() {
                log.value_columns.extend(signal.column_names());
            }
        }
        let mut notes = self.table.notes.clone();
        let mut interrupted_runs = 0;
        for run in std::mem::take(&mut self.runs) {
            let notes_on_breaks = self.add_run(run, &mut log)?;
            if !notes_on_breaks.is_empty() {
                interrupted_runs += 1;
                if interrupted_runs <= NOTED_RUNS {
                    notes.extend(notes_on_breaks);
                }
            }
        }
        if interrupted_runs > NOTED_RUNS {
            let more = interrupted_runs - NOTED_RUNS;
            notes.push(format!("{more} more runs have resets or gaps"));
        }
        log.add_notes(notes);
        log.unread.clone_from(&columns.notes);
        Ok(log)
    }

    /// Ends a run and adds it to `log`. Returns the notes on its resets and gaps.
    fn add_run(&self, run: Run, log: &mut Log) -> Result<Vec<String>, ReadError> {
        let source = self.table.source;
        let Some(class) = run.class else {
            let remedy = "fill in its label column";
            return Err(source.error(run.first_line, "this run has no label", remedy));
        };
        let steps = run.sampler.finish().map_err(|error| self.explain(error))?;
        let notes = steps.notes_on_breaks();
        let Some(trace) = steps.into_run() else {
            let problem = "this run has no step outside the reset";
            let remedy = "check `Sampling::clock`, and whether `Sampling::reset` needs a `!`";
            return Err(source.error(run.first_line, problem, remedy));
        };
        // The only run of a file needs no line to be told from others.
        let origin = Origin {
            file: source.shared_name(),
            line: self.columns.run.is_some().then_some(run.first_line),
        };
        log.push(class, trace.with_origin(origin));
        Ok(notes)
    }

    fn explain(&self, error: SamplingError) -> ReadError {
        match error {
            SamplingError::Unknown { slot, time, .. } => self.unknown_value(slot, time),
            SamplingError::TooLong => {
                let problem = format!("there are more steps than the limit of {MAX_STEPS}");
                ReadError::new(
                    self.table.source.name(),
                    None,
                    problem,
                    "leave some steps out",
                )
            }
        }
    }

    /// The error for the cell that left `slot` without a value in the step at `time`.
    fn unknown_value(&self, slot: usize, time: Time) -> ReadError {
        // An edge reads the row before its own.
        let line = time.units() as usize - usize::from(self.columns.clock.is_some());
        let row = self
            .table
            .rows()
            .take_while(|row| row.line <= line)
            .last()
            .expect("a step has a row");
        let remedy = format!(
            "write a value; or read what is unknown as 0 or 1 with `Sampling::unknown` 0 or \
             `Sampling::unknown` 1; or {LEAVE_OUT}"
        );
        self.bad_cell(&row, self.column_of(slot), &remedy)
    }

    fn bad_cell(&self, row: &Row, column: usize, remedy: &str) -> ReadError {
        let problem = format!(
            "the column {:?} has the value {}",
            self.table.names[column],
            excerpt(row.cell(column))
        );
        self.table.source.error(row.line, problem, remedy)
    }
}
