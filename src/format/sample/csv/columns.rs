//! What each column of a log is for.
//!
//! A column that a pattern of the split names exactly is a signal, even if it is also the clock or
//! looks like time or like remarks. Only the run and label columns, and void ones, never are.

use super::cell::real;
use super::integer::Radix;
use super::profile::{Kind, Profile, Profiles};
use super::runs::Runs;
use super::signal::Signal;
use super::table::Table;
use super::time_column::counts_time;
use crate::format::error::excerpt;
use crate::format::error::name_list;
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::sample::demand::Demands;
use crate::format::sample::log::Sides;
use crate::format::sample::sampling::{Control, Sampling, Unknown};
use crate::format::sample::threshold;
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
    pub signals: Vec<Signal>,
    /// The Boolean columns of `signals`, in order.
    pub names: Vec<String>,
    pub sides: Sides,
    /// What is to be said of the columns that are not read, or are read on a guess.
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

/// What the choice of the signals rests on. Each list has an entry for each column.
struct Evidence<'a> {
    table: &'a Table<'a>,
    split: &'a Split,
    all_files: &'a Profiles,
    demands: Demands,
    /// How the split spells the names.
    names: Vec<String>,
    /// The side to which a pattern gives a column.
    matched: Vec<Option<Side>>,
    profiles: Vec<Profile>,
}

impl Evidence<'_> {
    fn is_named(&self, column: usize) -> bool {
        let mut patterns = self.split.patterns();
        patterns.any(|(_, pattern)| pattern == self.names[column])
    }

    /// Whether a column of words is a signal although nothing asks for it. One that names the run
    /// or its label would give the answer away.
    fn are_words_a_signal(&self, column: usize) -> bool {
        let profile = &self.profiles[column];
        let name = self.names[column].to_lowercase();
        let mut attributes = RUN.usual_names.iter().chain(LABEL.usual_names);
        profile.has_repeating_values()
            && self.all_files.is_in_all_files(profile)
            && !attributes.any(|&usual| usual == name)
    }
}

impl Columns {
    pub fn new(
        table: &Table,
        split: &Split,
        runs: &Runs,
        sampling: &Sampling,
        profiles: &Profiles,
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
        let evidence = Evidence {
            table,
            split,
            all_files: profiles,
            demands: Demands::new(sampling, &names),
            matched: split.matched_sides(&names, table.source.name())?,
            names,
            profiles: profiles.of(table),
        };
        let mut unread = Unread::default();
        let mut sides = Vec::new();
        for column in 0..table.names.len() {
            if columns.is_signal(column, &evidence, &mut unread) {
                columns.add_signal(column, &evidence, sampling.unknown)?;
                if let Some(side) = evidence.matched[column].or(split.default_side()) {
                    sides.resize(columns.names.len(), side);
                }
            }
        }
        check_signals(table, &columns.names)?;
        if !split.is_empty() {
            columns.sides = Sides::Settled(sides);
        }

        columns.time = unread.times.first().copied();
        let names = &evidence.names;
        columns.add_note("are taken to count time", &unread.times, names);
        columns.add_note("hold only text", &unread.remarks, names);
        columns.add_note("are not named", &unread.unmatched, names);
        Ok(columns)
    }

    /// Whether a column is to be read. If not, and it has no other job, it is added to `unread`.
    fn is_signal(&self, column: usize, evidence: &Evidence, unread: &mut Unread) -> bool {
        let name = &evidence.names[column];
        let is_named = evidence.is_named(column);
        let is_attribute = [self.run, self.label].contains(&Some(column));
        let is_control = [self.clock, self.reset].contains(&Some(column));
        if is_attribute || (is_control && !is_named) || is_void(evidence.table, column, name) {
            return false;
        }
        let is_wanted = evidence.demands.on(name).is_wanted;
        let is_matched = evidence.matched[column].is_some();
        let profile = &evidence.profiles[column];
        let list = if !is_named && !is_wanted && counts_time(evidence.table, column, self.run) {
            &mut unread.times
        } else if !is_matched && evidence.split.has_both_sides() {
            &mut unread.unmatched
        } else if is_matched
            || is_wanted
            || !profile.is_all_words()
            || evidence.are_words_a_signal(column)
            || (matches!(profile.kind(), Kind::Integer { .. }) && !profile.is_mixed())
        {
            return true;
        } else {
            &mut unread.remarks
        };
        list.push(column);
        false
    }

