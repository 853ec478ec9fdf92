//! `gr1mine compare`: how two specifications differ, as wholes or rule by rule. They are
//! called A and B, as in the help text and in the JSON.

mod lasso;
mod rules;

use crate::cli::args::Limits;
use crate::cli::args::values::within;
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::read_document;
use crate::cli::output::TextOrJson;
use gr1mine::format::Split;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 a difference was found \
(a lasso, or with --rules a conjunct that does not follow), 1 none was.

Examples:
  gr1mine mine runs.trace --count 2 --format json | split -l 1 - answer-
  gr1mine compare answer-aa answer-ab
  gr1mine compare --rules reference.spectra mined.json")]
pub struct Args {
    /// One specification; with --rules, the reference
    a: PathBuf,
    /// The other
    b: PathBuf,
    /// Say which conjuncts of each follow from the other, on the runs that keep A's assumptions
    #[arg(long, conflicts_with = "length")]
    rules: bool,
    /// The longest lasso to try, unless the game proves that a longer one exists
    #[arg(long, value_name = "L", default_value = "16", value_parser = within(1, 10_000))]
    length: usize,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: TextOrJson,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    args.output.ensure_writable()?;
    let ((a, b), budget) = args.limits.start(|memory| {
        let a = read_document(&args.a, &Split::default(), memory)?;
        let b = read_document(&args.b, &Split::default(), memory)?;
        Ok((a, b))
    })?;
    // Where an export changed names, each file takes those that the other has.
    let b_before_export = b.with_former_names();
    let a = a.named_as(b_before_export.as_ref().unwrap_or(&b).ltl().signals());
    let b = b.named_as(a.ltl().signals());
    let a = a.beside(b.ltl().signals());
    let b = b.beside(a.ltl().signals());
    let a_file = args.a.to_string_lossy();
    let b_file = args.b.to_string_lossy();
    let signals = a.ltl().signals().union(b.ltl().signals());
    let signals = signals.map_err(|error| {
        Failure::usage(
            format!("{a_file} and {b_file} cannot be compared: {error}"),
            "declare each word alike in both files, or give it another name in one",
        )
    })?;
    if args.rules {
        let a = rules::Compared::new(&a, &a_file)?;
        let b = rules::Compared::new(&b, &b_file)?;
        rules::run(&a, &b, &budget, &args.output)
    } else {
        let a = lasso::Compared::new(&a, &a_file, &signals)?;
        let b = lasso::Compared::new(&b, &b_file, &signals)?;
        lasso::run(&a, &b, args.length, &budget, &args.output)
    }
}
