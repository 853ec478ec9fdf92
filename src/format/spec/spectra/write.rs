//! Writes Spectra: the declarations, and then one constraint a line.

use super::NAME_RULES;
use crate::format::spec::formula::Spelling;
use crate::format::spec::names::{Export, Names};
use crate::logic::{Kind, Literal, Side, Spec};

/// The specification as the strict game that Spectra solves.
pub fn write(spec: &Spec) -> Export {
    let spec = spec.without_terms();
    let names = Names::new(spec.signals(), &NAME_RULES);
    let spell = |literal| spell_literal(literal, &names);
    let spelling = Spelling::usual(&spell);
    let mut text = "module Mined\n\n".to_owned();
    for (owner, side) in [("env", Side::Env), ("sys", Side::Sys)] {
        for name in names.of_side(side) {
            text += &format!("{owner} boolean {name};\n");
        }
    }
    text.push('\n');
    for conjunct in spec.conjuncts() {
        let keyword = match conjunct.side {
            Side::Env => "asm",
            Side::Sys => "gar",
        };
        let formula = spelling.write(&conjunct.formula);
        // `alw` would not do for safety: without a `next` it speaks of the state entered, and `G`
        // of the state left.
        text += &match conjunct.kind {
            Kind::Init => format!("{keyword} {formula};\n"),
            Kind::Safety => format!("{keyword} G ({formula});\n"),
            Kind::Justice => format!("{keyword} GF ({formula});\n"),
        };
    }
    names.export(&text)
}

fn spell_literal(literal: Literal, names: &Names) -> String {
    if literal.next {
        format!("next({})", names.signed(literal))
    } else {
        names.signed(literal)
    }
}
