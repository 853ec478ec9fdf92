//! Specifications, one file for each language.

pub(super) mod document;
pub(super) mod formula;
pub mod json;
pub mod ltl;
pub(super) mod names;
pub mod slugs;
pub mod spectra;
pub(super) mod syntax;
pub mod text;
pub mod tlsf;
