//! What Spectra allows as a name.

use crate::format::spec::names::NameRules;
use crate::logic::is_identifier;

pub const NAME_RULES: NameRules = NameRules {
    legal: is_identifier,
    reserved: "FALSE G GE GEF GF H HISTORICALLY Int O ONCE PREV S SINCE T TRIGGERED TRUE Y alw \
        alwEv always alwaysEventually and asm assumption aux auxvar boolean counter define env \
        envvar exists false forall gar guarantee iff implies import in ini initially input keep \
        mod module modulo monitor next not or out output pattern predicate regexp regtest spec sys \
        sysvar trans trig true type var weight xor",
    fold_case: false,
    comment: "//",
};
