//! Spectra, with Booleans, integers, enumerations, arrays and past operators.

mod name_rules;
mod read;
mod write;

pub(super) use read::read;
pub use write::write;
