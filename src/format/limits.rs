//! The largest inputs that the readers take. All are far above real use: they are there so
//! that a damaged file ends in a message, and does not exhaust the memory or the stack.

use super::{ReadError, Source};

pub use crate::logic::{MAX_HISTORY, MAX_WORD_BITS};

/// The size of a text file.
pub const MAX_FILE_BYTES: u64 = 1 << 30;
/// The signals of a sample or a specification.
pub const MAX_SIGNALS: usize = 65_536;
/// The steps of one trace.
pub const MAX_STEPS: usize = 10_000_000;
/// The traces of a sample.
pub const MAX_TRACES: usize = 5_000_000;
/// The values of one enumeration or text signal of a dump or a log.
pub const MAX_VALUES: usize = 256;
/// The bits of a hexadecimal or binary number in a log.
pub const MAX_NUMBER_BITS: usize = 1024;
/// How deep a formula nests.
pub const MAX_NESTING: usize = 1000;

/// Refuses a `count` of `what` on this line if it is past `limit`.
pub(super) fn within(
    source: &Source,
    line: usize,
    count: usize,
    limit: usize,
    what: &str,
) -> Result<(), ReadError> {
    if count <= limit {
        return Ok(());
    }
    Err(source.error(
        line,
        format!("there are more {what} than the limit of {limit}"),
        format!("leave some {what} out"),
    ))
}

/// The problem of a formula that is past [`MAX_NESTING`].
pub(super) fn too_deep() -> String {
    format!("the formula nests deeper than the limit of {MAX_NESTING}")
}
