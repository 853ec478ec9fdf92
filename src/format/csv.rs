//! CSV logs: one step a row, one signal a column, and one run a file or many with a run and a label column.

use super::error::excerpt;
use super::limits::{MAX_SIGNALS, MAX_STEPS, MAX_TRACES, within};
use super::log::Sides;
use super::split::some_of;
use super::{Log, ReadError, Source, Split};
use crate::logic::Signals;
use crate::trace::{Class, Ending, Origin, Trace};
use bitvec::vec::BitVec;
use csv::StringRecord;
use std::collections::HashMap;

/// The most rows above the header.
const TITLE_ROWS: usize = 100;
/// Names of time columns, each perhaps with a unit.
const TIME_WORDS: [&str; 12] =
    ["", "t", "time", "timestamp", "date", "datetime", "cycle", "step", "tick", "index", "sample", "seconds"];
const RUN_NAMES: [&str; 5] = ["run", "run_id", "trace", "trace_id", "id"];
const LABEL_NAMES: [&str; 4] = ["label", "class", "verdict", "result"];
const LABELS: [(Class, [&str; 9]); 2] = [
    (Class::Positive, ["good", "positive", "pos", "pass", "passed", "ok", "+", "1", "true"]),
    (Class::Negative, ["bad", "negative", "neg", "fail", "failed", "error", "-", "0", "false"]),
];

/// How the runs of a file are told apart and labelled.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Runs {
    /// The label of all runs in the file. Without it, the file needs a run column and a label column.
    pub class: Option<Class>,
    /// The name of the column that says which run a row belongs to, if it is not a usual one such as `run`.
    pub run_column: Option<String>,
    /// The name of the column that labels the runs, if it is not a usual one such as `label`.
    pub label_column: Option<String>,
}

fn boolean(cell: &str) -> Option<bool> {
    let is = |words: [&str; 3]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is(["1", "true", "1.0"]) { Some(true) } else { is(["0", "false", "0.0"]).then_some(false) }
}

/// The rows that are not blank, each with its line.
fn rows(source: &Source, delimiter: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(delimiter);
    let (text, mut lines) = (source.text(), source.line_counter());
    // Text in memory fails neither to be read nor to be decoded.
    let filled = builder.from_reader(text.as_bytes()).into_records().flatten().filter(|row| filled(row) > 0);
    filled.map(move |row| {
        (lines(text[row.position().map_or(0, |at| at.byte() as usize)..].trim_start_matches('\n')), row)
    })
}

fn filled(row: &StringRecord) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// How many rows stand above the header, and its width. The header is the last row that has no 0 or 1 and is wider than
/// all before it: a title is narrower, and a row of values is no wider.
fn find_header(source: &Source, delimiter: u8) -> Option<(usize, usize)> {
    let top: Vec<StringRecord> = rows(source, delimiter).take(TITLE_ROWS + 2).map(|(_, row)| row).collect();
    let has_values = |row: &StringRecord| row.iter().any(|cell| boolean(cell).is_some());
    let is_header =
        |at: &usize| !has_values(&top[*at]) && top[..*at].iter().all(|title| filled(title) < filled(&top[*at]));
    let widest = (0..top.len()).rfind(is_header)?;
    Some((widest, filled(&top[widest])))
}

/// The columns of a file.
struct Columns {
    names: Vec<String>,
    run: Option<usize>,
    label: Option<usize>,
    signals: Vec<usize>,
    sides: Sides,
}

