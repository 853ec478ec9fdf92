//! Whole numbers in the cells of a log: `-12`, `3.0`, `0x1F`, `0b101`, `8'hff`, `'d12`.

use super::cell;
use crate::format::limits::MAX_NUMBER_BITS;
use crate::format::sample::logic_value::LogicValue;
use crate::format::sample::width::Width;

const ZERO: LogicValue = LogicValue::Known(false);
const ONE: LogicValue = LogicValue::Known(true);
/// Below this size a float tells all whole numbers apart.
const EXACT_FLOATS: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hexadecimal = 16,
}

/// Why a cell gives no [`Integer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    NotAnInteger,
    TooWide,
    /// Its digits do not fit the size that it states, as in `4'hff`.
    Overflow,
}

/// A number in two's complement.
pub(super) struct Integer {
    /// The least significant first: as many as are written, or as the value needs.
    bits: Vec<LogicValue>,
    /// All further bits are 1 if it is negative, and otherwise 0.
    is_negative: bool,
}

impl Integer {
    /// The number in a cell, where digits without a prefix have the radix `bare`.
    pub fn parse(cell: &str, bare: Radix) -> Result<Integer, Flaw> {
        if bare != Radix::Decimal {
            return Integer::of_digits(cell, bare);
        }
        let unsigned = cell.strip_prefix(['-', '+']).unwrap_or(cell);
        let magnitude = if let Some((size, rest)) = unsigned.split_once('\'') {
            Integer::of_verilog(size, rest)?
        } else if let Some((radix, digits)) = split_prefix(unsigned) {
            Integer::of_digits(digits, radix)?
        } else {
            let magnitude = Integer::of_decimal(unsigned)?;
            return Ok(magnitude.with_sign_of(cell)?.trimmed_to(0));
        };
        magnitude.with_sign_of(cell)
    }

    pub fn width(&self) -> Width {
        if self.bits.len() <= 1 && !self.is_negative {
            return Width::BIT;
        }
        Width::bus(self.bits.len(), self.is_negative)
    }

    /// The bit of this significance. Past the last, that is the sign.
    pub fn bit(&self, index: usize) -> LogicValue {
        let sign = LogicValue::Known(self.is_negative);
        self.bits.get(index).copied().unwrap_or(sign)
    }

    /// Its value, which is not a number if a bit is unknown.
    pub fn to_real(&self) -> f64 {
        let mut value = if self.is_negative { -1.0 } else { 0.0 };
        for bit in self.bits.iter().rev() {
            let LogicValue::Known(bit) = *bit else {
                return f64::NAN;
            };
            value = 2.0 * value + f64::from(bit);
        }
        value
    }

    fn of_value(value: u128) -> Integer {
        let count = u128::BITS - value.leading_zeros();
        let bits = (0..count).map(|bit| LogicValue::Known(value >> bit & 1 == 1));
        Integer {
            bits: bits.collect(),
            is_negative: false,
        }
    }

    /// From an unsigned decimal, which may have an exponent, or a fraction of zeros.
    fn of_decimal(text: &str) -> Result<Integer, Flaw> {
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let Some(value) = cell::number(text).filter(|_| !text.starts_with(['-', '+'])) else {
            return Err(Flaw::NotAnInteger);
        };
        // The digits are read themselves, as a float would round a long number.
        if is_decimal(whole) && fraction.bytes().all(|digit| digit == b'0') {
            return Integer::of_digits(whole, Radix::Decimal);
        }
        if value.fract() != 0.0 || value >= EXACT_FLOATS {
            return Err(Flaw::NotAnInteger);
        }
        Ok(Integer::of_value(value as u128))
    }

