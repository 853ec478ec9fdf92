//! The `.trace` format of Flie and ATLAS, with header lines that name the columns, comments, and
//! finite runs.
//!
//! ```text
//! env: req
//! sys: grant
//! 1,0;0,1;0,0::2   # a positive whose last step repeats
//! ---
//! 0,0;0,1::end     # a negative, and a finite run
//! 0,0;reset;0,0;1,1;gap;1,0::end   # a run that is interrupted twice
//! ```

use super::flie;
use super::log::{Log, Sides};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_SIGNALS, MAX_STEPS, MAX_TRACES, within};
use crate::format::spec::formula::{quote, unquote};
use crate::format::{ReadError, Source};
use crate::logic::{Side, Signals};
use crate::trace::{Break, Cause, Class, Ending, Origin, Sample, Trace};
use bitvec::vec::BitVec;

/// Reads a `.trace` file.
pub fn read(source: &Source) -> Result<Log, ReadError> {
    let mut reader = Reader {
        source,
        header: Vec::new(),
        width: None,
        values: Vec::new(),
        unmarked: None,
    };
    let (mut classes, mut section) = ([Vec::new(), Vec::new()], 0);
    for (line, text) in source
        .lines()
        .filter(|(_, text)| !text.is_empty() && !text.starts_with('#'))
    {
        let body = text.split('#').next().unwrap_or(text).trim_end();
        if flie::is_separator(body) {
            section += 1;
        } else if section > 1 {
            // Other miners keep operators, a depth and formulas here.
            if section == 2
                && (body.starts_with(['0', '1'])
                    || body.split(';').next().and_then(cause).is_some())
            {
                let remedy =
                    "keep one `---` line, with the positives before it and the negatives after it";
                return Err(source.error(line, "a trace follows the second `---`", remedy));
            }
        } else if let Some((side, names)) = header(text) {
            reader.header(line, side, names)?;
        } else {
            classes[section].push(reader.trace(line, body)?);
            within(
                source,
                line,
                classes[0].len() + classes[1].len(),
                MAX_TRACES,
                "traces",
            )?;
        }
    }
    let Some((width, _)) = reader.width else {
        return Err(source.error(
            1,
            "the file has no traces",
            "write one trace a line, such as `1,0;0,1::0`, and `---` before the negatives",
        ));
    };
    let (names, sides) = match (section > 2).then(|| flie::names(source)).flatten() {
        _ if !reader.header.is_empty() => {
            let columns = reader
                .header
                .into_iter()
                .flat_map(|(side, names)| names.into_iter().map(move |name| (name, side)));
            let (names, sides) = columns.unzip();
            (names, Sides::Stated(sides))
        }
        Some((line, names)) => {
            let remedy = "list one distinct name for each column";
            Signals::new(&names, []).map_err(|error| source.error(line, error, remedy))?;
            if names.len() != width {
                return Err(source.error(
                    line,
                    format!("there are {} names for {width} columns", names.len()),
                    remedy,
                ));
            }
            (names, Sides::Unknown)
        }
        None => (
            (0..width).map(|column| format!("x{column}")).collect(),
            Sides::Unknown,
        ),
    };
    let note = |line: usize| {
        let meaning = "it is read as `::0`, as Flie and ATLAS do. Scarlet means a finite run, which is `::end`";
        format!(
            "{}:{line}: a trace has no loop marker; {meaning}",
            source.name()
        )
    };
    Ok(Log {
        classes,
        notes: Vec::from_iter(reader.unmarked.map(note)),
        ..Log::new(source.name(), names, sides)
    })
}

