//! `gr1mine bench`: run a suite under named configurations, and report as the paper does. The work
//! itself is done in [`crate::experiment`].

mod args;
mod records;

pub use args::Args;

use crate::cli::args::interruptible;
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::output::{self, tell};
use crate::experiment::{self, Record, Table, Verdict};
use std::path::Path;

/// `parser` is that of the whole command line. The flags of each configuration are tried on it.
pub fn run(args: Args, parser: &clap::Command) -> Result<Exit, Failure> {
    args.output.ensure_writable()?;
    let records = if args.paths.iter().all(|path| is_results_file(path)) {
        records::merge(&args)?
    } else {
        let interrupt = interruptible();
        let configurations = args.checked_configurations(parser)?;
        records::run_missing(&args, &configurations, &interrupt)?
    };
    write_reports(&args, &records)?;
    tell_of_failed_runs(&records);
    tell(format_args!(
        "wrote results.csv and report.html in {}",
        args.results.display()
    ));
    Ok(Exit::Yes)
}

fn is_results_file(path: &Path) -> bool {
    output::ending(path).as_deref() == Some("jsonl")
}

/// The folder gets the CSV and the page. The output is the table, unless its ending asks for one of
/// those.
fn write_reports(args: &Args, records: &[Record]) -> Result<(), Failure> {
    let csv = experiment::csv(records);
    let page = experiment::page(records);
    output::write_file(&args.results.join("results.csv"), &csv)?;
    output::write_file(&args.results.join("report.html"), &page)?;
    let report = match args.output.ending().as_deref() {
        Some("csv") => csv,
        Some("html") => page,
        _ => Table::new(records).text(),
    };
    args.output.write(&report)
}

fn tell_of_failed_runs(records: &[Record]) {
    for record in records {
        if matches!(record.verdict, Verdict::Error | Verdict::Wrong) {
            let first_line = record.output.lines().next().unwrap_or("");
            tell(format_args!(
                "{}: {} on {}: {first_line}",
                record.verdict, record.configuration, record.case
            ));
        }
    }
}