    /// From digits, perhaps with `_` between them. An `x` or `z` stands for unknown bits.
    fn of_digits(digits: &str, radix: Radix) -> Result<Integer, Flaw> {
        if radix == Radix::Decimal {
            let digits = digits.replace('_', "");
            if cell::is_undriven(&digits) {
                return Integer::of_digits(&digits[..1], Radix::Binary);
            }
            if !is_decimal(&digits) {
                return Err(Flaw::NotAnInteger);
            }
            let value = digits.parse().map_err(|_| Flaw::TooWide)?;
            return Ok(Integer::of_value(value));
        }
        let mut bits = Vec::new();
        for digit in digits.chars().rev().filter(|&digit| digit != '_') {
            let value = digit.to_digit(radix as u32);
            if value.is_none() && !"xXzZ".contains(digit) {
                return Err(Flaw::NotAnInteger);
            }
            if bits.len() > MAX_NUMBER_BITS {
                break;
            }
            for bit in 0..(radix as u32).ilog2() {
                bits.push(match value {
                    Some(value) => LogicValue::Known(value >> bit & 1 == 1),
                    None => LogicValue::UNSET,
                });
            }
        }
        match bits.len() {
            0 => Err(Flaw::NotAnInteger),
            1..=MAX_NUMBER_BITS => Ok(Integer {
                bits,
                is_negative: false,
            }),
            _ => Err(Flaw::TooWide),
        }
    }

    /// From what stands before and after the tick of a literal such as `8'shff`.
    fn of_verilog(size: &str, rest: &str) -> Result<Integer, Flaw> {
        let signed = rest.strip_prefix(['s', 'S']);
        let mut letters = signed.unwrap_or(rest).chars();
        let radix = match letters.next() {
            Some('b' | 'B') => Radix::Binary,
            Some('o' | 'O') => Radix::Octal,
            Some('d' | 'D') => Radix::Decimal,
            Some('h' | 'H') => Radix::Hexadecimal,
            _ => return Err(Flaw::NotAnInteger),
        };
        let number = Integer::of_digits(letters.as_str(), radix)?;
        // Without a size, nothing says which bit of a signed literal is the sign.
        if size.is_empty() && (signed.is_none() || radix == Radix::Decimal) {
            return Ok(number);
        }
        if !is_decimal(size) {
            return Err(Flaw::NotAnInteger);
        }
        let mut number = match size.parse() {
            Ok(0) => return Err(Flaw::Overflow),
            Ok(size @ 1..=MAX_NUMBER_BITS) => number.resized(size)?,
            _ => return Err(Flaw::TooWide),
        };
        number.is_negative = signed.is_some() && number.bits.last() == Some(&ONE);
        Ok(number)
    }

    /// With exactly `size` bits. As in Verilog, a leading unknown digit fills those that are added.
    fn resized(mut self, size: usize) -> Result<Integer, Flaw> {
        if self.bits.iter().skip(size).any(|&bit| bit == ONE) {
            return Err(Flaw::Overflow);
        }
        let filler = match self.bits.last() {
            Some(&unknown @ LogicValue::Unknown(_)) => unknown,
            _ => ZERO,
        };
        self.bits.resize(size, filler);
        Ok(self)
    }

    /// Negated, if `cell` starts with a minus.
    fn with_sign_of(mut self, cell: &str) -> Result<Integer, Flaw> {
        if !cell.starts_with('-') {
            return Ok(self);
        }
        let written = self.bits.len();
        // The sign is negated along with the bits. Those above the lowest 1 are inverted.
        self.bits.push(LogicValue::Known(self.is_negative));
        let mut has_passed_one = false;
        for level in &mut self.bits {
            let LogicValue::Known(bit) = *level else {
                return Err(Flaw::NotAnInteger);
            };
            *level = LogicValue::Known(bit != has_passed_one);
            has_passed_one |= bit;
        }
        self.is_negative = has_passed_one && !self.is_negative;
        Ok(self.trimmed_to(written))
    }

    /// Without the leading bits that only repeat the sign, but with at least `least` bits.
    fn trimmed_to(mut self, least: usize) -> Integer {
        let sign = LogicValue::Known(self.is_negative);
        while self.bits.len() > least && self.bits.last() == Some(&sign) {
            self.bits.pop();
        }
        self
    }
}

/// The radix and the digits of a number that starts with `0x`, `0o` or `0b`.
fn split_prefix(text: &str) -> Option<(Radix, &str)> {
    let radix = match text.get(..2)? {
        "0x" | "0X" => Radix::Hexadecimal,
        "0o" | "0O" => Radix::Octal,
        "0b" | "0B" => Radix::Binary,
        _ => return None,
    };
    Some((radix, &text[2..]))
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit())
}
