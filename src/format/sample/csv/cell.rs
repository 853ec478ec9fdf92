//! What a cell of a log may hold. Words are recognised in any case.

use crate::format::sample::logic_value::LogicValue;
use crate::trace::Class;

/// The words for 0 and for 1, besides `false` and `true`. Spreadsheets write truth values in the
/// language of their user.
const OTHER_TRUTH_WORDS: [(&str, &str); 11] = [
    ("f", "t"),
    ("no", "yes"),
    ("n", "y"),
    ("off", "on"),
    ("low", "high"),
    ("l", "h"),
    ("1'b0", "1'b1"),
    ("0x0", "0x1"),
    ("falsch", "wahr"),
    ("faux", "vrai"),
    ("falso", "verdadero"),
];
/// The ways to say that there is no value.
const MISSING: [&str; 7] = ["", "nan", "na", "n/a", "<na>", "null", "none"];
/// The ways to label a good run, and a bad one.
const POSITIVE_LABELS: [&str; 9] = [
    "good", "positive", "pos", "pass", "passed", "ok", "+", "1", "true",
];
const NEGATIVE_LABELS: [&str; 9] = [
    "bad", "negative", "neg", "fail", "failed", "error", "-", "0", "false",
];

/// A number, with a point or a comma before its fraction.
pub(super) fn number(cell: &str) -> Option<f64> {
    // Rust would also read words such as `inf` and `nan`.
    let starts_like_number =
        cell.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
    // `1,000` may be a thousand as well as one.
    let is_ambiguous = cell
        .rsplit_once(',')
        .is_some_and(|(_, last)| last.len() == "000".len());
    if !starts_like_number || is_ambiguous {
        return None;
    }
    cell.replacen(',', ".", 1).parse().ok()
}

/// A [`number`], or infinity as C and Python print it.
pub(super) fn real(cell: &str) -> Option<f64> {
    number(cell).or((cell == "inf").then_some(f64::INFINITY))
}

/// The value of a cell that is 0, 1, true or false.
pub(super) fn plain_boolean(cell: &str) -> Option<bool> {
    // The usual cells are spared the parsing of a number.
    match cell {
        "0" => Some(false),
        "1" => Some(true),
        _ => match number(cell) {
            Some(0.0) => Some(false),
            Some(1.0) => Some(true),
            _ => truth_word(cell, "false", "true"),
        },
    }
}

/// The value of a cell in any spelling. A header may have such words for names, as `y` or `on`.
pub(super) fn boolean(cell: &str) -> Option<bool> {
    plain_boolean(cell).or_else(|| {
        OTHER_TRUTH_WORDS
            .iter()
            .find_map(|(for_false, for_true)| truth_word(cell, for_false, for_true))
    })
}

fn truth_word(cell: &str, for_false: &str, for_true: &str) -> Option<bool> {
    if cell.eq_ignore_ascii_case(for_false) {
        Some(false)
    } else if cell.eq_ignore_ascii_case(for_true) {
        Some(true)
    } else {
        None
    }
}

pub(super) fn is_missing(cell: &str) -> bool {
    is_one_of(cell, &MISSING)
}

/// Whether a cell is all `x` and `z`, as a simulator prints a number that is not driven.
pub(super) fn is_undriven(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|digit| b"xXzZ".contains(&digit))
}

/// Whether a cell gives a number no value.
pub(super) fn is_unknown(cell: &str) -> bool {
    is_missing(cell) || is_undriven(cell)
}

/// [`is_missing`] in a column of text. There `NONE` is a usual name for a value, and only Python's
/// `None` is none.
pub(super) fn is_empty_in_text(cell: &str) -> bool {
    is_missing(cell) && !matches!(cell, "NONE" | "none")
}

/// Whether a cell gives an enumeration no value.
pub(super) fn lacks_name(cell: &str) -> bool {
    is_empty_in_text(cell) || is_undriven(cell)
}

/// Whether a value can stand between the brackets of the name of a column.
pub(super) fn can_be_index(cell: &str) -> bool {
    !cell.contains(['[', ']', char::REPLACEMENT_CHARACTER]) && !cell.contains(char::is_control)
}

/// A Boolean, or an `x`, a `z` or a missing value.
pub(super) fn logic_value(cell: &str) -> Option<LogicValue> {
    if let Some(value) = boolean(cell) {
        return Some(LogicValue::Known(value));
    }
    let is_unknown = is_missing(cell) || is_one_of(cell, &["x", "z"]);
    is_unknown.then_some(LogicValue::UNSET)
}

/// The class that a cell of the label column stands for.
pub(super) fn label(cell: &str) -> Option<Class> {
    if is_one_of(cell, &POSITIVE_LABELS) {
        Some(Class::Positive)
    } else if is_one_of(cell, &NEGATIVE_LABELS) {
        Some(Class::Negative)
    } else {
        None
    }
}

fn is_one_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}
