//! Labelled traces as a file holds them, before it is settled which columns are whose.
//!
//! Every trace of a log has one column for each of the log's names, in their order.

use super::survey::{Entry, Shape, Survey};
use super::widening::Widening;
use super::width::Width;
use crate::format::binding::Binding;
use crate::format::error::name_list;
use crate::format::split::column_named;
use crate::format::{ReadError, Split};
use crate::logic::{Side, Signals};
use crate::trace::{Class, Sample, Trace};
use std::collections::{BTreeMap, HashMap, HashSet};

/// What is known of the sides of the columns.
#[derive(Clone, Debug)]
pub(super) enum Sides {
    Unknown,
    /// From the file. A split overrides them.
    Stated(Vec<Side>),
    /// From the split that chose which columns to read.
    Settled(Vec<Side>),
}

/// Labelled traces with named columns.
#[derive(Clone, Debug)]
pub struct Log {
    pub(super) file: String,
    /// The distinct names of the columns.
    pub(super) names: Vec<String>,
    pub(super) sides: Sides,
    pub(super) positives: Vec<Trace>,
    pub(super) negatives: Vec<Trace>,
    pub(super) notes: Vec<String>,
    pub(super) binding: Option<Binding>,
    /// What is to be said of the columns or signals that were not read.
    pub(super) unread: Vec<String>,
    /// The columns that say whether an enumeration has some value. A file that lacks one never has
    /// that value.
    pub(super) value_columns: Vec<String>,
    /// The signals that are bits or whole numbers, and so can be widened.
    pub(super) numbers: BTreeMap<String, Width>,
}

impl Log {
    pub(super) fn new(file: &str, names: Vec<String>, sides: Sides) -> Self {
        Log {
            file: file.to_owned(),
            names,
            sides,
            positives: Vec::new(),
            negatives: Vec::new(),
            notes: Vec::new(),
            binding: None,
            unread: Vec::new(),
            value_columns: Vec::new(),
            numbers: BTreeMap::new(),
        }
    }

    pub(super) fn push(&mut self, class: Class, trace: Trace) {
        match class {
            Class::Positive => self.positives.push(trace),
            Class::Negative => self.negatives.push(trace),
        }
    }

    /// Adds notes on how the file was read, each after the name of the file.
    pub(super) fn add_notes(&mut self, notes: Vec<String>) {
        for note in notes {
            self.notes.push(format!("{}: {note}", self.file));
        }
    }

    /// The names of the columns, in order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether it is known which columns are whose.
    pub fn has_split(&self) -> bool {
        !matches!(self.sides, Sides::Unknown)
    }

    /// Where its signals are in the design, if its first file is a dump.
    pub fn binding(&self) -> Option<&Binding> {
        self.binding.as_ref()
    }

    /// What the user should know of how the file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What is to be said of the columns or signals of the file that are not among [`Log::names`],
    /// or whose kind was guessed.
    pub fn unread(&self) -> &[String] {
        &self.unread
    }

    /// The memory that the traces take.
    pub fn bytes(&self) -> usize {
        let traces = self.positives.iter().chain(&self.negatives);
        traces.map(Trace::bytes).sum()
    }

    /// The columns, as [`csv::survey`](super::csv::survey) lists those of a file.
    pub fn survey(&self) -> Survey {
        let entries = self
            .names
            .iter()
            .map(|name| Entry::new(name, Shape::Bits(1)));
        Survey::new(entries.collect(), &[], 0.0)
    }

    /// Adds the traces of `other`, which has to have the same signals, in any order. A number gets
    /// the width that holds its values in both, and an enumeration the values of both.
    pub fn append(&mut self, mut other: Log) -> Result<(), ReadError> {
        self.widen(&other.numbers, &other.value_columns);
        other.widen(&self.numbers, &self.value_columns);
        let Some(columns) = permutation(&self.names, &other.names) else {
            let problem = format!(
                "it has the columns {}, but {} has {}",
                name_list(&other.names),
                self.file,
                name_list(&self.names)
            );
            let remedy = "give `Split::env` and `Split::sys` the columns that all files have";
            return Err(ReadError::new(&other.file, None, problem, remedy));
        };
        self.positives.extend(select(other.positives, &columns));
        self.negatives.extend(select(other.negatives, &columns));
        self.notes.extend(other.notes);
        other.unread.retain(|note| !self.unread.contains(note));
        self.unread.extend(other.unread);
        Ok(())
    }

    /// Makes its numbers at least as wide as these `widths` say, and gives its enumerations those
    /// of the `value_columns` that they lack.
    pub(super) fn widen(&mut self, widths: &BTreeMap<String, Width>, value_columns: &[String]) {
        let mut widening = Widening::new(&self.names);
        for (signal, width) in &mut self.numbers {
            let wider = width.union(width_named(signal, widths));
            if wider != *width {
                widening.widen(signal, *width, wider);
                *width = wider;
            }
        }
        for name in value_columns {
            let mut own = self.value_columns.iter();
            if !widening.has(name)
                && let Some(last) = own.rfind(|own| enumeration_of(own) == enumeration_of(name))
            {
                widening.add_zeros(name, last);
                self.value_columns.push(name.clone());
            }
        }

        let names = widening.names();
        if names == self.names {
            return;
        }
        self.names = names;
        if let Sides::Stated(sides) | Sides::Settled(sides) = &mut self.sides {
            let siblings = widening.siblings().into_iter();
            *sides = siblings.map(|sibling| sides[sibling]).collect();
        }
        let sources = widening.sources();
        for trace in self.positives.iter_mut().chain(&mut self.negatives) {
            *trace = trace.widened(&sources);
        }
    }