/// Writes a sample with both header lines, and each trace with its marker.
pub fn write(sample: &Sample) -> String {
    let mut text = String::new();
    for (label, side) in [("env:", Side::Env), ("sys:", Side::Sys)] {
        text += label;
        for name in sample.signals().names_of(side) {
            let plain = !name.contains(|c: char| c.is_whitespace() || c == ',')
                && !name.starts_with(['#', '"']);
            text.push(' ');
            text += &if plain { name.clone() } else { quote(name) };
        }
        text.push('\n');
    }
    sample
        .traces(Class::Positive)
        .iter()
        .for_each(|trace| text.extend([&line(trace), "\n"]));
    text += "---\n";
    sample
        .traces(Class::Negative)
        .iter()
        .for_each(|trace| text.extend([&line(trace), "\n"]));
    text
}

/// One trace as a line of a sample, without the line end.
pub fn line(trace: &Trace) -> String {
    let mut text = String::new();
    for step in 0..trace.steps() {
        if let Some(cause) = trace.break_at(step) {
            text += if cause == Cause::Reset {
                "reset;"
            } else {
                "gap;"
            };
        }
        text.extend(
            trace
                .state(step)
                .iter()
                .flat_map(|bit| [if *bit { '1' } else { '0' }, ',']),
        );
        text.pop();
        text.push(';');
    }
    text.pop();
    match trace.ending() {
        Ending::Loop(start) => format!("{text}::{start}"),
        Ending::Finite => text + "::end",
    }
}

fn header(text: &str) -> Option<(Side, &str)> {
    let (label, names) = text
        .get(..1)
        .filter(|first| !matches!(*first, "0" | "1"))
        .and(text.split_once(':'))?;
    let sides = [("env", Side::Env), ("sys", Side::Sys)];
    sides
        .into_iter()
        .find(|(own, _)| label.trim().eq_ignore_ascii_case(own))
        .map(|(_, side)| (side, names))
}

struct Reader<'a> {
    source: &'a Source,
    header: Vec<(Side, Vec<String>)>,
    /// The number of values in a step, and the line of the first trace.
    width: Option<(usize, usize)>,
    /// The bits of the trace at hand.
    values: Vec<u64>,
    /// The first line without a loop marker.
    unmarked: Option<usize>,
}

