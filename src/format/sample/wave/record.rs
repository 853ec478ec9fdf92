//! Follows the events of a dump, and samples the chosen wires.
//!
//! The values of an enumeration are not declared, so each gets its number, its *symbol*, when it
//! first occurs.

use super::columns::Column;
use super::dump::{Event, Halt, Header, Value};
use super::one_hot::Recording;
use super::variable::Variable;
use super::wire::{Part, Wire};
use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::limits::{MAX_STEPS, MAX_VALUES};
use crate::format::sample::demand::Demands;
use crate::format::sample::log::Log;
use crate::format::sample::logic_value::LogicValue;
use crate::format::sample::plan::Plan;
use crate::format::sample::sampler::{Sampler, SamplingError};
use crate::format::sample::survey::Shape;
use crate::format::sample::threshold;
use crate::trace::{Class, Moments};
use std::borrow::Cow;

/// The digits of VHDL and Verilog that stand for neither 0 nor 1.
const UNKNOWN_DIGITS: &str = "xzuw-";

/// Samples the wires of one dump.
pub(super) struct Recorder<'a> {
    file: &'a str,
    plan: Plan,
    columns: &'a [Column<'a>],
    /// By slot. The clock's and the reset's may be empty.
    wires: Vec<Option<&'a Wire<'a>>>,
    /// By code, the slots that read it.
    slots_by_code: Vec<Vec<usize>>,
    /// By enumeration, the values so far. The position of each is its symbol.
    values: Vec<Vec<String>>,
    sampler: Sampler,
}

impl<'a> Recorder<'a> {
    pub fn new(
        file: &'a str,
        header: &Header,
        plan: Plan,
        columns: &'a [Column<'a>],
        clock: Option<&'a Wire<'a>>,
        reset: Option<&'a Wire<'a>>,
    ) -> Self {
        let sampled = columns.iter().map(|column| &column.wire);
        let bits = sampled.clone().filter(|wire| wire.is_bit());
        let enumerations = sampled.filter(|wire| !wire.is_bit());
        let mut wires: Vec<Option<&Wire>> = bits.chain(enumerations).map(Some).collect();
        wires.push(clock);
        wires.push(reset);

        let mut slots_by_code = vec![Vec::new(); header.codes()];
        for (slot, wire) in wires.iter().enumerate() {
            if let Some(wire) = wire {
                slots_by_code[wire.variable.code.0].push(slot);
            }
        }
        let unit = match header.timescale {
            Some(timescale) => format!(" {}", timescale.unit()),
            None => String::new(),
        };
        Recorder {
            file,
            plan,
            columns,
            wires,
            slots_by_code,
            values: vec![Vec::new(); plan.enumerations],
            sampler: Sampler::new(plan, Moments::new("time", unit)),
        }
    }

    /// By code, whether a slot reads it.
    pub fn wanted(&self) -> Vec<bool> {
        self.slots_by_code
            .iter()
            .map(|slots| !slots.is_empty())
            .collect()
    }

    /// The memory that the steps so far hold.
    pub fn bytes(&self) -> usize {
        self.sampler.steps.bytes()
    }

    pub fn record(&mut self, event: Event) -> Result<(), Halt> {
        match event {
            Event::Time(time) => self
                .sampler
                .advance(time)
                .map_err(|error| explain(self.file, &self.wires, error))?,
            Event::Pause => self.sampler.pause(),
            Event::Resume => self.sampler.resume(),
            Event::Change(code, value) => {
                for position in 0..self.slots_by_code[code.0].len() {
                    let slot = self.slots_by_code[code.0][position];
                    let level = self.decode(slot, value)?;
                    self.sampler.set(slot, level);
                }
            }
        }
        Ok(())
    }

    /// What `slot` holds once its variable has this `value`.
    fn decode(&mut self, slot: usize, value: Value) -> Result<LogicValue, ReadError> {
        let wire = self.wires[slot].expect("only a slot with a wire reads a code");
        let problem = match (&wire.part, value, wire.variable.shape) {
            (&Part::Bit(bit), Value::Bits(digits), Shape::Bits(width)) => {
                if let Some(level) = bit_of(digits, bit, width) {
                    return Ok(level);
                }
                format!("has {width} bit(s), but gets the value {}", quoted(digits))
            }
            (Part::Bit(_), Value::Text(text), _) => {
                format!("is made of bits, but gets the text {}", quoted(text))
            }
            // A real is dumped as not a number while dumping is off.
            (_, Value::Real(number), _) if number.is_nan() => return Ok(LogicValue::UNSET),
            (Part::Meets(threshold), Value::Real(number), _) => {
                return Ok(LogicValue::Known(threshold.holds(number)));
            }
            (Part::Meets(_), Value::Bits(digits), _) if is_unknown(digits) => {
                return Ok(LogicValue::UNSET);
            }
            (Part::Meets(_), Value::Text(text) | Value::Bits(text), _) => {
                format!(
                    "is compared with a number, but gets the value {}",
                    quoted(text)
                )
            }
            (Part::Value, Value::Real(number), Shape::Real) => {
                let problem = format!("{} gets the real value {number}", wire.variable.path);
                let remedy = format!("{}; or leave it out", threshold::advice(&wire.name));
                return Err(ReadError::new(self.file, None, problem, remedy));
            }
            (_, Value::Real(number), _) => {
                format!("is read as bits or as names, but gets the real value {number}")
            }
            (_, Value::Text(text) | Value::Bits(text), _) => {
                let values = &mut self.values[slot - self.plan.bits];
                if let Some(level) = intern(values, &value_name(wire.variable, text)) {
                    return Ok(level);
                }
                format!("takes more values than the limit of {MAX_VALUES}")
            }
        };
        let problem = format!("{} {problem}", wire.variable.path);
        let remedy = "leave it out, by naming the other signals in `Split::env` and `Split::sys`";
        Err(ReadError::new(self.file, None, problem, remedy))
    }

    /// The log with the one run, unless it has no step.
    pub fn finish(self, class: Class, demands: &Demands) -> Result<Option<Log>, ReadError> {
        let steps = self
            .sampler
            .finish()
            .map_err(|error| explain(self.file, &self.wires, error))?;
        let recording = Recording {
            plan: self.plan,
            columns: self.columns,
            demands,
            values: self.values,
            steps,
        };
        Ok(recording.into_log(self.file, class))
    }
}

