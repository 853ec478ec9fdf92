//! Recognises the columns of a log that count time, so that they are not taken for signals.
//!
//! Both the name and the values have to fit: a signal may well be called `t` or `tick`.

use super::cell::{boolean, is_missing, number};
use super::table::Table;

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

/// Whether a column counts time, which may start anew wherever `run_column` changes.
pub(super) fn counts_time(table: &Table, column: usize, run_column: Option<usize>) -> bool {
    is_named_like_time(&table.names[column]) && has_values_like_time(table, column, run_column)
}

/// Whether a name is a word for time, perhaps with units, as `Time [ms]`; or has no word at all.
fn is_named_like_time(name: &str) -> bool {
    let name = name.to_lowercase();
    let mut words = name
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    words.next().is_none_or(|first| TIME_WORDS.contains(&first))
        && words.all(|unit| TIME_UNITS.contains(&unit))
}

/// Whether the values of a column are not those of a signal. A signal that has a bad cell is still
/// a signal.
fn has_values_like_time(table: &Table, column: usize, run_column: Option<usize>) -> bool {
    let mut booleans = 0;
    let mut others = 0;
    let mut always_rises = true;
    let mut never_falls = true;
    let mut last_run = String::new();
    let mut last_value = Some(f64::NEG_INFINITY);
    for row in table.rows() {
        let cell = row.cell(column);
        if is_missing(cell) {
            continue;
        }
        if boolean(cell).is_some() {
            booleans += 1;
        } else {
            others += 1;
        }
        let run = run_column.map_or("", |run_column| row.cell(run_column));
        if run != last_run {
            run.clone_into(&mut last_run);
            last_value = Some(f64::NEG_INFINITY);
        }
        let value = number(cell);
        let order = last_value
            .zip(value)
            .map(|(last, value)| last.total_cmp(&value));
        always_rises &= order.is_some_and(|order| order.is_lt());
        never_falls &= order.is_some_and(|order| order.is_le());
        last_value = value;
    }
    // A run of one or two steps counts no further than 1, so rising is enough by itself.
    always_rises || others > booleans || (others > 0 && never_falls)
}
