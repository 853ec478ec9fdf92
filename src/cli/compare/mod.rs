//! `gr1mine compare`: how two specifications differ, as wholes or rule by rule.

mod lasso;
mod rules;

use super::input::read_document;
use super::limits::Limits;
use super::output::TextOrJson;
use super::values::within;
use super::{Exit, Failure};
use gr1mine::format::{Document, Split};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(
    after_help = "Exit codes: 0 a difference was found (a lasso, or with --rules a conjunct that does not follow), 1 none was.

Examples:
  gr1mine mine runs.trace --count 2 --format json | split -l 1 - answer-
  gr1mine compare answer-aa answer-ab
  gr1mine compare --rules reference.spectra mined.json"
)]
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
    args.output.file.probe()?;
    let ([a, b], budget) = args
        .limits
        .start(|_| Ok([read(&args.a)?, read(&args.b)?]))?;
    // Where an export changed names, each file takes those that the other has.
    let a = a.named_as(b.with_former_names().as_ref().unwrap_or(&b).ltl().signals());
    let b = b.named_as(a.ltl().signals());
    let a_file = args.a.to_string_lossy();
    let b_file = args.b.to_string_lossy();
    if args.rules {
        let a = rules::Compared::new(&a, &a_file)?;
        let b = rules::Compared::new(&b, &b_file)?;
        rules::run(&a, &b, &budget, &args.output)
    } else {
        lasso::run(
            &[a, b],
            [&a_file, &b_file],
            args.length,
            &budget,
            &args.output,
        )
    }
}

fn read(path: &Path) -> Result<Document, Failure> {
    read_document(path, &Split::default())
}
