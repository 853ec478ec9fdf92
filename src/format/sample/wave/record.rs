//! Follows the events of a dump, and makes a run of the chosen columns.

use super::columns::Column;
use super::names::{Part, Wire};
use super::variable::{Event, Halt, Value};
use crate::format::ReadError;
use crate::format::error::excerpt;
use crate::format::limits::{MAX_STEPS, MAX_VALUES};
use crate::format::sample::log::{Log, Sides};
use crate::format::sample::sampler::{LogicValue, Plan, Sampler, Snag, Steps, notes_on_breaks};
use crate::format::sample::survey::Shape;
use crate::logic::Side;
use crate::trace::{Class, Ending, Moments, Origin, Trace};
use bitvec::vec::BitVec;

/// Samples the wires of one dump.
pub(super) struct Recorder<'a> {
    file: &'a str,
    plan: Plan,
    /// By slot. The clock's and the reset's may be empty.
    wires: Vec<Option<&'a Wire<'a>>>,
    /// By code, the slots that read it.
    readers: Vec<Vec<usize>>,
    /// By enumeration, the values so far.
    symbols: Vec<Vec<String>>,
    sampler: Sampler,
}

/// The wires of `columns` in the order of their slots: the bits, and then the enumerations.
pub(super) fn slot_order<'a>(columns: &'a [Column<'a>]) -> impl Iterator<Item = &'a Wire<'a>> {
    let wires = || columns.iter().map(|column| &column.wire);
    let is_bit = |wire: &&Wire| matches!(wire.part, Part::Bit(_));
    wires()
        .filter(is_bit)
        .chain(wires().filter(move |wire| !is_bit(wire)))
}

impl<'a> Recorder<'a> {
    pub fn new(
        file: &'a str,
        plan: Plan,
        wires: Vec<Option<&'a Wire<'a>>>,
        codes: usize,
        moments: Moments,
    ) -> Self {
        let mut readers = vec![Vec::new(); codes];
        for (slot, wire) in wires.iter().enumerate() {
            wire.iter()
                .for_each(|wire| readers[wire.variable.code.0].push(slot));
        }
        let symbols = vec![Vec::new(); plan.enumerations];
        Recorder {
            file,
            plan,
            wires,
            readers,
            symbols,
            sampler: Sampler::new(plan, moments),
        }
    }

    /// By code, whether a slot reads it.
    pub fn wanted(&self) -> Vec<bool> {
        self.readers.iter().map(|slots| !slots.is_empty()).collect()
    }

    pub fn steps(&self) -> &Steps {
        &self.sampler.steps
    }

    pub fn hear(&mut self, event: Event) -> Result<(), Halt> {
        match event {
            Event::Time(time) => self
                .sampler
                .advance(time)
                .map_err(|snag| explain(self.file, &self.wires, snag))?,
            Event::Pause => self.sampler.pause(),
            Event::Resume => self.sampler.resume(),
            Event::Change(code, value) => {
                for position in 0..self.readers[code.0].len() {
                    let slot = self.readers[code.0][position];
                    let level = self.level(slot, value)?;
                    self.sampler.set(slot, level);
                }
            }
        }
        Ok(())
    }

    fn level(&mut self, slot: usize, value: Value) -> Result<LogicValue, ReadError> {
        let wire = self.wires[slot].expect("only a slot with a wire reads a code");
        let refuse = |problem: String| {
            let remedy =
                "leave it out, by naming the other signals in `Split::env` and `Split::sys`";
            ReadError::new(
                self.file,
                None,
                format!("{} {problem}", wire.variable.path),
                remedy,
            )
        };
        match (&wire.part, value, wire.variable.shape) {
            (&Part::Bit(bit), Value::Bits(digits), Shape::Bits(width)) => digit(digits, bit, width)
                .ok_or_else(|| {
                    refuse(format!(
                        "has {width} bit(s), but gets the value {}",
                        excerpt(&String::from_utf8_lossy(digits))
                    ))
                }),
            (Part::Bit(_), Value::Text(text), _) => Err(refuse(format!(
                "is made of bits, but gets the text {}",
                excerpt(&String::from_utf8_lossy(text))
            ))),
            // A real is dumped as not a number while dumping is off.
            (_, Value::Real(number), _) if number.is_nan() => Ok(LogicValue::UNSET),
            (_, Value::Real(number), _) => Err(refuse(format!(
                "gets the real value {number}, and signals are Boolean"
            ))),
            (_, Value::Text(text) | Value::Bits(text), _) => {
                let text = String::from_utf8_lossy(text);
                let symbols = &mut self.symbols[slot - self.plan.bits];
                let number = symbols
                    .iter()
                    .position(|own| *own == text)
                    .unwrap_or(symbols.len());
                if number == MAX_VALUES {
                    return Err(refuse(format!(
                        "takes more values than the limit of {MAX_VALUES}"
                    )));
                }
                symbols.extend(
                    (number == symbols.len() && !text.is_empty()).then(|| text.to_string()),
                );
                Ok(if text.is_empty() {
                    LogicValue::UNSET
                } else {
                    LogicValue::Symbol(number as u16)
                })
            }
        }
    }

