//! Writes a specification that reads no term, with one Boolean variable for each signal.

use super::lines::{HEADER, constraint, owner};
use crate::format::spec::formula::Spelling;
use crate::format::spec::names::{Export, Names};
use crate::format::spec::spectra::name_rules::NAME_RULES;
use crate::logic::{Literal, Side, Spec};

pub fn write(spec: &Spec) -> Export {
    let spec = spec.without_terms();
    let names = Names::new(spec.signals(), &NAME_RULES);
    let spell = |literal| spell_literal(literal, &names);
    let spelling = Spelling::usual(&spell);
    let mut text = HEADER.to_owned();
    for side in Side::ALL {
        for name in names.of_side(side) {
            text += &format!("{} boolean {name};\n", owner(side));
        }
    }
    text.push('\n');
    for conjunct in spec.conjuncts() {
        let formula = spelling.write(&conjunct.formula);
        text += &constraint(conjunct.side, conjunct.kind, &formula);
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
