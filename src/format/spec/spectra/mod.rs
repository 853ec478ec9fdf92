//! Spectra. All of it that is GR(1) is read. What is written has only variables and plain constraints.

mod name_rules;
mod read;
mod write;

pub(super) use read::read;
pub use write::write;
