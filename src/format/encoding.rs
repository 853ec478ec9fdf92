//! The one place where bytes become text.
//!
//! UTF-8, and UTF-16 with or without a byte-order mark, are recognised. A legacy code page cannot
//! be told from another, so unless it is named its bytes past ASCII become U+FFFD. In a comment or
//! a title that does no harm, and a name with one is refused.

use super::{ReadError, Source};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many bytes at the start of a file are looked at to tell its encoding, or that it is binary.
/// One page is cheap to decode twice, and holds many lines.
pub(super) const PROBE_BYTES: usize = 4096;

const UTF_32LE_MARK: &[u8] = b"\xff\xfe\0\0";
const UTF_32BE_MARK: &[u8] = b"\0\0\xfe\xff";

impl Source {
    /// Decodes the bytes of a file.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, ReadError> {
        decode(name, bytes, UTF_8)
    }
}

/// Decodes the bytes of the file `name`, as `fallback` if they are neither UTF-8 nor UTF-16.
pub(super) fn decode(
    name: &str,
    bytes: Vec<u8>,
    fallback: &'static Encoding,
) -> Result<Source, ReadError> {
    if bytes.starts_with(UTF_32LE_MARK) || bytes.starts_with(UTF_32BE_MARK) {
        let problem = "the file is in UTF-32";
        return Err(ReadError::new(name, Some(1), problem, "save it as UTF-8"));
    }
    let text = match evident_encoding(&bytes) {
        Some(encoding) => decode_lossily(encoding, &bytes),
        None => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => decode_lossily(fallback, error.as_bytes()),
        },
    };
    let source = Source::new(name, text);
    if let Some(zero) = source.text().find('\0') {
        return Err(source.error(
            source.line_of(&source.text()[zero..]),
            "this is a binary file, not text",
            "give a text file, saved as UTF-8",
        ));
    }
    Ok(source)
}

/// The encoding that `label` names, or UTF-8 if there is no label. Messages call the file `name`.
pub(super) fn for_label(name: &str, label: Option<&str>) -> Result<&'static Encoding, ReadError> {
    let Some(label) = label else {
        return Ok(UTF_8);
    };
    Encoding::for_label(label.as_bytes()).ok_or_else(|| {
        let problem = format!("{label:?} is no text encoding");
        let remedy = "give a label such as windows-1252 or shift_jis";
        ReadError::new(name, None, problem, remedy)
    })
}

fn decode_lossily(encoding: &'static Encoding, bytes: &[u8]) -> String {
    let (text, ..) = encoding.decode(bytes);
    text.into_owned()
}

/// The encoding that a byte-order mark states, or UTF-16 if the bytes look like it.
fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    // Our formats are mostly ASCII, so in UTF-16 most pairs of bytes have a zero on the same side.
    let (pairs, _) = bytes[..bytes.len().min(PROBE_BYTES)].as_chunks::<2>();
    let mut big_endian = 0;
    let mut little_endian = 0;
    for &[first, second] in pairs {
        // No character of a text comes before the tab.
        if first == 0 && second >= b'\t' {
            big_endian += 1;
        } else if second == 0 && first >= b'\t' {
            little_endian += 1;
        }
    }
    if 2 * big_endian > pairs.len() {
        Some(UTF_16BE)
    } else if 2 * little_endian > pairs.len() {
        Some(UTF_16LE)
    } else {
        None
    }
}
