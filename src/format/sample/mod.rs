//! Samples: `.trace` files, CSV logs and simulator dumps. Each reader gives a [`Log`](log::Log).
//!
//! A `.trace` file lists its steps. Logs and dumps record values over time, so their readers share
//! the way to steps: the user's `sampling` settings become a `plan`, by which a `sampler` collects
//! the `steps` of a run.

pub mod csv;
pub mod flie;
pub(super) mod log;
mod logic_value;
mod plan;
mod sampler;
mod sampling;
mod sections;
mod steps;
pub(super) mod survey;
mod time;
pub mod trace;
pub mod wave;
