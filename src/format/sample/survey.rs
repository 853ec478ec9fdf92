//! What a dump or a log holds, for choosing the signals, the clock and the reset.
//!
//! Clocks and resets are guessed by their names first, and by their changes only if no name tells.

use super::logic_value::LogicValue;
use std::cmp::Reverse;

/// A signal with no telling name may be a reset if it changes once, within this share of the run. A
/// larger share would find resets that last longer, and also more signals that are no resets.
const EARLY_SHARE: f64 = 0.1;

/// What the names of clocks and of resets contain.
const CLOCK_WORDS: &[&str] = &["clk", "clock"];
const RESET_WORDS: &[&str] = &["rst", "reset"];

/// What values a signal takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// This many bits.
    Bits(u32),
    /// Names, such as those of an enumeration.
    Text,
    /// Whole numbers in a column of a log.
    Integer,
    /// Real numbers.
    Real,
    /// No value: it only happens.
    Event,
    /// The time of each row of a log.
    Time,
    /// Cells of a log that are neither numbers throughout nor a few repeating words.
    FreeText,
}

/// A signal of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its name, with its scopes and dots between them.
    pub path: String,
    /// What values it takes.
    pub shape: Shape,
    /// For [`Shape::Integer`], how many bits it is read as, with the sign.
    pub integer_bits: Option<u32>,
    /// Whether it is a [`Shape::Integer`] with a negative value.
    pub is_signed: bool,
}

impl Entry {
    pub(super) fn new(path: &str, shape: Shape) -> Self {
        Entry {
            path: path.to_owned(),
            shape,
            integer_bits: None,
            is_signed: false,
        }
    }
}

/// The signals of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// In the order of the file.
    pub signals: Vec<Entry>,
    /// The likely clocks, the likeliest first.
    pub clocks: Vec<String>,
    /// The likely resets, each after `!` if it is active low.
    pub resets: Vec<String>,
}

/// What one bit did.
#[derive(Clone, Copy, Default)]
pub(super) struct Activity {
    /// Its last known value.
    last: Option<bool>,
    changes: u64,
    time_of_last_change: f64,
}

impl Activity {
    /// Takes in the value at `time`. An `x` or `z` is passed over.
    pub fn observe(&mut self, level: LogicValue, time: f64) {
        let LogicValue::Known(value) = level else {
            return;
        };
        if self.last.replace(value) == Some(!value) {
            self.changes += 1;
            self.time_of_last_change = time;
        }
    }
}

/// A signal of one bit that may be a clock or a reset.
pub(super) struct Candidate {
    /// How a flag names it.
    pub name: String,
    pub activity: Activity,
}

impl Candidate {
    /// Whether its name, without the scopes, contains one of `words`.
    fn is_called(&self, words: &[&str]) -> bool {
        let name = self.name.rsplit('.').next().unwrap_or_default();
        // `burst` and `first` contain `rst`, and are no resets.
        let name = name
            .to_lowercase()
            .replace("burst", "")
            .replace("first", "");
        words.iter().any(|word| name.contains(word))
    }

    /// Whether it changes so much more often than `other` that it may be its clock. A clock changes
    /// at least twice as often as what it drives; asking for 3 to 2 leaves a margin.
    fn may_clock(&self, other: &Candidate) -> bool {
        2 * self.activity.changes >= 3 * other.activity.changes
    }

    /// Whether it changes just once, early in a run that ends at the time `end`.
    fn changes_once_early(&self, end: f64) -> bool {
        self.activity.changes == 1 && self.activity.time_of_last_change <= EARLY_SHARE * end
    }

    /// How it is named as a reset. A reset is inactive at the end, so if it ends high it is active
    /// low.
    fn name_as_reset(&self) -> String {
        if self.activity.last == Some(true) {
            format!("!{}", self.name)
        } else {
            self.name.clone()
        }
    }
}

impl Survey {
    /// `candidates` have the outer signals first, and the run ends at the time `end`.
    pub(super) fn new(signals: Vec<Entry>, candidates: &[Candidate], end: f64) -> Self {
        Survey {
            signals,
            clocks: clocks(candidates),
            resets: resets(candidates, end),
        }
    }
}

/// The candidates that are named like a clock and keep changing, the busiest first. Failing that,
/// one that changes far more often than any other.
fn clocks(candidates: &[Candidate]) -> Vec<String> {
    let mut busy: Vec<&Candidate> = candidates
        .iter()
        .filter(|candidate| candidate.activity.changes > 1)
        .collect();
    busy.sort_by_key(|candidate| Reverse(candidate.activity.changes));
    let named: Vec<String> = busy
        .iter()
        .filter(|candidate| candidate.is_called(CLOCK_WORDS))
        .map(|candidate| candidate.name.clone())
        .collect();
    if !named.is_empty() {
        return named;
    }
    match busy[..] {
        [only] => vec![only.name.clone()],
        [first, second, ..] if first.may_clock(second) => vec![first.name.clone()],
        _ => Vec::new(),
    }
}

/// The candidates that are named like a reset. Failing that, those that change once, early on.
fn resets(candidates: &[Candidate], end: f64) -> Vec<String> {
    let named: Vec<String> = candidates
        .iter()
        .filter(|candidate| candidate.is_called(RESET_WORDS))
        .map(Candidate::name_as_reset)
        .collect();
    if !named.is_empty() {
        return named;
    }
    candidates
        .iter()
        .filter(|candidate| candidate.changes_once_early(end))
        .map(Candidate::name_as_reset)
        .collect()
}
