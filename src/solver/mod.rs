//! An incremental CDCL solver. It knows no temporal logic.

mod budget;

pub use budget::{Budget, Stop};
