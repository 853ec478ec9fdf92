//! What the commands write. A result goes to standard output or to the file after `-o`, and every
//! other message to standard error.

mod destination;
mod draft;
pub mod export;
mod messages;
mod page;
mod verdict;

pub use destination::{Output, TextOrJson, ending, ensure_writable, print, write_file};
pub use draft::{DRAFT_PREFIX, Draft};
pub use messages::{counted, note, spinner, tell};
pub use verdict::GameVerdict;
