//! Terms: Boolean columns that are computed from the signals, such as `state == IDLE`,
//! `q == past(d)` or `once(start)`.
//!
//! A term reads the present step and earlier ones, and never the next. To a formula it is one more
//! signal, so `X(q) == d` is the literal `X(q == past(d))`. Before the first step, and before a
//! reset, every value is 0.
//!
//! | step | file |
//! |---|---|
//! | find the numbers and enumerations in the names of the signals | [`words`] |
//! | say what a term computes | [`expression`], with [`operator`] and [`text`] |
//! | turn that into gates | [`compile`], which builds a [`circuit`] with [`arithmetic`] and [`tabulate`] |
//! | add terms to a list of signals | [`derive`](mod@derive) |
//! | join the signals of two specifications | [`union`] |
//! | replace terms by formulas and auxiliary outputs, for games and other tools | [`lower`] |
//!
//! The circuit is the one definition of what a term means. Traces are run through it, and the
//! solver and the BDDs get its gates.

mod arithmetic;
mod circuit;
mod compile;
mod derive;
mod error;
mod expression;
mod lower;
mod operator;
mod tabulate;
mod text;
mod union;
mod words;

pub(crate) use circuit::{Circuit, Gate, Wire};
pub(crate) use compile::Compiler;
pub use error::{MAX_HISTORY, MAX_WORD_BITS, TermError};
pub(crate) use expression::Expression;
pub use expression::Term;
pub(crate) use lower::Lowering;
pub(crate) use operator::{Notation, Operator};
pub(crate) use words::{Word, WordKind, Words};
