//! Reads `.trace` files, one line at a time.
//!
//! Every step of a file has the same number of values: as many as the header names, or without a
//! header as many as the first step has.

use super::syntax::{
    Values, is_name_separator, parse_break, parse_header, parse_loop_marker, starts_like_trace,
};
use crate::format::error::excerpt;
use crate::format::limits::{MAX_SIGNALS, MAX_STEPS, MAX_TRACES, within};
use crate::format::sample::log::{Log, Sides};
use crate::format::sample::sections;
use crate::format::spec::formula::unquote;
use crate::format::{ReadError, Source};
use crate::logic::{Side, Signals};
use crate::trace::{Break, Ending, Origin, Trace};

/// Reads a `.trace` file.
pub fn read(source: &Source) -> Result<Log, ReadError> {
    let mut reader = Reader {
        source,
        section: sections::POSITIVES,
        header_sides: Vec::new(),
        names: Vec::new(),
        sides: Vec::new(),
        width: None,
        values: Values::default(),
        first_unmarked_line: None,
        positives: Vec::new(),
        negatives: Vec::new(),
    };
    for (line, text) in sections::content_lines(source) {
        reader.read_line(line, text)?;
    }
    reader.finish()
}

/// The number of values in a step, which is settled when the first step is read.
#[derive(Clone, Copy)]
struct Width {
    values: usize,
    /// The line of that step.
    line: usize,
}

struct Reader<'a> {
    source: &'a Source,
    /// The number of the section at hand.
    section: usize,
    /// The sides whose header line has been read. Such a line may have no names.
    header_sides: Vec<Side>,
    /// By column, the name and the side that the header gives it.
    names: Vec<String>,
    sides: Vec<Side>,
    width: Option<Width>,
    /// The values of the trace at hand. One buffer serves all traces.
    values: Values,
    /// The first line with a trace that has no loop marker.
    first_unmarked_line: Option<usize>,
    positives: Vec<Trace>,
    negatives: Vec<Trace>,
}

