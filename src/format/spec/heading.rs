//! The headings under which a listing groups its rules.

use crate::logic::{Conjunct, Signals};

/// The signals that a rule governs, a bus as one. Headings sort as their signals do.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Heading {
    /// The first signal of the first of them, so that groups come in the order of the sample.
    first: Option<usize>,
    names: Vec<String>,
}

impl Heading {
    /// The heading of `conjunct`, which is over `signals`.
    pub fn of(conjunct: &Conjunct, signals: &Signals) -> Self {
        let mut names: Vec<String> = conjunct
            .governs(signals)
            .into_iter()
            .map(|signal| signals.bus(signal).to_owned())
            .collect();
        names.sort_by_key(|name| first_column(name, signals));
        names.dedup();
        let first = names.first().and_then(|name| first_column(name, signals));
        Heading { first, names }
    }

    /// The signals and buses. There are none for a rule that is a constant.
    pub fn names(&self) -> &[String] {
        &self.names
    }
}

/// Where the signal `name`, or the first of the bus `name`, stands among the plain signals.
pub(crate) fn first_column(name: &str, signals: &Signals) -> Option<usize> {
    let mut names = signals.plain().names().iter();
    names.position(|own| is_part_of(own, name))
}

/// Whether `signal` is `name` itself, or belongs to the bus of that name.
pub(crate) fn is_part_of(signal: &str, name: &str) -> bool {
    signal
        .strip_prefix(name)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
}
