//! What goes to hardware tools.

pub mod controller;
mod verilog;
