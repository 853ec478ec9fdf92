//! What a dump holds: its signals, and which of them may be clocks and resets.
//!
//! Only the changes of plain bits are decoded, since no other signal is proposed for either job.

use super::dump::{Dump, Event, Halt, Value};
use super::variable::Variable;
use crate::format::sample::logic_value::LogicValue;
use crate::format::sample::survey::{Activity, Candidate, Entry, Shape, Survey};
use std::collections::{HashMap, HashSet};

/// Follows every plain bit through a dump.
pub(super) fn survey(mut dump: Dump) -> Result<Survey, Halt> {
    let header = &dump.header;
    let bits: Vec<&Variable> = header
        .variables
        .iter()
        .filter(|variable| variable.shape == Shape::Bits(1) && variable.bounds.is_none())
        .collect();
    let mut wanted = vec![false; header.codes()];
    for variable in &bits {
        wanted[variable.code.0] = true;
    }

    let mut activities = vec![Activity::default(); header.codes()];
    let mut now = 0.0;
    dump.body.play(&wanted, &mut |event| {
        match event {
            Event::Time(time) => now = time.units(),
            Event::Change(code, Value::Bits(&[.., digit])) => {
                activities[code.0].observe(LogicValue::from_digit(digit), now);
            }
            _ => {}
        }
        Ok(())
    })?;

    let candidates = candidates(bits, &activities);
    Ok(Survey::new(entries(&header.variables), &candidates, now))
}

/// The `bits` with the activities of their codes. A net that runs through many modules is proposed
/// once, by its outermost name.
fn candidates(mut bits: Vec<&Variable>, activities: &[Activity]) -> Vec<Candidate> {
    bits.sort_by_key(|variable| variable.depth());
    let mut seen = HashSet::new();
    let mut candidates = Vec::new();
    for variable in bits {
        if seen.insert(variable.code) {
            candidates.push(Candidate {
                name: variable.path.clone(),
                activity: activities[variable.code.0],
            });
        }
    }
    candidates
}

/// The variables as a person counts them: once each, and a bus that is dumped bit by bit as one.
fn entries(variables: &[Variable]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut first_by_path = HashMap::new();
    let mut seen = HashSet::new();
    for variable in variables {
        let leftmost_bit = variable.bounds.map(|bounds| bounds.left);
        if !seen.insert((&variable.path, leftmost_bit)) {
            continue;
        }
        let first = *first_by_path.entry(&variable.path).or_insert(entries.len());
        if let Some(entry) = entries.get_mut(first)
            && let Shape::Bits(width) = &mut entry.shape
            && let Shape::Bits(more) = variable.shape
        {
            *width = width.saturating_add(more);
        } else {
            let shape = match variable.literals {
                Some(_) => Shape::Text,
                None => variable.shape,
            };
            entries.push(Entry::new(&variable.path, shape));
        }
    }
    entries
}
