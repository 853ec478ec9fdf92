//! Labelled traces as a file holds them, before it is settled which columns are whose.

use super::split::some_of;
use super::{ReadError, Split};
use crate::logic::{Side, Signals};
use crate::trace::{Class, Sample, Trace};
use std::collections::HashMap;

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
    /// The positives, and the negatives.
    pub(super) classes: [Vec<Trace>; 2],
    pub(super) notes: Vec<String>,
}

impl Log {
    pub(super) fn new(file: &str, names: Vec<String>, sides: Sides) -> Self {
        Log { file: file.to_owned(), names, sides, classes: Default::default(), notes: Vec::new() }
    }

    pub(super) fn push(&mut self, class: Class, trace: Trace) {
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

    /// Adds the traces of `other`, which has to have the same columns, in any order.
    pub fn append(&mut self, other: Log) -> Result<(), ReadError> {
        let places: HashMap<&String, usize> = other.names.iter().zip(0..).collect();
        let columns: Option<Vec<usize>> = self.names.iter().map(|name| places.get(name).copied()).collect();
        let Some(columns) = columns.filter(|columns| columns.len() == other.names.len()) else {
            let problem =
                format!("it has the columns {}, but {} has {}", some_of(&other.names), self.file, some_of(&self.names));
            return Err(ReadError::new(
                &other.file,
                None,
                problem,
                "give --env and --sys the columns that all files have",
            ));
        };
        for (own, traces) in self.classes.iter_mut().zip(other.classes) {
            own.extend(traces.into_iter().map(|trace| trace.select(&columns)));
        }
        self.notes.extend(other.notes);
        Ok(())
    }

    /// The sample, with the columns split as `split` or else the file says. Each side keeps the order of the file.
    pub fn into_sample(self, split: &Split) -> Result<Sample, ReadError> {
        let sides: Vec<Option<Side>> = match (&self.sides, split.is_empty()) {
            (Sides::Settled(sides), _) | (Sides::Stated(sides), true) => sides.iter().copied().map(Some).collect(),
            (_, false) => split.named(&self.names, &self.file)?.into_iter().map(|side| side.or(split.rest())).collect(),
            (Sides::Unknown, true) => {
                let remedy = format!(
                    "pass --env or --sys with names, globs or column ranges (such as --env 0-{}), or start a .trace file \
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
        let [env, sys] = Side::ALL.map(|side| (0..sides.len()).filter(|&c| sides[c] == Some(side)).collect::<Vec<_>>());
        let invalid = |error: &dyn std::error::Error| ReadError::new(&self.file, None, error, "correct the file");
        let names = |columns: &[usize]| columns.iter().map(|&column| self.names[column].clone()).collect::<Vec<_>>();
        let signals = Signals::new(names(&env), names(&sys)).map_err(|error| invalid(&error))?;
        let columns = [env, sys].concat();
        let [positives, negatives] =
            self.classes.map(|traces| traces.into_iter().map(|trace| trace.select(&columns)).collect());
        Sample::new(signals, positives, negatives).map_err(|error| invalid(&error))
    }
}
