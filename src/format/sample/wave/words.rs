//! Cuts the text of a VCD file into words, and counts its lines.
//!
//! Only the word at hand is kept, so a dump of any length is read in little memory.

use super::dump::{Halt, unreadable};
use std::io::BufRead;

/// The longest word: the value of a memory of some megabits that is dumped as one vector.
const LONGEST_WORD: usize = 1 << 24;

/// The words of a file, with blanks and line ends between them.
pub(super) struct Words {
    pub file: String,
    input: Box<dyn BufRead>,
    /// The word at hand.
    pub word: Vec<u8>,
    /// The line of that word.
    pub line: usize,
    /// Whether the file ends right after the word at hand, which may so be incomplete.
    pub is_cut: bool,
}

impl Words {
    pub fn new(file: &str, input: Box<dyn BufRead>) -> Self {
        Words {
            file: file.to_owned(),
            input,
            word: Vec::new(),
            line: 1,
            is_cut: false,
        }
    }

    /// Moves to the next word. False at the end of the file.
    pub fn advance(&mut self) -> Result<bool, Halt> {
        self.word.clear();
        // A word may reach over the end of the buffer, and then takes several rounds.
        loop {
            let buffer = self
                .input
                .fill_buf()
                .map_err(|error| unreadable(&self.file, Some(self.line), error))?;
            if buffer.is_empty() {
                self.is_cut = true;
                return Ok(!self.word.is_empty());
            }
            let mut start = 0;
            while self.word.is_empty() && buffer.get(start).is_some_and(u8::is_ascii_whitespace) {
                self.line += usize::from(buffer[start] == b'\n');
                start += 1;
            }
            let end = buffer[start..]
                .iter()
                .position(u8::is_ascii_whitespace)
                .map(|length| start + length);
            let used = end.unwrap_or(buffer.len());
            self.word.extend_from_slice(&buffer[start..used]);
            self.input.consume(used);
            if end.is_some() {
                return Ok(true);
            }
            if self.word.len() > LONGEST_WORD {
                return Err(self.error("this is no VCD text"));
            }
        }
    }

    /// The word at hand.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.word).into_owned()
    }

    pub fn error(&self, problem: impl ToString) -> Halt {
        unreadable(&self.file, Some(self.line), problem)
    }

    /// The words up to the next `$end`, unless the file ends first.
    pub fn until_end(&mut self) -> Result<Option<Vec<String>>, Halt> {
        let mut words = Vec::new();
        while self.advance()? {
            let text = self.text();
            // Some writers leave no blank before the `$end`.
            if let Some(last) = text.strip_suffix("$end") {
                if !last.is_empty() {
                    words.push(last.to_owned());
                }
                return Ok(Some(words));
            }
            words.push(text);
        }
        Ok(None)
    }
}
