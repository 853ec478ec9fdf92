//! Tells the radix of a column whose cells are digits without a prefix.
//!
//! Such digits are decimal unless the whole column shows otherwise. Tools pad hexadecimal and
//! binary numbers to one length, so a column of several lengths is never taken for either.

use super::integer::Radix;
use crate::format::limits::MAX_NUMBER_BITS;
use crate::format::sample::width::Width;

/// What the cells of a column have shown so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Digits {
    /// The length of the first cell.
    length: usize,
    /// Some cell has another length, or a character that is no hexadecimal digit.
    is_irregular: bool,
    /// Some cell is like `1f`, which is neither a name, as `a0` may be, nor a decimal, as `1e5` is.
    has_telling_letter: bool,
    has_digit_above_one: bool,
    /// Some cell is like `07`.
    pub has_leading_zero: bool,
}

impl Digits {
    pub fn observe(&mut self, cell: &str) {
        if self.length == 0 {
            self.length = cell.len();
        }
        let is_padded = cell.len() > 1 && cell.starts_with('0');
        self.has_leading_zero |= is_padded && cell.bytes().all(|digit| digit.is_ascii_digit());
        self.is_irregular |=
            cell.len() != self.length || !cell.bytes().all(|digit| digit.is_ascii_hexdigit());
        if self.is_irregular {
            return;
        }
        self.has_digit_above_one |= cell.bytes().any(|digit| digit > b'1');
        let has_binary_prefix = cell.len() > 2 && cell[..2].eq_ignore_ascii_case("0b");
        self.has_telling_letter |= cell.as_bytes()[0].is_ascii_digit()
            && !has_binary_prefix
            && cell.parse::<f64>().is_err();
    }

    pub fn radix(&self) -> Radix {
        if self.is_irregular {
            Radix::Decimal
        } else if self.has_telling_letter {
            Radix::Hexadecimal
        } else if self.has_leading_zero && !self.has_digit_above_one {
            Radix::Binary
        } else {
            Radix::Decimal
        }
    }

    /// The width that is written, if the radix is not decimal. A cell past the limit is refused
    /// when it is read.
    pub fn width(&self) -> Width {
        let bits = self.length * (self.radix() as u32).ilog2() as usize;
        Width::bus(bits.min(MAX_NUMBER_BITS), false)
    }
}
