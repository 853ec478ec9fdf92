//! `gr1mine check`: classify each trace and explain each miss, or judge each rule by itself.

mod columns;
mod misses;
mod output;
mod page;
mod place;
mod rules;

use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::{self, NO_MEMORY_CAP, SampleArgs, Sides, read_document};
use gr1mine::Sample;
use gr1mine::format::review::Section;
use gr1mine::format::{Document, Source, Split, flie, ltl, trace};
use misses::Missed;
use output::{CheckOutput, Form};
use page::Checked;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(override_usage = "gr1mine check [OPTIONS] SPEC SAMPLE
       gr1mine check [OPTIONS] --ltl FORMULA SAMPLE
       gr1mine check [OPTIONS] FILE")]
#[command(after_help = "Examples:
  gr1mine check spec.json runs.trace
  gr1mine check --ltl 'G(req -> F grant)' runs.trace
  gr1mine check --rules spec.json runs.trace
  gr1mine check --rules spec.json runs.trace -o review.html
  gr1mine check spec.json --good pass/*.vcd --bad fail/*.vcd --clock clk")]
pub struct Args {
    /// The specification and the sample; or one file of Flie or ATLAS, to check the formulas that
    /// it carries
    #[arg(value_name = "FILE", num_args = 0..=2)]
    files: Vec<PathBuf>,
    /// An LTL formula in Spot's syntax, in place of the specification
    #[arg(long, value_name = "FORMULA")]
    ltl: Option<String>,
    /// Judge each conjunct by itself, as a monitor would: no assumption excuses a run. Exit 1 if a
    /// good run breaks one
    #[arg(long)]
    rules: bool,
    #[command(flatten)]
    sample: SampleArgs,
    #[command(flatten)]
    output: CheckOutput,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    match (&args.ltl, args.files.as_slice()) {
        (Some(formula), [] | [_]) => {
            let source = Source::new("--ltl", formula.as_str());
            let document = ltl::read(&source, &Split::default())?;
            let sample_path = args.files.first().map(PathBuf::as_path);
            check_document(&args, document, "--ltl", sample_path)
        }
        (None, [file]) if !args.sample.has_runs() && !args.rules => check_expected(&args, file),
        (None, [spec, rest @ ..]) => {
            let document = read_document(spec, &Split::default(), NO_MEMORY_CAP)?;
            let sample_path = rest.first().map(PathBuf::as_path);
            check_document(&args, document, &spec.to_string_lossy(), sample_path)
        }
        _ => Err(Failure::usage(
            "this is not one specification and one sample",
            "give SPEC SAMPLE, or --ltl FORMULA SAMPLE",
        )),
    }
}

/// Checks `document`, which messages call `name`, on the sample at `sample_path` or on the runs.
fn check_document(
    args: &Args,
    document: Document,
    name: &str,
    sample_path: Option<&Path>,
) -> Result<Exit, Failure> {
    let sample = read_under_either_names(&document, &args.sample, sample_path)?;
    let document = document.named_as(sample.signals()).beside(sample.signals());
    let sample = input::with_computed_signals(sample, &document, name)?;
    let checked = Checked {
        document: &document,
        file: name,
        sample: &sample,
    };
    if args.rules {
        return rules::run(&checked, &args.output);
    }
    let missed = misses::of_document(&document, name, &sample)?;
    args.output.write(&match args.output.form() {
        Form::Text => misses::as_text(&sample, &missed),
        Form::Json => format!("{}\n", misses::as_json(&sample, &missed)),
        Form::Html => checked.page_of_misses(&missed)?,
    })?;
    Ok(exit_for(&missed))
}

/// The sample may have the specification's signals under their names from before an export. It is
/// then read for those, as a log gets the bits and values that are asked of it.
fn read_under_either_names(
    document: &Document,
    flags: &SampleArgs,
    path: Option<&Path>,
) -> Result<Sample, Failure> {
    let sample = read_sample_for(document, flags, path);
    let Some(former) = document.with_former_names() else {
        return sample;
    };
    let Ok(sample) = sample else {
        return read_sample_for(&former, flags, path);
    };
    let names = |document: &Document| document.ltl().signals().plain().names().to_vec();
    let has = |name: &String| sample.signals().find(name).is_some();
    let mut pairs = names(document).into_iter().zip(names(&former));
    if pairs.all(|(new, old)| new == old || (has(&new) && !has(&old))) {
        return Ok(sample);
    }
    // Standard input cannot be read again.
    Ok(read_sample_for(&former, flags, path).unwrap_or(sample))
}

/// Reads the sample. A dump is asked for the signals of `document`, but not for those that are computed.
fn read_sample_for(
    document: &Document,
    flags: &SampleArgs,
    path: Option<&Path>,
) -> Result<Sample, Failure> {
    let signals = document.ltl().signals();
    let mut wanted = signals.needed_names();
    if flags.is_dump(path)? {
        let computed = document.computed_signals();
        let is_part_of = |own: &str, word: &str| {
            own.strip_prefix(word)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
        };
        wanted.retain(|name| !computed.iter().any(|own| is_part_of(own, name)));
    }
    flags.read(path, Sides::Optional, &wanted, NO_MEMORY_CAP)
}

/// Checks each formula that the file expects to separate it. The JSON has the misses of all.
fn check_expected(args: &Args, file: &Path) -> Result<Exit, Failure> {
    args.sample.refuse_inapplicable_flags(&[file])?;
    let source = input::open(file, NO_MEMORY_CAP)?;
    let log = trace::read(&source)?;
    let formulas = flie::expected(&source, log.names())?;
    if formulas.is_empty() {
        return Err(Failure::in_file(
            source.name(),
            "the file carries no expected formula",
            "give a specification too: `gr1mine check SPEC SAMPLE` or \
             `gr1mine check --ltl FORMULA SAMPLE`",
        ));
    }
    let sample = args.sample.sample_of(log, Sides::Optional)?;

    let mut report = String::new();
    let mut sections = Vec::new();
    let mut all_missed = Vec::new();
    for (text, formula) in &formulas {
        let missed = misses::of_formula(formula, source.name(), &sample)?;
        report += &format!("{text}\n{}", misses::as_text(&sample, &missed));
        if args.output.form() == Form::Html {
            sections.push(Section {
                heading: text.to_string(),
                summary: misses::summary(&sample, &missed),
                rules: page::rules_of_formula(formula, source.name(), &sample)?,
            });
        }
        all_missed.extend(missed);
    }
    all_missed.sort_by_key(|miss| miss.trace);
    all_missed.dedup_by_key(|miss| miss.trace);
    args.output.write(&match args.output.form() {
        Form::Text => report,
        Form::Json => format!("{}\n", misses::as_json(&sample, &all_missed)),
        Form::Html => page::write(source.name(), &sections),
    })?;
    Ok(exit_for(&all_missed))
}

fn exit_for(missed: &[Missed]) -> Exit {
    if missed.is_empty() {
        Exit::Yes
    } else {
        Exit::No
    }
}
