//! The command line: one file per command, and beside them what the commands share.

mod certificate;
mod check;
mod input;
mod limits;
mod mine;
mod output;
mod report;
mod sat;

use clap::{Parser, Subcommand};
use gr1mine::Stop;
use gr1mine::format::ReadError;
use std::process::ExitCode;
#[cfg(unix)]
use std::sync::{Arc, atomic::AtomicBool};

/// Learns GR(1) specifications from good and bad traces.
#[derive(Parser)]
#[command(version, after_help = "Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 stopped with no answer.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Learn a specification that accepts the positive traces and rejects the negative ones
    Mine(mine::Args),
    /// Classify each trace of a sample, and explain each miss
    Check(check::Args),
    /// Run the SAT solver alone on a DIMACS file
    Sat(sat::Args),
}

/// How a command ended. The values are the exit codes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Stopped = 3,
    Satisfiable = 10,
    Unsatisfiable = 20,
}

/// Why a command could not do its job.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("cannot write {0}: {1}\n  help: choose a place that exists, is writable and has room")]
    Write(String, std::io::Error),
    #[error("{0}")]
    Usage(String),
    #[error("stopped by the {0} before {1}")]
    Stopped(Stop, String),
}

pub fn run() -> ExitCode {
    // With a handler, a write past the file size limit fails like any other, and does not kill the process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::new(AtomicBool::new(false)));
    let result = match Cli::parse().command {
        Command::Mine(args) => mine::run(args),
        Command::Check(args) => check::run(args),
        Command::Sat(args) => sat::run(args),
    };
    let exit = result.unwrap_or_else(|failure| {
        output::tell(format_args!("error: {failure}"));
        if matches!(failure, Failure::Stopped(..)) { Exit::Stopped } else { Exit::BadInput }
    });
    ExitCode::from(exit as u8)
}
