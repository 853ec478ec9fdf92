//! `gr1mine signals`: what a dump or a log holds.

use crate::cli::args::DEFAULT_MEMORY;
use crate::cli::args::values::size;
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::{open, read_dump};
use crate::cli::output::TextOrJson;
use gr1mine::format::{Contents, Entry, Format, Shape, Survey, csv, trace, wave};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gr1mine signals run.vcd")]
pub struct Args {
    /// A VCD, FST, GHW, CSV or .trace file
    file: PathBuf,
    /// The memory cap, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = DEFAULT_MEMORY, value_parser = size)]
    memory: usize,
    #[command(flatten)]
    output: TextOrJson,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let Args { file, memory, .. } = &args;
    let survey = match Format::of_path(file, Contents::Sample) {
        Some(Format::Dump) => read_dump(file, |name, input| wave::survey(name, input, *memory))?,
        Some(Format::Trace) => trace::read(&open(file, *memory)?)?.survey(),
        _ => csv::survey(&open(file, *memory)?)?,
    };
    args.output
        .write(|| as_text(&survey), || as_json(&survey))?;
    Ok(Exit::Yes)
}

fn kind(entry: &Entry) -> &'static str {
    match entry.shape {
        Shape::Bits(1) => "bit",
        Shape::Bits(_) => "bus",
        Shape::Integer if entry.is_signed => "signed integer",
        Shape::Integer => "integer",
        Shape::Real => "real",
        Shape::Event => "event",
        Shape::Time => "time",
        Shape::FreeText => "text",
        _ => "enumeration",
    }
}

fn width(entry: &Entry) -> Option<u32> {
    match entry.shape {
        Shape::Bits(width) => Some(width),
        _ => entry.integer_bits,
    }
}

fn as_text(survey: &Survey) -> String {
    let heading = "signal";
    let name_width = survey
        .signals
        .iter()
        .map(|entry| entry.path.chars().count())
        .fold(heading.len(), usize::max);
    let mut text = format!("{heading:<name_width$}  width  kind\n");
    for entry in &survey.signals {
        let name = printable(&entry.path);
        let width = width(entry).map_or("-".to_owned(), |width| width.to_string());
        text += &format!("{name:<name_width$}  {width:>5}  {}\n", kind(entry));
    }
    let no_clock = "none; a dump can be read with --clock any or --period";
    let clocks = list_or(&survey.clocks, no_clock);
    let resets = list_or(&survey.resets, "none");
    format!("{text}\nLikely clocks: {clocks}\nLikely resets: {resets}\n")
}

fn list_or(names: &[String], if_empty: &str) -> String {
    if names.is_empty() {
        if_empty.to_owned()
    } else {
        printable(&names.join(", "))
    }
}

/// A name from a file must not send control characters to the terminal.
fn printable(name: &str) -> String {
    name.replace(char::is_control, "\u{fffd}")
}

fn as_json(survey: &Survey) -> Value {
    let signals: Value = survey.signals.iter().map(entry_json).collect();
    json!({"signals": signals, "clocks": survey.clocks, "resets": survey.resets})
}

fn entry_json(entry: &Entry) -> Value {
    json!({"name": entry.path, "width": width(entry), "kind": kind(entry)})
}
