//! CSV logs: one step a row, one signal a column, and one run a file or many with a run and a label
//! column.
//!
//! | step | module |
//! |---|---|
//! | find the delimiter and the header | `table`, with `rows`, `header` and `quotes` |
//! | decide what each column is for | `columns`, with `time_column` |
//! | make runs of the rows | `reader`, with `cell` |

mod cell;
mod columns;
mod header;
mod quotes;
mod reader;
mod rows;
mod runs;
mod survey;
mod table;
mod time_column;

pub use runs::Runs;
pub use survey::survey;

use crate::format::sample::log::Log;
use crate::format::sample::plan::Plan;
use crate::format::sample::sampling::Sampling;
use crate::format::{ReadError, Source, Split};
use columns::Columns;
use reader::Reader;
use table::Table;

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
        let problem = "`Sampling::period` is for dumps, and this is a log";
        let remedy = "leave it out: each row is a step, unless `Sampling::clock` says otherwise";
        return Err(ReadError::new(source.name(), None, problem, remedy));
    }
    let table = Table::new(source)?;
    let columns = Columns::new(&table, split, runs, sampling)?;
    // Every signal of a log is one bit: there are no enumerations.
    let plan = Plan::new(columns.signals.len(), 0, sampling);
    let mut reader = Reader::new(&table, &columns, plan, runs.class);
    for row in table.rows() {
        reader.read_row(&row)?;
    }
    reader.finish()
}
