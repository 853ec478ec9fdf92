//! What a dump or a log holds, for choosing the signals, the clock and the reset.

use super::sampler::LogicValue;

/// A reset that has no telling name is one that changes once, within this share of the run.
const EARLY: f64 = 0.1;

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
}

/// A signal of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its name, with its scopes and dots between them.
    pub path: String,
    /// What values it takes.
    pub shape: Shape,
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
pub(in crate::format) struct Activity {
    last: Option<bool>,
    changes: u64,
    last_change: f64,
}

impl Activity {
    pub fn see(&mut self, level: LogicValue, time: f64) {
        let LogicValue::Known(value) = level else {
            return;
        };
        if self.last.replace(value) == Some(!value) {
            self.changes += 1;
            self.last_change = time;
        }
    }
}

/// A signal of one bit that may be a clock or a reset.
pub(in crate::format) struct Candidate {
    /// How a flag names it.
    pub name: String,
    pub activity: Activity,
}

impl Survey {
    /// `candidates` have the outer signals first, and the run ends at the time `end`.
    pub(in crate::format) fn new(signals: Vec<Entry>, candidates: &[Candidate], end: f64) -> Self {
        Survey {
            signals,
            clocks: clocks(candidates),
            resets: resets(candidates, end),
        }
    }
}

fn is_called(candidate: &Candidate, words: [&str; 2]) -> bool {
    let name = candidate
        .name
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    // `burst` and `first` are no resets.
    words.iter().any(|word| {
        name.replace("burst", "")
            .replace("first", "")
            .contains(word)
    })
}

/// Those that are called so and change, the busiest first. Failing that, one that changes far more
/// often than any other: what it clocks changes half as often at most.
fn clocks(candidates: &[Candidate]) -> Vec<String> {
    let mut busy: Vec<&Candidate> = candidates
        .iter()
        .filter(|own| own.activity.changes > 1)
        .collect();
    busy.sort_by_key(|own| std::cmp::Reverse(own.activity.changes));
    let named: Vec<String> = busy
        .iter()
        .filter(|own| is_called(own, ["clk", "clock"]))
        .map(|own| own.name.clone())
        .collect();
    let stands_out = |first: &&&Candidate| {
        busy.get(1)
            .is_none_or(|second| 2 * first.activity.changes >= 3 * second.activity.changes)
    };
    if named.is_empty() {
        busy.first()
            .filter(stands_out)
            .map(|own| own.name.clone())
            .into_iter()
            .collect()
    } else {
        named
    }
}

/// Those that are called so. Failing that, those that change once, early on. A reset is inactive at
/// the end.
fn resets(candidates: &[Candidate], end: f64) -> Vec<String> {
    let flag = |own: &Candidate| {
        format!(
            "{}{}",
            if own.activity.last == Some(true) {
                "!"
            } else {
                ""
            },
            own.name
        )
    };
    let named: Vec<String> = candidates
        .iter()
        .filter(|own| is_called(own, ["rst", "reset"]))
        .map(flag)
        .collect();
    let is_early =
        |own: &&Candidate| own.activity.changes == 1 && own.activity.last_change <= EARLY * end;
    if named.is_empty() {
        candidates.iter().filter(is_early).map(flag).collect()
    } else {
        named
    }
}
