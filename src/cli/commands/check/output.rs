//! Where the result of `check` goes, and in which form.

use crate::cli::failure::Failure;
use crate::cli::output::Output;
use gr1mine::format::{Contents, Format};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Form {
    Text,
    Json,
    Html,
}

#[derive(clap::Args)]
pub struct CheckOutput {
    #[command(flatten)]
    file: Output,
    /// The form of the result; html is a page with a timing diagram for each rule [default: text,
    /// or by the ending of -o]
    #[arg(long)]
    format: Option<Form>,
}

impl CheckOutput {
    /// The form: by the flag, or else by the ending of `-o`, or else text.
    pub fn form(&self) -> Form {
        let by_ending = match self.file.format(Contents::Specification) {
            Some(Format::Json) => Form::Json,
            Some(Format::Html) => Form::Html,
            _ => Form::Text,
        };
        self.format.unwrap_or(by_ending)
    }

    pub fn write(&self, report: &str) -> Result<(), Failure> {
        self.file.write(report)
    }
}
