//! Lines of text with their comments lined up.

/// Comments line up behind lines of up to this many characters. A longer line does not push all
/// the other comments off the screen.
const ALIGN_UP_TO: usize = 80;

pub struct Line {
    pub text: String,
    pub comment: Option<String>,
}

impl Line {
    pub fn plain(text: impl Into<String>) -> Self {
        Line {
            text: text.into(),
            comment: None,
        }
    }
}

pub fn aligned(lines: &[Line]) -> String {
    let width = lines
        .iter()
        .filter(|line| line.comment.is_some())
        .map(|line| line.text.chars().count())
        .filter(|&width| width <= ALIGN_UP_TO)
        .max()
        .unwrap_or(0);
    let mut listing = String::new();
    for Line { text, comment } in lines {
        listing += &match comment {
            Some(comment) => format!("{text:<width$}  # {comment}\n"),
            None => format!("{text}\n"),
        };
    }
    listing
}
