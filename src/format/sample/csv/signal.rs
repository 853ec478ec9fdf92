//! How the cells of one column of a log become Boolean columns of a sample.

use super::cell;
use super::integer::{Flaw, Integer, Radix};
use super::profile::{Kind, Profile};
use crate::format::limits::{MAX_NUMBER_BITS, MAX_VALUES};
use crate::format::sample::demand::Demand;
use crate::format::sample::logic_value::LogicValue;
use crate::format::sample::sampling::Unknown;
use crate::format::sample::threshold::Threshold;
use crate::format::sample::width::Width;

/// The way out of any cell that cannot be read.
pub(super) const LEAVE_OUT: &str =
    "leave the column out by naming the others in `Split::env` and `Split::sys`";

/// Which Boolean columns a signal has, besides those of its thresholds.
enum Coding {
    /// A bit in any spelling. It is the lowest of a number, if a wider one is wanted.
    Bit(Width),
    /// `bare` is the radix of digits without a prefix.
    Integer { bare: Radix, width: Width },
    /// One for each of these values.
    Enumeration(Vec<String>),
    /// None.
    Real,
}

/// A column of a log that is read.
pub(super) struct Signal {
    pub column: usize,
    /// What the sample calls it.
    pub name: String,
    /// Whether it has only words, and is read although nothing asks for it.
    pub is_guessed: bool,
    coding: Coding,
    thresholds: Vec<Threshold>,
}

impl Signal {
    pub fn new(column: usize, name: &str, profile: &Profile, demand: &Demand) -> Signal {
        let coding = Coding::new(profile, demand);
        // A term compares two whole numbers by their bits, and needs no column for that.
        let has_thresholds = match coding {
            Coding::Real => true,
            Coding::Bit(_) | Coding::Integer { .. } => {
                demand.wants_threshold || demand.has_real_threshold()
            }
            Coding::Enumeration(_) => false,
        };
        let thresholds = if has_thresholds {
            demand.thresholds.clone()
        } else {
            Vec::new()
        };
        Signal {
            column,
            name: name.to_owned(),
            is_guessed: false,
            coding,
            thresholds,
        }
    }

    /// Its width, if it is a bit or a whole number.
    pub fn width(&self) -> Option<Width> {
        match self.coding {
            Coding::Bit(width) | Coding::Integer { width, .. } => Some(width),
            Coding::Enumeration(_) | Coding::Real => None,
        }
    }

    pub fn is_enumeration(&self) -> bool {
        matches!(self.coding, Coding::Enumeration(_))
    }

    pub fn lacks_threshold(&self) -> bool {
        matches!(self.coding, Coding::Real) && self.thresholds.is_empty()
    }

    /// The names of its Boolean columns.
    pub fn column_names(&self) -> Vec<String> {
        let mut names = match &self.coding {
            Coding::Bit(width) | Coding::Integer { width, .. } => width.column_names(&self.name),
            Coding::Enumeration(values) => values
                .iter()
                .map(|value| format!("{}[{value}]", self.name))
                .collect(),
            Coding::Real => Vec::new(),
        };
        names.extend(self.thresholds.iter().map(Threshold::column_name));
        names
    }

    pub fn is_missing(&self, text: &str) -> bool {
        if self.is_enumeration() {
            cell::is_empty_in_text(text)
        } else {
            cell::is_missing(text)
        }
    }

    /// Adds to `levels` what a cell gives each of its Boolean columns. The error says what to do
    /// about the cell.
    pub fn decode(
        &self,
        text: &str,
        unknown: Unknown,
        levels: &mut Vec<LogicValue>,
    ) -> Result<(), String> {
        match &self.coding {
            Coding::Bit(width) => {
                levels.push(decode_bit(text)?);
                levels.extend((1..width.columns()).map(|_| LogicValue::Known(false)));
            }
            Coding::Integer { bare, width } => decode_integer(text, *bare, *width, levels)?,
            Coding::Enumeration(values) => decode_value(text, values, unknown, levels)?,
            Coding::Real => {}
        }
        if self.thresholds.is_empty() {
            return Ok(());
        }
        let value = self.real_value(text)?;
        for threshold in &self.thresholds {
            levels.push(if value.is_nan() {
                LogicValue::UNSET
            } else {
                LogicValue::Known(threshold.holds(value))
            });
        }
        Ok(())
    }

