//! The user's division of the columns between the environment and the system.
//!
//! A *pattern* is one entry of a [`Split`]. Every pattern has to match a column, and no column may
//! be given to both sides.

use super::ReadError;
use super::error::name_list;
use super::sample::threshold::Threshold;
use crate::logic::{Side, Signals};
use std::ops::RangeInclusive;
use wildmatch::WildMatch;

/// Which columns the environment drives, and which the system.
///
/// Each entry is a name, the name of a bus, a glob with `*` and `?`, a column number from 0, or a
/// range such as `0-3`. With one side given, the other has the remaining columns. With both, the
/// columns that neither names are dropped. With neither, the file has to say.
#[derive(Clone, Debug, Default)]
pub struct Split {
    /// The environment's columns.
    pub env: Option<Vec<String>>,
    /// The system's columns.
    pub sys: Option<Vec<String>>,
}

impl Split {
    /// Whether neither side is given.
    pub fn is_empty(&self) -> bool {
        self.env.is_none() && self.sys.is_none()
    }

    /// Whether both sides are given, so that a column which no pattern matches is dropped.
    pub(super) fn has_both_sides(&self) -> bool {
        self.env.is_some() && self.sys.is_some()
    }

    /// Every pattern that is not blank, with its side.
    pub(super) fn patterns(&self) -> impl Iterator<Item = (Side, &str)> {
        let env = self.env.iter().flatten().map(|text| (Side::Env, text));
        let sys = self.sys.iter().flatten().map(|text| (Side::Sys, text));
        env.chain(sys)
            .map(|(side, text)| (side, text.trim()))
            .filter(|(_, pattern)| !pattern.is_empty())
    }

    /// The side of the columns that no pattern matches, if just one side is given.
    pub(super) fn default_side(&self) -> Option<Side> {
        match (&self.env, &self.sys) {
            (Some(_), None) => Some(Side::Sys),
            (None, Some(_)) => Some(Side::Env),
            _ => None,
        }
    }

    /// For each of the columns `names` of `file`, the side of the patterns that match it.
    pub(super) fn matched_sides(
        &self,
        names: &[String],
        file: &str,
    ) -> Result<Vec<Option<Side>>, ReadError> {
        let mut sides = vec![None; names.len()];
        for (side, pattern) in self.patterns() {
            for column in matching_columns(pattern, names, file)? {
                if sides[column].is_some_and(|earlier| earlier != side) {
                    let name = &names[column];
                    let problem =
                        format!("`Split::env` and `Split::sys` both take the column {name:?}");
                    let remedy = "give each column to one side";
                    return Err(ReadError::new(file, None, problem, remedy));
                }
                sides[column] = Some(side);
            }
        }
        if self.has_both_sides() && sides.iter().all(Option::is_none) {
            let problem = "`Split::env` and `Split::sys` leave no column";
            let remedy = "name at least one column";
            return Err(ReadError::new(file, None, problem, remedy));
        }
        Ok(sides)
    }

    /// For each of the columns `names` of `file`, its side, or None if it is dropped.
    pub(super) fn sides(
        &self,
        names: &[String],
        file: &str,
    ) -> Result<Vec<Option<Side>>, ReadError> {
        let mut sides = self.matched_sides(names, file)?;
        for side in &mut sides {
            *side = side.or(self.default_side());
        }
        Ok(sides)
    }

    /// `names`, but a column that a pattern names in other capitals is spelt as the pattern is.
    pub(super) fn respelt(&self, names: &[String]) -> Vec<String> {
        let mut respelt = names.to_vec();
        for (_, pattern) in self.patterns() {
            // A bus that is spelt as the pattern is a better match than a column that is not.
            if let Some(column) = column_named(pattern, names)
                && !names.iter().any(|name| is_bit_of(name, pattern))
            {
                pattern.clone_into(&mut respelt[column]);
            }
        }
        respelt
    }

    /// The signals of a formula that mentions `names`. A plain name that it does not mention is a
    /// signal too.
    pub(super) fn signals_of_formula(
        &self,
        names: &[String],
        file: &str,
    ) -> Result<Signals, ReadError> {
        let mut all_names = names.to_vec();
        for (_, pattern) in self.patterns() {
            let is_number = pattern.starts_with(|first: char| first.is_ascii_digit());
            let is_plain_name = !is_glob(pattern) && !is_number;
            if is_plain_name && matching_columns(pattern, names, file).is_err() {
                all_names.push(pattern.to_owned());
            }
        }
        let mut env = Vec::new();
        let mut sys = Vec::new();
        for (name, side) in all_names.iter().zip(self.sides(&all_names, file)?) {
            match side {
                Some(Side::Env) => env.push(name),
                Some(Side::Sys) => sys.push(name),
                None => {}
            }
        }
        Signals::new(env, sys)
            .map_err(|error| ReadError::new(file, None, error, "name each signal once"))
    }
}

pub(super) fn is_glob(pattern: &str) -> bool {
    pattern.contains(['*', '?'])
}

/// Whether `name` is `bus` with an index, such as `bus[3]`.
fn is_bit_of(name: &str, bus: &str) -> bool {
    name.strip_prefix(bus)
        .is_some_and(|index| index.starts_with('['))
}

/// The column with this name; or the only one that has it in other capitals.
pub(super) fn column_named(wanted: &str, names: &[String]) -> Option<usize> {
    if let Some(column) = names.iter().position(|name| name == wanted) {
        return Some(column);
    }
    let wanted = wanted.to_lowercase();
    let mut alike = (0..names.len()).filter(|&column| names[column].to_lowercase() == wanted);
    let first = alike.next()?;
    alike.next().is_none().then_some(first)
}

/// The columns that `pattern` matches. It is tried as an exact name, then as a number or a range,
/// and last as a glob.
fn matching_columns(pattern: &str, names: &[String], file: &str) -> Result<Vec<usize>, ReadError> {
    if let Some(column) = names.iter().position(|name| name == pattern) {
        return Ok(vec![column]);
    }
    if let Some(range) = parse_range(pattern) {
        if range.is_empty() || *range.end() >= names.len() {
            let problem = format!("there are no columns {pattern}");
            let last = names.len().saturating_sub(1);
            let remedy = format!("count columns from 0 to {last}, the lower number first");
            return Err(ReadError::new(file, None, problem, remedy));
        }
        return Ok(range.collect());
    }
    let glob = WildMatch::new(pattern);
    let columns: Vec<usize> = (0..names.len())
        .filter(|&column| matches_name_or_bus(&glob, &names[column]))
        .collect();
    if columns.is_empty() {
        let problem = format!("no column matches {pattern:?}");
        let remedy = format!("the columns are {}", name_list(names));
        return Err(ReadError::new(file, None, problem, remedy));
    }
    Ok(columns)
}

/// A range such as `0-3`, or a single number.
fn parse_range(pattern: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = pattern.split_once('-').unwrap_or((pattern, pattern));
    Some(first.parse().ok()?..=last.parse().ok()?)
}

/// Whether `glob` matches `name`, what is left of it without its last index, or the signal that it
/// is a threshold of.
fn matches_name_or_bus(glob: &WildMatch, name: &str) -> bool {
    let bus = name.rsplit_once('[').map(|(bus, _)| bus);
    glob.matches(name)
        || bus.is_some_and(|bus| glob.matches(bus))
        || Threshold::of_column(name).is_some_and(|threshold| glob.matches(&threshold.signal))
}
