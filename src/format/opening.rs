//! Reads a file or standard input into a [`Source`].
//!
//! Reading stops as soon as the input is known to be binary or too large, so an input that never
//! ends is refused like any other.

use super::encoding::{self, PROBE_BYTES};
use super::limits::MAX_FILE_BYTES;
use super::{ReadError, Source};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const GIB: u64 = 1 << 30;

/// How files are opened.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Opening {
    /// The encoding of files that are not Unicode, as a label such as `windows-1252` or
    /// `shift_jis`.
    pub code_page: Option<String>,
    /// The most bytes that the caller has room for.
    pub most_bytes: Option<u64>,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Source::open_with(path.as_ref(), &Opening::default())?.expect("no room was set"))
    }

    /// [`Source::open`] with settings. None if the file is larger than there is room for.
    pub fn open_with(path: &Path, opening: &Opening) -> Result<Option<Self>, ReadError> {
        let mut input = Input::open(path)?;
        let room = opening.most_bytes.unwrap_or(u64::MAX);
        let limit = room.min(MAX_FILE_BYTES);
        let mut bytes = Vec::new();
        let mut size = input.stated_size;
        if size <= limit {
            // One byte past the limit shows an input that is longer than it stated.
            bytes = input.read_up_to(limit + 1)?;
            size = bytes.len() as u64;
        }
        let name = &input.name;
        if size > MAX_FILE_BYTES {
            let gibibytes = MAX_FILE_BYTES / GIB;
            let problem = format!("the file is larger than the limit of {gibibytes} GiB");
            return Err(ReadError::new(name, None, problem, "give a part of it"));
        }
        let fallback = encoding::for_label(name, opening.code_page.as_deref())?;
        if size > room {
            return Ok(None);
        }
        encoding::decode(name, bytes, fallback).map(Some)
    }
}

/// An open file, or standard input.
struct Input {
    /// What messages call it.
    name: String,
    reader: Box<dyn Read>,
    /// The size according to the file system, which is 0 for a stream.
    stated_size: u64,
}

impl Input {
    fn open(path: &Path) -> Result<Input, ReadError> {
        if path == Path::new("-") {
            return Ok(Input {
                name: "<stdin>".to_owned(),
                reader: Box::new(io::stdin()),
                stated_size: 0,
            });
        }
        let name = path.to_string_lossy().into_owned();
        let file = File::open(path).map_err(|error| unreadable(&name, error))?;
        let metadata = file.metadata().map_err(|error| unreadable(&name, error))?;
        Ok(Input {
            name,
            reader: Box::new(file),
            stated_size: metadata.len(),
        })
    }

    /// The first `count` bytes, or the first [`PROBE_BYTES`] if that is more.
    fn read_up_to(&mut self, count: u64) -> Result<Vec<u8>, ReadError> {
        let mut bytes = Vec::new();
        // The start is enough to tell a binary file, which may never end.
        self.append(&mut bytes, PROBE_BYTES as u64)?;
        Source::decode(&self.name, bytes.clone())?;

        let remaining = (self.stated_size as usize).saturating_sub(bytes.len());
        bytes
            .try_reserve_exact(remaining)
            .map_err(|error| unreadable(&self.name, error.into()))?;
        self.append(&mut bytes, count.saturating_sub(PROBE_BYTES as u64))?;
        Ok(bytes)
    }

    /// Appends the next `count` bytes, or as many as are left.
    fn append(&mut self, bytes: &mut Vec<u8>, count: u64) -> Result<(), ReadError> {
        let mut next = self.reader.by_ref().take(count);
        next.read_to_end(bytes)
            .map_err(|error| unreadable(&self.name, error))?;
        Ok(())
    }
}

fn unreadable(name: &str, error: io::Error) -> ReadError {
    let remedy = "give a readable file, or - for standard input";
    ReadError::new(name, None, error, remedy)
}
