//! Lines of text with their comments lined up.

/// Comments line up behind lines of up to this many characters.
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
    let widths = lines
        .iter()
        .filter(|line| line.comment.is_some())
        .map(|line| line.text.chars().count());
    let width = widths
        .filter(|&width| width <= ALIGN_UP_TO)
        .max()
        .unwrap_or(0);
    let write = |Line { text, comment }: &Line| match comment {
        Some(comment) => format!("{text:<width$}  # {comment}\n"),
        None => format!("{text}\n"),
    };
    lines.iter().map(write).collect()
}
