//! What the columns of a log hold.

use super::cell;
use super::columns::is_time;
use super::table::Table;
use crate::format::sample::survey::{Activity, Candidate, Entry, Shape, Survey};
use crate::format::{ReadError, Source};

/// The columns of a CSV file, with its likely clocks and resets.
pub fn survey(source: &Source) -> Result<Survey, ReadError> {
    let table = Table::new(source)?;
    let mut shapes = vec![Shape::Bits(1); table.names.len()];
    let mut activities = vec![Activity::default(); table.names.len()];
    let mut rows = 0.0;
    for row in table.rows() {
        rows += 1.0;
        for ((text, shape), activity) in row.cells.iter().zip(&mut shapes).zip(&mut activities) {
            match (cell::level(text), cell::number(text)) {
                (Some(level), _) => activity.see(level, rows),
                (None, None) => *shape = Shape::Text,
                (None, Some(_)) if matches!(shape, Shape::Text | Shape::Real) => {}
                (None, Some(number)) => {
                    *shape = if number.fract() == 0.0 {
                        Shape::Integer
                    } else {
                        Shape::Real
                    }
                }
            }
        }
    }
    let entry = |(column, name): (usize, &String)| Entry {
        path: name.clone(),
        shape: if is_time(&table, column, None) {
            Shape::Time
        } else {
            shapes[column]
        },
    };
    let entries: Vec<Entry> = table.names.iter().enumerate().map(entry).collect();
    let bits = entries
        .iter()
        .zip(activities)
        .filter(|(entry, _)| entry.shape == Shape::Bits(1));
    let candidates: Vec<Candidate> = bits
        .map(|(entry, activity)| Candidate {
            name: entry.path.clone(),
            activity,
        })
        .collect();
    Ok(Survey::new(entries, &candidates, rows))
}