    /// Adds a signal with its Boolean columns, unless it is a real that has none.
    fn add_signal(
        &mut self,
        column: usize,
        evidence: &Evidence,
        unknown: Unknown,
    ) -> Result<(), ReadError> {
        let table = evidence.table;
        let name = &evidence.names[column];
        let profile = &evidence.profiles[column];
        let demand = evidence.demands.on(name);
        let mut signal = Signal::new(column, name, profile, demand);
        if signal.lacks_threshold() {
            if evidence.is_named(column) || demand.is_wanted {
                return Err(real_without_threshold(table, column, name));
            }
            self.notes.push(threshold::note_on_unread(name));
            return Ok(());
        }
        if signal.is_enumeration() && profile.has_unknown && unknown != Unknown::Refuse {
            self.notes.push(format!(
                "where the column {name:?} has no value, none of its Boolean columns is 1"
            ));
        }
        let is_asked_for = evidence.matched[column].is_some() || demand.is_wanted;
        signal.is_guessed = !is_asked_for && profile.is_all_words();
        if let Some(guess) = guess(profile, is_asked_for) {
            self.notes.push(format!("the column {name:?} {guess}"));
        }
        self.names.extend(signal.column_names());
        self.signals.push(signal);
        let count = self.names.len();
        within(
            table.source,
            table.header_line,
            count,
            MAX_SIGNALS,
            "signals",
        )
    }

    /// The signals whose empty cells make a row a gap. Words that are read on a guess may be in
    /// such a row too, as the time may, so they count only if there is nothing else.
    pub fn gap_signals(&self) -> impl Iterator<Item = &Signal> {
        let are_all_guessed = self.signals.iter().all(|signal| signal.is_guessed);
        let signals = self.signals.iter();
        signals.filter(move |signal| are_all_guessed || !signal.is_guessed)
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
        return Err(table.header_error(
            problem,
            "add columns of bits or whole numbers, name one of text in `Split::env` or \
                      `Split::sys`, or compare one of reals with a number in `Sampling::terms`",
        ));
    }
    Ok(())
}

/// Whether a column has no name and no values, as comes of a delimiter at the end of each row.
fn is_void(table: &Table, column: usize, name: &str) -> bool {
    name.is_empty() && table.rows().all(|row| row.cell(column).is_empty())
}

/// What was guessed in reading a column with this profile, as the end of a sentence.
fn guess(profile: &Profile, is_asked_for: bool) -> Option<&'static str> {
    match profile.kind() {
        Kind::Integer {
            bare: Radix::Hexadecimal,
            ..
        } => Some(
            "is read as hexadecimal, as it has letters; write 0x before its cells, or a file \
             without any would be read as decimal",
        ),
        Kind::Integer {
            bare: Radix::Binary,
            ..
        } => Some(
            "is read as binary, as it has leading zeros; write 0b before its cells, or a file \
             without any would be read as decimal",
        ),
        Kind::Integer { .. } if profile.digits.has_leading_zero => Some(
            "has leading zeros, and is read as decimal; write 0x before its cells if it is \
             hexadecimal",
        ),
        Kind::Text if !is_asked_for => {
            Some("has a few repeating values, and is read as an enumeration")
        }
        _ => None,
    }
}

/// The error for a real-valued column that is asked for, at its first cell that is not whole.
fn real_without_threshold(table: &Table, column: usize, name: &str) -> ReadError {
    let remedy = format!("{}; or leave it out", threshold::advice(name));
    for row in table.rows() {
        let text = row.cell(column);
        if real(text).is_some_and(|value| value.fract() != 0.0) {
            let problem = format!("the column {name:?} has the real value {}", excerpt(text));
            return table.source.error(row.line, problem, remedy);
        }
    }
    table.header_error(format!("the column {name:?} is real-valued"), remedy)
}
