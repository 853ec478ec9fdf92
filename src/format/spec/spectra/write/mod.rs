//! Writes Spectra: the declarations, and then one constraint a line.
//!
//! | step | file |
//! |---|---|
//! | a specification that reads no term | [`boolean`] |
//! | one that does | [`typed`] |
//! | choose a type and a name for each word and signal | [`layout`] |
//! | turn formulas and terms into a [`condition`] | [`translate`] |
//! | say a comparison of numbers with Spectra's arithmetic | [`arithmetic`] |
//! | say any other term bit by bit | [`gates`] |
//! | the text around the conditions | [`lines`] |

mod arithmetic;
mod boolean;
mod condition;
mod gates;
mod layout;
mod lines;
mod translate;
mod typed;

use crate::format::spec::names::Export;
use crate::logic::Spec;

/// The specification as the strict game that Spectra solves. If it reads terms, its words get
/// Spectra's own types as far as those can say what the terms do.
pub fn write(spec: &Spec) -> Export {
    if spec.reads_terms() {
        typed::write(spec)
    } else {
        boolean::write(spec)
    }
}
