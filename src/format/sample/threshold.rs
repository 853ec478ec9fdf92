//! Comparisons of a real-valued signal with a number, which are how such a signal is read.
//!
//! A *threshold* is a Boolean column called `NAME OP NUMBER`, with single blanks, and with the
//! number as the user typed it: `temp > 36.5`.

use crate::format::spec::formula::unquote;
use crate::logic::quote;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    Below,
    Above,
}

impl Operator {
    /// Each comes before any whose symbol is the start of its own.
    const ALL: [Operator; 6] = [
        Operator::AtMost,
        Operator::AtLeast,
        Operator::Equal,
        Operator::Unequal,
        Operator::Below,
        Operator::Above,
    ];

    fn symbol(self) -> &'static str {
        match self {
            Operator::AtMost => "<=",
            Operator::AtLeast => ">=",
            Operator::Equal => "==",
            Operator::Unequal => "!=",
            Operator::Below => "<",
            Operator::Above => ">",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::format) struct Threshold {
    pub signal: String,
    operator: Operator,
    /// The number as it was typed, and its value.
    number: String,
    bound: f64,
}

impl Threshold {
    /// The threshold that a column with this name is, if it is one.
    pub fn of_column(name: &str) -> Option<Threshold> {
        let (comparison, _number) = name.rsplit_once(' ')?;
        let (signal, _operator) = comparison.rsplit_once(' ')?;
        let threshold = Threshold::after_name(signal, &name[signal.len()..])?;
        (threshold.column_name() == name).then_some(threshold)
    }

    /// Every `NAME OP NUMBER` in the text of a term. A name is plain, or in double quotes.
    pub fn all_in(term: &str) -> Vec<Threshold> {
        let mut thresholds = Vec::new();
        let mut rest = term;
        while let Some(first) = rest.chars().next() {
            let Some((name, after)) = unquote(rest).or_else(|| plain_name(rest)) else {
                rest = &rest[first.len_utf8()..];
                continue;
            };
            thresholds.extend(Threshold::after_name(&name, after));
            rest = after;
        }
        thresholds
    }

    /// The threshold on `signal`, if the `text` after its name starts with an operator and a
    /// number.
    fn after_name(signal: &str, text: &str) -> Option<Threshold> {
        let text = text.trim_start();
        let operator = Operator::ALL
            .into_iter()
            .find(|operator| text.starts_with(operator.symbol()))?;
        let number = leading_number(text[operator.symbol().len()..].trim_start())?;
        Some(Threshold {
            signal: signal.to_owned(),
            operator,
            number: number.to_owned(),
            bound: number.parse().ok()?,
        })
    }

    pub fn column_name(&self) -> String {
        let operator = self.operator.symbol();
        format!("{} {operator} {}", self.signal, self.number)
    }

    /// Whether the number is written as a real, with a fraction or an exponent.
    pub fn is_real(&self) -> bool {
        self.number.contains(['.', 'e', 'E'])
    }

    pub fn holds(&self, value: f64) -> bool {
        match self.operator {
            Operator::AtMost => value <= self.bound,
            Operator::AtLeast => value >= self.bound,
            Operator::Equal => value == self.bound,
            Operator::Unequal => value != self.bound,
            Operator::Below => value < self.bound,
            Operator::Above => value > self.bound,
        }
    }
}

/// How to have the real-valued `signal` read, for a message.
pub(super) fn advice(signal: &str) -> String {
    let name = if signal.chars().all(is_in_name) {
        signal.to_owned()
    } else {
        quote(signal)
    };
    format!("compare it with a number, as in `Sampling::terms` '{name} > 0.5'")
}

/// The note for a real-valued `signal` that has no threshold.
pub(super) fn note_on_unread(signal: &str) -> String {
    format!(
        "{signal:?} has real values, and so is not read: {}",
        advice(signal)
    )
}

/// A name may be a path with dots, and have indices.
fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_$.[]".contains(character)
}

/// The name without quotes at the start of `text`, and what follows it.
fn plain_name(text: &str) -> Option<(String, &str)> {
    let after = text.trim_start_matches(is_in_name);
    let name = &text[..text.len() - after.len()];
    (!name.is_empty()).then(|| (name.to_owned(), after))
}

/// The decimal number at the start of `text`, unless it is only the start of a word such as `0x1F`
/// or `8'hff`.
fn leading_number(text: &str) -> Option<&str> {
    let mut rest = after_digits(text.strip_prefix('-').unwrap_or(text))?;
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = after_digits(fraction)?;
    }
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        rest = after_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))?;
    }
    let goes_on = rest.starts_with(is_in_name) || rest.starts_with('\'');
    (!goes_on).then(|| &text[..text.len() - rest.len()])
}

/// What follows the digits with which `text` starts, if there is at least one.
fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}
