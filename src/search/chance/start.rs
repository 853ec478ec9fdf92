//! Whether a testbench starts every run alike.
//!
//! A rule about the first step has one bit of evidence for each run, and ten runs do not pay for
//! choosing its signal. But "all single inputs start with fixed values" is one claim that chooses
//! nothing, and it can be held against how often those values occur later.

use super::row_set;
use super::statistics::price;
use crate::logic::{Literal, Side, Signal, Signals};
use crate::trace::StepTable;

/// The inputs that are no bits of words, if every run starts with the same values of them, and not by
/// chance. Otherwise none.
pub(super) fn fixed_inputs(
    signals: &Signals,
    starts: &StepTable,
    transitions: &StepTable,
) -> Vec<Signal> {
    let inputs = signals.range(Side::Env).map(Signal::new);
    let is_single =
        |&signal: &Signal| signals.term(signal).is_none() && signals.bit(signal).is_none();
    let inputs: Vec<Signal> = inputs.filter(is_single).collect();
    let value_at_start = |&signal: &Signal| {
        let high = Literal::this_step(signal);
        if row_set::is_empty(&starts.rows_with(&[high])) {
            !high
        } else {
            high
        }
    };
    let values: Vec<Literal> = inputs.iter().map(value_at_start).collect();
    if (row_set::count(&starts.rows_with(&values)) as usize) < starts.rows() {
        return Vec::new();
    }
    let share =
        f64::from(row_set::count(&transitions.rows_with(&values))) / transitions.rows() as f64;
    // The first run only says which values they are.
    let evidence = -(starts.rows() as f64 - 1.0) * libm::log2(share);
    if evidence >= price(1, 0, 0) {
        inputs
    } else {
        Vec::new()
    }
}
