//! The command line: one file per command, and beside them what the commands share.

mod bench;
mod certificate;
mod check;
mod compare;
mod convert;
mod draft;
mod export;
mod flags;
mod generate;
mod holdout;
mod input;
mod limits;
mod mine;
mod muzzle;
mod output;
mod report;
mod sat;
mod semantics;
mod signals;
mod synth;
mod values;
mod verdict;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use gr1mine::Stop;
use gr1mine::format::ReadError;
use std::process::ExitCode;
#[cfg(unix)]
use std::sync::{Arc, atomic::AtomicBool};

/// Learns GR(1) specifications from good and bad traces, or from good runs alone.
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  gr1mine mine runs.trace -o spec.json\n  gr1mine synth spec.json --controller controller.v\n\nExit codes: 0 yes, 1 no, 2 bad input or usage, 3 stopped with no answer."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The code page of input files that are not Unicode, such as windows-1252
    #[arg(long, global = true, value_name = "LABEL", help_heading = "Input")]
    text_encoding: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Learn the rules of good runs, or a specification that tells good traces from bad ones
    Mine(Box<mine::Args>),
    /// Classify each trace of a sample, and explain each miss
    Check(check::Args),
    /// List the signals of a dump or a log, and its likely clocks and resets
    Signals(signals::Args),
    /// Decide whether a specification is realizable, and write a controller
    Synth(synth::Args),
    /// Draw labelled lassos or good runs from a specification
    Generate(generate::Args),
    /// Write a sample or a specification in another format
    Convert(convert::Args),
    /// Find a lasso that one specification accepts and another rejects, or compare them rule by
    /// rule
    Compare(compare::Args),
    /// Run a suite of samples or specifications: table, CSV and plots
    Bench(bench::Args),
    /// Run the SAT solver alone on a DIMACS file
    Sat(sat::Args),
    /// Print the completion script for a shell
    #[command(
        after_help = "Example:\n  gr1mine completions bash > ~/.local/share/bash-completion/completions/gr1mine"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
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
    // With a handler, a write past the file size limit fails like any other, and does not kill the
    // process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        Arc::new(AtomicBool::new(false)),
    );
    let cli = Cli::parse();
    cli.text_encoding
        .into_iter()
        .for_each(|label| _ = input::CODE_PAGE.set(label));
    let result = match cli.command {
        Command::Generate(args) => generate::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Bench(args) => bench::run(args),
        Command::Completions { shell } => completions(shell),
        Command::Mine(args) => mine::run(*args),
        Command::Check(args) => check::run(args),
        Command::Signals(args) => signals::run(args),
        Command::Synth(args) => synth::run(args),
        Command::Sat(args) => sat::run(args),
    };
    let exit = result.unwrap_or_else(|failure| {
        output::tell(format_args!("error: {}", flags::with_flags(&failure)));
        if matches!(failure, Failure::Stopped(..)) {
            Exit::Stopped
        } else {
            Exit::BadInput
        }
    });
    ExitCode::from(exit as u8)
}

fn completions(shell: Shell) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gr1mine", &mut script);
    output::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Yes)
}
