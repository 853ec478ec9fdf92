//! What each column of a log is for.

use super::cell::{boolean, is_missing, level, number};
use super::runs::Runs;
use super::table::Table;
use crate::format::sample::log::Sides;
use crate::format::sample::sampling::{Control, Sampling};
use crate::format::split::{column_named, some_of};
use crate::format::{ReadError, Split};
use crate::logic::Signals;

/// Names of time columns. pandas leaves its index without a name, and reads that back as
/// `Unnamed: 0`.
const TIME_WORDS: [&str; 17] = [
    "t",
    "time",
    "timestamp",
    "date",
    "datetime",
    "cycle",
    "step",
    "tick",
    "index",
    "sample",
    "samples",
    "seconds",
    "milliseconds",
    "microseconds",
    "nanoseconds",
    "unnamed",
    "elapsed",
];
/// What may follow such a name.
const TIME_UNITS: [&str; 20] = [
    "s", "sec", "seconds", "ms", "us", "µs", "ns", "ps", "fs", "min", "h", "utc", "stamp", "time",
    "no", "nr", "num", "count", "id", "0",
];
const RUN_NAMES: [&str; 5] = ["run", "run_id", "trace", "trace_id", "id"];
const LABEL_NAMES: [&str; 4] = ["label", "class", "verdict", "result"];

/// The columns of a file, by their positions.
pub(super) struct Columns {
    pub run: Option<usize>,
    pub label: Option<usize>,
    pub clock: Option<usize>,
    pub reset: Option<usize>,
    /// The first of the columns that count time.
    pub time: Option<usize>,
    pub signals: Vec<usize>,
    /// What the sample calls each of `signals`.
    pub names: Vec<String>,
    pub sides: Sides,
    /// What is to be said of the columns that are not read.
    pub notes: Vec<String>,
}

impl Columns {
    pub fn new(
        table: &Table,
        split: &Split,
        runs: &Runs,
        sampling: &Sampling,
    ) -> Result<Self, ReadError> {
        let needs_both = runs.class.is_none();
        let run = special(
            table,
            runs.run_column.as_deref(),
            needs_both,
            &RUN_NAMES,
            "`Runs::run_column`",
        )?;
        let label = special(
            table,
            runs.label_column.as_deref(),
            needs_both,
            &LABEL_NAMES,
            "`Runs::label_column`",
        )?;
        let clock = sampling
            .clock()
            .map(|clock| control(table, clock, "`Sampling::clock`"))
            .transpose()?;
        let reset = sampling
            .reset()
            .map(|reset| control(table, reset, "`Sampling::reset`"))
            .transpose()?;
        let names = split.respelt(&table.names);
        let named = split.named(&names, table.source.name())?;

        let mut signals = Vec::new();
        let mut times = Vec::new();
        let mut remarks = Vec::new();
        let mut unnamed = Vec::new();
        for (column, name) in names.iter().enumerate() {
            let is_asked_for = split.patterns().any(|(_, pattern)| pattern == name);
            let has_job = [run, label].contains(&Some(column))
                || !is_asked_for && [clock, reset].contains(&Some(column));
            // A delimiter at the end of each row makes a column with no name and no values.
            let is_void = || name.is_empty() && table.rows().all(|row| row.cell(column).is_empty());
            if has_job || is_void() {
                continue;
            } else if !is_asked_for && is_time(table, column, run) {
                times.push(column);
            } else if named[column].is_none()
                && (split.is_empty() || split.rest().is_some())
                && is_remarks(table, column)
            {
                remarks.push(column);
            } else if split.is_empty() || named[column].or(split.rest()).is_some() {
                signals.push(column);
            } else {
                unnamed.push(column);
            }
        }

        let error = |problem: &dyn ToString, remedy: &str| {
            table
                .source
                .error(table.header_line, problem.to_string(), remedy)
        };
        let names_of = |columns: &[usize]| {
            columns
                .iter()
                .map(|&column| names[column].clone())
                .collect::<Vec<_>>()
        };
        Signals::new(names_of(&signals), [])
            .map_err(|problem| error(&problem, "give each column a name of its own"))?;
        if signals.is_empty() {
            return Err(error(
                &"no column is left to be a signal",
                "add columns of 0 and 1",
            ));
        }
        let sides = signals
            .iter()
            .filter_map(|&column| named[column].or(split.rest()));
        let note = |what: &str, columns: &[usize]| {
            let names: Vec<String> = columns
                .iter()
                .map(|&column| format!("{:?}", names[column]))
                .collect();
            (!names.is_empty())
                .then(|| format!("these columns {what}, and so not read: {}", some_of(&names)))
        };
        Ok(Columns {
            run,
            label,
            clock,
            reset,
            time: times.first().copied(),
            names: names_of(&signals),
            sides: if split.is_empty() {
                Sides::Unknown
            } else {
                Sides::Settled(sides.collect())
            },
            notes: [
                note("are taken to count time", &times),
                note("hold only text", &remarks),
                note("are not named", &unnamed),
            ]
            .into_iter()
            .flatten()
            .collect(),
            signals,
        })
    }
}

