//! The one place where bytes become text.
//!
//! UTF-8, and UTF-16 with or without a byte-order mark, are recognised. A legacy code page cannot
//! be told from another, so unless it is named its bytes past ASCII become U+FFFD. In a comment or
//! a title that does no harm, and a name with one is refused.

use super::ReadError;
use super::limits::MAX_FILE_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// How many bytes are looked at before the rest is read.
const START: u64 = 4096;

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
        // Files that were joined have a byte-order mark in the middle, and DOS ends a file with
        // Ctrl-Z.
        if !text.is_ascii() {
            text.retain(|c| c != '\u{feff}');
        }
        text.truncate(text.trim_end_matches('\u{1a}').len());
        Source {
            name: name.into(),
            text,
        }
    }

    /// Reads a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Source::open_with(path.as_ref(), &Opening::default())?.expect("no room was set"))
    }

    /// [`Source::open`] with settings. None if the file is larger than there is room for.
    pub fn open_with(path: &Path, opening: &Opening) -> Result<Option<Self>, ReadError> {
        let stdin = path == Path::new("-");
        let name = if stdin {
            "<stdin>".into()
        } else {
            path.to_string_lossy()
        };
        let failed = |error: io::Error| {
            ReadError::new(
                &name,
                None,
                error,
                "give a readable file, or - for standard input",
            )
        };
        let file = (!stdin)
            .then(|| File::open(path))
            .transpose()
            .map_err(failed)?;
        let mut size = file
            .as_ref()
            .map_or(Ok(0), |file| file.metadata().map(|about| about.len()))
            .map_err(failed)?;
        let mut input: Box<dyn Read> =
            file.map_or_else(|| Box::new(io::stdin()) as _, |file| Box::new(file) as _);
        let (mut bytes, room) = (Vec::new(), opening.most_bytes.unwrap_or(u64::MAX));
        if size <= room.min(MAX_FILE_BYTES) {
            // The start is enough to tell a binary file, which may never end.
            input
                .by_ref()
                .take(START)
                .read_to_end(&mut bytes)
                .map_err(failed)?;
            Source::decode(&name, bytes.clone())?;
            bytes
                .try_reserve_exact((size as usize).saturating_sub(bytes.len()))
                .map_err(|error| failed(error.into()))?;
            input
                .take((room.min(MAX_FILE_BYTES) + 1).saturating_sub(START))
                .read_to_end(&mut bytes)
                .map_err(failed)?;
            size = bytes.len() as u64;
        }
        if size > MAX_FILE_BYTES {
            let problem = format!(
                "the file is larger than the limit of {} GiB",
                MAX_FILE_BYTES >> 30
            );
            return Err(ReadError::new(&name, None, problem, "give a part of it"));
        }
        let unknown = |label: &str| {
            ReadError::new(
                &name,
                None,
                format!("{label:?} is no text encoding"),
                "give a label such as windows-1252 or shift_jis",
            )
        };
        let fallback = opening.code_page.as_deref().map_or(Ok(UTF_8), |label| {
            Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))
        })?;
        (size <= room)
            .then(|| Source::decode_as(&name, bytes, fallback))
            .transpose()
    }

    /// Decodes the bytes of a file.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, ReadError> {
        Source::decode_as(name, bytes, UTF_8)
    }

    fn decode_as(
        name: &str,
        bytes: Vec<u8>,
        fallback: &'static Encoding,
    ) -> Result<Self, ReadError> {
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(ReadError::new(
                name,
                Some(1),
                "the file is in UTF-32",
                "save it as UTF-8",
            ));
        }
        let text = match Encoding::for_bom(&bytes)
            .map(|(encoding, _)| encoding)
            .or_else(|| unmarked_utf16(&bytes))
        {
            Some(encoding) => encoding.decode(&bytes).0.into_owned(),
            None => String::from_utf8(bytes)
                .unwrap_or_else(|error| fallback.decode(error.as_bytes()).0.into_owned()),
        };
        let source = Source::new(name, text);
        match source.text.find('\0') {
            Some(at) => Err(source.error(
                source.line_of(&source.text[at..]),
                "this is a binary file, not text",
                "give a text file, saved as UTF-8",
            )),
            None => Ok(source),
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

    /// The line on which `part`, a slice of the text, starts.
    pub(super) fn line_of(&self, part: &str) -> usize {
        self.line_counter()(part)
    }

    /// [`Source::line_of`] for many slices: it counts on from the one before.
    pub(super) fn line_counter(&self) -> impl FnMut(&str) -> usize {
        let (mut offset, mut line) = (0, 1);
        move |part| {
            let wanted = (part.as_ptr() as usize)
                .saturating_sub(self.text.as_ptr() as usize)
                .min(self.text.len());
            let between = self.text.as_bytes()[offset.min(wanted)..offset.max(wanted)]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count();
            (line, offset) = (
                if wanted < offset {
                    line - between
                } else {
                    line + between
                },
                wanted,
            );
            line
        }
    }

    pub(super) fn error(
        &self,
        line: usize,
        problem: impl ToString,
        remedy: impl ToString,
    ) -> ReadError {
        ReadError::new(&self.name, Some(line), problem, remedy)
    }
}

/// UTF-16 without a byte-order mark. Our formats are mostly ASCII, so most of its pairs have their
/// zero on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(START as usize)].as_chunks::<2>().0;
    let mostly = |zero: usize| {
        2 * pairs
            .iter()
            .filter(|pair| pair[zero] == 0 && pair[1 - zero] >= b'\t')
            .count()
            > pairs.len()
    };
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, encoding)| encoding)
}
