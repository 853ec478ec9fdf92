//! File formats, one module each. Every reader fails with a [`ReadError`].
//!
//! | what | read with | written by |
//! |---|---|---|
//! | samples | [`trace`], [`csv`], [`wave`], each giving a [`Log`] | [`trace`], [`flie`] |
//! | specifications | [`Document`] | [`text`], [`json`], [`ltl`], [`slugs`], [`spectra`], [`tlsf`] |
//! | controllers | | [`controller`] |
//! | CNF | [`dimacs`] | [`dimacs`] |

pub mod controller;
pub mod csv;
pub mod dimacs;
mod document;
mod error;
pub mod flie;
mod formula;
pub mod json;
pub mod limits;
mod log;
pub mod ltl;
mod names;
mod sampler;
mod sampling;
pub mod slugs;
mod source;
pub mod spectra;
mod split;
mod survey;
mod syntax;
pub mod text;
pub mod tlsf;
pub mod trace;
pub mod wave;

pub use document::Document;
pub use error::ReadError;
pub use log::Log;
pub use names::Export;
pub use source::{Opening, Source};
pub use split::Split;
pub use survey::{Entry, Shape, Survey};
