//! Writes `.slugsin` files. Every section is written, also an empty one.

use super::{NAME_RULES, SECTIONS, Section};
use crate::format::spec::names::{Export, Names};
use crate::logic::{Connective, Formula, Spec};

/// The specification as the strict game that slugs solves.
pub fn write(spec: &Spec) -> Export {
    let spec = spec.without_terms();
    let names = Names::new(spec.signals(), &NAME_RULES);
    let mut sections = Vec::new();
    for (header, section) in SECTIONS {
        let mut lines = vec![header.to_owned()];
        match section {
            Section::Signals(side) => lines.extend_from_slice(names.of_side(side)),
            Section::Formulas(side, kind) => {
                let formulas = spec.formulas(side, kind);
                lines.extend(formulas.map(|formula| prefix_form(formula, &names)));
            }
        }
        sections.push(lines.join("\n") + "\n");
    }
    names.export(&sections.join("\n"))
}

fn prefix_form(formula: &Formula, names: &Names) -> String {
    match formula {
        Formula::Const(value) => u8::from(*value).to_string(),
        Formula::Lit(literal) => {
            let sign = if literal.positive { "" } else { "! " };
            let prime = if literal.next { "'" } else { "" };
            format!("{sign}{}{prime}", names.of(literal.signal))
        }
        Formula::And(parts) => join(Connective::And, parts, names),
        Formula::Or(parts) => join(Connective::Or, parts, names),
    }
}

/// The operators of slugs take two operands. Halving `parts` keeps the nesting, and so the
/// recursion of a reader, shallow.
fn join(connective: Connective, parts: &[Formula], names: &Names) -> String {
    match parts {
        [] => prefix_form(&Formula::Const(connective.neutral()), names),
        [only] => prefix_form(only, names),
        _ => {
            let operator = match connective {
                Connective::And => '&',
                Connective::Or => '|',
            };
            let (left, right) = parts.split_at(parts.len() / 2);
            let left = prefix_form(&Formula::join(connective, left.iter().cloned()), names);
            let right = prefix_form(&Formula::join(connective, right.iter().cloned()), names);
            format!("{operator} {left} {right}")
        }
    }
}
