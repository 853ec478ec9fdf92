//! The error of every reader: where, what, and what to do about it.

/// Input that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {problem}\n  help: {remedy}", line.map(|line| format!(":{line}")).unwrap_or_default())]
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

/// The start of some input, quoted and safe to print.
pub(super) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(30).collect();
    format!(
        "{start:?}{}",
        if start.len() < text.len() { "..." } else { "" }
    )
}
