//! Specifications over typed variables, which Spectra and structured slugs are parsed into. Numbers
//! and enumerations become words, and what is said of them becomes terms.
//!
//! | step | file |
//! |---|---|
//! | what a parser hands over | [`tree`] |
//! | work out sizes, bounds and indices | [`constants`] |
//! | turn variables into signals and words | [`variables`] |
//! | give each expression its [`value`] | [`elaborate`], with [`operators`] |
//! | collect the conditions as one graph over signals and terms | [`conditions`] |
//! | make the assumptions and guarantees | [`rules`] |

mod conditions;
mod constants;
mod elaborate;
mod operators;
mod rules;
mod tree;
mod value;
mod variables;

pub(super) use constants::Constants;
pub(super) use rules::lower;
pub(super) use tree::{
    Body, Constraint, Definition, Form, Module, Operation, Syntax, Temporal, Type, Variable,
};