/// The column for runs or for labels: the one that is `given`, or if one `is_needed` a usual one.
fn special(
    table: &Table,
    given: Option<&str>,
    is_needed: bool,
    usual: &[&str],
    flag: &str,
) -> Result<Option<usize>, ReadError> {
    if given.is_none() && !is_needed {
        return Ok(None);
    }
    let find = |name: &str| column_named(name, &table.names);
    let column = given.map_or_else(|| usual.iter().find_map(|name| find(name)), find);
    column.map(Some).ok_or_else(|| {
        let columns = some_of(&table.names);
        let remedy =
            format!("name it with {flag}, or give one run a file with `Runs::class`. The columns are {columns}");
        table.source.error(table.header_line, format!("there is no {} column", given.unwrap_or(usual[0])), remedy)
    })
}

fn control(table: &Table, control: Control, flag: &str) -> Result<usize, ReadError> {
    column_named(control.name, &table.names).ok_or_else(|| {
        let problem = format!("no column is called {:?}, as {flag} says", control.name);
        table.source.error(
            table.header_line,
            problem,
            format!("the columns are {}", some_of(&table.names)),
        )
    })
}

/// Whether a column has text, and no cell that a signal or a number could have.
fn is_remarks(table: &Table, column: usize) -> bool {
    let mut filled = table
        .rows()
        .filter(|row| !is_missing(row.cell(column)))
        .peekable();
    filled.peek().is_some()
        && filled.all(|row| level(row.cell(column)).is_none() && number(row.cell(column)).is_none())
}

/// Whether a column counts time: it is named so, and its values are not those of a signal. A signal
/// that has such a name and a bad cell is still a signal.
pub(super) fn is_time(table: &Table, column: usize, run: Option<usize>) -> bool {
    let name = table.names[column].to_lowercase();
    let mut words = name
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    if !(words.next().is_none_or(|first| TIME_WORDS.contains(&first))
        && words.all(|unit| TIME_UNITS.contains(&unit)))
    {
        return false;
    }
    let mut booleans = 0;
    let mut others = 0;
    let mut rises = true;
    let mut never_falls = true;
    let mut last: Option<(String, Option<f64>)> = None;
    for row in table.rows().filter(|row| !is_missing(row.cell(column))) {
        let cell = row.cell(column);
        *if boolean(cell).is_some() {
            &mut booleans
        } else {
            &mut others
        } += 1;
        let own_run = run.map_or("", |run| row.cell(run));
        let earlier = last
            .filter(|(run, _)| run == own_run)
            .map_or(Some(f64::NEG_INFINITY), |(_, value)| value);
        let order = earlier
            .zip(number(cell))
            .map(|(earlier, value)| earlier.total_cmp(&value));
        rises &= order.is_some_and(|order| order.is_lt());
        never_falls &= order.is_some_and(|order| order.is_le());
        last = Some((own_run.to_owned(), number(cell)));
    }
    // A run of one or two steps counts no further than 1.
    rises || others > booleans || others > 0 && never_falls
}
