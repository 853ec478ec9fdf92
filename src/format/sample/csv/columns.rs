//! What each column of a log is for.
//!
//! A column that a pattern of the split names exactly is a signal, even if it is also the clock or
//! looks like time. Only the run and label columns, and void ones, never are.

use super::cell::{is_missing, logic_value, number};
use super::runs::Runs;
use super::table::Table;
use super::time_column::counts_time;
use crate::format::error::name_list;
use crate::format::sample::log::{Sides, names_at};
use crate::format::sample::sampling::{Control, Sampling};
use crate::format::split::column_named;
use crate::format::{ReadError, Split};
use crate::logic::{Side, Signals};

/// A column that says something of a whole run, and how it is found.
struct RunAttribute {
    /// The names that are tried in turn if none is given.
    usual_names: &'static [&'static str],
    /// The setting that gives its name, as a message calls it.
    setting: &'static str,
}

const RUN: RunAttribute = RunAttribute {
    usual_names: &["run", "run_id", "trace", "trace_id", "id"],
    setting: "`Runs::run_column`",
};
const LABEL: RunAttribute = RunAttribute {
    usual_names: &["label", "class", "verdict", "result"],
    setting: "`Runs::label_column`",
};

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

/// The columns that are not read, by the reason.
#[derive(Default)]
struct Unread {
    times: Vec<usize>,
    remarks: Vec<usize>,
    /// The split gives both sides, and neither has these.
    unmatched: Vec<usize>,
}

impl Columns {
    pub fn new(
        table: &Table,
        split: &Split,
        runs: &Runs,
        sampling: &Sampling,
    ) -> Result<Self, ReadError> {
        let mut columns = Columns {
            run: RUN.find(table, runs.run_column.as_deref(), runs)?,
            label: LABEL.find(table, runs.label_column.as_deref(), runs)?,
            clock: find_control(table, sampling.clock(), "`Sampling::clock`")?,
            reset: find_control(table, sampling.reset(), "`Sampling::reset`")?,
            time: None,
            signals: Vec::new(),
            names: Vec::new(),
            sides: Sides::Unknown,
            notes: Vec::new(),
        };
        let names = split.respelt(&table.names);
        let matched = split.matched_sides(&names, table.source.name())?;
        let unread = columns.choose_signals(table, split, &names, &matched);

        columns.names = names_at(&columns.signals, &names);
        check_signals(table, &columns.names)?;
        if !split.is_empty() {
            let signals = columns.signals.iter();
            let sides = signals.filter_map(|&column| matched[column].or(split.default_side()));
            columns.sides = Sides::Settled(sides.collect());
        }
        columns.time = unread.times.first().copied();
        columns.add_note("are taken to count time", &unread.times, &names);
        columns.add_note("hold only text", &unread.remarks, &names);
        columns.add_note("are not named", &unread.unmatched, &names);
        Ok(columns)
    }

    /// Fills in `signals`, and returns the other columns that have no job. `names` and `matched`
    /// say of each column how `split` spells it, and to which side a pattern gives it.
    fn choose_signals(
        &mut self,
        table: &Table,
        split: &Split,
        names: &[String],
        matched: &[Option<Side>],
    ) -> Unread {
        let mut unread = Unread::default();
        for (column, name) in names.iter().enumerate() {
            let is_asked_for = split.patterns().any(|(_, pattern)| pattern == name);
            let is_attribute = [self.run, self.label].contains(&Some(column));
            let is_control = [self.clock, self.reset].contains(&Some(column));
            if is_attribute || (is_control && !is_asked_for) || is_void(table, column, name) {
                continue;
            }
            let is_matched = matched[column].is_some();
            if !is_asked_for && counts_time(table, column, self.run) {
                unread.times.push(column);
            } else if !is_matched && split.has_both_sides() {
                unread.unmatched.push(column);
            } else if !is_matched && is_remarks(table, column) {
                unread.remarks.push(column);
            } else {
                self.signals.push(column);
            }
        }
        unread
    }

    /// Notes why some `columns` are not read, if there are any.
    fn add_note(&mut self, reason: &str, columns: &[usize], names: &[String]) {
        if columns.is_empty() {
            return;
        }
        let quoted: Vec<String> = columns
            .iter()
            .map(|&column| format!("{:?}", names[column]))
            .collect();
        let list = name_list(&quoted);
        self.notes
            .push(format!("these columns {reason}, and so not read: {list}"));
    }
}

impl RunAttribute {
    /// The column whose name is `given`. If none is, a file that is labelled as a whole does
    /// without, and any other needs a column with a usual name.
    fn find(
        &self,
        table: &Table,
        given: Option<&str>,
        runs: &Runs,
    ) -> Result<Option<usize>, ReadError> {
        let wanted = match &given {
            Some(name) => std::slice::from_ref(name),
            None if runs.class.is_some() => return Ok(None),
            None => self.usual_names,
        };
        if let Some(column) = wanted
            .iter()
            .find_map(|name| column_named(name, &table.names))
        {
            return Ok(Some(column));
        }
        let problem = format!("there is no {} column", wanted[0]);
        let remedy = format!(
            "name it with {}, or give one run a file with `Runs::class`. The columns are {}",
            self.setting,
            name_list(&table.names)
        );
        Err(table.header_error(problem, remedy))
    }
}

/// The column of the clock or the reset, if `setting` names one.
fn find_control(
    table: &Table,
    control: Option<Control>,
    setting: &str,
) -> Result<Option<usize>, ReadError> {
    let Some(Control { name, .. }) = control else {
        return Ok(None);
    };
    if let Some(column) = column_named(name, &table.names) {
        return Ok(Some(column));
    }
    let problem = format!("no column is called {name:?}, as {setting} says");
    let remedy = format!("the columns are {}", name_list(&table.names));
    Err(table.header_error(problem, remedy))
}

/// Checks that the `names` of the signals are valid and distinct, and that there is one.
fn check_signals(table: &Table, names: &[String]) -> Result<(), ReadError> {
    Signals::new(names, [])
        .map_err(|error| table.header_error(error, "give each column a name of its own"))?;
    if names.is_empty() {
        let problem = "no column is left to be a signal";
        return Err(table.header_error(problem, "add columns of 0 and 1"));
    }
    Ok(())
}

/// Whether a column has no name and no values, as comes of a delimiter at the end of each row.
fn is_void(table: &Table, column: usize, name: &str) -> bool {
    name.is_empty() && table.rows().all(|row| row.cell(column).is_empty())
}

/// Whether a column has text, and no cell that a signal or a number could have.
fn is_remarks(table: &Table, column: usize) -> bool {
    let mut has_text = false;
    for row in table.rows() {
        let cell = row.cell(column);
        if is_missing(cell) {
            continue;
        }
        if logic_value(cell).is_some() || number(cell).is_some() {
            return false;
        }
        has_text = true;
    }
    has_text
}
