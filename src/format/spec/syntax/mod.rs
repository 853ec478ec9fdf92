//! One lexer and one parser for every infix language that we read. What differs is in [`Language`].

mod language;
mod lexer;
mod parser;

pub(in crate::format) use language::{Language, OWN, SPECTRA, SPOT, TLSF};
pub(in crate::format) use lexer::Mistake;
pub(in crate::format) use parser::Parser;
