//! Text that cannot be read. A mistake points into the text, and gets its line only when it is
//! reported.

use super::language::Language;
use crate::format::{ReadError, Source};

/// What was read from a text, or the first mistake in it.
pub type Parsed<'a, T> = Result<T, Mistake<'a>>;

pub struct Mistake<'a> {
    /// The slice of the text at which it shows.
    pub at: &'a str,
    pub problem: String,
}

impl<'a> Mistake<'a> {
    pub fn new(at: &'a str, problem: impl ToString) -> Self {
        Mistake {
            at,
            problem: problem.to_string(),
        }
    }

    /// The error with its line, for a mistake in the text of `source`.
    pub fn located(self, source: &Source, language: &Language) -> ReadError {
        source.error(source.line_of(self.at), self.problem, language.remedy)
    }
}
