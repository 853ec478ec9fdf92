//! How values that change over time become steps: the settings, for dumps and for logs.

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
