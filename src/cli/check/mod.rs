//! `gr1mine check`: classify each trace and explain each miss, or judge each rule by itself.

mod columns;
mod misses;
mod place;
mod rules;
mod shape;

pub use shape::gr1_form;

use super::input::{self, SampleArgs, Sides, read_document};
use super::output::TextOrJson;
use super::{Exit, Failure};
use columns::missing_column;
use gr1mine::format::{Document, ReadError, Source, Split, flie, ltl, trace};
use misses::{as_json, as_text, ltl_misses, misses};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(override_usage = "gr1mine check [OPTIONS] SPEC SAMPLE
       gr1mine check [OPTIONS] --ltl FORMULA SAMPLE
       gr1mine check [OPTIONS] FILE")]
#[command(after_help = "Examples:
  gr1mine check spec.json runs.trace
  gr1mine check --ltl 'G(req -> F grant)' runs.trace
  gr1mine check --rules spec.json runs.trace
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
    output: TextOrJson,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    let (document, name, rest) = match (&args.ltl, &args.files[..]) {
        (Some(formula), rest @ ([] | [_])) => (
            ltl::read(&Source::new("--ltl", formula.as_str()), &Split::default())?,
            "--ltl".into(),
            rest,
        ),
        (None, [file]) if !args.sample.has_runs() && !args.rules => {
            return check_expected(&args, file);
        }
        (None, [spec, rest @ ..]) => (
            read_document(spec, &Split::default())?,
            spec.to_string_lossy(),
            rest,
        ),
        _ => {
            return Err(Failure::Usage(
                "this is not one specification and one sample\n  help: give SPEC SAMPLE, or --ltl FORMULA SAMPLE"
                    .into(),
            ));
        }
    };
    let read = |document: &Document| {
        args.sample.read(
            rest.first().map(PathBuf::as_path),
            Sides::Idle,
            document.ltl().signals().names(),
            usize::MAX,
        )
    };
    // A dump is asked for the specification's signals, which it may have under the names from
    // before an export.
    let sample = read(&document).or_else(|failure| match document.with_former_names() {
        Some(former) => read(&former),
        None => Err(failure),
    })?;
    let document = document.named_as(sample.signals());
    if args.rules {
        let spec = gr1_form(&document, &name, "--rules")?;
        let spec = spec
            .over(sample.signals())
            .map_err(|signal| missing_column(&name, signal, &sample))?;
        return rules::run(&spec, &sample, &args.output);
    }
    let misses = misses(&document, &name, &sample)?;
    args.output
        .write(|| as_text(&sample, &misses), || as_json(&sample, &misses))?;
    Ok(if misses.is_empty() {
        Exit::Yes
    } else {
        Exit::No
    })
}

/// Checks each formula that the file expects to separate it. The JSON has the misses of all.
fn check_expected(args: &Args, file: &Path) -> Result<Exit, Failure> {
    args.sample.refuse_idle_flags([file])?;
    let source = input::open(file, usize::MAX)?;
    let log = trace::read(&source)?;
    let (formulas, mut report, mut all) = (
        flie::expected(&source, log.names())?,
        String::new(),
        Vec::new(),
    );
    if formulas.is_empty() {
        let remedy = "give a specification too: `gr1mine check SPEC SAMPLE` or `gr1mine check --ltl FORMULA SAMPLE`";
        return Err(ReadError::new(
            source.name(),
            None,
            "the file carries no expected formula",
            remedy,
        )
        .into());
    }
    let sample = args.sample.sample(log, Sides::Idle)?;
    for (text, formula) in &formulas {
        let misses = ltl_misses(formula, source.name(), &sample)?;
        report += &format!("{text}\n{}", as_text(&sample, &misses));
        all.extend(misses);
    }
    all.sort_by_key(|miss| miss.trace);
    all.dedup_by_key(|miss| miss.trace);
    args.output.write(|| report, || as_json(&sample, &all))?;
    Ok(if all.is_empty() { Exit::Yes } else { Exit::No })
}