fn is_unknown(digits: &[u8]) -> bool {
    let mut digits = digits
        .iter()
        .map(|digit| char::from(digit.to_ascii_lowercase()));
    digits.any(|digit| UNKNOWN_DIGITS.contains(digit))
}

/// What an enumeration calls the value that is dumped as `text`. Unknown digits are no value, and
/// those that its type does not name are written as Verilog would.
fn value_name<'a>(variable: &'a Variable, text: &'a [u8]) -> Cow<'a, str> {
    let written = String::from_utf8_lossy(text);
    let Some(literals) = &variable.literals else {
        return written;
    };
    match literals.get(written.trim_start_matches('0')) {
        Some(name) => Cow::Borrowed(name),
        None if is_unknown(text) => Cow::Borrowed(""),
        None => Cow::Owned(format!("'b{written}")),
    }
}

/// The symbol of `text` among the `values` of an enumeration, to which it is added if it is new. An
/// empty text is no value. None if the enumeration is full and lacks it.
fn intern(values: &mut Vec<String>, text: &str) -> Option<LogicValue> {
    if let Some(symbol) = values.iter().position(|value| value == text) {
        return Some(LogicValue::Symbol(symbol as u16));
    }
    let symbol = values.len();
    if symbol == MAX_VALUES {
        return None;
    }
    if text.is_empty() {
        return Some(LogicValue::UNSET);
    }
    values.push(text.to_owned());
    Some(LogicValue::Symbol(symbol as u16))
}

/// One bit, counted from the right, of the `digits` of a variable of `width` bits. None if they are
/// no value of such a variable.
fn bit_of(digits: &[u8], bit: u32, width: u32) -> Option<LogicValue> {
    let (excess, digits) = digits.split_at(digits.len().saturating_sub(width as usize));
    let level = match digits.len().checked_sub(1 + bit as usize) {
        Some(position) => LogicValue::from_digit(digits[position]),
        // Leading digits that are left out are 0, or like the first if that is unknown.
        None => match LogicValue::from_digit(*digits.first()?) {
            LogicValue::Known(_) => LogicValue::Known(false),
            unknown => unknown,
        },
    };
    let is_garbled = matches!(level, LogicValue::Unknown(digit) if !UNKNOWN_DIGITS.contains(digit));
    if is_garbled || excess.contains(&b'1') {
        return None;
    }
    Some(level)
}

fn quoted(value: &[u8]) -> String {
    excerpt(&String::from_utf8_lossy(value))
}

fn explain(file: &str, wires: &[Option<&Wire>], error: SamplingError) -> ReadError {
    match error {
        SamplingError::Unknown {
            slot,
            digit,
            moment,
            ..
        } => {
            let name = wires[slot].map_or("", |wire| &wire.name);
            let problem = format!("{name} is {digit} when it is sampled at {moment}");
            let remedy = "drop the cycles before it is driven with `Sampling::reset`, or read x \
                          and z as a value with `Sampling::unknown` 0 or `Sampling::unknown` 1";
            ReadError::new(file, None, problem, remedy)
        }
        SamplingError::TooLong => {
            let problem = format!("there are more steps than the limit of {MAX_STEPS}");
            ReadError::new(file, None, problem, "dump a shorter run")
        }
    }
}
