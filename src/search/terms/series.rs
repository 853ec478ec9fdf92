//! The values of one word at the steps of a probe, and what kind of thing it holds.

use super::probe::{Probe, Steps, THRESHOLD_BITS, count, evidence, has, members};
use crate::logic::{Expression, Operator, Side, Signal, Word, WordKind};
use crate::search::chance::row_set;
use std::collections::{BTreeMap, HashSet};

/// Sums and shifts of words up to this wide fit an `i128`. A wider word is only told from others,
/// by a hash.
const WIDEST_NUMBER: usize = 118;
/// A word with no more values than this is compared with each of them. It is what four bits hold.
const MOST_STATES: usize = 16;
/// The states of a machine or a counter have about this many successors each, and no more. Data
/// goes from any value to any other.
const SUCCESSORS_PER_STATE: usize = 3;
/// The bits of a word up to this wide are as likely to be flags as to be a number.
const WIDEST_FLAGS: usize = 4;

/// What a word holds, as far as its values tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// An enumeration, or the state of a machine or a small counter.
    State,
    /// A few bits, or a one-hot vector. Both its bits and its values may matter.
    Flags,
    /// One of a few values, in no order.
    Choice,
    Data,
}

pub(super) struct Series {
    pub word: Word,
    pub side: Side,
    /// How far along its side it is declared.
    pub place: usize,
    pub content: Content,
    /// By step. For an enumeration it is the position of the value, or -1 for none.
    pub values: Vec<i128>,
    /// For each value, how often the word came to have it.
    pub arrivals: BTreeMap<i128, usize>,
    /// The steps at which it differs from the step before.
    pub changes: Steps,
}

impl Series {
    /// None for an enumeration that has several values at once: that is loose signals.
    pub fn new(word: &Word, side: Side, place: usize, probe: &Probe) -> Option<Self> {
        let values = match word.kind {
            WordKind::Enumeration(_) => positions(&word.signals, probe)?,
            WordKind::Number { signed, .. } => numbers(&word.signals, signed, probe),
        };
        let changes =
            probe.steps_where(|step| has(&probe.linked, step) && values[step] != values[step - 1]);
        let mut arrivals = BTreeMap::new();
        for step in members(&changes).chain(members(&probe.not(&probe.linked))) {
            *arrivals.entry(values[step]).or_default() += 1;
        }
        let mut series = Series {
            word: word.clone(),
            side,
            place,
            content: Content::Data,
            values,
            arrivals,
            changes,
        };
        series.content = series.classify();
        Some(series)
    }

    fn classify(&self) -> Content {
        if self.is_enumeration() {
            return Content::State;
        }
        let values = self.arrivals.len();
        if !self.is_number() || (values > MOST_STATES && !self.is_one_hot_or_zero()) {
            return Content::Data;
        }
        let transitions: HashSet<[i128; 2]> = members(&self.changes)
            .map(|step| [self.values[step - 1], self.values[step]])
            .collect();
        let is_complete = transitions.len() >= values * (values - 1);
        if values == 1 || (transitions.len() <= SUCCESSORS_PER_STATE * values && !is_complete) {
            Content::State
        } else if self.width() <= WIDEST_FLAGS || values > MOST_STATES {
            Content::Flags
        } else {
            Content::Choice
        }
    }

    pub fn width(&self) -> usize {
        self.word.signals.len()
    }

    pub fn is_enumeration(&self) -> bool {
        matches!(self.word.kind, WordKind::Enumeration(_))
    }

    /// Whether its values can be computed with.
    pub fn is_number(&self) -> bool {
        !self.is_enumeration() && self.width() <= WIDEST_NUMBER
    }

    /// Whether it is a number whose bits can be named in a slice.
    pub fn is_unsigned(&self) -> bool {
        self.is_number()
            && matches!(
                self.word.kind,
                WordKind::Number {
                    signed: false,
                    lowest: 0..
                }
            )
    }

    pub fn is_one_hot_or_zero(&self) -> bool {
        self.is_unsigned() && self.arrivals.keys().all(|value| value.count_ones() <= 1)
    }

    /// Whether it is flags that come in most of their combinations.
    pub fn has_independent_bits(&self) -> bool {
        let is_narrow_flags = self.content == Content::Flags && self.width() <= WIDEST_FLAGS;
        is_narrow_flags && !self.is_one_hot_or_zero() && 4 * self.arrivals.len() > 3 << self.width()
    }

    /// Whether `bit` is drawn like a fair coin whenever an input word changes. Nothing is to be
    /// learnt of such a bit.
    pub fn is_random_input(&self, bit: Signal, probe: &Probe) -> bool {
        let high = probe.column(bit);
        let is_fair_after = |before: &Steps| {
            let draws = row_set::intersection(&self.changes, &probe.after(before));
            let ones = row_set::intersection_count(&draws, high) as usize;
            let draws = count(&draws);
            evidence(ones.max(draws - ones), draws, 0.5) < THRESHOLD_BITS
        };
        let is_input_data = self.side == Side::Env && self.content == Content::Data;
        is_input_data && is_fair_after(high) && is_fair_after(&probe.not(high))
    }

    pub fn least(&self) -> i128 {
        self.arrivals.keys().next().copied().unwrap_or(0)
    }

    pub fn greatest(&self) -> i128 {
        self.arrivals.keys().next_back().copied().unwrap_or(0)
    }

    pub fn arrivals_at(&self, value: i128) -> usize {
        self.arrivals.get(&value).copied().unwrap_or(0)
    }

    pub fn name(&self) -> Expression {
        Expression::name(&self.word.name)
    }

    /// `width` of its bits, from the one at the position `low` on.
    pub fn slice(&self, low: usize, width: usize) -> Expression {
        match self.word.kind {
            WordKind::Number { lowest, .. } if width < self.width() => {
                let low = lowest as u32 + low as u32;
                Expression::Slice {
                    word: self.word.name.clone(),
                    high: low + width as u32 - 1,
                    low,
                }
            }
            _ => self.name(),
        }
    }

    /// The term that says that it has `value`.
    pub fn equals(&self, value: i128) -> Expression {
        let constant = match &self.word.kind {
            WordKind::Enumeration(values) => Expression::Symbol(values[value as usize].clone()),
            WordKind::Number { .. } => Expression::Number(value),
        };
        self.name().with(Operator::Equal, constant)
    }

    /// The term that says that it is `value` or less.
    pub fn at_most(&self, value: i128) -> Expression {
        self.name()
            .with(Operator::AtMost, Expression::Number(value))
    }
}

fn positions(signals: &[Signal], probe: &Probe) -> Option<Vec<i128>> {
    let mut values = vec![-1; probe.steps];
    for (position, &signal) in signals.iter().enumerate() {
        for step in members(probe.column(signal)) {
            if std::mem::replace(&mut values[step], position as i128) != -1 {
                return None;
            }
        }
    }
    Some(values)
}

fn numbers(signals: &[Signal], signed: bool, probe: &Probe) -> Vec<i128> {
    // Any odd number with mixed bits serves. This is 2^64 over the golden ratio.
    const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut values = vec![0; probe.steps];
    for (position, &signal) in signals.iter().enumerate() {
        let weight = if signals.len() > WIDEST_NUMBER {
            i128::from(HASH_FACTOR.wrapping_pow(position as u32 + 1))
        } else if signed && position + 1 == signals.len() {
            -(1 << position)
        } else {
            1 << position
        };
        for step in members(probe.column(signal)) {
            values[step] += weight;
        }
    }
    values
}

/// The number whose lowest `width` bits are 1.
pub(super) fn mask(width: usize) -> i128 {
    (1 << width) - 1
}
