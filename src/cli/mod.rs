//! The command line. This file parses it, runs one command, and turns the result into an exit code.
//!
//! Each command has a file or a folder in [`commands`]. The other modules are what the commands
//! share, and none of them knows a command:
//!
//! | module | job |
//! |---|---|
//! | [`args`] | groups of flags that several commands take, and parsers for values |
//! | [`input`] | reading samples and specifications |
//! | [`output`] | writing results, files and messages |
//! | [`cnf`] | solving a CNF formula, with a proof |
//! | [`exit`], [`failure`] | how a command ends |

mod args;
mod cnf;
mod commands;
mod exit;
mod failure;
mod input;
mod output;

use clap::{CommandFactory, Parser, Subcommand};
use commands::{bench, check, compare, completions, convert, generate, mine, sat, signals, synth};
use exit::Exit;
use failure::Failure;
use std::process::ExitCode;

/// Learns GR(1) specifications from good and bad traces, or from good runs alone.
#[derive(Parser)]
#[command(version)]
#[command(after_help = "Example:
  gr1mine mine runs.trace -o spec.json
  gr1mine synth spec.json --controller controller.v

Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 stopped with no answer.")]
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
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> Result<Exit, Failure> {
        match self {
            Command::Mine(args) => mine::run(*args),
            Command::Check(args) => check::run(args),
            Command::Signals(args) => signals::run(args),
            Command::Synth(args) => synth::run(args),
            Command::Generate(args) => generate::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Compare(args) => compare::run(args),
            Command::Bench(args) => bench::run(args, &Cli::command()),
            Command::Sat(args) => sat::run(args),
            Command::Completions(args) => completions::run(args, Cli::command()),
        }
    }
}

pub fn run() -> ExitCode {
    #[cfg(unix)]
    survive_file_size_limit();
    let cli = Cli::parse();
    if let Some(label) = cli.text_encoding {
        input::set_code_page(label);
    }
    let exit = match cli.command.run() {
        Ok(exit) => exit,
        Err(failure) => {
            output::tell(format_args!("error: {}", failure.message()));
            failure.exit()
        }
    };
    ExitCode::from(exit as u8)
}

/// With a handler for SIGXFSZ, a write past the file size limit fails like any other, and does not
/// kill the process.
#[cfg(unix)]
fn survive_file_size_limit() {
    let never_read = std::sync::Arc::default();
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, never_read);
}
