//! The pieces of a line of a `.trace` file: header labels, values, breaks and loop markers.
//!
//! Each piece is parsed on its own. Whether the pieces fit together is for the reader to check.

use crate::logic::Side;
use crate::trace::{Cause, Ending};
use bitvec::vec::BitVec;

const WORD_BITS: usize = u64::BITS as usize;

/// The side of a line such as `env: req`, and the text of its names. None for any other line.
pub(super) fn parse_header(text: &str) -> Option<(Side, &str)> {
    // A trace may be very long, so it is not searched for a colon.
    if matches!(text.get(..1)?, "0" | "1") {
        return None;
    }
    let (label, names) = text.split_once(':')?;
    let label = label.trim();
    if label.eq_ignore_ascii_case("env") {
        Some((Side::Env, names))
    } else if label.eq_ignore_ascii_case("sys") {
        Some((Side::Sys, names))
    } else {
        None
    }
}

/// Whether a character may stand between the names of a header line.
pub(super) fn is_name_separator(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// Whether a line starts as a trace does, with a value or a break.
pub(super) fn starts_like_trace(text: &str) -> bool {
    text.starts_with(['0', '1']) || text.split(';').next().and_then(parse_break).is_some()
}

/// The interruption that stands in place of a step.
#[inline]
pub(super) fn parse_break(step: &str) -> Option<Cause> {
    let word = step.trim();
    if word.eq_ignore_ascii_case("reset") {
        Some(Cause::Reset)
    } else if word.eq_ignore_ascii_case("gap") {
        Some(Cause::Gap)
    } else {
        None
    }
}

/// The ending that a marker such as `::2` or `::end` stands for.
pub(super) fn parse_loop_marker(marker: &str) -> Option<Ending> {
    let mut word = marker.strip_prefix("::")?.trim();
    if word.eq_ignore_ascii_case("end") {
        return Some(Ending::Finite);
    }
    // ATLAS takes a bare `::` for `::0`, and passes over a bracket after the number.
    if word.is_empty() {
        return Some(Ending::Loop(0));
    }
    if let Some(unclosed) = word.strip_suffix(']') {
        word = unclosed.split('[').next().unwrap_or(unclosed);
    }
    word.parse().ok().map(Ending::Loop)
}

/// The values of a trace, step after step, packed into words from the lowest bit up.
#[derive(Default)]
pub(super) struct Values {
    words: Vec<u64>,
    count: usize,
}

impl Values {
    pub fn clear(&mut self) {
        self.words.clear();
        self.count = 0;
    }

    /// Appends the values of a step such as `1,0,1`, and returns how many there are. The error is
    /// the first value that is neither 0 nor 1.
    #[inline]
    pub fn push_step<'a>(&mut self, step: &'a str) -> Result<usize, &'a str> {
        let count_before = self.count;
        // Most files have no blanks, so this loop takes all values of a step but the last.
        let mut rest = step;
        while let [digit @ (b'0' | b'1'), b',', ..] = rest.as_bytes() {
            self.push(*digit == b'1');
            rest = &rest[2..];
        }
        for value in rest.split(',').map(str::trim) {
            match value.as_bytes() {
                [digit @ (b'0' | b'1')] => self.push(*digit == b'1'),
                _ => return Err(value),
            }
        }
        Ok(self.count - count_before)
    }

    #[inline]
    fn push(&mut self, value: bool) {
        let position = self.count;
        if position.is_multiple_of(WORD_BITS) {
            self.words.push(0);
        }
        self.words[position / WORD_BITS] |= u64::from(value) << (position % WORD_BITS);
        self.count = position + 1;
    }

    pub fn to_bits(&self) -> BitVec<u64> {
        let mut bits = BitVec::from_slice(&self.words);
        bits.truncate(self.count);
        bits
    }
}
