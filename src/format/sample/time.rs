//! The time of an instant in a dump or a log.
//!
//! Some simulators write fractions, so a time is a fixed-point number. That keeps comparisons and
//! sums of periods exact.

/// How finely a unit is divided. Any `u64` of units, so divided, fits a `u128`.
const PARTS_PER_UNIT: u128 = 1_000_000_000;

/// A time in billionths of the file's own unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(pub u128);

impl Time {
    pub fn whole(units: u64) -> Time {
        Time(u128::from(units) * PARTS_PER_UNIT)
    }

    /// The nearest time, unless `units` is negative, too large or not a number.
    pub fn rounded(units: f64) -> Option<Time> {
        if !(0.0..=u64::MAX as f64).contains(&units) {
            return None;
        }
        Some(Time((units * PARTS_PER_UNIT as f64).round() as u128))
    }

    /// A whole number is read exactly, and any other is rounded.
    pub fn parse(text: &str) -> Option<Time> {
        match text.parse() {
            Ok(units) => Some(Time::whole(units)),
            Err(_) => Time::rounded(text.parse().ok()?),
        }
    }

    /// The time in the file's own unit.
    pub fn units(self) -> f64 {
        let whole = (self.0 / PARTS_PER_UNIT) as f64;
        let parts = (self.0 % PARTS_PER_UNIT) as f64;
        whole + parts / PARTS_PER_UNIT as f64
    }
}
