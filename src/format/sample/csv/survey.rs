//! What the columns of a log hold. A column is taken for one bit until a cell shows otherwise.

use super::cell;
use super::table::Table;
use super::time_column::counts_time;
use crate::format::sample::survey::{Activity, Candidate, Entry, Shape, Survey};
use crate::format::{ReadError, Source};

/// The columns of a CSV file, with its likely clocks and resets.
pub fn survey(source: &Source) -> Result<Survey, ReadError> {
    let table = Table::new(source)?;
    let mut shapes = vec![Shape::Bits(1); table.names.len()];
    let mut activities = vec![Activity::default(); table.names.len()];
    // The rows are counted, and serve as the time.
    let mut time = 0.0;
    for row in table.rows() {
        time += 1.0;
        for (column, text) in row.cells.iter().take(table.names.len()).enumerate() {
            match cell::logic_value(text) {
                Some(value) => activities[column].observe(value, time),
                None => shapes[column] = widened(shapes[column], text),
            }
        }
    }

    let mut entries = Vec::new();
    let mut candidates = Vec::new();
    for (column, name) in table.names.iter().enumerate() {
        let shape = if counts_time(&table, column, None) {
            Shape::Time
        } else {
            shapes[column]
        };
        entries.push(Entry {
            path: name.clone(),
            shape,
        });
        if shape == Shape::Bits(1) {
            candidates.push(Candidate {
                name: name.clone(),
                activity: activities[column],
            });
        }
    }
    Ok(Survey::new(entries, &candidates, time))
}

/// The shape of a column that had `shape` so far, and has a cell `text` that is no bit. It only
/// ever widens: from bits to integers, reals and text.
fn widened(shape: Shape, text: &str) -> Shape {
    let Some(number) = cell::number(text) else {
        return Shape::Text;
    };
    if matches!(shape, Shape::Text | Shape::Real) {
        shape
    } else if number.fract() == 0.0 {
        Shape::Integer
    } else {
        Shape::Real
    }
}
