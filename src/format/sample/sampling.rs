//! How values that change over time become steps: the settings, for dumps and for logs.

use super::threshold::Threshold;

/// What to make of an `x` or `z` in a sampled signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unknown {
    /// It is an error.
    #[default]
    Refuse,
    /// It stands for this value.
    Value(bool),
}

/// How a dump or a log becomes steps.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sampling {
    /// The clock: there is one step for each of its rising edges, or after `!` its falling ones,
    /// with the values just before the edge. `any` makes a step of each change of a sampled signal.
    pub clock: Option<String>,
    /// In place of a clock, the time between two steps of a dump: a number, and perhaps a unit such
    /// as `ns`.
    pub period: Option<String>,
    /// The signal during which steps are dropped, after `!` if it is active low.
    pub reset: Option<String>,
    /// What to make of an `x` or `z`.
    pub unknown: Unknown,
    /// The texts of terms, such as `temp > 36.5 & enable`. Each `NAME OP NUMBER` in them whose
    /// signal is real-valued becomes a column of that name. Such a signal has no other columns.
    pub terms: Vec<String>,
    /// The names of columns that the caller will look for, such as those of a specification. A
    /// signal that is read gets those that are its own, whatever values it has in the file: further
    /// bits (`x[7]`, `x[sign]`), values (`state[IDLE]`) and thresholds (`temp > 36.5`).
    pub wanted: Vec<String>,
}

/// A clock or a reset, as it is named.
#[derive(Clone, Copy)]
pub(super) struct Control<'a> {
    pub name: &'a str,
    /// The level that a clock goes to, or at which a reset is active.
    pub level: bool,
}

impl<'a> Control<'a> {
    fn new(text: &'a str) -> Self {
        match text.strip_prefix('!') {
            Some(name) => Control { name, level: false },
            None => Control {
                name: text,
                level: true,
            },
        }
    }
}

impl Sampling {
    /// Whether one of these `columns` is a threshold that `term` asks for, as one of
    /// [`Sampling::terms`].
    pub fn has_threshold_among(term: &str, columns: &[String]) -> bool {
        let mut thresholds = Threshold::all_in(term).into_iter();
        thresholds.any(|threshold| columns.contains(&threshold.column_name()))
    }

    /// Whether each change of a sampled signal makes a step.
    pub(super) fn is_on_changes(&self) -> bool {
        self.clock.as_deref() == Some("any")
    }

    /// The clock, if a signal is named as one.
    pub(super) fn clock(&self) -> Option<Control<'_>> {
        if self.is_on_changes() {
            return None;
        }
        self.clock.as_deref().map(Control::new)
    }

    pub(super) fn reset(&self) -> Option<Control<'_>> {
        self.reset.as_deref().map(Control::new)
    }
}
