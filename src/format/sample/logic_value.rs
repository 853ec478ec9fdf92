//! The values that a dump or a log records, which are more than the 0 and 1 of a trace.

/// The value of one bit, or of one enumeration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LogicValue {
    Known(bool),
    /// Such as `x` or `z`.
    Unknown(char),
    /// A value of an enumeration, by its number.
    Symbol(u16),
}

impl LogicValue {
    /// The value of what has not been given one.
    pub const UNSET: LogicValue = LogicValue::Unknown('x');

    /// One of the nine values of VHDL, which include the four of Verilog. The weak levels `l` and
    /// `h` count as 0 and 1.
    pub fn from_digit(digit: u8) -> LogicValue {
        match digit.to_ascii_lowercase() {
            b'0' | b'l' => LogicValue::Known(false),
            b'1' | b'h' => LogicValue::Known(true),
            other => LogicValue::Unknown(char::from(other)),
        }
    }

    /// The number of the value, if it is one of an enumeration.
    pub fn symbol(self) -> Option<u16> {
        match self {
            LogicValue::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}
