//! `gr1mine signals`: what a dump or a log holds.

use super::input::{FileKind, open, read_dump};
use super::output::TextOrJson;
use super::values::size;
use super::{Exit, Failure};
use gr1mine::format::{Entry, Shape, Survey, csv, trace, wave};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gr1mine signals run.vcd")]
pub struct Args {
    /// A VCD, FST, GHW, CSV or .trace file
    file: PathBuf,
    /// The memory cap, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    memory: usize,
    #[command(flatten)]
    output: TextOrJson,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let room = args.memory;
    let survey = match FileKind::of(&args.file) {
        FileKind::Dump => read_dump(&args.file, |name, input| wave::survey(name, input, room))?,
        FileKind::Traces => trace::read(&open(&args.file, room)?)?.survey(),
        FileKind::Log | FileKind::Unknown => csv::survey(&open(&args.file, room)?)?,
    };
    args.output
        .write(|| as_text(&survey), || as_json(&survey))?;
    Ok(Exit::Yes)
}

fn kind(shape: Shape) -> &'static str {
    match shape {
        Shape::Bits(1) => "bit",
        Shape::Bits(_) => "bus",
        Shape::Integer => "integer",
        Shape::Real => "real",
        Shape::Event => "event",
        Shape::Time => "time",
        _ => "enumeration",
    }
}

fn width(shape: Shape) -> Option<u32> {
    if let Shape::Bits(width) = shape {
        Some(width)
    } else {
        None
    }
}

fn as_text(survey: &Survey) -> String {
    let printable = |name: &str| name.replace(char::is_control, "\u{fffd}");
    let room = survey
        .signals
        .iter()
        .map(|entry| entry.path.chars().count())
        .chain(["signal".len()])
        .max()
        .unwrap_or(0);
    let mut text = format!("{:<room$}  width  kind\n", "signal");
    for Entry { path, shape, .. } in &survey.signals {
        let width = width(*shape).map_or("-".to_owned(), |width| width.to_string());
        text += &format!("{:<room$}  {width:>5}  {}\n", printable(path), kind(*shape));
    }
    let list = |names: &[String], none: &str| {
        if names.is_empty() {
            none.to_owned()
        } else {
            printable(&names.join(", "))
        }
    };
    let clocks = list(
        &survey.clocks,
        "none; a dump can be read with --clock any or --period",
    );
    format!(
        "{text}\nLikely clocks: {clocks}\nLikely resets: {}\n",
        list(&survey.resets, "none")
    )
}

fn as_json(survey: &Survey) -> Value {
    let entry = |entry: &Entry| json!({"name": entry.path, "width": width(entry.shape), "kind": kind(entry.shape)});
    json!({"signals": survey.signals.iter().map(entry).collect::<Value>(), "clocks": survey.clocks, "resets": survey.resets})
}
