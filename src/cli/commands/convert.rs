//! `gr1mine convert`: a sample or a specification in another format.

use crate::cli::args::SemanticsArgs;
use crate::cli::args::values::format_among;
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::{NO_MEMORY_CAP, SampleArgs, Sides, read_document};
use crate::cli::output::export::{self, Written};
use crate::cli::output::{Output, note};
use gr1mine::format::{Contents, Document, Format, flie, trace, wave};
use gr1mine::{Objective, Sample, Semantics};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine convert spec.json --format slugs
  gr1mine convert arbiter.spectra -o arbiter.tlsf
  gr1mine convert --good pass/*.vcd --bad fail/*.vcd --clock clk --reset rst \
  --env req --sys gnt -o runs.trace")]
pub struct Args {
    /// The sample or specification, or - for standard input
    input: Option<PathBuf>,
    /// Read a real-valued signal through the comparisons in this term, such as 'temp > 36.5'. May
    /// be repeated
    #[arg(long = "term", value_name = "EXPR")]
    terms: Vec<String>,
    #[command(flatten)]
    sample: SampleArgs,
    #[command(flatten)]
    semantics: SemanticsArgs,
    #[command(flatten)]
    output: Output,
    /// trace and flie are for samples, the others for specifications [default: by the ending of -o]
    #[arg(long, value_parser = format_among(target_formats()))]
    format: Option<Format>,
}

/// The formats that `--format` accepts.
fn target_formats() -> Vec<Format> {
    Format::all(Contents::Sample)
        .chain(Format::all(Contents::Specification))
        .filter(|format| format.is_written())
        .collect()
}

impl Args {
    /// The format to write: by the flag, by the ending of `-o`, or by there being runs to read.
    fn target_format(&self) -> Result<Format, Failure> {
        let named = self
            .format
            .or(self.output.format(Contents::Specification))
            .or(self.output.format(Contents::Sample));
        match named {
            Some(format) => Ok(format),
            None if self.sample.has_runs() => Ok(Format::Trace),
            None => Err(Failure::usage(
                "nothing says what to write",
                "pass --format, or -o with a known ending",
            )),
        }
    }

    fn read_sample(&self, sides: Sides) -> Result<Sample, Failure> {
        let path = self.input.as_deref();
        if self.terms.is_empty() {
            return self.sample.read(path, sides, &[], NO_MEMORY_CAP);
        }
        let sample = self
            .sample
            .read_for_terms(path, &self.terms, &[], NO_MEMORY_CAP)?
            .sample;
        for term in &self.terms {
            let columns = sample.signals().names();
            if !wave::Sampling::has_threshold_among(term, columns) {
                return Err(Failure::usage(
                    format!(
                        "--term {term:?} compares no real-valued signal that is read with a number"
                    ),
                    "write it as NAME > NUMBER, or leave it out: `mine` takes other terms",
                ));
            }
        }
        Ok(sample)
    }
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let format = args.target_format()?;
    let has_semantics = matches!(
        format,
        Format::Ltl | Format::Tlsf | Format::Slugs | Format::Spectra
    );
    if args.semantics.chosen.is_some() && !has_semantics {
        return Err(Failure::usage(
            "--semantics does not apply to this format",
            "leave it out, or write ltl, tlsf, slugs or spectra",
        ));
    }
    let text = match format {
        Format::Trace => trace::write(&args.read_sample(Sides::Needed)?),
        Format::Flie => convert_to_flie(&args)?,
        _ => convert_specification(&args, format)?,
    };
    args.output.write(&text)?;
    Ok(Exit::Yes)
}

fn convert_to_flie(args: &Args) -> Result<String, Failure> {
    let sample = args.read_sample(Sides::Optional)?;
    flie::write(&sample).ok_or_else(|| {
        Failure::usage(
            "Flie files cannot hold finite runs",
            "make them lassos with --loop",
        )
    })
}

fn convert_specification(args: &Args, format: Format) -> Result<String, Failure> {
    let Some(path) = &args.input else {
        return Err(Failure::usage(
            "this format is for a specification",
            "give one, or use --format trace",
        ));
    };
    args.sample.refuse_inapplicable_flags(&[])?;
    if !args.terms.is_empty() {
        let problem = "--term is for dumps and CSV logs, and does not apply to this input";
        return Err(Failure::usage(problem, "leave it out"));
    }
    let document = read_document(path, &args.sample.split.to_split(), NO_MEMORY_CAP)?;
    let written = export::write(format, &document, &args.semantics)?;
    if let Some(first) = document.computed_signals().first()
        && !matches!(format, Format::Text | Format::Html)
    {
        note(format_args!(
            "monitors, counters and patterns become outputs like any other, which a design and its \
             logs lack, such as {first}"
        ));
    }
    if !matches!(format, Format::Sva | Format::Monitor) {
        note_changes_of_meaning(&document, &written, format);
    }
    Ok(written.text)
}

/// Tells how the meaning of what was written may differ from that of `document`.
fn note_changes_of_meaning(document: &Document, written: &Written, format: Format) {
    let game = document.objective().ok();
    let on_traces = match document.plain_spec() {
        Some(spec) => Some(Objective::new(spec, Semantics::Implication)),
        None => game.clone(),
    };
    // Auxiliary outputs have a note of their own.
    let has_auxiliary_outputs = written.on_traces.spec().signals() != document.ltl().signals();
    if !has_auxiliary_outputs && let Some(change) = change(on_traces.as_ref(), &written.on_traces) {
        note(format_args!("on traces the meaning changes {change}"));
    }
    // No tool plays the text for people as a game.
    if !matches!(format, Format::Text | Format::Html)
        && let Some(change) = change(game.as_ref(), &written.game)
    {
        note(format_args!("as a game the meaning changes {change}"));
    }
}

/// From what to what a meaning changes, unless its form shows that it stays. `old` is none if it is
/// no GR(1) game.
fn change(old: Option<&Objective>, new: &Objective) -> Option<String> {
    if old.is_some_and(|old| have_same_semantics(old, new)) {
        return None;
    }
    Some(format!("from {} to {}", meaning(old), meaning(Some(new))))
}

fn have_same_semantics(old: &Objective, new: &Objective) -> bool {
    old == new
        || (old.is(Semantics::Implication) && new.is(Semantics::Implication))
        || (old.is(Semantics::Strict) && new.is(Semantics::Strict))
}

fn meaning(objective: Option<&Objective>) -> &'static str {
    match objective {
        Some(objective) if objective.is(Semantics::Implication) => {
            "implication (a broken assumption excuses every guarantee)"
        }
        Some(objective) if objective.is(Semantics::Strict) => {
            "strict (a guarantee has to hold until an assumption is broken)"
        }
        _ => "the file's own formula (some assumptions excuse only some guarantees)",
    }
}
