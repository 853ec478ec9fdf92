//! One lexer and one parser for every infix language that we read. What differs is in
//! [`Language`](language::Language).
//!
//! `lexer` cuts the text into tokens, and `parser` is a cursor on them. `grammar` reads formulas at
//! that cursor, and `operators` turns each operator into nodes of the LTL graph.
//! `expressions` reads terms, which have numbers and no future.

mod expressions;
mod grammar;
mod language;
mod lexer;
mod mistake;
mod operators;
mod parser;

pub(super) use expressions::{ExpressionReader, MAX_DEPTH as MAX_TERM_DEPTH, has_term};
pub(super) use grammar::MAX_HEIGHT;
pub(in crate::format) use language::SPOT;
pub(super) use language::{OWN, SPECTRA, STRUCTURED_SLUGS, TERMS, TLSF};
pub(in crate::format) use mistake::Mistake;
pub(super) use mistake::Parsed;
pub(in crate::format) use parser::Parser;
