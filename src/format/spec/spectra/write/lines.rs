//! The text of a Spectra file around its types and conditions.

use crate::logic::{Kind, Side};

pub const HEADER: &str = "module Mined\n\n";

pub fn owner(side: Side) -> &'static str {
    match side {
        Side::Env => "env",
        Side::Sys => "sys",
    }
}

pub fn constraint(side: Side, kind: Kind, condition: &str) -> String {
    let keyword = match side {
        Side::Env => "asm",
        Side::Sys => "gar",
    };
    // `alw` would not do for safety: without a `next` it speaks of the state entered, and `G` of the
    // state left.
    match kind {
        Kind::Init => format!("{keyword} {condition};\n"),
        Kind::Safety => format!("{keyword} G ({condition});\n"),
        Kind::Justice => format!("{keyword} GF ({condition});\n"),
    }
}
