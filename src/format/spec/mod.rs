//! Specifications, one module for each language.
//!
//! `detect` chooses a reader. The reader parses its file into LTL with `syntax`, asks `shape` for
//! the GR(1) form, and returns both as a `Document`. Spectra and structured slugs go through `typed`
//! on the way. The writers share `formula` and `names`.

mod declarations;
mod detect;
pub(super) mod document;
mod former;
pub(super) mod formula;
pub(super) mod heading;
pub mod json;
pub mod ltl;
pub(super) mod names;
pub(super) mod provenance;
mod shape;
pub mod slugs;
pub mod spectra;
pub(super) mod syntax;
pub mod term;
pub mod text;
pub mod tlsf;
mod typed;
mod word_type;
