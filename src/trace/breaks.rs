//! Where a run is interrupted, and when its steps were taken.

/// An interruption of a run. It ends one *stretch* of steps and begins another, and no rule is read
/// across it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Break {
    /// The first step after it, from 0.
    pub step: usize,
    /// What happened.
    pub cause: Cause,
}

/// Why a run is interrupted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The system starts anew, so init applies again.
    Reset,
    /// Steps are missing, so nothing is known of the state that follows.
    Gap,
}

/// Where each step of a run stands in its file, for messages.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Moments {
    /// What a moment is called before its number, such as `time` or `line`.
    pub label: &'static str,
    /// What follows the number, such as ` ns`.
    pub unit: String,
    /// By step, the bits of an `f64`: times may have fractions, and a trace has to be hashable.
    pub numbers: Vec<u64>,
}

impl Moments {
    pub fn new(label: &'static str, unit: String) -> Self {
        Moments {
            label,
            unit,
            numbers: Vec::new(),
        }
    }

    /// Records the moment of one more step.
    pub fn push(&mut self, number: f64) {
        self.numbers.push(number.to_bits());
    }

    /// Such as `time 25 ns`.
    pub fn describe(&self, number: f64) -> String {
        format!("{} {number}{}", self.label, self.unit)
    }

    /// The description of the moment of `step`, if one was recorded.
    pub fn of_step(&self, step: usize) -> Option<String> {
        let bits = *self.numbers.get(step)?;
        Some(self.describe(f64::from_bits(bits)))
    }
}