    /// The columns that [`Log::into_sample`] drops, as `split` gives both sides and names them in
    /// neither.
    pub fn dropped(&self, split: &Split) -> Vec<String> {
        if !split.has_both_sides() || matches!(self.sides, Sides::Settled(_)) {
            return Vec::new();
        }
        // If the split does not fit, `into_sample` says so.
        let sides = split
            .sides(&split.respelt(&self.names), &self.file)
            .unwrap_or_default();
        self.names
            .iter()
            .zip(sides)
            .filter(|(_, side)| side.is_none())
            .map(|(name, _)| name.clone())
            .collect()
    }

    /// The sample, with the columns split as `split` or else the file says. Each side keeps the
    /// order of the file.
    pub fn into_sample(mut self, split: &Split) -> Result<Sample, ReadError> {
        self.names = split.respelt(&self.names);
        let sides = self.final_sides(split)?;
        let env = columns_of(Side::Env, &sides);
        let sys = columns_of(Side::Sys, &sides);
        let signals = Signals::new(names_at(&env, &self.names), names_at(&sys, &self.names))
            .map_err(|error| invalid(&self.file, error))?;

        let columns = [env, sys].concat();
        let positives = select(self.positives, &columns).collect();
        let negatives = select(self.negatives, &columns).collect();
        Sample::new(signals, positives, negatives).map_err(|error| invalid(&self.file, error))
    }

    /// For each column its side in the sample, or None if it is dropped.
    fn final_sides(&self, split: &Split) -> Result<Vec<Option<Side>>, ReadError> {
        let sides = match &self.sides {
            Sides::Settled(sides) => sides,
            Sides::Stated(sides) if split.is_empty() => sides,
            Sides::Unknown if split.is_empty() => return Err(self.missing_split()),
            Sides::Stated(_) | Sides::Unknown => return split.sides(&self.names, &self.file),
        };
        Ok(sides.iter().copied().map(Some).collect())
    }

    fn missing_split(&self) -> ReadError {
        let problem = "nothing says which columns are env and which are sys";
        let middle = self.names.len().saturating_sub(1) / 2;
        let remedy = format!(
            "pass `Split::env` or `Split::sys` with names, globs or column ranges (such as \
             `Split::env` 0-{middle}), or start a .trace file with the lines `env: NAMES` and \
             `sys: NAMES`. The columns are {}",
            name_list(&self.names)
        );
        ReadError::new(&self.file, Some(1), problem, remedy)
    }
}

/// For each of the `wanted` names its column among `names`, if that takes every column just once.
fn permutation(wanted: &[String], names: &[String]) -> Option<Vec<usize>> {
    // The map spares a search through all names, except where the capitals differ.
    let by_name: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let mut columns = Vec::new();
    for name in wanted {
        let exact = by_name.get(name).copied();
        columns.push(exact.or_else(|| column_named(name, names))?);
    }
    let distinct: HashSet<usize> = columns.iter().copied().collect();
    let is_permutation = columns.len() == by_name.len() && distinct.len() == by_name.len();
    is_permutation.then_some(columns)
}

/// The width of `signal` among `widths`, which may have it in other capitals. One bit if it is not
/// there.
fn width_named(signal: &str, widths: &BTreeMap<String, Width>) -> Width {
    if let Some(&width) = widths.get(signal) {
        return width;
    }
    let mut buses = widths.iter().filter(|(_, width)| width.is_bus);
    let alike = buses.find(|(name, _)| name.to_lowercase() == signal.to_lowercase());
    alike.map_or(Width::BIT, |(_, &width)| width)
}

/// The signal of a column such as `state[IDLE]`.
fn enumeration_of(column: &str) -> &str {
    column.split('[').next().unwrap_or(column)
}

fn columns_of(side: Side, sides: &[Option<Side>]) -> Vec<usize> {
    (0..sides.len())
        .filter(|&column| sides[column] == Some(side))
        .collect()
}

/// The names of some `columns`.
pub(super) fn names_at(columns: &[usize], names: &[String]) -> Vec<String> {
    columns
        .iter()
        .map(|&column| names[column].clone())
        .collect()
}

/// The traces with just these columns, in this order.
fn select(traces: Vec<Trace>, columns: &[usize]) -> impl Iterator<Item = Trace> {
    traces.into_iter().map(|trace| trace.select(columns))
}

fn invalid(file: &str, problem: impl ToString) -> ReadError {
    ReadError::new(file, None, problem, "correct the file")
}
