//! Samples: `.trace` files, CSV logs and simulator dumps. Each reader gives a [`Log`](log::Log).

pub mod csv;
pub mod flie;
pub(super) mod log;
mod sampler;
mod sampling;
pub(super) mod survey;
pub mod trace;
pub mod wave;
