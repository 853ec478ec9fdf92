//! The one place where bytes become text.

use super::ReadError;
use super::limits::MAX_FILE_BYTES;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// How many bytes are looked at before the rest is read.
const START: u64 = 4096;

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
        Ok(Source::open_up_to(path.as_ref(), u64::MAX)?.expect("no file is that large"))
    }

    /// [`Source::open`], but none if the file has more than `most` bytes.
    pub fn open_up_to(path: &Path, most: u64) -> Result<Option<Self>, ReadError> {
        let stdin = path == Path::new("-");
        let name = if stdin { "<stdin>".into() } else { path.to_string_lossy() };
        let failed =
            |error: io::Error| ReadError::new(&name, None, error, "give a readable file, or - for standard input");
        let (mut input, mut size): (Box<dyn Read>, u64) = match stdin {
            true => (Box::new(io::stdin()), 0),
            false => File::open(path)
                .and_then(|file| Ok((file.metadata()?.len(), file)))
                .map(|(size, file)| (Box::new(file) as _, size))
                .map_err(failed)?,
        };
        let (mut bytes, limit) = (Vec::new(), most.min(MAX_FILE_BYTES));
        if size <= limit {
            // The start is enough to tell a binary file, which may never end.
            input.by_ref().take(START).read_to_end(&mut bytes).map_err(failed)?;
            refuse_binary(&name, &bytes)?;
            bytes
                .try_reserve_exact((size as usize).saturating_sub(bytes.len()))
                .map_err(|error| failed(error.into()))?;
            input.take((limit + 1).saturating_sub(START)).read_to_end(&mut bytes).map_err(failed)?;
            size = bytes.len() as u64;
        }
        if size > MAX_FILE_BYTES {
            let problem = format!("the file is larger than the limit of {} GiB", MAX_FILE_BYTES >> 30);
            return Err(ReadError::new(&name, None, problem, "give a part of it"));
        }
        (size <= most).then(|| Source::decode(&name, bytes)).transpose()
    }

    /// Decodes the bytes of a file.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, ReadError> {
        refuse_binary(name, &bytes)?;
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

fn line_at(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count())
}

fn refuse_binary(name: &str, bytes: &[u8]) -> Result<(), ReadError> {
    if !bytes.contains(&0) {
        return Ok(());
    }
    let line = bytes.iter().position(|&byte| byte == 0).and_then(|offset| line_at(bytes, offset));
    Err(ReadError::new(name, line, "this is a binary file, not text", "give a text file, saved as UTF-8"))
}
