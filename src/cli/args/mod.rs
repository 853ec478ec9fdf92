//! Groups of flags that several commands take, and parsers for the values of flags. The flags that
//! name a sample or an output file are beside the code that reads or writes it.
//!
//! Here and in the commands, the doc comment on a field of a `clap::Args` is the flag's help text.

mod limits;
mod recipe;
mod semantics;
mod split;
pub mod values;

pub use limits::{DEFAULT_MEMORY, Limits, interruptible};
pub use recipe::RecipeArgs;
pub use semantics::SemanticsArgs;
pub use split::SplitArgs;
