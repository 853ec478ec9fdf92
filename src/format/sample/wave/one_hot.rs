//! Turns the steps of a dump into a Boolean run.
//!
//! A bit stays as it is, an enumeration becomes one column for each of its values, and a signed
//! integer gains its sign if it is ever negative. The values are known only at the end of the dump,
//! which is why this comes last.

use super::columns::Column;
use super::numbers::{self, Number};
use super::wire::Part;
use crate::format::sample::demand::Demands;
use crate::format::sample::log::{Log, Sides};
use crate::format::sample::plan::Plan;
use crate::format::sample::steps::Steps;
use crate::format::sample::width::{sign_name, split_index};
use crate::logic::Side;
use crate::trace::{Class, Origin};
use bitvec::vec::BitVec;
use std::collections::BTreeMap;

/// All that was sampled of a dump.
pub(super) struct Recording<'a> {
    pub plan: Plan,
    pub columns: &'a [Column<'a>],
    pub demands: &'a Demands,
    /// By enumeration, its values. The position of each is its symbol.
    pub values: Vec<Vec<String>>,
    pub steps: Steps,
}

/// A column of the run.
#[derive(Clone)]
struct Output {
    name: String,
    side: Side,
    test: Test,
}

/// When an [`Output`] is 1.
#[derive(Clone, Copy)]
enum Test {
    /// When the bit in this slot is.
    Bit(usize),
    /// When an enumeration has a value. A value that the dump never has lacks a symbol.
    Value {
        enumeration: usize,
        symbol: Option<u16>,
    },
}

