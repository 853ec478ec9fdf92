//! Where a result goes, and whether as text or as JSON. A file is written whole or not at all.

use super::draft::Draft;
use super::messages::tell;
use crate::cli::failure::Failure;
use gr1mine::format::{Contents, Format};
use serde_json::Value;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write the result to this file instead of standard output
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// The file, unless the result goes to standard output.
    fn path(&self) -> Option<&Path> {
        self.output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
    }

    /// The format for these contents that the ending of the file's name stands for.
    pub fn format(&self, contents: Contents) -> Option<Format> {
        Format::of_path(self.path()?, contents).filter(|format| format.is_written())
    }

    /// The ending of the file's name, in lower case. It is for reports, which have no [`Format`].
    pub fn ending(&self) -> Option<String> {
        ending(self.path()?)
    }

    /// Fails at once, and not after a long search, if the file cannot be made.
    pub fn ensure_writable(&self) -> Result<(), Failure> {
        match self.path() {
            Some(path) => ensure_writable(path),
            None => Ok(()),
        }
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        match self.path() {
            Some(path) => write_file(path, text),
            None => print(text),
        }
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
    file: Output,
    /// The form of the result [default: text, or by the ending of -o]
    #[arg(long)]
    format: Option<ReportFormat>,
}

impl TextOrJson {
    pub fn ensure_writable(&self) -> Result<(), Failure> {
        self.file.ensure_writable()
    }

    /// Writes the form that is asked for. The other one is not computed.
    pub fn write(
        &self,
        text: impl FnOnce() -> String,
        json: impl FnOnce() -> Value,
    ) -> Result<(), Failure> {
        let report = match self.chosen_format() {
            ReportFormat::Text => text(),
            ReportFormat::Json => format!("{}\n", json()),
        };
        self.file.write(&report)
    }

    /// Gives a line ahead of the result: with it if that is text for standard output, and otherwise
    /// on standard error.
    pub fn announce(&self, line: &str) {
        if self.file.path().is_none() && matches!(self.chosen_format(), ReportFormat::Text) {
            // A failure shows again when the result is written.
            let _ = print(&format!("{line}\n"));
        } else {
            tell(line);
        }
    }

    fn chosen_format(&self) -> ReportFormat {
        match self.format {
            Some(format) => format,
            None if self.file.ending().as_deref() == Some("json") => ReportFormat::Json,
            None => ReportFormat::Text,
        }
    }
}

/// The ending of a file's name, in lower case.
pub fn ending(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

/// Fails if the file cannot be made.
pub fn ensure_writable(path: &Path) -> Result<(), Failure> {
    // Opening a pipe and closing it again would end its reader.
    let is_special = fs::metadata(path).is_ok_and(|old| !old.is_file() && !old.is_dir());
    if !is_special {
        Draft::new(path)?;
    }
    Ok(())
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Failure> {
    let (draft, mut file) = Draft::new(path)?;
    draft.finish(file.write_all(text.as_bytes()))
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush());
    match written {
        Ok(()) => Ok(()),
        // A reader that has left, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(Failure::write("standard output", error)),
    }
}
