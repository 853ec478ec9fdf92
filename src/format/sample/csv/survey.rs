//! What the columns of a log hold, by the same profiles with which it is read.

use super::cell;
use super::profile::{Kind, Profile, Profiles};
use super::table::Table;
use super::time_column::counts_time;
use crate::format::sample::survey::{Activity, Candidate, Entry, Shape, Survey};
use crate::format::sample::width::Width;
use crate::format::{ReadError, Source};

/// The columns of a CSV file, with its likely clocks and resets.
pub fn survey(source: &Source) -> Result<Survey, ReadError> {
    let table = Table::new(source)?;
    let mut profiles = Profiles::default();
    profiles.observe_table(&table);
    let mut activities = vec![Activity::default(); table.names.len()];
    // The rows are counted, and serve as the time.
    let mut time = 0.0;
    for row in table.rows() {
        time += 1.0;
        for (activity, text) in activities.iter_mut().zip(&row.cells) {
            if let Some(value) = cell::logic_value(text) {
                activity.observe(value, time);
            }
        }
    }

    let mut entries = Vec::new();
    let mut candidates = Vec::new();
    for (column, profile) in profiles.of(&table).iter().enumerate() {
        let name = &table.names[column];
        let entry = if counts_time(&table, column, None) {
            Entry::new(name, Shape::Time)
        } else {
            entry(name, profile)
        };
        if entry.shape == Shape::Bits(1) {
            candidates.push(Candidate {
                name: name.clone(),
                activity: activities[column],
            });
        }
        entries.push(entry);
    }
    Ok(Survey::new(entries, &candidates, time))
}

fn entry(name: &str, profile: &Profile) -> Entry {
    let shape = match profile.kind() {
        _ if profile.is_mixed() => Shape::FreeText,
        Kind::Integer { width, .. } if width != Width::BIT => {
            return Entry {
                integer_bits: Some(width.columns() as u32),
                is_signed: width.is_signed,
                ..Entry::new(name, Shape::Integer)
            };
        }
        Kind::Bit | Kind::Integer { .. } => Shape::Bits(1),
        Kind::Real => Shape::Real,
        Kind::Text if profile.is_all_words() && !profile.has_repeating_values() => Shape::FreeText,
        Kind::Text => Shape::Text,
    };
    Entry::new(name, shape)
}
