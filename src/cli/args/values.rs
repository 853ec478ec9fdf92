//! Parsers for the values of flags. The error of each says what to give instead.

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use gr1mine::Looping;
use gr1mine::format::Format;
use std::time::Duration;

/// The units of a size, each with the power of two that it stands for.
const SIZE_UNITS: [(char, i32); 4] = [('K', 10), ('M', 20), ('G', 30), ('T', 40)];

/// Accepts the name of one of `choices`, and gives its value.
pub fn one_of<T>(choices: &[(&'static str, T)]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + Send + Sync + 'static,
{
    let names = PossibleValuesParser::new(choices.iter().map(|&(name, _)| name));
    let choices = choices.to_vec();
    names.try_map(move |word| {
        let choice = choices.iter().find(|(name, _)| *name == word);
        choice.map(|&(_, value)| value).ok_or("unknown")
    })
}

/// Accepts the name of one of `formats`.
pub fn format_among(formats: Vec<Format>) -> impl TypedValueParser<Value = Format> {
    let choices: Vec<(&str, Format)> = formats
        .into_iter()
        .map(|format| (format.name(), format))
        .collect();
    one_of(&choices)
}

pub fn within(least: u64, most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least..=most)
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(number) if number > 0.0 => Ok(number),
        _ => Err("give a number above 0, such as 0.5 or 10"),
    }
}

pub fn fraction(text: &str) -> Result<f64, &'static str> {
    match positive(text) {
        Ok(number) if number < 1.0 => Ok(number),
        _ => Err("give a number between 0 and 1, such as 0.2"),
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let remedy = "give a number of seconds, such as 10 or 0.5";
    let seconds = text.parse().map_err(|_| remedy)?;
    Duration::try_from_secs_f64(seconds).map_err(|_| remedy)
}

/// A number of bytes. `8G`, `8gb` and `8GiB` all mean the same.
pub fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches('B').trim_end_matches('I');
    for (unit, exponent) in SIZE_UNITS {
        if let Some(digits) = text.strip_suffix(unit)
            && let Ok(number) = positive(digits.trim())
        {
            return Ok((number * 2_f64.powi(exponent)) as usize);
        }
    }
    Err("give a number and a unit, such as 500M or 8G")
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
