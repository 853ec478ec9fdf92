//! The text that every reader starts from, and the line numbers that its messages need.
//!
//! Whatever system wrote the file, the text has `\n` line ends and no byte-order mark.

use super::ReadError;
use std::sync::Arc;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// Ctrl-Z, with which DOS ends a file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// The text of a file, with `\n` line ends, and the name by which messages call it.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: String,
}

impl Source {
    /// Text that is already in memory.
    pub fn new(name: &str, text: impl Into<String>) -> Self {
        let mut text: String = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        // Files that were joined have a byte-order mark in the middle.
        if !text.is_ascii() {
            text.retain(|character| character != BYTE_ORDER_MARK);
        }
        text.truncate(text.trim_end_matches(END_OF_FILE_MARK).len());
        Source {
            name: name.into(),
            text,
        }
    }

    /// The name by which messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn shared_name(&self) -> Arc<str> {
        self.name.clone()
    }

    /// The lines, trimmed and numbered from 1.
    pub(super) fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines().map(str::trim))
    }

    /// Whether `part` is a slice of the text, and not only equal to one.
    pub(super) fn has_slice(&self, part: &str) -> bool {
        let text = self.text.as_bytes().as_ptr_range();
        (text.start..=text.end).contains(&part.as_ptr())
    }

    /// The line on which `part`, a slice of the text, starts.
    pub(super) fn line_of(&self, part: &str) -> usize {
        self.line_counter()(part)
    }

    /// [`Source::line_of`] for many slices: it counts on from the one before.
    pub(super) fn line_counter(&self) -> impl FnMut(&str) -> usize {
        let bytes = self.text.as_bytes();
        let mut last_offset = 0;
        let mut line = 1;
        move |part| {
            let offset = self.offset_of(part);
            if offset < last_offset {
                line -= count_line_ends(&bytes[offset..last_offset]);
            } else {
                line += count_line_ends(&bytes[last_offset..offset]);
            }
            last_offset = offset;
            line
        }
    }

    /// The byte at which `part`, a slice of the text, starts. Any other string gives one of the
    /// text's ends.
    fn offset_of(&self, part: &str) -> usize {
        let offset = (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize);
        offset.min(self.text.len())
    }

    /// An error on a line of this file.
    pub(super) fn error(
        &self,
        line: usize,
        problem: impl ToString,
        remedy: impl ToString,
    ) -> ReadError {
        ReadError::new(&self.name, Some(line), problem, remedy)
    }
}

fn count_line_ends(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}
