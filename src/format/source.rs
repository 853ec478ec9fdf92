//! The one place where bytes become text.

use super::ReadError;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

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
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        Source { name: name.into(), text }
    }

    /// Reads a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let stdin = path == Path::new("-");
        let name = if stdin { "<stdin>".into() } else { path.to_string_lossy() };
        let mut bytes = Vec::new();
        let read = match stdin {
            true => std::io::stdin().read_to_end(&mut bytes),
            false => File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        };
        read.map_err(|error| {
            ReadError::new(&name, None, error, "give the path of a readable file, or - for standard input")
        })?;
        Source::decode(&name, bytes)
    }

    /// Decodes the bytes of a file.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, ReadError> {
        let line_at = |bytes: &[u8], offset: usize| Some(1 + bytes[..offset].iter().filter(|&&b| b == b'\n').count());
        if bytes.contains(&0) {
            let line = line_at(&bytes, bytes.iter().position(|&byte| byte == 0).unwrap_or(0));
            return Err(ReadError::new(
                name,
                line,
                "this is a binary file, not text",
                "give a text file, saved as UTF-8",
            ));
        }
        let text = String::from_utf8(bytes).map_err(|error| {
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            ReadError::new(name, line, "this is not UTF-8 text", "give a text file, saved as UTF-8")
        })?;
        Ok(Source::new(name, text))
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

    /// The line on which `part`, a slice of the text, starts.
    pub(super) fn line_of(&self, part: &str) -> usize {
        let offset = (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize).min(self.text.len());
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }

    pub(super) fn error(&self, line: usize, problem: impl ToString, remedy: impl ToString) -> ReadError {
        ReadError::new(&self.name, Some(line), problem, remedy)
    }
}
