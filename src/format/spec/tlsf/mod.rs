//! Basic TLSF, the format of the synthesis competition.

mod read;
mod write;

pub(super) use read::read;
pub use write::{write, write_objective};

use super::names::NameRules;
use crate::logic::is_identifier;

const NAME_RULES: NameRules = NameRules {
    legal: is_identifier,
    reserved: "X F G U W R Y H O S T true false otherwise _ NOT AND OR IMPLIES EQUIV EQ NEQ LE GE \
        LEQ GEQ IN ELEM PLUS MINUS MUL DIV MOD SIZE SIZEOF MIN MAX SUM PROD CAP CUP SETMINUS INFO \
        GLOBAL MAIN INPUTS OUTPUTS INITIALLY PRESET REQUIRE REQUIREMENTS ASSERT INVARIANTS ASSUME \
        ASSUMPTIONS GUARANTEE GUARANTEES PARAMETERS DEFINITIONS TITLE DESCRIPTION SEMANTICS TARGET \
        TAGS enum",
    // syfco writes names in lower case on the way to most tools.
    fold_case: true,
    comment: "//",
};