    /// The log with the one run, unless it has no step.
    pub fn finish(self, columns: &[Column], class: Class) -> Result<Option<Log>, ReadError> {
        let Recorder {
            file,
            plan,
            wires,
            symbols,
            sampler,
            ..
        } = self;
        let steps = sampler
            .finish()
            .map_err(|snag| explain(file, &wires, snag))?;
        let mut outputs = Vec::new();
        let mut notes = notes_on_breaks(&steps);
        let mut bits = 0..;
        let mut enumerations = symbols.iter().enumerate();
        for Column { side, wire } in columns {
            if let Part::Bit(_) = wire.part {
                outputs.extend(bits.next().map(|bit| Output {
                    name: wire.name.clone(),
                    side: *side,
                    test: Test::Bit(bit),
                }));
            } else if let Some((enumeration, values)) = enumerations.next() {
                outputs.extend(enumeration_outputs(wire, *side, enumeration, values));
                let is_unset =
                    |step: &usize| steps.symbols[step * plan.enumerations + enumeration].is_none();
                let unset = (0..steps.count)
                    .find(is_unset)
                    .and_then(|step| steps.moments.of_step(step));
                notes.extend(unset.map(|moment| {
                    format!(
                        "{} has no value at {moment}, so none of its columns is 1",
                        wire.name
                    )
                }));
            }
        }
        let bits = if plan.enumerations == 0 {
            steps.bits.clone()
        } else {
            expanded(&steps, &plan, &outputs)
        };
        let Ok(run) = Trace::from_bits(bits, steps.count, Ending::Finite) else {
            return Ok(None);
        };
        let run = run
            .with_breaks(steps.breaks)
            .expect("each break is before a step")
            .with_moments(steps.moments);

        let names = outputs.iter().map(|output| output.name.clone()).collect();
        let mut log = Log::new(
            file,
            names,
            Sides::Settled(outputs.iter().map(|output| output.side).collect()),
        );
        let values = outputs
            .into_iter()
            .filter(|output| matches!(output.test, Test::Value { .. }));
        log.values = values.map(|output| output.name).collect();
        log.notes = notes
            .into_iter()
            .map(|note| format!("{file}: {note}"))
            .collect();
        log.push(
            class,
            run.with_origin(Origin {
                file: file.into(),
                line: None,
            }),
        );
        Ok(Some(log))
    }
}

/// One bit of a value of `width` bits, unless that is no such value. Leading digits that are left
/// out are 0, or like the first if that is unknown.
fn digit(digits: &[u8], bit: u32, width: u32) -> Option<LogicValue> {
    let (excess, own) = digits.split_at(digits.len().saturating_sub(width as usize));
    let level = match own.len().checked_sub(1 + bit as usize) {
        Some(position) => LogicValue::of(own[position]),
        None if matches!(LogicValue::of(*own.first()?), LogicValue::Known(_)) => {
            LogicValue::Known(false)
        }
        None => LogicValue::of(own[0]),
    };
    let is_digit = !matches!(level, LogicValue::Unknown(digit) if !"xzuw-".contains(digit));
    (is_digit && !excess.contains(&b'1')).then_some(level)
}

fn explain(file: &str, wires: &[Option<&Wire>], snag: Snag) -> ReadError {
    match snag {
        Snag::Unknown {
            slot,
            digit,
            moment,
            ..
        } => ReadError::new(
            file,
            None,
            format!(
                "{} is {digit} when it is sampled at {moment}",
                wires[slot].map_or("", |wire| &wire.name)
            ),
            "drop the cycles before it is driven with `Sampling::reset`, or read x and z as a value with `Sampling::unknown` 0 or `Sampling::unknown` 1",
        ),
        Snag::TooLong => ReadError::new(
            file,
            None,
            format!("there are more steps than the limit of {MAX_STEPS}"),
            "dump a shorter run",
        ),
    }
}

/// A column of the run.
struct Output {
    name: String,
    side: Side,
    test: Test,
}

enum Test {
    Bit(usize),
    /// Whether an enumeration has a value. It may be one that the dump does not have.
    Value {
        enumeration: usize,
        symbol: Option<u16>,
    },
}

/// One column `name[value]` for each value of an enumeration, or for the one that is asked for. An
/// enumeration of `false` and `true` is a single bit.
fn enumeration_outputs(
    wire: &Wire,
    side: Side,
    enumeration: usize,
    values: &[String],
) -> Vec<Output> {
    let output = |name: String, is_value: &dyn Fn(&String) -> bool| {
        let symbol = values.iter().position(is_value).map(|number| number as u16);
        Output {
            name,
            side,
            test: Test::Value {
                enumeration,
                symbol,
            },
        }
    };
    let is_boolean = |value: &String| {
        ["false", "true"]
            .iter()
            .any(|own| value.eq_ignore_ascii_case(own))
    };
    match &wire.part {
        Part::Is(wanted) => vec![output(wire.name.clone(), &|value| value == wanted)],
        _ if values.iter().all(is_boolean) => {
            vec![output(wire.name.clone(), &|value| {
                value.eq_ignore_ascii_case("true")
            })]
        }
        _ => values
            .iter()
            .map(|own| output(format!("{}[{own}]", wire.name), &|value| value == own))
            .collect(),
    }
}

/// The bits of `outputs`, step by step.
fn expanded(steps: &Steps, plan: &Plan, outputs: &[Output]) -> BitVec<u64> {
    let value = |step: usize, output: &Output| match output.test {
        Test::Bit(bit) => steps.bits[step * plan.bits + bit],
        Test::Value {
            enumeration,
            symbol,
        } => symbol.is_some() && steps.symbols[step * plan.enumerations + enumeration] == symbol,
    };
    (0..steps.count)
        .flat_map(|step| outputs.iter().map(move |output| value(step, output)))
        .collect()
}
