//! File formats, one module each. Every reader takes a [`Source`] and fails with a [`ReadError`].

pub mod dimacs;
mod error;
mod formula;
pub mod json;
pub mod limits;
mod log;
mod source;
pub mod text;
pub mod trace;

pub use error::ReadError;
pub use log::{Log, Split};
pub use source::Source;
