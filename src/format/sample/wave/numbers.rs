//! Which columns of a dump are the bits of whole numbers.
//!
//! A variable counts as a number if all its bits are read, and the index of each is its
//! significance.

use super::columns::Column;
use super::variable::Bounds;
use super::wire::Part;
use crate::format::sample::survey::Shape;
use crate::format::sample::width::{Width, split_index};
use std::collections::BTreeMap;

/// A variable that is read as a number.
pub(super) struct Number<'a> {
    pub name: &'a str,
    /// Without a sign, which depends on the values.
    pub width: Width,
    /// The column of its highest bit, if that makes it negative.
    pub sign_column: Option<usize>,
}

pub(super) fn among<'a>(columns: &'a [Column]) -> Vec<Number<'a>> {
    let mut numbers = Vec::new();
    let mut columns_by_bus: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (position, Column { wire, .. }) in columns.iter().enumerate() {
        if !matches!(wire.part, Part::Bit(_)) {
            continue;
        }
        if wire.index.is_none() {
            numbers.push(Number {
                name: &wire.name,
                width: Width::BIT,
                sign_column: None,
            });
        } else if let Some((bus, _)) = split_index(&wire.name) {
            columns_by_bus.entry(bus).or_default().push(position);
        }
    }
    for (name, positions) in columns_by_bus {
        numbers.extend(bus_as_number(name, &positions, columns));
    }
    numbers
}

/// The number that the columns at `positions`, all those of the bus `name`, make up.
fn bus_as_number<'a>(name: &'a str, positions: &[usize], columns: &[Column]) -> Option<Number<'a>> {
    let variable = columns[positions[0]].wire.variable;
    let highest = positions.len() as i64 - 1;
    let descending = Bounds {
        left: highest,
        right: 0,
    };
    let is_one_variable = positions
        .iter()
        .all(|&position| columns[position].wire.variable.bounds == Some(descending));
    if !is_one_variable || variable.shape != Shape::Bits(positions.len() as u32) {
        return None;
    }
    let top = positions
        .iter()
        .copied()
        .find(|&position| columns[position].wire.index == Some(highest));
    Some(Number {
        name,
        width: Width::bus(positions.len(), false),
        sign_column: top.filter(|_| variable.is_signed),
    })
}
