//! The `.trace` format of Flie and ATLAS, with header lines that name the columns, comments, and
//! finite runs.
//!
//! ```text
//! env: req
//! sys: grant
//! 1,0;0,1;0,0::2   # a positive whose last step repeats
//! ---
//! 0,0;0,1::end     # a negative, and a finite run
//! 0,0;reset;0,0;1,1;gap;1,0::end   # a run that is interrupted twice
//! ```

mod reader;
mod syntax;
mod writer;

pub use reader::read;
pub use writer::{line, write};
