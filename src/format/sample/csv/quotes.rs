//! Checks the quotes of a log.
//!
//! The csv crate reads a quoted cell to its closing quote, however far that is. A stray quote would
//! so swallow rows without a word.

use crate::format::{ReadError, Source};

/// Fails with a quote that opens a cell and does not close it. Returns a note on the first cell
/// that is quoted over several lines, if there is one.
pub(super) fn check(source: &Source, delimiter: u8) -> Result<Option<String>, ReadError> {
    let text = source.text();
    let mut note = None;
    let mut position = 0;
    while let Some(distance) = text[position..].find('"') {
        let open = position + distance;
        position = open + 1;
        // A quote within a cell is plain text.
        if !is_border(text.as_bytes()[..open].last(), delimiter) {
            continue;
        }
        let Some(close) = closing_quote(text, open) else {
            return Err(unclosed(source, open));
        };
        if text[open..close].trim_end().contains('\n') {
            // A quote on a later line that does not end its cell was meant for another.
            let after = text[close + 1..].trim_start_matches(' ');
            if !is_border(after.as_bytes().first(), delimiter) {
                return Err(unclosed(source, open));
            }
            if note.is_none() {
                let first = source.line_of(&text[open..]);
                let last = source.line_of(&text[close..]);
                note = Some(format!(
                    "a quoted cell runs from line {first} to line {last}, so these are one row"
                ));
            }
        }
        position = close + 1;
    }
    Ok(note)
}

/// Whether a cell ends at `byte`, which is None outside the text.
fn is_border(byte: Option<&u8>, delimiter: u8) -> bool {
    byte.is_none_or(|&byte| byte == delimiter || byte == b'\n')
}

fn unclosed(source: &Source, open: usize) -> ReadError {
    source.error(
        source.line_of(&source.text()[open..]),
        "a quote opens a cell and does not close it",
        "close the quote, or write one that belongs to the text as `\"\"` in a quoted cell",
    )
}

/// The first quote after the one at `open` that is not doubled.
fn closing_quote(text: &str, open: usize) -> Option<usize> {
    let mut position = open + 1;
    loop {
        position += text[position..].find('"')?;
        if !text[position + 1..].starts_with('"') {
            return Some(position);
        }
        position += 2;
    }
}
