//! The columns of a whole number.
//!
//! A number `x` has the columns `x[0]`, `x[1]`, ..., the least significant first. A signed one also
//! has `x[sign]`, and its value is that of the numbered bits, less 2^bits if the sign is 1.

/// The index of the column that is 1 where a number is negative.
pub(super) const SIGN: &str = "sign";

/// Which columns a number has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Width {
    /// How many bits it has besides the sign: at least one.
    pub bits: usize,
    pub is_signed: bool,
    /// Whether its columns have indices. Only a single unsigned bit can do without.
    pub is_bus: bool,
}

impl Default for Width {
    fn default() -> Self {
        Width::BIT
    }
}

impl Width {
    /// One column, under the name of the signal.
    pub const BIT: Width = Width {
        bits: 1,
        is_signed: false,
        is_bus: false,
    };

    pub fn bus(bits: usize, is_signed: bool) -> Width {
        Width {
            bits: bits.max(1),
            is_signed,
            is_bus: true,
        }
    }

    /// The least width that holds all values of both.
    pub fn union(self, other: Width) -> Width {
        Width {
            bits: self.bits.max(other.bits),
            is_signed: self.is_signed || other.is_signed,
            is_bus: self.is_bus || other.is_bus,
        }
    }

    pub fn columns(self) -> usize {
        self.bits + usize::from(self.is_signed)
    }

    /// The names of the columns of `signal`, with the sign last.
    pub fn column_names(self, signal: &str) -> Vec<String> {
        if !self.is_bus {
            return vec![signal.to_owned()];
        }
        let bits = (0..self.bits).map(|bit| format!("{signal}[{bit}]"));
        let sign = self.is_signed.then(|| sign_name(signal));
        bits.chain(sign).collect()
    }
}

pub(super) fn sign_name(signal: &str) -> String {
    format!("{signal}[{SIGN}]")
}

/// The two parts of `name[index]`.
pub(super) fn split_index(text: &str) -> Option<(&str, &str)> {
    text.strip_suffix(']')?.rsplit_once('[')
}
