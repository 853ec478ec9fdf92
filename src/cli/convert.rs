//! `gr1mine convert`: a sample or a specification in another format.

use super::export::{SpecFormat, Written};
use super::input::{SampleArgs, Sides, read_document};
use super::output::{Output, tell};
use super::semantics::SemanticsArgs;
use super::values::one_of;
use super::{Exit, Failure};
use gr1mine::format::{Document, flie, trace};
use gr1mine::{Objective, Semantics};
use std::path::PathBuf;

#[derive(Clone, Copy)]
enum Format {
    Trace,
    Flie,
    Spec(SpecFormat),
}

const FORMATS: &[(&str, Format)] = &[
    ("trace", Format::Trace),
    ("flie", Format::Flie),
    ("text", Format::Spec(SpecFormat::Text)),
    ("json", Format::Spec(SpecFormat::Json)),
    ("ltl", Format::Spec(SpecFormat::Ltl)),
    ("slugs", Format::Spec(SpecFormat::Slugs)),
    ("spectra", Format::Spec(SpecFormat::Spectra)),
    ("tlsf", Format::Spec(SpecFormat::Tlsf)),
];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine convert spec.json --format slugs
  gr1mine convert arbiter.spectra -o arbiter.tlsf
  gr1mine convert --good pass/*.vcd --bad fail/*.vcd --clock clk --reset rst --env req --sys gnt -o runs.trace")]
pub struct Args {
    /// The sample or specification, or - for standard input
    input: Option<PathBuf>,
    #[command(flatten)]
    sample: SampleArgs,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    output: Output,
    /// trace and flie are for samples, the others for specifications [default: by the ending of -o]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<Format>,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let usage = |message: &str| Failure::Usage(message.to_owned());
    let is_trace = args.output.ending().as_deref() == Some("trace") || args.sample.has_runs();
    let format = args
        .format
        .or(SpecFormat::of(&args.output).map(Format::Spec))
        .or(is_trace.then_some(Format::Trace));
    let sample = |sides: Sides| {
        args.sample
            .read(args.input.as_deref(), sides, &[], usize::MAX)
    };
    let format = format.ok_or_else(|| {
        usage("nothing says what to write\n  help: pass --format, or -o with a known ending")
    })?;
    let has_semantics =
        matches!(format, Format::Spec(own) if own != SpecFormat::Text && own != SpecFormat::Json);
    if args.semantics.chosen.is_some() && !has_semantics {
        return Err(usage(
            "--semantics does not apply to this format\n  help: leave it out, or write ltl, tlsf, slugs or spectra",
        ));
    }
    args.output.write(&match format {
        Format::Trace => trace::write(&sample(Sides::Needed)?),
        Format::Flie => flie::write(&sample(Sides::Idle)?).ok_or_else(|| {
            usage("Flie files cannot hold finite runs\n  help: make them lassos with --loop")
        })?,
        Format::Spec(format) => {
            let path = args.input.as_deref().ok_or_else(|| {
                usage("this format is for a specification\n  help: give one, or use --format trace")
            })?;
            args.sample.refuse_idle_flags([])?;
            let document = read_document(path, &args.sample.split.split())?;
            let written = format.write(&document, &args.semantics)?;
            for change in changes(&document, &written, format) {
                tell(format_args!("note: {change}"));
            }
            written.text
        }
    })?;
    Ok(Exit::Yes)
}

/// How the meaning of what was written may differ from that of `document`.
fn changes(document: &Document, written: &Written, format: SpecFormat) -> Vec<String> {
    let game = document.objective().ok();
    let on_traces = document
        .plain_spec()
        .map(|spec| Objective::new(spec, Semantics::Implication))
        .or(game.clone());
    let mut changes = Vec::new();
    // Auxiliary outputs have a note of their own.
    let has_monitors = written.on_traces.spec().signals() != document.ltl().signals();
    if let Some(change) = change(on_traces.as_ref(), &written.on_traces).filter(|_| !has_monitors) {
        changes.push(format!("on traces the meaning changes {change}"));
    }
    if let Some(change) =
        change(game.as_ref(), &written.game).filter(|_| format != SpecFormat::Text)
    {
        changes.push(format!("as a game the meaning changes {change}"));
    }
    changes
}

/// From what to what a meaning changes, unless its form shows that it stays. `old` is none if it is
/// no GR(1) game.
fn change(old: Option<&Objective>, new: &Objective) -> Option<String> {
    const BOTH: [Semantics; 2] = [Semantics::Implication, Semantics::Strict];
    if old.is_some_and(|old| {
        old == new
            || BOTH
                .into_iter()
                .any(|semantics| old.is(semantics) && new.is(semantics))
    }) {
        return None;
    }
    let words = |objective: Option<&Objective>| match objective {
        Some(own) if own.is(Semantics::Implication) => {
            "implication (a broken assumption excuses every guarantee)"
        }
        Some(own) if own.is(Semantics::Strict) => {
            "strict (a guarantee has to hold until an assumption is broken)"
        }
        _ => "the file's own formula (some assumptions excuse only some guarantees)",
    };
    Some(format!("from {} to {}", words(old), words(Some(new))))
}
