//! Why a command could not do its job. A message states the problem, and where the user can do
//! something about it, a second line that starts with `help:` says what.

use super::exit::Exit;
use gr1mine::Stop;
use gr1mine::format::ReadError;
use std::fmt::Display;
use std::io;

/// The library's messages name its settings. On the command line, each of those is a flag.
const FLAG_OF_SETTING: [(&str, &str); 11] = [
    ("`Runs::class`", "--good and --bad"),
    ("`Split::env`", "--env"),
    ("`Split::sys`", "--sys"),
    ("`Sampling::clock`", "--clock"),
    ("`Sampling::reset`", "--reset"),
    ("`Sampling::period`", "--period"),
    ("`Sampling::unknown`", "--unknown"),
    ("`Sampling::terms`", "--term"),
    ("`Runs::run_column`", "--run-column"),
    ("`Runs::label_column`", "--label-column"),
    ("`Opening::code_page`", "--text-encoding"),
];

/// A message of the library, with the flag in place of each setting that it names.
pub fn with_flags(message: &str) -> String {
    let mut message = message.to_owned();
    for (setting, flag) in FLAG_OF_SETTING {
        message = message.replace(setting, flag);
    }
    message
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(
        "cannot write {place}: {error}\n  \
         help: choose a place that exists, is writable and has room"
    )]
    Write { place: String, error: io::Error },
    /// The whole message, with its line of help.
    #[error("{0}")]
    Usage(String),
    #[error("stopped by the {reason} before {goal}")]
    Stopped { reason: Stop, goal: String },
}

impl Failure {
    /// The command line asks for something that cannot be done.
    pub fn usage(problem: impl Display, remedy: impl Display) -> Failure {
        Failure::Usage(format!("{problem}\n  help: {remedy}"))
    }

    /// An input file, as a whole, is not what the command needs.
    pub fn in_file(file: &str, problem: impl ToString, remedy: impl ToString) -> Failure {
        Failure::Read(ReadError::new(file, None, problem, remedy))
    }

    pub fn write(place: impl Display, error: io::Error) -> Failure {
        let place = place.to_string();
        Failure::Write { place, error }
    }

    /// `goal` completes the sentence "stopped by the time limit before ...".
    pub fn stopped(reason: Stop, goal: impl Into<String>) -> Failure {
        let goal = goal.into();
        Failure::Stopped { reason, goal }
    }

    /// What the user reads: the text, with the flag in place of each setting that it names.
    pub fn message(&self) -> String {
        with_flags(&self.to_string())
    }

    pub fn exit(&self) -> Exit {
        match self {
            Failure::Stopped { .. } => Exit::Stopped,
            Failure::Read(_) | Failure::Write { .. } | Failure::Usage(_) => Exit::BadInput,
        }
    }
}
