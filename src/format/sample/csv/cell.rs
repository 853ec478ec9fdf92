//! What a cell of a log may hold.

use crate::format::sample::sampler::LogicValue;

/// The words for 0 and for 1, in any case. Spreadsheets write truth values in the language of their
/// user.
const WORDS: [[&str; 2]; 12] = [
    ["false", "true"],
    ["f", "t"],
    ["no", "yes"],
    ["n", "y"],
    ["off", "on"],
    ["low", "high"],
    ["l", "h"],
    ["1'b0", "1'b1"],
    ["0x0", "0x1"],
    ["falsch", "wahr"],
    ["faux", "vrai"],
    ["falso", "verdadero"],
];
/// The ways to say that there is no value.
const MISSING: [&str; 7] = ["", "nan", "na", "n/a", "<na>", "null", "none"];

/// A number, with a point or a comma before its fraction.
pub(super) fn number(cell: &str) -> Option<f64> {
    let starts_well =
        cell.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
    // `1,000` may be a thousand as well as one.
    let is_grouped = cell
        .rsplit_once(',')
        .is_some_and(|(_, last)| last.len() == 3);
    (starts_well && !is_grouped).then(|| cell.replacen(',', ".", 1).parse().ok())?
}

/// The value of a cell that is 0, 1, true or false.
pub(super) fn plain_boolean(cell: &str) -> Option<bool> {
    match cell {
        "0" => Some(false),
        "1" => Some(true),
        _ => match number(cell) {
            Some(0.0) => Some(false),
            Some(1.0) => Some(true),
            _ => word(cell, &WORDS[..1]),
        },
    }
}

/// The value of a cell in any spelling. A header may have such words for names, as `y` or `on`.
pub(super) fn boolean(cell: &str) -> Option<bool> {
    plain_boolean(cell).or_else(|| word(cell, &WORDS))
}

fn word(cell: &str, pairs: &[[&str; 2]]) -> Option<bool> {
    pairs
        .iter()
        .find_map(|pair| pair.iter().position(|word| cell.eq_ignore_ascii_case(word)))
        .map(|value| value == 1)
}

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// A Boolean, or an `x`, a `z` or a missing value.
pub(super) fn level(cell: &str) -> Option<LogicValue> {
    match boolean(cell) {
        Some(value) => Some(LogicValue::Known(value)),
        None => {
            (is_missing(cell) || ["x", "X", "z", "Z"].contains(&cell)).then_some(LogicValue::UNSET)
        }
    }
}
