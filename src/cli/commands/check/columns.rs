//! What to say when a sample lacks a signal that a specification reads.

use crate::cli::failure::Failure;
use gr1mine::Sample;

/// The most columns that the message lists, so that a wide sample does not flood the screen.
const MOST_COLUMNS: usize = 30;

/// The specification in `file` reads `name`, which is no column of `sample`.
pub fn missing_column(file: &str, name: &str, sample: &Sample) -> Failure {
    let columns = sample.signals().names();
    let is_of_it = |column: &String| {
        column
            .strip_prefix(name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
    };
    if columns.iter().any(is_of_it) {
        return Failure::in_file(
            file,
            format!("it reads {name:?} as another kind of value than the sample has"),
            "record an enumeration by the names of its values, and a number or a Boolean by digits",
        );
    }
    let remedy = match columns.iter().find(|column| is_misread_as(column, name)) {
        Some(column) => format!(
            "in LTL, write \"{column}\" with its quotes: a leading F, G or X is an operator"
        ),
        None => format!(
            "name the columns as the specification does; the first are {}",
            columns[..columns.len().min(MOST_COLUMNS)].join(", ")
        ),
    };
    let problem = format!("it reads {name:?}, and the sample has no such column");
    Failure::in_file(file, problem, remedy)
}

/// Whether LTL may have read `column` as operators before `name`, as it reads `Full` as `F ull`.
fn is_misread_as(column: &str, name: &str) -> bool {
    column.len() > name.len() && column.ends_with(name) && column.starts_with(['F', 'G', 'X'])
}
