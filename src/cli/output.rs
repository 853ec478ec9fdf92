//! Where results and messages go. A file is written whole or not at all.

use super::Failure;
use super::draft::Draft;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;
use std::fmt::Display;
use std::fs;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write the result to this file instead of standard output
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    fn path(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
    }

    /// The ending of the file's name, in lower case.
    pub fn ending(&self) -> Option<String> {
        ending(self.path()?)
    }

    /// Fails now, and not after a long search, if the file cannot be made.
    pub fn probe(&self) -> Result<(), Failure> {
        self.path().map_or(Ok(()), probe)
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        self.path()
            .map_or_else(|| print(text), |path| write_file(path, text))
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        // A reader that has left, such as `head`, has all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Write("standard output".into(), error))
        }
        _ => Ok(()),
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ReportFormat {
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct TextOrJson {
    #[command(flatten)]
    pub file: Output,
    /// The form of the result [default: text, or by the ending of -o]
    #[arg(long)]
    format: Option<ReportFormat>,
}

impl TextOrJson {
    /// Writes the form that is asked for, by the flag or else by the ending.
    pub fn write(
        &self,
        text: impl FnOnce() -> String,
        json: impl FnOnce() -> Value,
    ) -> Result<(), Failure> {
        let by_ending =
            (self.file.ending().as_deref() == Some("json")).then_some(ReportFormat::Json);
        self.file.write(&match self.format.or(by_ending) {
            Some(ReportFormat::Json) => format!("{}\n", json()),
            Some(ReportFormat::Text) | None => text(),
        })
    }
}

/// The ending of a file's name, in lower case.
pub fn ending(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

/// Fails if the file cannot be made.
pub fn probe(path: &Path) -> Result<(), Failure> {
    // Opening a pipe and closing it again would end its reader.
    let special = fs::metadata(path).is_ok_and(|old| !old.is_file() && !old.is_dir());
    if special {
        Ok(())
    } else {
        Draft::new(path).map(drop)
    }
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Failure> {
    let (draft, mut file) = Draft::new(path)?;
    draft.finish(file.write_all(text.as_bytes()))
}

/// Writes a line to standard error, which may be closed.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A sign of life on standard error, if that is a terminal. It clears itself when it is dropped.
pub fn spinner(message: &'static str) -> Option<ProgressBar> {
    io::stderr().is_terminal().then(|| {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
            .expect("the template is valid");
        let spinner = ProgressBar::new_spinner()
            .with_style(style)
            .with_finish(ProgressFinish::AndClear)
            .with_message(message);
        spinner.enable_steady_tick(Duration::from_millis(100));
        spinner
    })
}

/// `count` and `noun`, in the plural where that is due.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
