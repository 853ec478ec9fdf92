//! The values that a rule reads at one step of a run, as a person wants to see them: words whole,
//! and not the terms that are made of them.

use super::{Ending, Sample, Trace, TraceId};
use crate::logic::{Conjunct, Signal, Signals, Word, WordKind, Words};

/// A number above this is written in hexadecimal, as it is in a term.
const LARGEST_DECIMAL: u128 = 99_999;

/// The value of a signal or a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Observation {
    /// What is read, such as `data`, `X(ack)` or `past(req, 2)`.
    pub label: String,
    /// A number, or a value of an enumeration.
    pub value: String,
}

/// What `conjunct`, whose signals are `signals`, reads at `step` of a trace of `sample`, the
/// earliest first. On a lasso, `step` may be in a later round of the loop.
///
/// # Panics
/// If the two do not have the same plain signals.
pub fn observe(
    conjunct: &Conjunct,
    signals: &Signals,
    sample: &Sample,
    id: TraceId,
    step: usize,
) -> Vec<Observation> {
    let trace = sample.trace(id);
    let values = Values::new(sample);
    let mut observations = Vec::new();
    for (offset, name) in reads(conjunct, signals) {
        let Some(read_at) = step_at(trace, step, offset) else {
            continue;
        };
        let label = match offset {
            1 => format!("X({name})"),
            0 => name.clone(),
            -1 => format!("past({name})"),
            _ => format!("past({name}, {})", -offset),
        };
        observations.push(Observation {
            label,
            value: values.text(&name, trace, read_at),
        });
    }
    observations
}

/// The names that `conjunct` reads, each with how many steps later, in the order of time.
pub(crate) fn reads(conjunct: &Conjunct, signals: &Signals) -> Vec<(isize, String)> {
    let mut literals = conjunct.formula.literals();
    literals.sort_unstable();
    let mut reads = Vec::new();
    for literal in literals {
        for read in signals.expression(literal.signal).reads() {
            let read = (
                isize::from(literal.next) - read.delay as isize,
                read.name.to_owned(),
            );
            if !reads.contains(&read) {
                reads.push(read);
            }
        }
    }
    reads.sort_by_key(|&(offset, _)| offset);
    reads
}

/// The stored step that is `offset` steps after `step`. None if that is in another stretch, or
/// outside the run.
pub(crate) fn step_at(trace: &Trace, step: usize, offset: isize) -> Option<usize> {
    let other = step.checked_add_signed(offset)?;
    let mut between = step.min(other) + 1..=step.max(other);
    if between.any(|step| trace.break_at(step).is_some()) {
        return None;
    }
    match trace.ending() {
        _ if other < trace.steps() => Some(other),
        Ending::Loop(start) => Some(start + (other - start) % (trace.steps() - start)),
        Ending::Finite => None,
    }
}

/// Reads signals and words by name from the traces of one sample.
pub(crate) struct Values<'a> {
    signals: &'a Signals,
    words: Words,
}

impl<'a> Values<'a> {
    pub fn new(sample: &'a Sample) -> Self {
        Values {
            signals: sample.signals(),
            words: Words::of(sample.signals().plain()),
        }
    }

    /// Whether `name` is a word, and not a single signal.
    pub fn is_word(&self, name: &str) -> bool {
        self.words.find(name).is_some()
    }

    /// The value of the signal or word `name`.
    pub fn text(&self, name: &str, trace: &Trace, step: usize) -> String {
        let is_high = |name: &str| {
            let column = self
                .signals
                .find(name)
                .expect("the sample has the plain signals");
            trace.state(step)[column.index()]
        };
        let Some(word) = self.words.find(name) else {
            return u8::from(is_high(name)).to_string();
        };
        let bit = |&signal: &Signal| is_high(self.signals.plain().name(signal));
        word_text(word, word.signals.iter().map(bit).collect())
    }
}

fn word_text(word: &Word, mut bits: Vec<bool>) -> String {
    match &word.kind {
        WordKind::Enumeration(values) => match bits.iter().position(|&bit| bit) {
            Some(position) => values[position].clone(),
            None => "?".to_owned(),
        },
        WordKind::Number { signed: true, .. } if bits.last() == Some(&true) => {
            // To negate is to flip every bit above the lowest 1.
            for bit in bits.iter_mut().skip_while(|bit| !**bit).skip(1) {
                *bit = !*bit;
            }
            format!("-{}", magnitude_text(&bits))
        }
        WordKind::Number { .. } => magnitude_text(&bits),
    }
}

/// `bits` come the least significant first.
fn magnitude_text(bits: &[bool]) -> String {
    let digits: String = bits
        .chunks(4)
        .rev()
        .map(|nibble| {
            nibble
                .iter()
                .rfold(0, |digit, &bit| 2 * digit + u32::from(bit))
        })
        .filter_map(|digit| char::from_digit(digit, 16))
        .collect();
    match u128::from_str_radix(&digits, 16) {
        Ok(number) if number <= LARGEST_DECIMAL => number.to_string(),
        _ => format!("0x{}", digits.trim_start_matches('0')),
    }
}