impl Recording<'_> {
    /// The log with the one run, unless it has no step.
    pub fn into_log(self, file: &str, class: Class) -> Option<Log> {
        let mut outputs = self.outputs();
        let mut widths = BTreeMap::new();
        let mut notes = self.notes_on_unset_enumerations();
        for number in numbers::among(self.columns) {
            let mut width = number.width;
            width.is_signed = self.add_sign(&number, &mut outputs);
            widths.insert(number.name.to_owned(), width);
            if number.sign_column.is_none() && self.demands.on(number.name).width.is_signed {
                let name = number.name;
                notes.push(format!(
                    "{name} is not declared as signed, so its sign is 0"
                ));
            }
        }
        let names = outputs.iter().map(|output| output.name.clone()).collect();
        let sides = outputs.iter().map(|output| output.side).collect();
        let mut log = Log::new(file, names, Sides::Settled(sides));
        for output in &outputs {
            if matches!(output.test, Test::Value { .. }) {
                log.value_columns.push(output.name.clone());
            }
        }
        log.add_notes(self.steps.notes_on_breaks());
        log.add_notes(notes);

        let bits = self.bits(&outputs);
        let run = Steps { bits, ..self.steps }.into_run()?;
        let origin = Origin {
            file: file.into(),
            line: None,
        };
        log.push(class, run.with_origin(origin));
        let wanted = self.demands.widths_of(widths.keys());
        log.numbers = widths;
        log.widen(&wanted, &[]);
        Some(log)
    }

    /// Adds the sign of `number` after its highest bit, if it is negative at some step. Returns
    /// whether it is.
    fn add_sign(&self, number: &Number, outputs: &mut Vec<Output>) -> bool {
        let Some(column) = number.sign_column else {
            return false;
        };
        let name = &self.columns[column].wire.name;
        let top = outputs.iter().position(|output| output.name == *name);
        let top = top.expect("every bit is an output");
        let is_negative = (0..self.steps.count).any(|step| self.holds(step, &outputs[top]));
        if is_negative {
            let mut sign = outputs[top].clone();
            sign.name = sign_name(number.name);
            outputs.insert(top + 1, sign);
        }
        is_negative
    }

    fn outputs(&self) -> Vec<Output> {
        let mut outputs = Vec::new();
        let mut bit = 0;
        let mut enumeration = 0;
        for column in self.columns {
            if column.wire.is_bit() {
                outputs.push(Output {
                    name: column.wire.name.clone(),
                    side: column.side,
                    test: Test::Bit(bit),
                });
                bit += 1;
            } else {
                outputs.extend(self.enumeration_outputs(column, enumeration));
                enumeration += 1;
            }
        }
        self.add_further_values(&mut outputs);
        outputs
    }

    /// Completes each enumeration of which a value is wanted, with the values that occur and those
    /// that are wanted.
    fn add_further_values(&self, outputs: &mut Vec<Output>) {
        let columns = self.columns.iter().filter(|column| !column.wire.is_bit());
        for (enumeration, column) in columns.enumerate() {
            let name = &column.wire.name;
            let signal = match &column.wire.part {
                Part::Is(_) => split_index(name).map_or("", |(signal, _)| signal),
                _ => name,
            };
            let wanted = &self.demands.on(signal).values;
            if wanted.is_empty() {
                continue;
            }
            let values = &self.values[enumeration];
            let prefix = format!("{signal}[");
            for value in values.iter().chain(wanted) {
                let name = format!("{prefix}{value}]");
                if outputs.iter().any(|output| output.name == name) {
                    continue;
                }
                let last = outputs
                    .iter()
                    .rposition(|output| output.name.starts_with(&prefix));
                let place = last.map_or(outputs.len(), |last| last + 1);
                let symbol = values.iter().position(|other| other == value);
                outputs.insert(place, value_output(name, column, enumeration, symbol));
            }
        }
    }

    /// One column `name[value]` for each value of an enumeration, or for the one that is asked for.
    /// An enumeration of `false` and `true` is a single bit.
    fn enumeration_outputs(&self, column: &Column, enumeration: usize) -> Vec<Output> {
        let values = &self.values[enumeration];
        let name = &column.wire.name;
        if let Part::Is(wanted) = &column.wire.part {
            let symbol = values.iter().position(|value| value == wanted);
            return vec![value_output(name.clone(), column, enumeration, symbol)];
        }
        // One column can stand for only one spelling of `true`.
        let trues = values.iter().filter(|value| is_true(value)).count();
        if trues <= 1 && values.iter().all(|value| is_true(value) || is_false(value)) {
            let symbol = values.iter().position(|value| is_true(value));
            return vec![value_output(name.clone(), column, enumeration, symbol)];
        }
        let mut outputs = Vec::new();
        for (symbol, value) in values.iter().enumerate() {
            let name = format!("{name}[{value}]");
            outputs.push(value_output(name, column, enumeration, Some(symbol)));
        }
        outputs
    }

    /// A note for each enumeration that lacks a value at some step.
    fn notes_on_unset_enumerations(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let columns = self.columns.iter().filter(|column| !column.wire.is_bit());
        for (enumeration, column) in columns.enumerate() {
            let mut steps = 0..self.steps.count;
            if let Some(step) = steps.find(|&step| self.symbol(step, enumeration).is_none())
                && let Some(moment) = self.steps.moments.of_step(step)
            {
                let name = &column.wire.name;
                notes.push(format!(
                    "{name} has no value at {moment}, so none of its columns is 1"
                ));
            }
        }
        notes
    }

    /// The bits of `outputs`, step by step.
    fn bits(&self, outputs: &[Output]) -> BitVec<u64> {
        if self.plan.enumerations == 0 && outputs.len() == self.plan.bits {
            return self.steps.bits.clone();
        }
        (0..self.steps.count)
            .flat_map(|step| outputs.iter().map(move |output| self.holds(step, output)))
            .collect()
    }

    fn holds(&self, step: usize, output: &Output) -> bool {
        match output.test {
            Test::Bit(bit) => self.steps.bits[step * self.plan.bits + bit],
            Test::Value {
                enumeration,
                symbol,
            } => symbol.is_some() && self.symbol(step, enumeration) == symbol,
        }
    }

    fn symbol(&self, step: usize, enumeration: usize) -> Option<u16> {
        self.steps.symbols[step * self.plan.enumerations + enumeration]
    }
}

fn value_output(
    name: String,
    column: &Column,
    enumeration: usize,
    symbol: Option<usize>,
) -> Output {
    Output {
        name,
        side: column.side,
        test: Test::Value {
            enumeration,
            symbol: symbol.map(|symbol| symbol as u16),
        },
    }
}

fn is_true(value: &str) -> bool {
    value.eq_ignore_ascii_case("true")
}

fn is_false(value: &str) -> bool {
    value.eq_ignore_ascii_case("false")
}
