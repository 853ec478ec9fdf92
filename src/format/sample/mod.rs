//! Samples: `.trace` files, CSV logs and simulator dumps. Each reader gives a [`Log`](log::Log).
//!
//! A `.trace` file lists its steps. Logs and dumps record values over time, so their readers share
//! the way to steps: the user's `sampling` settings become a `plan`, by which a `sampler` collects
//! the `steps` of a run.
//!
//! A log has only Boolean columns, and their names tell the type of a signal: the bits of a number
//! (`width`), the values of an enumeration, or a `threshold` on a real. A `demand` asks for more
//! such columns than a file gives by itself, and `widening` makes those of several files agree.

pub mod csv;
mod demand;
pub mod flie;
pub(super) mod log;
mod logic_value;
mod plan;
mod sampler;
mod sampling;
mod sections;
mod steps;
pub(super) mod survey;
pub(super) mod threshold;
mod time;
pub mod trace;
pub mod wave;
mod widening;
mod width;
