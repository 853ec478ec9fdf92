//! `gr1mine mine`: learn a specification from a sample.
//!
//! [`run`] has the steps. All that can be refused is refused before the search starts.

mod args;
mod certificate;
mod export;
mod given;
mod holdout;
mod report;
mod search;
mod terms;

pub use args::Args;

use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input::Recorded;
use crate::cli::output::{note, tell};
use certificate::Certificate;
use given::Given;
use gr1mine::format::Format;
use gr1mine::{Budget, Options, Outcome, helpful_terms};
use holdout::Holdout;
use report::Report;
use std::time::Instant;

pub fn run(args: Args) -> Result<Exit, Failure> {
    let mut options = args.to_options()?;
    let start = Instant::now();
    args.output.ensure_writable()?;
    if let Some(folder) = &args.certificate {
        // The folder is only tried here, and made again after the search, so that an interrupt
        // while reading leaves nothing behind.
        Certificate::new(folder)?;
    }

    let (
        Recorded {
            mut sample,
            binding,
        },
        budget,
    ) = read_inputs(&args, &mut options)?;
    let holdout = match args.holdout {
        Some(fraction) => Some(Holdout::take_from(&mut sample, fraction, &options)?),
        None => None,
    };
    let semantics = args.semantics.chosen.unwrap_or_default();
    let outcome = search::run(&sample, &options, semantics, &budget);

    let report = Report {
        sample: &sample,
        binding: binding.as_ref(),
        holdout: holdout.as_ref(),
        options: &options,
        outcome: &outcome,
        helpful_terms: helpful_terms(&sample, &options, &outcome, &budget),
        semantics,
        time: start.elapsed(),
    };
    write_result(&args, &report)?;
    if let Some(folder) = &args.certificate {
        Certificate::new(folder)?.write(&sample, &options, &outcome, &budget)?;
    }
    Ok(match outcome {
        Outcome::Found(_) => Exit::Yes,
        Outcome::Stopped { .. } => Exit::Stopped,
        _ => Exit::No,
    })
}

/// Starts the clock, reads the sample, and puts the conjuncts of `--given` into `options`.
fn read_inputs(args: &Args, options: &mut Options) -> Result<(Recorded, Budget), Failure> {
    let inputs = args.limits.start(|memory| {
        let path = args.sample.as_deref();
        let given = args
            .given
            .as_deref()
            .map(|path| Given::open(path, memory))
            .transpose()?;
        let wanted = given.as_ref().map_or(Vec::new(), Given::columns);
        let Recorded { sample, binding } =
            args.runs
                .read_for_terms(path, &args.terms.own, &wanted, memory)?;
        let mut sample = args.terms.add_own(sample)?;
        if let Some(given) = given {
            options.given = given.conjuncts(&mut sample)?;
        }
        args.check_against(&sample, options)?;
        Ok(Recorded { sample, binding })
    });
    // A script that asks for JSON gets a result even if the input passed the memory cap.
    if let Err(Failure::Stopped { reason, .. }) = &inputs
        && args.result_format() == Format::Json
    {
        args.output.write(&report::stopped_while_reading(*reason))?;
    }
    inputs
}

fn write_result(args: &Args, report: &Report) -> Result<(), Failure> {
    let format = args.result_format();
    match format {
        Format::Text => args.output.write(&report::as_text(report))?,
        Format::Html => args.output.write(&report::as_page(report))?,
        Format::Json => args.output.write(&report::as_json(report))?,
        _ => write_for_other_tool(args, format, report)?,
    }
    // The text says this itself.
    if format != Format::Text
        && let Some(shortfall) = report.shortfall()
    {
        note(shortfall);
    }
    Ok(())
}

/// Another tool's file has no place for the verdicts, or for a search that found nothing. Those go
/// to standard error.
fn write_for_other_tool(args: &Args, format: Format, report: &Report) -> Result<(), Failure> {
    let answers = report.answers();
    if answers.is_empty() {
        tell(report::as_text(report).trim_end());
        return Ok(());
    }
    let mut text = String::new();
    for answer in &answers {
        text += &match format {
            Format::Sva | Format::Monitor => {
                export::checker(&report::as_json(report), format, &args.semantics)?
            }
            _ => export::write(answer, format, &args.semantics, report.sample)?,
        };
    }
    args.output.write(&text)?;
    for answer in &answers {
        tell(report::summary(report, answer).trim_end());
    }
    Ok(())
}
