//! Specifications as JSON: what `mine --format json` writes, and what every command takes as a
//! specification.

mod annotations;
mod read;
mod write;

pub(in crate::format) use annotations::{Annotations, annotations};
pub use read::read;
pub use write::{conjunct, fields, format_of, trace, write, write_bound};

use crate::logic::Side;

/// The version in the `format` field.
pub const FORMAT: u64 = 1;
/// The version of a specification whose formulas read terms. It has the same fields.
pub const FORMAT_WITH_TERMS: u64 = 2;

/// The key of the conjuncts of one side.
fn side_key(side: Side) -> &'static str {
    match side {
        Side::Env => "assume",
        Side::Sys => "guarantee",
    }
}
