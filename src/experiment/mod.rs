//! Campaigns: every case of a suite under every configuration, each run in a process of its own.
//!
//! This module belongs to the binary, and drives it through its command line. Samples are generated and answers are
//! judged in child processes too. So the limits cover them, and this process stays small: on Linux a child's peak
//! memory is never reported as less than its parent's.

mod column;
mod page;
mod process;
mod results;
mod run;
mod suite;
mod table;

pub use page::page;
pub use process::Caps;
pub use results::{Record, Results, csv, read_records};
pub use run::{Configuration, Runner};
pub use suite::{Family, Shard, cases};
pub use table::Table;

/// Why a campaign cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error(transparent)]
    Read(#[from] gr1mine::format::ReadError),
    #[error("{0}: {1}\n  help: check that it exists, can be read or written, and has room")]
    Io(String, std::io::Error),
    #[error("interrupted")]
    Interrupted,
}

fn at(path: &std::path::Path) -> impl Fn(std::io::Error) -> Trouble {
    move |error| Trouble::Io(path.display().to_string(), error)
}
