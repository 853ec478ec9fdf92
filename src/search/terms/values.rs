//! The constants that a word is compared with, and the facts that always hold of it alone.

use super::probe::{FEWEST_OCCURRENCES, Probe, THRESHOLD_BITS, count, evidence, members};
use super::series::{Content, Series, mask};
use crate::logic::{Expression, Operator, Side};
use std::cmp::Reverse;

/// A state that is entered less often than this is more likely a piece of data, such as the setting
/// of one run.
const FEWEST_ARRIVALS: usize = 4;
/// The most constants that a data word is loaded with.
const MOST_CONSTANTS: usize = 4;
/// A constant of a data word is reached this many times as often as its average value.
const PROMINENCE: usize = 4;

/// The values of `series` that rules may name, in ascending order.
pub(super) fn constants(series: &Series, probe: &Probe) -> Vec<i128> {
    let mut constants: Vec<i128> = match series.content {
        _ if !series.is_number() && !series.is_enumeration() => Vec::new(),
        Content::Data => landmarks(series),
        _ if series.is_enumeration() => series.arrivals.keys().copied().collect(),
        _ => {
            let seen = series.arrivals.keys().copied();
            seen.filter(|&value| series.arrivals_at(value) >= FEWEST_ARRIVALS)
                .collect()
        }
    };
    let starts: Vec<i128> = members(&probe.beginnings(&probe.from_start))
        .map(|step| series.values[step])
        .collect();
    if series.is_number() && starts.iter().all(|&start| start == starts[0]) {
        constants.extend(starts.first());
    }
    if series.arrivals_at(0) > 0 {
        constants.push(0);
    }
    // An enumeration has no term for having no value.
    constants.retain(|&value| !series.is_enumeration() || value >= 0);
    constants.sort_unstable();
    constants.dedup();
    constants
}

/// The values of a data word that stand out: those that it is loaded with, and its extremes if it
/// turns round at them.
fn landmarks(series: &Series) -> Vec<i128> {
    let average = count(&series.changes).div_ceil(series.arrivals.len());
    let often = FEWEST_OCCURRENCES.max(PROMINENCE * average);
    let mut landmarks: Vec<i128> = series.arrivals.keys().copied().collect();
    landmarks.retain(|&value| series.arrivals_at(value) >= often);
    landmarks.sort_by_key(|&value| Reverse(series.arrivals_at(value)));
    landmarks.truncate(MOST_CONSTANTS);
    let is_counted_through = |extreme: i128| {
        let by_one = members(&series.changes).filter(|&step| {
            let pair = [series.values[step - 1], series.values[step]];
            pair.contains(&extreme) && pair[0].abs_diff(pair[1]) == 1
        });
        let by_one = by_one.count();
        by_one >= FEWEST_OCCURRENCES && 2 * by_one >= series.arrivals_at(extreme)
    };
    let extremes = [series.least(), series.greatest()];
    landmarks.extend(
        extremes
            .into_iter()
            .filter(|&extreme| is_counted_through(extreme)),
    );
    landmarks
}

/// What holds of `series` at every step, and not for want of a longer run.
pub(super) fn facts(series: &Series) -> Vec<Expression> {
    let name = series.name();
    if series.is_enumeration() {
        let has_none = series.arrivals_at(-1) > 0;
        let one_hot = if has_none {
            Operator::OneHotOrZero
        } else {
            Operator::OneHot
        };
        // A value that is never taken is a signal that is never 1.
        let unseen = (0..series.width() as i128).filter(|&value| series.arrivals_at(value) == 0);
        let exclusions = unseen.map(|value| series.equals(value).negated());
        return exclusions.chain([name.under(one_hot)]).collect();
    }
    if !series.is_number() || series.arrivals.len() == 1 {
        return Vec::new();
    }
    // Any word of the values 0, 1 and 2 is one-hot, so it takes a third bit to mean something.
    let hot_bits = series.arrivals.keys().filter(|&&value| value != 0).count();
    let changes = count(&series.changes);
    if series.is_one_hot_or_zero() && hot_bits >= 3 && changes as f64 >= THRESHOLD_BITS {
        let has_zero = series.arrivals_at(0) > 0;
        return vec![name.under(if has_zero {
            Operator::OneHotOrZero
        } else {
            Operator::OneHot
        })];
    }

    let mut facts = Vec::new();
    let is_full_range = series.is_unsigned() && series.greatest() == mask(series.width());
    if !is_full_range && is_sharp(series.arrivals.values().rev()) {
        facts.push(series.at_most(series.greatest()));
    }
    if (series.least() != 0 || !series.is_unsigned()) && is_sharp(series.arrivals.values()) {
        facts.push(Expression::Number(series.least()).with(Operator::AtMost, name));
    }
    if series.is_unsigned() && changes as f64 >= THRESHOLD_BITS {
        facts.extend(constant_bits(series, !facts.is_empty()));
    }
    facts
}

/// That the low bits of a word are 0. For an input also that its other constant bits are, unless it
/// `has_bound` for the high ones: a proof needs to know what a testbench never drives.
fn constant_bits(series: &Series, has_bound: bool) -> Option<Expression> {
    let ever_high = series.arrivals.keys().fold(0, |bits, value| bits | value);
    let highest = ever_high.ilog2() as usize;
    let flips_highest =
        |&step: &usize| (series.values[step] ^ series.values[step - 1]) >> highest != 0;
    // An address that only grows has not shown its highest bit yet.
    let has_settled =
        members(&series.changes).filter(flips_highest).count() as f64 >= THRESHOLD_BITS;
    let width = if has_bound || !has_settled {
        highest
    } else {
        series.width()
    };
    let never_high = mask(width) & !ever_high;
    let low_zeros = ever_high.trailing_zeros() as usize;
    let zeros = if series.side == Side::Env && never_high != mask(low_zeros) {
        series
            .name()
            .with(Operator::And, Expression::Number(never_high))
    } else if low_zeros > 0 {
        series.slice(0, low_zeros)
    } else {
        return None;
    };
    Some(zeros.with(Operator::Equal, Expression::Number(0)))
}

/// Whether an extreme is a bound, given the arrivals at each value from the extreme inwards. If the
/// word went on from it as often as it goes on from its neighbour, it would have passed it.
fn is_sharp<'a>(mut arrivals: impl Iterator<Item = &'a usize>) -> bool {
    let (Some(&at_extreme), Some(&at_neighbour)) = (arrivals.next(), arrivals.next()) else {
        return false;
    };
    let going_on = at_extreme as f64 / (at_extreme + at_neighbour) as f64;
    evidence(at_extreme, at_extreme, 1.0 - going_on) >= THRESHOLD_BITS
}
