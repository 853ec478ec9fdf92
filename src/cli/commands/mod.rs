//! One module for each command. Each has its `Args` and a function `run`, and none imports another.

pub mod bench;
pub mod check;
pub mod compare;
pub mod completions;
pub mod convert;
pub mod generate;
pub mod mine;
pub mod sat;
pub mod signals;
pub mod synth;
