//! Parsers for the values of flags.

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use gr1mine::Looping;
use std::time::Duration;

pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |word: String| {
        choices
            .iter()
            .find(|(name, _)| *name == word)
            .map(|&(_, value)| value)
            .ok_or("unknown")
    };
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(value)
}

pub fn within(least: u64, most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=most)
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| *number > 0.0)
        .ok_or("give a number above 0, such as 0.5 or 10")
}

pub fn fraction(text: &str) -> Result<f64, &'static str> {
    positive(text)
        .ok()
        .filter(|number| *number < 1.0)
        .ok_or("give a number between 0 and 1, such as 0.2")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, such as 10 or 0.5")
}

pub fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches('B').trim_end_matches('I');
    let units = [('K', 10), ('M', 20), ('G', 30), ('T', 40)];
    let (number, shift) = units
        .into_iter()
        .find_map(|(unit, shift)| Some((text.strip_suffix(unit)?, shift)))
        .unzip();
    let number = number
        .and_then(|number| number.trim().parse::<f64>().ok())
        .filter(|number| *number > 0.0);
    let bytes = number
        .zip(shift)
        .map(|(number, shift)| (number * 2_f64.powi(shift)) as usize);
    bytes.ok_or("give a number and a unit, such as 500M or 8G")
}

pub fn looping(text: &str) -> Result<Looping, &'static str> {
    match text {
        "last" => Ok(Looping::Last),
        "seen" => Ok(Looping::Seen),
        step => step
            .parse()
            .map(Looping::To)
            .map_err(|_| "give last, seen, or the number of a step"),
    }
}