/// Reads a CSV file, with a comma, a semicolon or a tab between cells. Its runs are finite.
///
/// Only the columns that `split` keeps are read, so the others may hold anything.
pub fn read(source: &Source, split: &Split, runs: &Runs) -> Result<Log, ReadError> {
    let headers =
        [b'\t', b';', b','].into_iter().filter_map(|delimiter| Some((find_header(source, delimiter)?, delimiter)));
    let no_header = || {
        source.error(1, "there is no header row", "start with a row that names the columns, then write one step a row")
    };
    let ((above, _), delimiter) = headers.max_by_key(|&((_, width), _)| width).ok_or_else(no_header)?;
    let (header_line, header) = rows(source, delimiter).nth(above).ok_or_else(no_header)?;
    let body = || rows(source, delimiter).skip(above + 1);
    let columns = columns(
        source,
        (header_line, &header),
        &|column| Box::new(body().map(move |(_, row)| row.get(column).unwrap_or("").to_owned())),
        split,
        runs,
    )?;

    let (mut found, mut numbers) = (Vec::<(usize, Option<Class>, BitVec<u64>)>::new(), HashMap::new());
    for (line, row) in body() {
        if row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            let problem =
                format!("the row has {} cells, but the header on line {header_line} has {}", row.len(), header.len());
            return Err(source.error(line, problem, "give every row one cell for each column"));
        }
        let cell = |column: usize| row.get(column).unwrap_or("");
        let bad = |column: usize, remedy: &str| {
            source.error(
                line,
                format!("the column {:?} has the value {}", columns.names[column], excerpt(cell(column))),
                remedy,
            )
        };
        if let Some(column) = columns.run.filter(|&column| cell(column).is_empty()) {
            return Err(bad(column, "name the run in every row"));
        }
        let number = *numbers.entry(columns.run.map_or("", cell).to_owned()).or_insert(found.len());
        found.extend((number == found.len()).then(|| (line, runs.class, BitVec::new())));
        within(source, line, found.len(), MAX_TRACES, "traces")?;
        let (first, class, bits) = &mut found[number];
        if let Some(column) = columns.label.filter(|&column| !cell(column).is_empty()) {
            let label =
                LABELS.iter().find(|(_, words)| words.iter().any(|word| cell(column).eq_ignore_ascii_case(word)));
            let label = label
                .ok_or_else(|| bad(column, "label a run good or bad, pass or fail, positive or negative, or 1 or 0"))?
                .0;
            if class.replace(label).is_some_and(|other| other != label) {
                return Err(bad(column, &format!("give the run that starts on line {first} one label throughout")));
            }
        }
        for &column in &columns.signals {
            let remedy = "write 0, 1, true or false, or leave the column out by naming the others in --env and --sys";
            bits.push(boolean(cell(column)).ok_or_else(|| bad(column, remedy))?);
        }
        within(source, line, bits.len() / columns.signals.len(), MAX_STEPS, "steps")?;
    }
    if found.is_empty() {
        return Err(source.error(header_line, "no row follows the header", "write one step a row"));
    }
    let mut log = Log::new(
        source.name(),
        columns.signals.iter().map(|&column| columns.names[column].clone()).collect(),
        columns.sides,
    );
    for (line, class, bits) in found {
        let class = class.ok_or_else(|| source.error(line, "this run has no label", "fill in its label column"))?;
        let (steps, origin) = (
            bits.len() / columns.signals.len(),
            Origin { file: source.shared_name(), line: columns.run.map(|_| line) },
        );
        log.push(
            class,
            Trace::from_bits(bits, steps, Ending::Finite)
                .expect("a run has the row that started it")
                .with_origin(origin),
        );
    }
    Ok(log)
}

type Cells<'a> = &'a dyn Fn(usize) -> Box<dyn Iterator<Item = String> + 'a>;

fn columns<'a>(
    source: &Source,
    (line, header): (usize, &StringRecord),
    cells: Cells<'a>,
    split: &Split,
    runs: &Runs,
) -> Result<Columns, ReadError> {
    within(source, line, header.len(), MAX_SIGNALS, "signals")?;
    let mut names: Vec<String> = header.iter().map(|name| name.trim_matches('"').to_owned()).collect();
    // NumPy writes its header as a comment.
    names[0] = names[0].trim_start_matches("# ").to_owned();
    let special = |given: &Option<String>, usual: &[&str], flag: &str| {
        let find = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        let column = given.as_deref().map_or_else(|| usual.iter().find_map(|name| find(name)), find);
        let remedy = format!(
            "name it with {flag}, or give one run a file with --good and --bad. The columns are {}",
            some_of(&names)
        );
        match (given, runs.class) {
            (None, Some(_)) => Ok(None),
            _ => column.map(Some).ok_or_else(|| {
                source.error(line, format!("there is no {} column", given.as_deref().unwrap_or(usual[0])), remedy)
            }),
        }
    };
    let (run, label) = (
        special(&runs.run_column, &RUN_NAMES, "--run-column")?,
        special(&runs.label_column, &LABEL_NAMES, "--label-column")?,
    );
    let named = split.named(&names, source.name())?;
    let asked_for = |column: usize| split.patterns().any(|(_, pattern)| pattern == names[column]);
    let aside = |column: usize| {
        [run, label].contains(&Some(column)) || !asked_for(column) && is_time(&names[column], cells(column))
    };
    let side = |column: usize| named[column].or(split.rest());
    let signals: Vec<usize> =
        (0..names.len()).filter(|&column| (split.is_empty() || side(column).is_some()) && !aside(column)).collect();
    Signals::new(signals.iter().map(|&column| &names[column]), [])
        .map_err(|error| source.error(line, error, "give each column a name of its own"))?;
    if signals.is_empty() {
        return Err(source.error(line, "no column is left to be a signal", "add columns of 0 and 1"));
    }
    let sides = if split.is_empty() {
        Sides::Unknown
    } else {
        Sides::Settled(signals.iter().filter_map(|&column| side(column)).collect())
    };
    Ok(Columns { names, run, label, signals, sides })
}

/// Whether a column counts time: it is named so, and its values are not those of a signal.
fn is_time(name: &str, cells: impl Iterator<Item = String>) -> bool {
    let word = name.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("").to_lowercase();
    if !TIME_WORDS.contains(&word.as_str()) {
        return false;
    }
    let values: Option<Vec<bool>> = cells.map(|cell| boolean(&cell)).collect();
    // A run of one or two steps counts no further than 1.
    values.is_none_or(|values| values.len() == 1 || values == [false, true])
}
