//! What goes to hardware tools.

pub mod controller;
mod ports;
mod verilog;
