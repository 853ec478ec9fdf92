//! `gr1mine convert`: a sample or a specification in another format.

use super::export::SpecFormat;
use super::input::{SampleArgs, Sides, read_spec};
use super::output::Output;
use super::values::one_of;
use super::{Exit, Failure};
use gr1mine::format::{flie, trace};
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
    output: Output,
    /// trace and flie are for samples, the others for specifications [default: by the ending of -o]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<Format>,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let usage = |message: &str| Failure::Usage(message.to_owned());
    let is_trace = args.output.ending().as_deref() == Some("trace") || args.sample.has_runs();
    let format = args.format.or(SpecFormat::of(&args.output).map(Format::Spec)).or(is_trace.then_some(Format::Trace));
    let sample = |sides: Sides| args.sample.read(args.input.as_deref(), sides, &[], usize::MAX);
    args.output.write(&match format
        .ok_or_else(|| usage("nothing says what to write\n  help: pass --format, or -o with a known ending"))?
    {
        Format::Trace => trace::write(&sample(Sides::Needed)?),
        Format::Flie => flie::write(&sample(Sides::Idle)?)
            .ok_or_else(|| usage("Flie files cannot hold finite runs\n  help: make them lassos with --loop"))?,
        Format::Spec(format) => {
            let path = args
                .input
                .as_deref()
                .ok_or_else(|| usage("this format is for a specification\n  help: give one, or use --format trace"))?;
            format.write(&read_spec(path, &args.sample.split.split())?)?
        }
    })?;
    Ok(Exit::Yes)
}
