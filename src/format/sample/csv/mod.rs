//! CSV logs: one step a row, one signal a column, and one run a file or many with a run and a label
//! column.
//!
//! | step | module |
//! |---|---|
//! | find the delimiter and the header | `table`, with `rows`, `header` and `quotes` |
//! | tell the kind of each column | `profile`, with `digits` |
//! | decide what each column is for | `columns`, with `time_column` |
//! | make runs of the rows | `reader`, with `signal`, `integer` and `cell` |

mod cell;
mod columns;
mod digits;
mod header;
mod integer;
mod profile;
mod quotes;
mod reader;
mod rows;
mod runs;
mod signal;
mod survey;
mod table;
mod time_column;

pub use profile::Profiles;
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
/// Only the columns that `split` keeps are read, so the others may hold anything. A whole number
/// becomes the columns `x[0]`, `x[1]`, ..., with `x[sign]` if it is ever negative, and an
/// enumeration one column `state[VALUE]` for each value. For reals, see [`Sampling::terms`].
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
    let table = Table::new(source)?;
    let mut profiles = Profiles::default();
    profiles.observe_table(&table);
    read_table(&table, split, runs, sampling, &profiles)
}

/// [`read_sampled`] for one of several files, all of which `profiles` has observed. A column then
/// has the same kind in each log, even where one file alone would suggest another.
pub fn read_among(
    source: &Source,
    split: &Split,
    runs: &Runs,
    sampling: &Sampling,
    profiles: &Profiles,
) -> Result<Log, ReadError> {
    read_table(&Table::new(source)?, split, runs, sampling, profiles)
}

fn read_table(
    table: &Table,
    split: &Split,
    runs: &Runs,
    sampling: &Sampling,
    profiles: &Profiles,
) -> Result<Log, ReadError> {
    if sampling.period.is_some() {
        let problem = "`Sampling::period` is for dumps, and this is a log";
        let remedy = "leave it out: each row is a step, unless `Sampling::clock` says otherwise";
        return Err(ReadError::new(table.source.name(), None, problem, remedy));
    }
    let columns = Columns::new(table, split, runs, sampling, profiles)?;
    // All values are known beforehand, so an enumeration too is sampled as its bits.
    let plan = Plan::new(columns.names.len(), 0, sampling);
    let mut reader = Reader::new(table, &columns, plan, runs.class);
    for row in table.rows() {
        reader.read_row(&row)?;
    }
    reader.finish()
}
