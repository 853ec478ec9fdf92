//! What goes to hardware tools.

pub(super) mod checker;
pub mod controller;
mod ports;
mod ranges;
mod values;
mod verilog;
