//! Where results and messages go. A file is written whole or not at all.

use super::Failure;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::TempPath;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write the result to this file instead of standard output
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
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
        self.path().map_or_else(|| print(text), |path| write_file(path, text))
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader that has left, such as `head`, has all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Write("standard output".into(), error)),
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
    pub fn write(&self, text: impl FnOnce() -> String, json: impl FnOnce() -> Value) -> Result<(), Failure> {
        let by_ending = (self.file.ending().as_deref() == Some("json")).then_some(ReportFormat::Json);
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
    if special { Ok(()) } else { Draft::new(path).map(drop) }
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Failure> {
    let (draft, mut file) = Draft::new(path)?;
    draft.finish(file.write_all(text.as_bytes()))
}

/// A file in the making. It takes its name when it is finished; dropped before that, it leaves nothing behind.
pub struct Draft {
    path: PathBuf,
    /// None for a device or a pipe, which is written in place.
    temporary: Option<TempPath>,
}

impl Draft {
    pub fn new(path: &Path) -> Result<(Draft, File), Failure> {
        let open = || {
            let old = fs::metadata(path).ok();
            if old.as_ref().is_some_and(|old| !old.is_file()) {
                return Ok((Draft { path: path.to_owned(), temporary: None }, File::options().write(true).open(path)?));
            }
            let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            let folder = path.parent().unwrap_or(Path::new("."));
            let made = tempfile::Builder::new().prefix(".gr1mine").make_in(folder, |name| File::create_new(name))?;
            let (file, temporary) = made.into_parts();
            if let Some(old) = old {
                file.set_permissions(old.permissions())?;
            }
            Ok((Draft { path, temporary: Some(temporary) }, file))
        };
        open().map_err(|error| Failure::Write(path.display().to_string(), error))
    }

    /// Gives the file its name, if it was `written` without an error.
    pub fn finish(self, written: io::Result<()>) -> Result<(), Failure> {
        let rename = |temporary: TempPath| temporary.persist(&self.path).map_err(|failed| failed.error);
        let result = written.and_then(|()| self.temporary.map_or(Ok(()), rename));
        result.map_err(|error| Failure::Write(self.path.display().to_string(), error))
    }
}

/// Writes a line to standard error, which may be closed.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A sign of life on standard error, if that is a terminal. It clears itself when it is dropped.
pub fn spinner(message: &'static str) -> Option<ProgressBar> {
    io::stderr().is_terminal().then(|| {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is valid");
        let spinner =
            ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear).with_message(message);
        spinner.enable_steady_tick(Duration::from_millis(100));
        spinner
    })
}

/// `count` and `noun`, in the plural where that is due.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
