//! The error of every reader: where, what, and what to do about it.

/// How many characters of the input a message quotes, so that the quote fits on its line.
const EXCERPT_CHARS: usize = 30;
/// How many names a message lists. A dump may have thousands.
const LISTED_NAMES: usize = 30;

/// Input that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {problem}\n  help: {remedy}", line_suffix(*line))]
#[non_exhaustive]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The line, from 1, if the problem is on one.
    pub line: Option<usize>,
    /// What is wrong.
    pub problem: String,
    /// What to do about it.
    pub remedy: String,
}

impl ReadError {
    /// An error in `file`.
    pub fn new(
        file: &str,
        line: Option<usize>,
        problem: impl ToString,
        remedy: impl ToString,
    ) -> Self {
        ReadError {
            file: file.to_owned(),
            line,
            problem: problem.to_string(),
            remedy: remedy.to_string(),
        }
    }
}

/// What follows the name of the file in a message.
fn line_suffix(line: Option<usize>) -> String {
    match line {
        Some(line) => format!(":{line}"),
        None => String::new(),
    }
}

/// The start of some input, quoted and safe to print.
pub(super) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(EXCERPT_CHARS).collect();
    let ellipsis = if start.len() < text.len() { "..." } else { "" };
    format!("{start:?}{ellipsis}")
}

/// The first of some names with commas between them, for a message.
pub(super) fn name_list(names: &[String]) -> String {
    if names.len() > LISTED_NAMES {
        names[..LISTED_NAMES].join(", ") + ", ..."
    } else {
        names.join(", ")
    }
}
