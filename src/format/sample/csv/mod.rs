//! CSV logs: one step a row, one signal a column, and one run a file or many with a run and a label
//! column.

mod cell;
mod columns;
mod runs;
mod survey;
mod table;

pub use runs::Runs;
pub use survey::survey;

use crate::format::error::excerpt;
use crate::format::limits::{MAX_STEPS, MAX_TRACES, within};
use crate::format::sample::log::Log;
use crate::format::sample::sampler::{
    LogicValue, Plan, Sampler, Snag, Time, Timing, Trigger, notes_on_breaks,
};
use crate::format::sample::sampling::Sampling;
use crate::format::{ReadError, Source, Split};
use crate::trace::{Class, Ending, Moments, Origin, Trace};
use columns::Columns;
use std::collections::HashMap;
use table::{Row, Table};

const LABELS: [(Class, [&str; 9]); 2] = [
    (
        Class::Positive,
        [
            "good", "positive", "pos", "pass", "passed", "ok", "+", "1", "true",
        ],
    ),
    (
        Class::Negative,
        [
            "bad", "negative", "neg", "fail", "failed", "error", "-", "0", "false",
        ],
    ),
];
/// How many runs of a file get a note on their resets and gaps.
const NOTED_RUNS: usize = 3;

/// Reads a CSV file, with a comma, a semicolon, a tab, a bar or blanks between cells. Its runs are
/// finite.
///
/// Only the columns that `split` keeps are read, so the others may hold anything.
pub fn read(source: &Source, split: &Split, runs: &Runs) -> Result<Log, ReadError> {
    read_sampled(source, split, runs, &Sampling::default())
}

/// [`read`], with each row an instant as in a dump. Without a clock, each is a step.
pub fn read_sampled(
    source: &Source,
    split: &Split,
    runs: &Runs,
    sampling: &Sampling,
) -> Result<Log, ReadError> {
    if sampling.period.is_some() {
        let remedy = "leave it out: each row is a step, unless `Sampling::clock` says otherwise";
        return Err(ReadError::new(
            source.name(),
            None,
            "`Sampling::period` is for dumps, and this is a log",
            remedy,
        ));
    }
    let table = Table::new(source)?;
    let columns = Columns::new(&table, split, runs, sampling)?;
    let plan = plan(&columns, sampling);
    let mut reader = Reader {
        table: &table,
        columns: &columns,
        plan,
        class: runs.class,
        runs: Vec::new(),
        numbers: HashMap::new(),
        empty_rows: 0,
    };
    for row in table.rows() {
        reader.row(&row)?;
    }
    reader.finish()
}

fn plan(columns: &Columns, sampling: &Sampling) -> Plan {
    let bits = columns.signals.len();
    let timing = if sampling.is_on_changes() {
        Timing::Change
    } else {
        Timing::Instant
    };
    let mut plan = Plan {
        bits,
        enumerations: 0,
        timing,
        reset: None,
        unknown: sampling.unknown,
        scale: 1.0,
    };
    plan.reset = sampling.reset().map(|reset| Trigger {
        slot: plan.reset_slot(),
        level: reset.level,
    });
    if let Some(clock) = sampling.clock() {
        plan.timing = Timing::Edge(Trigger {
            slot: plan.clock_slot(),
            level: clock.level,
        });
    }
    plan
}

/// A run that is being read. Its instants are the numbers of its lines.
struct Run {
    first_line: usize,
    class: Option<Class>,
    sampler: Sampler,
    /// How many empty rows the file had before the last row of this run.
    empty_rows: usize,
    /// The time of that row.
    time: Option<f64>,
}

struct Reader<'a> {
    table: &'a Table<'a>,
    columns: &'a Columns,
    plan: Plan,
    class: Option<Class>,
    runs: Vec<Run>,
    /// The position among `runs` of each name in the run column.
    numbers: HashMap<String, usize>,
    empty_rows: usize,
}

