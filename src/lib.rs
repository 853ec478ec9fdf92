//! Learns GR(1) specifications from good and bad traces.

pub mod solver;
