//! The Boolean signals of a system, and who drives each.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// One of the two players. The environment's conjuncts are assumptions, the system's are
/// guarantees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    /// The environment: inputs and assumptions.
    Env,
    /// The system: outputs and guarantees.
    Sys,
}

impl Side {
    /// Both sides, the environment first.
    pub const ALL: [Side; 2] = [Side::Env, Side::Sys];
}

/// The position of a signal in its [`Signals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signal(u32);

impl Signal {
    /// The signal at `index`, counting the environment's first.
    pub fn new(index: usize) -> Self {
        Signal(index as u32)
    }

    /// The position, counting the environment's signals first.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A signal as one bit of a bus.
#[derive(Clone, Copy)]
pub(crate) struct Bit<'a> {
    pub bus: &'a str,
    pub index: u32,
}

/// Why names cannot name signals.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// Two signals have this name.
    #[error("the name {0:?} is used twice")]
    Repeated(String),
    /// The name would not stay on its line in a file that holds it.
    #[error("the name {0:?} is empty or has a control character")]
    Unprintable(String),
    /// The name has bytes that could not be decoded.
    #[error(
        "the name {0:?} is in a legacy code page, not UTF-8: save the file as UTF-8, \
         or pass `Opening::code_page`"
    )]
    Undecoded(String),
}

/// Distinct signal names: the environment's, then the system's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signals {
    names: Vec<String>,
    inputs: usize,
}

impl Signals {
    /// Names the signals of each side.
    pub fn new<S: Into<String>>(
        env: impl IntoIterator<Item = S>,
        sys: impl IntoIterator<Item = S>,
    ) -> Result<Self, NameError> {
        let mut names: Vec<String> = env.into_iter().map(Into::into).collect();
        let inputs = names.len();
        names.extend(sys.into_iter().map(Into::into));
        let mut seen = HashSet::new();
        for name in &names {
            if name.is_empty() || name.chars().any(char::is_control) {
                return Err(NameError::Unprintable(name.clone()));
            } else if name.contains(char::REPLACEMENT_CHARACTER) {
                return Err(NameError::Undecoded(name.clone()));
            } else if !seen.insert(name.as_str()) {
                return Err(NameError::Repeated(name.clone()));
            }
        }
        Ok(Signals { names, inputs })
    }

    /// All names, the environment's first.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The names of one side.
    pub fn names_of(&self, side: Side) -> &[String] {
        &self.names[self.range(side)]
    }

    /// The name of a signal.
    pub fn name(&self, signal: Signal) -> &str {
        &self.names[signal.index()]
    }

    /// The bus of a signal that is called `name[n]`, and otherwise its whole name.
    pub fn bus(&self, signal: Signal) -> &str {
        self.bit(signal).map_or(self.name(signal), |bit| bit.bus)
    }

    /// Which bit of which bus a signal is, if it is called `name[n]`.
    pub(crate) fn bit(&self, signal: Signal) -> Option<Bit<'_>> {
        let (bus, index) = self.name(signal).strip_suffix(']')?.rsplit_once('[')?;
        if bus.is_empty() {
            return None;
        }
        let index = index.parse().ok()?;
        Some(Bit { bus, index })
    }

    /// Who drives a signal.
    pub fn side(&self, signal: Signal) -> Side {
        if signal.index() < self.inputs {
            Side::Env
        } else {
            Side::Sys
        }
    }

    /// The signal with this name.
    pub fn find(&self, name: &str) -> Option<Signal> {
        self.names
            .iter()
            .position(|own| own == name)
            .map(Signal::new)
    }

    /// An index for looking up many names.
    pub(crate) fn by_name(&self) -> HashMap<&str, Signal> {
        self.names
            .iter()
            .enumerate()
            .map(|(index, name)| (name.as_str(), Signal::new(index)))
            .collect()
    }

    pub(crate) fn count(&self) -> usize {
        self.names.len()
    }

    /// The positions of the signals of one side.
    pub(crate) fn range(&self, side: Side) -> Range<usize> {
        match side {
            Side::Env => 0..self.inputs,
            Side::Sys => self.inputs..self.names.len(),
        }
    }
}