impl Reader<'_> {
    /// The column that each slot reads.
    fn slots(&self) -> impl Iterator<Item = (usize, usize)> + use<'_> {
        let columns = self
            .columns
            .signals
            .iter()
            .copied()
            .map(Some)
            .chain([self.columns.clock, self.columns.reset]);
        columns
            .enumerate()
            .filter_map(|(slot, column)| Some((slot, column?)))
    }

    fn bad_cell(&self, row: &Row, column: usize, remedy: &str) -> ReadError {
        let problem = format!(
            "the column {:?} has the value {}",
            self.table.names[column],
            excerpt(row.cell(column))
        );
        self.table.source.error(row.line, problem, remedy)
    }

    fn row(&mut self, row: &Row) -> Result<(), ReadError> {
        let Table {
            source,
            header_line,
            names,
            ..
        } = self.table;
        if row
            .cells
            .iter()
            .skip(names.len())
            .any(|cell| !cell.is_empty())
        {
            let problem = format!(
                "the row has {} cells, but the header on line {header_line} has {}",
                row.cells.len(),
                names.len()
            );
            return Err(source.error(row.line, problem, "give every row one cell for each column"));
        }
        if self
            .slots()
            .all(|(_, column)| cell::is_missing(row.cell(column)))
        {
            self.empty_rows += 1;
            return Ok(());
        }
        let levels = self.slots().map(|(slot, column)| {
            let remedy = "write 0, 1, true or false, or leave the column out by naming the others in `Split::env` and `Split::sys`";
            Ok((slot, cell::level(row.cell(column)).ok_or_else(|| self.bad_cell(row, column, remedy))?))
        });
        let levels: Vec<(usize, LogicValue)> = levels.collect::<Result<_, ReadError>>()?;
        let number = self.run_of(row)?;
        self.label(row, number)?;

        let run = &mut self.runs[number];
        let advanced = run.sampler.advance(Time::whole(row.line as u64));
        let time = self
            .columns
            .time
            .and_then(|column| cell::number(row.cell(column)));
        let goes_back = time
            .zip(run.time)
            .is_some_and(|(time, earlier)| time < earlier);
        if run.empty_rows < self.empty_rows || goes_back {
            run.sampler.pause();
            run.sampler.resume();
        }
        run.empty_rows = self.empty_rows;
        run.time = time;
        levels
            .into_iter()
            .for_each(|(slot, level)| run.sampler.set(slot, level));
        advanced.map_err(|snag| self.explain(snag))
    }

    /// The position of the run that a row belongs to, which it may begin.
    fn run_of(&mut self, row: &Row) -> Result<usize, ReadError> {
        if let Some(column) = self
            .columns
            .run
            .filter(|&column| row.cell(column).is_empty())
        {
            return Err(self.bad_cell(row, column, "name the run in every row"));
        }
        let name = self.columns.run.map_or("", |column| row.cell(column));
        if let Some(&number) = self.numbers.get(name) {
            return Ok(number);
        }
        within(
            self.table.source,
            row.line,
            self.runs.len() + 1,
            MAX_TRACES,
            "traces",
        )?;
        self.numbers.insert(name.to_owned(), self.runs.len());
        let sampler = Sampler::new(self.plan, Moments::new("line", String::new()));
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
            sampler,
            empty_rows,
            time: None,
        });
        Ok(self.runs.len() - 1)
    }

    fn label(&mut self, row: &Row, run: usize) -> Result<(), ReadError> {
        let Some(column) = self
            .columns
            .label
            .filter(|&column| !row.cell(column).is_empty())
        else {
            return Ok(());
        };
        let is_spelt = |words: &[&str]| {
            words
                .iter()
                .any(|word| row.cell(column).eq_ignore_ascii_case(word))
        };
        let Some(&(class, _)) = LABELS.iter().find(|(_, words)| is_spelt(words)) else {
            return Err(self.bad_cell(
                row,
                column,
                "label a run good or bad, pass or fail, positive or negative, or 1 or 0",
            ));
        };
        if self.runs[run]
            .class
            .replace(class)
            .is_some_and(|other| other != class)
        {
            let remedy = format!(
                "give the run that starts on line {} one label throughout",
                self.runs[run].first_line
            );
            return Err(self.bad_cell(row, column, &remedy));
        }
        Ok(())
    }

    fn explain(&self, snag: Snag) -> ReadError {
        let source = self.table.source;
        let Snag::Unknown { slot, time, .. } = snag else {
            let problem = format!("there are more steps than the limit of {MAX_STEPS}");
            return ReadError::new(source.name(), None, problem, "leave some steps out");
        };
        // An edge reads the row before its own.
        let line = time.units() as usize - usize::from(self.columns.clock.is_some());
        let row = self
            .table
            .rows()
            .take_while(|row| row.line <= line)
            .last()
            .expect("a step has a row");
        let column = self
            .slots()
            .find(|&(own, _)| own == slot)
            .map_or(0, |(_, column)| column);
        let remedy = "write 0, 1, true or false; or read it as one of them with `Sampling::unknown` 0 or `Sampling::unknown` 1; or leave the \
                      column out by naming the others in `Split::env` and `Split::sys`";
        self.bad_cell(&row, column, remedy)
    }

    fn finish(mut self) -> Result<Log, ReadError> {
        let source = self.table.source;
        if self.runs.is_empty() {
            return Err(source.error(
                self.table.header_line,
                "no row follows the header",
                "write one step a row",
            ));
        }
        let mut log = Log::new(
            source.name(),
            self.columns.names.clone(),
            self.columns.sides.clone(),
        );
        let mut interrupted = Vec::new();
        for Run {
            first_line,
            class,
            sampler,
            ..
        } in std::mem::take(&mut self.runs)
        {
            let class = class.ok_or_else(|| {
                source.error(
                    first_line,
                    "this run has no label",
                    "fill in its label column",
                )
            })?;
            let steps = sampler.finish().map_err(|snag| self.explain(snag))?;
            interrupted.extend(Some(notes_on_breaks(&steps)).filter(|notes| !notes.is_empty()));
            let run = Trace::from_bits(steps.bits, steps.count, Ending::Finite).map_err(|_| {
                source.error(
                    first_line,
                    "this run has no step outside the reset",
                    "check `Sampling::clock`, and whether `Sampling::reset` needs a `!`",
                )
            })?;
            let run = run
                .with_breaks(steps.breaks)
                .expect("each break is before a step")
                .with_moments(steps.moments);
            log.push(
                class,
                run.with_origin(Origin {
                    file: source.shared_name(),
                    line: self.columns.run.map(|_| first_line),
                }),
            );
        }
        if interrupted.len() > NOTED_RUNS {
            let more = format!(
                "{} more runs have resets or gaps",
                interrupted.len() - NOTED_RUNS
            );
            interrupted.splice(NOTED_RUNS.., [vec![more]]);
        }
        let notes = self.table.notes.iter().chain(interrupted.iter().flatten());
        log.notes = notes
            .map(|note| format!("{}: {note}", source.name()))
            .collect();
        log.unread.clone_from(&self.columns.notes);
        Ok(log)
    }
}
