//! One lexer and one parser for every infix language that we read. What differs is in [`Language`].

mod language;
mod lexer;
mod parser;

pub(super) use language::{Language, OWN, SPECTRA, SPOT, TLSF};
pub(super) use lexer::Mistake;
pub(super) use parser::Parser;
