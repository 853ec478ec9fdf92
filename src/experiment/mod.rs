//! Campaigns: every case of a suite under every configuration, each run in a process of its own.
//!
//! | step | module |
//! |---|---|
//! | list the samples and specifications | [`suite`] |
//! | say how to mine them | [`configuration`] |
//! | run one miner on one case | [`run`], by [`runner`] and [`process`] |
//! | check and measure its answer | [`judge`] |
//! | save the [`record`] of the run, with its [`verdict`] | [`results`] |
//! | report | [`table`] of [`mod@column`]s, [`mod@page`] with [`plots`] |
//!
//! This module belongs to the binary, and drives it through its command line. Samples are generated
//! and answers are judged in child processes too. So the limits cover them, and this process stays
//! small: on Linux a child's peak memory is never reported as less than its parent's.

mod column;
mod configuration;
mod hash;
mod judge;
mod page;
mod plots;
mod process;
mod record;
mod results;
mod run;
mod runner;
mod suite;
mod table;
mod trouble;
mod verdict;

pub use configuration::{Configuration, Miner};
pub use page::page;
pub use process::Caps;
pub use record::Record;
pub use results::{Results, csv, read_records};
pub use runner::Runner;
pub use suite::{Family, Shard, cases};
pub use table::Table;
pub use trouble::Trouble;
pub use verdict::Verdict;