impl Reader<'_> {
    fn has_header(&self) -> bool {
        !self.header_sides.is_empty()
    }

    fn read_line(&mut self, line: usize, text: &str) -> Result<(), ReadError> {
        let uncommented = text.split('#').next().unwrap_or(text).trim_end();
        if sections::is_separator(uncommented) {
            self.section += 1;
            return Ok(());
        }
        if self.section > sections::NEGATIVES {
            // Other miners keep operators, a depth and formulas here. A trace would be lost.
            if self.section == sections::OPERATORS && starts_like_trace(uncommented) {
                let problem = "a trace follows the second `---`";
                let remedy =
                    "keep one `---` line, with the positives before it and the negatives after it";
                return Err(self.source.error(line, problem, remedy));
            }
            return Ok(());
        }
        // A name may contain `#`, so a header line finds its own comment.
        if let Some((side, names)) = parse_header(text) {
            return self.read_header(line, side, names);
        }
        let trace = self.read_trace(line, uncommented)?;
        if self.section == sections::POSITIVES {
            self.positives.push(trace);
        } else {
            self.negatives.push(trace);
        }
        let traces = self.positives.len() + self.negatives.len();
        within(self.source, line, traces, MAX_TRACES, "traces")
    }

    /// Reads the `text` after `env:` or `sys:`.
    fn read_header(&mut self, line: usize, side: Side, text: &str) -> Result<(), ReadError> {
        if self.width.is_some() || self.header_sides.contains(&side) {
            let problem = "a header line is repeated or follows a trace";
            let remedy = "keep one `env:` line and one `sys:` line, before the first trace";
            return Err(self.source.error(line, problem, remedy));
        }
        self.header_sides.push(side);
        for name in self.parse_names(line, text)? {
            self.names.push(name);
            self.sides.push(side);
        }
        let remedy = "give each column a name of its own";
        Signals::new(&self.names, []).map_err(|error| self.source.error(line, error, remedy))?;
        Ok(())
    }

    /// The names of a header line, plain or quoted, up to its end or its comment.
    fn parse_names(&self, line: usize, text: &str) -> Result<Vec<String>, ReadError> {
        let mut names = Vec::new();
        let mut rest = text.trim_start_matches(is_name_separator);
        while !rest.is_empty() && !rest.starts_with('#') {
            if rest.starts_with('"') {
                let Some((name, after)) = unquote(rest) else {
                    let problem = "a quoted name does not end";
                    return Err(self.source.error(line, problem, "close it with `\"`"));
                };
                names.push(name);
                rest = after;
            } else {
                let end = rest.find(is_name_separator).unwrap_or(rest.len());
                names.push(rest[..end].to_owned());
                rest = &rest[end..];
            }
            within(self.source, line, names.len(), MAX_SIGNALS, "signals")?;
            rest = rest.trim_start_matches(is_name_separator);
        }
        Ok(names)
    }

    fn read_trace(&mut self, line: usize, text: &str) -> Result<Trace, ReadError> {
        let (steps_text, marker) = match text.find(':') {
            Some(colon) => (text[..colon].trim_end(), Some(&text[colon..])),
            None => (text, None),
        };
        self.values.clear();
        let mut steps = 0;
        let mut breaks = Vec::new();
        for step_text in steps_text.split(';') {
            if let Some(cause) = parse_break(step_text) {
                breaks.push(Break { step: steps, cause });
                continue;
            }
            let width = match self.values.push_step(step_text) {
                Ok(width) => width,
                Err(value) => return Err(self.bad_value(line, steps, value)),
            };
            self.check_width(line, steps, width)?;
            steps += 1;
            within(self.source, line, steps, MAX_STEPS, "steps")?;
            within(self.source, line, width, MAX_SIGNALS, "signals")?;
        }
        let ending = self.read_ending(line, marker)?;

        let trace = Trace::from_bits(self.values.to_bits(), steps, ending).map_err(|error| {
            let last = steps.saturating_sub(1);
            let remedy = format!(
                "steps count from 0: write `::0` to `::{last}`, or `::end` for a finite run"
            );
            self.source.error(line, error, remedy)
        })?;
        let trace = trace.with_breaks(breaks).map_err(|error| {
            let remedy = "write one `reset` or `gap` before a step, as in `0,1;gap;1,1::end`, and \
                          start a loop after the last";
            self.source.error(line, error, remedy)
        })?;
        Ok(trace.with_origin(Origin {
            file: self.source.shared_name(),
            line: Some(line),
        }))
    }

    fn bad_value(&self, line: usize, step: usize, value: &str) -> ReadError {
        let problem = if value.is_empty() {
            format!("step {step} lacks a value")
        } else {
            format!("step {step} has the value {}", excerpt(value))
        };
        let remedy = "write each value as 0 or 1, with `,` between values and `;` between steps";
        self.source.error(line, problem, remedy)
    }

    /// Checks the number of values `found` in a step.
    fn check_width(&mut self, line: usize, step: usize, found: usize) -> Result<(), ReadError> {
        let width = match self.width {
            Some(width) => width,
            None => {
                let values = if self.has_header() {
                    self.names.len()
                } else {
                    found
                };
                *self.width.insert(Width { values, line })
            }
        };
        if found == width.values {
            return Ok(());
        }
        let mut problem = format!("step {step} has {found} value(s), but ");
        let remedy = if self.has_header() {
            problem += &format!("the header names {}", width.values);
            "give every step one value for each name in `env:` and `sys:`"
        } else {
            problem += &format!("the first step of line {} has {}", width.line, width.values);
            "give every step one value for each column"
        };
        Err(self.source.error(line, problem, remedy))
    }

    fn read_ending(&mut self, line: usize, marker: Option<&str>) -> Result<Ending, ReadError> {
        let Some(marker) = marker else {
            self.first_unmarked_line.get_or_insert(line);
            return Ok(Ending::Loop(0));
        };
        parse_loop_marker(marker).ok_or_else(|| {
            let problem = format!("{} is not a loop marker", excerpt(marker));
            let remedy =
                "end the line with `::` and the step that follows the last one, or with `::end`";
            self.source.error(line, problem, remedy)
        })
    }

    fn finish(self) -> Result<Log, ReadError> {
        let file = self.source.name();
        let Some(width) = self.width else {
            let remedy =
                "write one trace a line, such as `1,0;0,1::0`, and `---` before the negatives";
            return Err(self.source.error(1, "the file has no traces", remedy));
        };
        let mut log = if self.has_header() {
            Log::new(file, self.names, Sides::Stated(self.sides))
        } else {
            let names = self.names_without_header(width.values)?;
            Log::new(file, names, Sides::Unknown)
        };
        log.positives = self.positives;
        log.negatives = self.negatives;
        if let Some(line) = self.first_unmarked_line {
            log.notes.push(format!(
                "{file}:{line}: a trace has no loop marker; it is read as `::0`, as Flie and \
                 ATLAS do. Scarlet means a finite run, which is `::end`"
            ));
        }
        Ok(log)
    }

    /// The names that the file lists after its traces, or else `x0`, `x1`, ...
    fn names_without_header(&self, width: usize) -> Result<Vec<String>, ReadError> {
        // The search reads the file again, so it is made only if the section is there.
        if self.section >= sections::DEPTH_OR_NAMES
            && let Some((line, names)) = sections::names(self.source)
        {
            let remedy = "list one distinct name for each column";
            Signals::new(&names, []).map_err(|error| self.source.error(line, error, remedy))?;
            if names.len() != width {
                let problem = format!("there are {} names for {width} columns", names.len());
                return Err(self.source.error(line, problem, remedy));
            }
            return Ok(names);
        }
        Ok((0..width).map(|column| format!("x{column}")).collect())
    }
}
