//! The Boolean signals of a system, and who drives each.

use super::names::NameError;
use super::terms::Expression;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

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

impl<'a> Bit<'a> {
    fn called(name: &'a str) -> Option<Self> {
        let (bus, index) = name.strip_suffix(']')?.rsplit_once('[')?;
        let index = index.parse().ok()?;
        (!bus.is_empty()).then_some(Bit { bus, index })
    }
}

/// Distinct signal names: the environment's, then the system's.
///
/// A *plain* signal is one that is recorded. The others are [terms](crate::Term), which are
/// computed from the plain ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signals {
    names: Vec<String>,
    inputs: usize,
    /// None if these are just the plain signals.
    derivation: Option<Arc<Derivation>>,
}

/// How some signals come from the plain ones. Within a search, they may leave some of those out or
/// have them in another order.
#[derive(Debug, PartialEq, Eq)]
struct Derivation {
    plain: Signals,
    /// By signal. That of a plain one is its name.
    expressions: Vec<Expression>,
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
        Ok(Signals {
            names,
            inputs,
            derivation: None,
        })
    }

    /// The signals that are these conditions on the `plain` ones.
    pub(super) fn derived(
        plain: &Signals,
        env: Vec<Expression>,
        sys: Vec<Expression>,
    ) -> Result<Self, NameError> {
        let name = Expression::signal_name;
        let mut signals = Signals::new(env.iter().map(name), sys.iter().map(name))?;
        if signals != *plain {
            let expressions = [env, sys].concat();
            signals.derivation = Some(Arc::new(Derivation {
                plain: plain.clone(),
                expressions,
            }));
        }
        Ok(signals)
    }

    /// These signals and some more plain outputs. A name that is taken gets a number, as in
    /// `in_force_2`.
    pub(crate) fn with_outputs(&self, stems: impl IntoIterator<Item = String>) -> Signals {
        let mut plain = self.plain().clone();
        let mut taken: HashSet<String> = self.names.iter().chain(&plain.names).cloned().collect();
        for stem in stems {
            let mut name = stem.clone();
            let mut number = 1;
            while !taken.insert(name.clone()) {
                number += 1;
                name = format!("{stem}_{number}");
            }
            plain.names.push(name);
        }
        let Some(derivation) = &self.derivation else {
            return plain;
        };
        let mut env = derivation.expressions.clone();
        let mut sys = env.split_off(self.inputs);
        let added = &plain.names[derivation.plain.count()..];
        sys.extend(added.iter().map(|name| Expression::name(name)));
        Signals::derived(&plain, env, sys).expect("each new name is free")
    }

    /// The same signals in the same order, but all driven by the system.
    pub(crate) fn all_outputs(&self) -> Signals {
        let derivation = self.derivation.as_ref().map(|derivation| {
            let plain = derivation.plain.all_outputs();
            Arc::new(Derivation {
                plain,
                expressions: derivation.expressions.clone(),
            })
        });
        Signals {
            names: self.names.clone(),
            inputs: 0,
            derivation,
        }
    }

    /// The signals that are recorded, without the terms.
    pub fn plain(&self) -> &Signals {
        self.derivation
            .as_ref()
            .map_or(self, |derivation| &derivation.plain)
    }

    /// Whether these are more than the plain signals.
    pub fn has_terms(&self) -> bool {
        self.derivation.is_some()
    }

    /// What a recording has to provide: the plain signals, and then the words that terms read. A
    /// word is needed whole, also if the recording has more bits of it.
    pub fn needed_names(&self) -> Vec<String> {
        let mut names = self.plain().names().to_vec();
        let mut seen: HashSet<&str> = self.plain().names().iter().map(String::as_str).collect();
        for term in self.all().filter_map(|signal| self.term(signal)) {
            for read in term.reads() {
                if seen.insert(read.name) {
                    names.push(read.name.to_owned());
                }
            }
        }
        names
    }

    /// What a signal computes, if it is a term.
    pub(crate) fn term(&self, signal: Signal) -> Option<&Expression> {
        let expression = &self.derivation.as_ref()?.expressions[signal.index()];
        (!matches!(expression, Expression::Name(_))).then_some(expression)
    }

    /// A signal as a condition on the plain ones.
    pub(crate) fn expression(&self, signal: Signal) -> Cow<'_, Expression> {
        match self.term(signal) {
            Some(term) => Cow::Borrowed(term),
            None => Cow::Owned(Expression::name(self.name(signal))),
        }
    }

    /// Every signal, in order.
    pub(crate) fn all(&self) -> impl Iterator<Item = Signal> + use<> {
        (0..self.count()).map(Signal::new)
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

    /// The bus of a signal that is called `name[n]`, and otherwise its whole name. For a term, that
    /// of the signal or word that it is about.
    pub fn bus(&self, signal: Signal) -> &str {
        let subject = self.term(signal).and_then(Expression::subject);
        let name = subject.unwrap_or(self.name(signal));
        Bit::called(name).map_or(name, |bit| bit.bus)
    }

    /// Which bit of which bus a signal is, if it is called `name[n]`.
    pub(crate) fn bit(&self, signal: Signal) -> Option<Bit<'_>> {
        Bit::called(self.name(signal)).filter(|_| self.term(signal).is_none())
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