    /// The number in a cell, which is not a number if it is unknown.
    fn real_value(&self, text: &str) -> Result<f64, String> {
        if cell::is_unknown(text) {
            return Ok(f64::NAN);
        }
        let bare = match self.coding {
            Coding::Integer { bare, .. } => bare,
            _ => Radix::Decimal,
        };
        if bare == Radix::Decimal
            && let Some(value) = cell::real(text).or(cell::plain_boolean(text).map(f64::from))
        {
            return Ok(value);
        }
        match Integer::parse(text, bare) {
            Ok(integer) => Ok(integer.to_real()),
            Err(_) => Err(format!("write a number such as 36.5, or {LEAVE_OUT}")),
        }
    }
}

impl Coding {
    fn new(profile: &Profile, demand: &Demand) -> Coding {
        let kind = profile.kind();
        // Words for bits, such as `LOW` and `HIGH`, may be values too.
        if kind == Kind::Text || (!profile.has_number && !demand.values.is_empty()) {
            return Coding::Enumeration(values(profile, demand));
        }
        let is_taken_for_real = !demand.width.is_bus && demand.has_real_threshold();
        match kind {
            // Only as an integer are such digits read in their radix.
            Kind::Integer { bare, width } if bare != Radix::Decimal || !is_taken_for_real => {
                let width = width.union(demand.width);
                Coding::Integer { bare, width }
            }
            Kind::Bit if !is_taken_for_real => Coding::Bit(demand.width),
            _ => Coding::Real,
        }
    }
}

/// The values of an enumeration: those that occur, as far as they can be read, and the wanted ones.
fn values(profile: &Profile, demand: &Demand) -> Vec<String> {
    let mut values = profile.values.clone();
    values.truncate(MAX_VALUES);
    values.retain(|value| cell::can_be_index(value));
    for value in &demand.values {
        if !values.contains(value) {
            values.push(value.clone());
        }
    }
    values
}

/// The bit in a cell. The error says what to do about it.
pub(super) fn decode_bit(text: &str) -> Result<LogicValue, String> {
    cell::logic_value(text).ok_or_else(|| format!("write 0, 1, true or false, or {LEAVE_OUT}"))
}

fn decode_integer(
    text: &str,
    bare: Radix,
    width: Width,
    levels: &mut Vec<LogicValue>,
) -> Result<(), String> {
    if cell::is_unknown(text) {
        levels.extend((0..width.columns()).map(|_| LogicValue::UNSET));
        return Ok(());
    }
    let integer = Integer::parse(text, bare).map_err(remedy_for)?;
    if width.union(integer.width()) != width {
        return Err("the file is not as it was observed: read it again".to_owned());
    }
    levels.extend((0..width.columns()).map(|index| integer.bit(index)));
    Ok(())
}

fn remedy_for(flaw: Flaw) -> String {
    let remedy = match flaw {
        Flaw::NotAnInteger => {
            "other cells of it are numbers: write one such as 12, or in hexadecimal with 0x before \
             every cell, as 0x1F"
                .to_owned()
        }
        Flaw::TooWide => format!(
            "keep within the limit of {} bits for a decimal number, and of {MAX_NUMBER_BITS} for a \
             hexadecimal or binary one",
            u128::BITS
        ),
        Flaw::Overflow => "state a size that has room for the digits".to_owned(),
    };
    format!("{remedy}; or {LEAVE_OUT}")
}

fn decode_value(
    text: &str,
    values: &[String],
    unknown: Unknown,
    levels: &mut Vec<LogicValue>,
) -> Result<(), String> {
    if let Some(position) = values.iter().position(|value| value == text) {
        levels.extend((0..values.len()).map(|other| LogicValue::Known(other == position)));
    } else if cell::lacks_name(text) {
        // Were unknown bits read as 1 here, the signal would have all its values at once.
        let level = match unknown {
            Unknown::Refuse => LogicValue::UNSET,
            Unknown::Value(_) => LogicValue::Known(false),
        };
        levels.extend(values.iter().map(|_| level));
    } else if cell::can_be_index(text) {
        return Err(format!(
            "give it no more values than the limit of {MAX_VALUES}, or {LEAVE_OUT}"
        ));
    } else {
        return Err(format!(
            "write its values in UTF-8, on one line and without square brackets, or {LEAVE_OUT}"
        ));
    }
    Ok(())
}
