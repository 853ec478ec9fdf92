//! Reading the samples and specifications that the command line names.

mod document;
mod file;
mod logs;
mod sample;
mod silence;

pub use document::{gr1_form, open_specification, read_document, with_computed_signals};
pub use file::{NO_MEMORY_CAP, open, read_dump, set_code_page};
pub use sample::{Recorded, SampleArgs, Sides};
