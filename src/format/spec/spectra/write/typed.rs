//! Writes a specification that reads terms.
//!
//! Spectra cannot read a bit of an `Int`. So when some term has to be said bit by bit, its words
//! become arrays and everything is written again, which may in turn need the bits of other words.

use super::layout::Layout;
use super::lines::{HEADER, constraint};
use super::translate::Translator;
use crate::format::spec::names::Export;
use crate::logic::{Side, Signal, Spec};
use std::collections::BTreeSet;

pub fn write(spec: &Spec) -> Export {
    let mut layout = Layout::new(spec);
    loop {
        match write_with(spec, &layout) {
            Ok(export) => return export,
            Err(missing_bits) => {
                for bit in missing_bits {
                    layout.split_into_bits(bit);
                }
            }
        }
    }
}

/// Fails with the bits that are needed and that `layout` has in an `Int`.
fn write_with(spec: &Spec, layout: &Layout) -> Result<Export, BTreeSet<Signal>> {
    let mut translator = Translator::new(spec.signals(), layout);
    let mut constraints = String::new();
    for conjunct in spec.conjuncts() {
        if !layout.implies(conjunct, spec.signals()) {
            let condition = translator.formula(conjunct.kind, &conjunct.formula);
            constraints += &constraint(conjunct.side, conjunct.kind, &condition.to_string());
        }
    }
    let mut gates = translator.gates;
    for definition in gates.definitions() {
        constraints += &constraint(
            Side::Sys,
            definition.kind,
            &definition.condition.to_string(),
        );
    }
    if !gates.missing_bits.is_empty() {
        return Err(gates.missing_bits);
    }

    let auxiliary = gates.auxiliary_names();
    let mut text = HEADER.to_owned() + &layout.declarations();
    for name in &auxiliary {
        text += &format!("aux boolean {name};\n");
    }
    text.push('\n');
    text += &constraints;
    Ok(Export {
        auxiliary,
        ..layout.renaming.export(&text)
    })
}
