//! The formats of slugs: `.slugsin` with prefix formulas, one a line, and for reading only,
//! `.structuredslugs`.

mod read;
mod sections;
mod structured;
mod write;

pub(super) use read::read;
pub(super) use structured::read as read_structured;
pub use write::write;

use super::names::NameRules;
use crate::logic::{Kind, Side};

const NAME_RULES: NameRules = NameRules {
    legal: is_legal_name,
    reserved: "",
    fold_case: false,
    comment: "#",
};

/// A name with `'` could be another one's next value, and `@` marks the bits of an integer.
fn is_legal_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_.[]".contains(c))
}

/// What the lines under a header hold.
#[derive(Clone, Copy)]
enum Section {
    Signals(Side),
    Formulas(Side, Kind),
}

/// The sections with their headers, in the order in which they are written.
const SECTIONS: [(&str, Section); 8] = [
    ("[INPUT]", Section::Signals(Side::Env)),
    ("[OUTPUT]", Section::Signals(Side::Sys)),
    ("[ENV_INIT]", Section::Formulas(Side::Env, Kind::Init)),
    ("[ENV_TRANS]", Section::Formulas(Side::Env, Kind::Safety)),
    (
        "[ENV_LIVENESS]",
        Section::Formulas(Side::Env, Kind::Justice),
    ),
    ("[SYS_INIT]", Section::Formulas(Side::Sys, Kind::Init)),
    ("[SYS_TRANS]", Section::Formulas(Side::Sys, Kind::Safety)),
    (
        "[SYS_LIVENESS]",
        Section::Formulas(Side::Sys, Kind::Justice),
    ),
];