impl Reader<'_> {
    fn header(&mut self, line: usize, side: Side, mut rest: &str) -> Result<(), ReadError> {
        if self.width.is_some() || self.header.iter().any(|(earlier, _)| *earlier == side) {
            let remedy = "keep one `env:` line and one `sys:` line, before the first trace";
            return Err(self.source.error(
                line,
                "a header line is repeated or follows a trace",
                remedy,
            ));
        }
        let (mut names, between) = (Vec::new(), |c: char| c.is_whitespace() || c == ',');
        loop {
            rest = rest.trim_start_matches(between);
            let name;
            (name, rest) = match rest.chars().next() {
                None | Some('#') => break,
                Some('"') => unquote(rest).ok_or_else(|| {
                    self.source
                        .error(line, "a quoted name does not end", "close it with `\"`")
                })?,
                Some(_) => {
                    let (name, rest) = rest.split_at(rest.find(between).unwrap_or(rest.len()));
                    (name.to_owned(), rest)
                }
            };
            names.push(name);
            within(self.source, line, names.len(), MAX_SIGNALS, "signals")?;
        }
        self.header.push((side, names));
        let all = self.header.iter().flat_map(|(_, names)| names.clone());
        Signals::new(all, []).map(drop).map_err(|error| {
            self.source
                .error(line, error, "give each column a name of its own")
        })
    }

    fn trace(&mut self, line: usize, text: &str) -> Result<Trace, ReadError> {
        let (steps, marker) = match text.find(':') {
            Some(colon) => (text[..colon].trim_end(), Some(&text[colon..])),
            None => (text, None),
        };
        let (mut count, mut bits) = (0, 0);
        self.values.clear();
        let mut breaks = Vec::new();
        for step in steps.split(';') {
            if let Some(cause) = cause(step) {
                breaks.push(Break { step: count, cause });
                continue;
            }
            let start = bits;
            self.step(step, &mut bits).map_err(|value| {
                let problem = match value {
                    "" => format!("step {count} lacks a value"),
                    _ => format!("step {count} has the value {}", excerpt(value)),
                };
                self.source.error(
                    line,
                    problem,
                    "write each value as 0 or 1, with `,` between values and `;` between steps",
                )
            })?;
            self.check_width(line, count, bits - start)?;
            count += 1;
            within(self.source, line, count, MAX_STEPS, "steps")?;
            within(self.source, line, bits - start, MAX_SIGNALS, "signals")?;
        }
        self.unmarked = self.unmarked.or(marker.is_none().then_some(line));
        let ending = marker
            .map_or(Some(Ending::Loop(0)), ending)
            .ok_or_else(|| {
                let problem = format!("{} is not a loop marker", excerpt(marker.unwrap_or("")));
                self.source.error(
                line,
                problem,
                "end the line with `::` and the step that follows the last one, or with `::end`",
            )
            })?;
        let mut values = BitVec::from_slice(&self.values);
        values.truncate(bits);
        let remedy = || {
            format!(
                "steps count from 0: write `::0` to `::{}`, or `::end` for a finite run",
                count.max(1) - 1
            )
        };
        let trace = Trace::from_bits(values, count, ending)
            .map_err(|error| self.source.error(line, error, remedy()))?;
        let remedy = "write one `reset` or `gap` before a step, as in `0,1;gap;1,1::end`, and start a loop after the last";
        let trace = trace
            .with_breaks(breaks)
            .map_err(|error| self.source.error(line, error, remedy))?;
        Ok(trace.with_origin(Origin {
            file: self.source.shared_name(),
            line: Some(line),
        }))
    }

    /// Appends the values of one step, or returns the one that is neither 0 nor 1.
    fn step<'t>(&mut self, step: &'t str, bits: &mut usize) -> Result<(), &'t str> {
        let mut push = |digit: u8| {
            if bits.is_multiple_of(64) {
                self.values.push(0);
            }
            self.values[*bits / 64] |= u64::from(digit & 1) << (*bits % 64);
            *bits += 1;
        };
        let mut rest = step;
        while let [digit @ (b'0' | b'1'), b',', ..] = rest.as_bytes() {
            push(*digit);
            rest = &rest[2..];
        }
        for value in rest.split(',').map(str::trim) {
            match value.as_bytes() {
                [digit @ (b'0' | b'1')] => push(*digit),
                _ => return Err(value),
            }
        }
        Ok(())
    }

    fn check_width(&mut self, line: usize, step: usize, found: usize) -> Result<(), ReadError> {
        let named = || self.header.iter().map(|(_, names)| names.len()).sum();
        let (expected, first) = *self.width.get_or_insert_with(|| {
            (
                if self.header.is_empty() {
                    found
                } else {
                    named()
                },
                line,
            )
        });
        if found == expected {
            return Ok(());
        }
        let (reason, remedy) = match self.header.is_empty() {
            true => (
                format!("the first step of line {first} has {expected}"),
                "give every step one value for each column",
            ),
            false => (
                format!("the header names {expected}"),
                "give every step one value for each name in `env:` and `sys:`",
            ),
        };
        Err(self.source.error(
            line,
            format!("step {step} has {found} value(s), but {reason}"),
            remedy,
        ))
    }
}

/// The interruption that stands in place of a step.
fn cause(step: &str) -> Option<Cause> {
    match step.trim() {
        word if word.eq_ignore_ascii_case("reset") => Some(Cause::Reset),
        word if word.eq_ignore_ascii_case("gap") => Some(Cause::Gap),
        _ => None,
    }
}

fn ending(marker: &str) -> Option<Ending> {
    match marker.strip_prefix("::")?.trim() {
        word if word.eq_ignore_ascii_case("end") => Some(Ending::Finite),
        // ATLAS takes a bare `::` for `::0`, and passes over a bracket after the number.
        "" => Some(Ending::Loop(0)),
        number => number
            .strip_suffix(']')
            .and_then(|rest| rest.split('[').next())
            .unwrap_or(number)
            .parse()
            .ok()
            .map(Ending::Loop),
    }
}
