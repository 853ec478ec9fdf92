//! Writes `.trace` files, always with names and loop markers, so nothing is left to defaults.

use super::syntax::is_name_separator;
use crate::logic::{Side, quote};
use crate::trace::{Cause, Class, Ending, Sample, Trace};

/// Writes a sample with both header lines, and each trace with its marker.
pub fn write(sample: &Sample) -> String {
    let mut text = String::new();
    push_header(&mut text, "env:", sample.signals().names_of(Side::Env));
    push_header(&mut text, "sys:", sample.signals().names_of(Side::Sys));
    push_traces(&mut text, sample.traces(Class::Positive));
    text += "---\n";
    push_traces(&mut text, sample.traces(Class::Negative));
    text
}

fn push_header(text: &mut String, label: &str, names: &[String]) {
    text.push_str(label);
    for name in names {
        text.push(' ');
        if name.contains(is_name_separator) || name.starts_with(['#', '"']) {
            text.push_str(&quote(name));
        } else {
            text.push_str(name);
        }
    }
    text.push('\n');
}

fn push_traces(text: &mut String, traces: &[Trace]) {
    for trace in traces {
        text.push_str(&line(trace));
        text.push('\n');
    }
}

/// One trace as a line of a sample, without the line end.
pub fn line(trace: &Trace) -> String {
    // Each value and each step is written with a separator, and the last one is taken back.
    let mut text = String::new();
    for step in 0..trace.steps() {
        match trace.break_at(step) {
            Some(Cause::Reset) => text += "reset;",
            Some(Cause::Gap) => text += "gap;",
            None => {}
        }
        for bit in trace.state(step).iter() {
            text.push(if *bit { '1' } else { '0' });
            text.push(',');
        }
        text.pop();
        text.push(';');
    }
    text.pop();
    match trace.ending() {
        Ending::Loop(start) => format!("{text}::{start}"),
        Ending::Finite => text + "::end",
    }
}
