//! Labelled traces as a file holds them, before it is settled which columns are whose.

use super::survey::{Entry, Shape, Survey};
use crate::format::split::{column_named, some_of};
use crate::format::{ReadError, Split};
use crate::logic::{Side, Signals};
use crate::trace::{Class, Sample, Trace};
use std::collections::{HashMap, HashSet};

/// What is known of the sides of the columns.
#[derive(Clone, Debug)]
pub(in crate::format) enum Sides {
    Unknown,
    /// From the file. A split overrides them.
    Stated(Vec<Side>),
    /// From the split that chose which columns to read.
    Settled(Vec<Side>),
}

/// Labelled traces with named columns.
#[derive(Clone, Debug)]
pub struct Log {
    pub(in crate::format) file: String,
    /// The distinct names of the columns.
    pub(in crate::format) names: Vec<String>,
    pub(in crate::format) sides: Sides,
    /// The positives, and the negatives.
    pub(in crate::format) classes: [Vec<Trace>; 2],
    pub(in crate::format) notes: Vec<String>,
    /// What is to be said of the columns or signals that were not read.
    pub(in crate::format) unread: Vec<String>,
    /// The columns that say whether an enumeration has some value. A file that lacks one never has
    /// that value.
    pub(in crate::format) values: Vec<String>,
}

impl Log {
    pub(in crate::format) fn new(file: &str, names: Vec<String>, sides: Sides) -> Self {
        Log {
            file: file.to_owned(),
            names,
            sides,
            classes: Default::default(),
            notes: Vec::new(),
            unread: Vec::new(),
            values: Vec::new(),
        }
    }

    pub(in crate::format) fn push(&mut self, class: Class, trace: Trace) {
        self.classes[class as usize].push(trace);
    }

    /// The names of the columns, in order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether it is known which columns are whose.
    pub fn has_split(&self) -> bool {
        !matches!(self.sides, Sides::Unknown)
    }

    /// What the user should know of how the file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What is to be said of the columns or signals of the file that are not among [`Log::names`].
    pub fn unread(&self) -> &[String] {
        &self.unread
    }

    /// The memory that the traces take.
    pub fn bytes(&self) -> usize {
        self.classes.iter().flatten().map(Trace::bytes).sum()
    }

    /// The columns, as [`csv::survey`](super::csv::survey) lists those of a file.
    pub fn survey(&self) -> Survey {
        let entry = |name: &String| Entry {
            path: name.clone(),
            shape: Shape::Bits(1),
        };
        Survey::new(self.names.iter().map(entry).collect(), &[], 0.0)
    }

    /// Adds the traces of `other`, which has to have the same columns, in any order.
    pub fn append(&mut self, mut other: Log) -> Result<(), ReadError> {
        self.add_values_of(&other);
        other.add_values_of(self);
        let places: HashMap<&String, usize> = other.names.iter().zip(0..).collect();
        let place = |name: &String| {
            places
                .get(name)
                .copied()
                .or_else(|| column_named(name, &other.names))
        };
        let columns: Option<Vec<usize>> = self.names.iter().map(place).collect();
        let is_whole = |columns: &Vec<usize>| {
            columns.len() == places.len()
                && columns.iter().collect::<HashSet<_>>().len() == places.len()
        };
        let Some(columns) = columns.filter(is_whole) else {
            let problem = format!(
                "it has the columns {}, but {} has {}",
                some_of(&other.names),
                self.file,
                some_of(&self.names)
            );
            return Err(ReadError::new(
                &other.file,
                None,
                problem,
                "give `Split::env` and `Split::sys` the columns that all files have",
            ));
        };
        for (own, traces) in self.classes.iter_mut().zip(other.classes) {
            own.extend(traces.into_iter().map(|trace| trace.select(&columns)));
        }
        self.notes.extend(other.notes);
        other.unread.retain(|note| !self.unread.contains(note));
        self.unread.extend(other.unread);
        Ok(())
    }

    /// Adds a column of zeros for each value of an enumeration that only `other` has, behind those
    /// of its kin.
    fn add_values_of(&mut self, other: &Log) {
        let (Sides::Settled(sides), Sides::Settled(other_sides)) = (&mut self.sides, &other.sides)
        else {
            return;
        };
        let mut columns: Vec<Option<usize>> = (0..self.names.len()).map(Some).collect();
        for (name, &side) in other
            .names
            .iter()
            .zip(other_sides)
            .filter(|(name, _)| other.values.contains(name))
        {
            let kin = name.split_inclusive('[').next().unwrap_or(name);
            if !self.names.contains(name) {
                let place = self
                    .names
                    .iter()
                    .rposition(|own| own.starts_with(kin))
                    .map_or(self.names.len(), |last| last + 1);
                self.names.insert(place, name.clone());
                self.values.push(name.clone());
                sides.insert(place, side);
                columns.insert(place, None);
            }
        }
        if columns.contains(&None) {
            self.classes
                .iter_mut()
                .flatten()
                .for_each(|trace| *trace = trace.widened(&columns));
        }
    }

    /// The columns that [`Log::into_sample`] drops, as `split` gives both sides and names them in
    /// neither.
    pub fn dropped(&self, split: &Split) -> Vec<String> {
        if split.is_empty() || split.rest().is_some() || matches!(self.sides, Sides::Settled(_)) {
            return Vec::new();
        }
        let sides = split
            .named(&split.respelt(&self.names), &self.file)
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
        let sides: Vec<Option<Side>> = match (&self.sides, split.is_empty()) {
            (Sides::Settled(sides), _) | (Sides::Stated(sides), true) => {
                sides.iter().copied().map(Some).collect()
            }
            (_, false) => split
                .named(&self.names, &self.file)?
                .into_iter()
                .map(|side| side.or(split.rest()))
                .collect(),
            (Sides::Unknown, true) => {
                let remedy = format!(
                    "pass `Split::env` or `Split::sys` with names, globs or column ranges (such as `Split::env` 0-{}), or start a .trace file \
                     with the lines `env: NAMES` and `sys: NAMES`. The columns are {}",
                    self.names.len().saturating_sub(1) / 2,
                    some_of(&self.names)
                );
                return Err(ReadError::new(
                    &self.file,
                    Some(1),
                    "nothing says which columns are env and which are sys",
                    remedy,
                ));
            }
        };
        let [env, sys] = Side::ALL.map(|side| {
            (0..sides.len())
                .filter(|&c| sides[c] == Some(side))
                .collect::<Vec<_>>()
        });
        let invalid = |error: &dyn std::error::Error| {
            ReadError::new(&self.file, None, error, "correct the file")
        };
        let names = |columns: &[usize]| {
            columns
                .iter()
                .map(|&column| self.names[column].clone())
                .collect::<Vec<_>>()
        };
        let signals = Signals::new(names(&env), names(&sys)).map_err(|error| invalid(&error))?;
        let columns = [env, sys].concat();
        let [positives, negatives] = self.classes.map(|traces| {
            traces
                .into_iter()
                .map(|trace| trace.select(&columns))
                .collect()
        });
        Sample::new(signals, positives, negatives).map_err(|error| invalid(&error))
    }
}
