//! File formats, one module each. [`Format`] lists them with their names and endings. Every reader
//! fails with a [`ReadError`].
//!
//! | what | read with | written by |
//! |---|---|---|
//! | samples | [`trace`], [`csv`], [`wave`], each giving a [`Log`] | [`trace`], [`flie`] |
//! | specifications | [`Document`] | [`text`], [`json`], [`ltl`], [`slugs`], [`spectra`], [`tlsf`] |
//! | rules with their runs, for people | | [`review`] |
//! | terms | [`term`] | their `Display` |
//! | checkers for a design | | [`sva`], [`monitor`] |
//! | controllers | | [`controller`] |
//! | CNF | [`dimacs`] | [`dimacs`] |

mod binding;
pub mod dimacs;
mod encoding;
mod error;
mod hardware;
pub mod limits;
mod opening;
pub mod review;
mod sample;
mod source;
mod spec;
mod split;
mod table;

pub use binding::Binding;
pub use error::ReadError;
pub use hardware::checker::{monitor, sva};
pub use hardware::controller;
pub use opening::Opening;
pub use sample::log::Log;
pub use sample::survey::{Entry, Shape, Survey};
pub use sample::{csv, flie, trace, wave};
pub use source::Source;
pub use spec::document::Document;
pub use spec::heading::Heading;
pub use spec::names::Export;
pub use spec::provenance::{Provenance, Role};
pub use spec::{json, ltl, slugs, spectra, term, text, tlsf};
pub use split::Split;
pub use table::{Contents, Format};
