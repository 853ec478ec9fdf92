//! Writes basic TLSF, always under its standard semantics:
//!
//! ```text
//! INITIALLY -> (PRESET && (G REQUIRE && ASSUME -> G ASSERT && GUARANTEE))
//! ```

use super::NAME_RULES;
use crate::format::spec::formula::Spelling;
use crate::format::spec::names::{Export, Names};
use crate::format::spec::shape::has_weak_until;
use crate::logic::{Conjunct, Kind, Literal, Objective, Obligation, Semantics, Side, Spec};

/// The specification as a strict game.
///
/// Tools that read TLSF through syfco ignore `Strict`. So the file has the standard semantics, and
/// says strictness itself: PRESET holds the system's safety until the environment breaks its own.
pub fn write(spec: &Spec) -> Export {
    write_objective(&Objective::new(spec, Semantics::Strict))
}

/// The formula of an objective, under TLSF's standard semantics.
///
/// The init assumptions that all obligations share go into INITIALLY. The innermost obligation goes
/// into the sections of assumptions and guarantees, and the others into PRESET.
pub fn write_objective(objective: &Objective) -> Export {
    let objective = &objective.without_terms();
    let names = Names::new(objective.spec().signals(), &NAME_RULES);
    let spell = |literal| spell_literal(literal, &names);
    let spelling = Spelling {
        or: " || ",
        and: " && ",
        ..Spelling::usual(&spell)
    };

    let mut obligations = objective.obligations().to_vec();
    let initially = take_shared_init(&mut obligations);
    // A weak until has no section of its own, so an obligation with one stays for PRESET.
    let innermost = obligations
        .pop_if(|last| last.as_long_as.is_none())
        .unwrap_or(Obligation::new(Vec::new(), Vec::new()));
    let (require, assume) = split_off_safety(innermost.assumptions);
    let (assert, guarantee) = split_off_safety(innermost.guarantees);

    let mut text = info(objective);
    text += "\nMAIN {\n";
    text += &section("INPUTS", names.of_side(Side::Env));
    text += &section("OUTPUTS", names.of_side(Side::Sys));
    text += &section("INITIALLY", &items(&initially, &spelling));
    text += &section("PRESET", &preset_items(&obligations, &spelling));
    text += &section("REQUIRE", &items(&require, &spelling));
    text += &section("ASSERT", &items(&assert, &spelling));
    text += &section("ASSUME", &items(&assume, &spelling));
    text += &section("GUARANTEE", &items(&guarantee, &spelling));
    text += "}\n";
    names.export(&text)
}

fn spell_literal(literal: Literal, names: &Names) -> String {
    if literal.next {
        format!("(X ({}))", names.signed(literal))
    } else {
        names.signed(literal)
    }
}

/// Takes the init assumptions that all `obligations` share out of them.
fn take_shared_init(obligations: &mut [Obligation]) -> Vec<Conjunct> {
    let Some(first) = obligations.first() else {
        return Vec::new();
    };
    let mut shared = first.assumptions.clone();
    shared.retain(|assumption| assumption.kind == Kind::Init);
    for obligation in obligations.iter() {
        shared.retain(|assumption| obligation.assumptions.contains(assumption));
    }
    for obligation in obligations {
        obligation
            .assumptions
            .retain(|assumption| !shared.contains(assumption));
    }
    shared
}

/// The safety conjuncts, and the others.
fn split_off_safety(conjuncts: Vec<Conjunct>) -> (Vec<Conjunct>, Vec<Conjunct>) {
    conjuncts
        .into_iter()
        .partition(|conjunct| conjunct.kind == Kind::Safety)
}

/// One item for each conjunct. Safety is written without `G`, which its section supplies.
fn items(conjuncts: &[Conjunct], spelling: &Spelling) -> Vec<String> {
    conjuncts
        .iter()
        .map(|conjunct| match conjunct.kind {
            Kind::Justice => format!("G (F ({}))", spelling.write(&conjunct.formula)),
            Kind::Init | Kind::Safety => spelling.write(&conjunct.formula),
        })
        .collect()
}

fn preset_items(obligations: &[Obligation], spelling: &Spelling) -> Vec<String> {
    let mut preset = Vec::new();
    for obligation in obligations {
        let guarantees = &obligation.guarantees;
        if guarantees.is_empty() {
            continue;
        }
        if !obligation.assumptions.is_empty() {
            preset.push(spelling.obligation(obligation));
        } else if guarantees
            .iter()
            .all(|conjunct| conjunct.kind == Kind::Init)
        {
            preset.extend(items(guarantees, spelling));
        } else {
            preset.push(spelling.guarantees(obligation));
        }
    }
    preset
}

/// A section of MAIN, or nothing if it has no items.
fn section(name: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    let lines: String = items.iter().map(|item| format!("    {item};\n")).collect();
    format!("  {name} {{\n{lines}  }}\n")
}

/// The INFO section.
fn info(objective: &Objective) -> String {
    let strictness = if has_weak_until(objective) {
        "; PRESET makes the game strict"
    } else {
        ""
    };
    format!(
        r#"INFO {{
  TITLE: "Mined"
  DESCRIPTION: "A GR(1) specification{strictness}"
  SEMANTICS: Mealy
  TARGET: Mealy
}}
"#
    )
}
