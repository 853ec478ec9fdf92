//! A specification means what its language says, and a conversion keeps that or says how it
//! changed.

use super::Desk;
use serde_json::json;

#[test]
fn each_file_is_played_by_its_own_formula() {
    let desk = Desk::with_folder("specs");
    for (line, is_realizable, semantics) in [
        ("preset_assume.tlsf", false, "implication"),
        ("preset_gf.tlsf", false, "implication"),
        ("strict_assume_g.tlsf", false, "strict"),
        ("standard.tlsf", true, "implication"),
        ("plain_mealy.tlsf", true, "implication"),
        ("plain_mealy.tlsf --semantics strict", false, "strict"),
        ("strict.tlsf", false, "strict"),
        ("strict.tlsf --semantics implication", true, "implication"),
        ("tautology.ltl --env door", true, "implication"),
        ("unicode.ltl --env req", false, "implication"),
        ("empty_global.tlsf", true, "strict"),
        ("justice_implication.tlsf", true, "strict"),
    ] {
        let code = i32::from(!is_realizable);
        let verdict = desk.run(&format!("synth {line} --format json")).json(code);
        assert_eq!(
            json!([verdict["realizable"], verdict["semantics"]]),
            json!([is_realizable, semantics]),
            "{line}"
        );
        desk.run(&format!("synth {line}"))
            .says(code, &[&format!("Semantics: {semantics}.")]);
    }
    desk.run("synth lamp.spc").refuses(&["gr1c"]);
    desk.run("synth lamp.structuredslugs")
        .says(0, &["Realizable"]);
    desk.put("two.ltl", "(GF a -> GF x) & (GF b -> GF !x)");
    desk.run("synth two.ltl --sys x").refuses(&["GR(1)"]);
}

#[test]
fn tlsf_and_ltl_keep_the_meaning_of_each_other() {
    let desk = Desk::with_folder("specs");
    for file in [
        "strict",
        "plain_mealy",
        "preset_assume",
        "standard",
        "strict_assume_g",
        "justice_implication",
    ] {
        for ending in ["ltl", "tlsf"] {
            let converted = desk.run(&format!("convert {file}.tlsf -o out.{ending}"));
            assert_eq!((converted.code, converted.err.as_str()), (0, ""), "{file}");
            assert_eq!(
                desk.run(&format!("compare {file}.tlsf out.{ending} --length 5"))
                    .code,
                1,
                "{file} {ending}"
            );
        }
    }
}

#[test]
fn a_conversion_that_changes_a_meaning_says_how() {
    let desk = Desk::with_folder("specs");
    desk.run("convert strict.tlsf -o s.json")
        .notes(&["on traces the meaning changes from strict"]);
    desk.run("convert s.json -o s.tlsf")
        .notes(&["on traces the meaning changes from implication"]);
    desk.run("convert s.json -o s.ltl")
        .notes(&["as a game the meaning changes from strict"]);
    desk.run("convert plain_mealy.tlsf -o p.json")
        .notes(&["as a game the meaning changes from implication"]);
    desk.run("convert plain_mealy.tlsf -o p.slugsin")
        .notes(&["auxiliary outputs", "guarantees_kept"]);
    desk.run("synth p.slugsin").says(0, &["Realizable"]);
    desk.run("convert s.json --format json --semantics strict")
        .refuses(&["--semantics"]);
    desk.run("convert s.json --format ltl --clock clk")
        .refuses(&["--clock"]);
}

#[test]
fn mine_warns_of_an_export_that_rejects_its_own_positives() {
    let desk = Desk::with_folder("specs");
    desk.put(
        "given.json",
        r#"{"env": ["door"], "sys": ["lamp"], "assume": {"justice": ["!door"]},
            "guarantee": {"init": ["door & lamp"]}}"#,
    );
    let mine = "mine own_sample.trace --given given.json -o o.tlsf";
    desk.run(mine).notes(&[
        "warning",
        "rejects 2 of the sample's 2 positives",
        "--semantics implication",
    ]);
    desk.run("check o.tlsf own_sample.trace")
        .says(1, &["0 of 2 positives"]);
    let ran = desk.run(&format!("{mine} --semantics implication"));
    assert!(
        !ran.err.contains("warning") && ran.err.contains("Semantics: implication."),
        "{ran:?}"
    );
    desk.run("check o.tlsf own_sample.trace")
        .says(0, &["2 of 2 positives"]);
}

#[test]
fn an_export_is_checked_under_its_new_names_or_its_former_ones() {
    let desk = Desk::with_folder("specs");
    desk.put(
        "odd.trace",
        desk.get("renamed.trace")
            .replace("env: G", r#"env: "größe \"1\"""#),
    );
    for (sample, export) in [
        ("renamed", "spectra"),
        ("odd", "spectra"),
        ("odd", "tlsf"),
        ("odd", "slugsin"),
    ] {
        desk.run(&format!("mine {sample}.trace -o r.{export}"))
            .notes(&["is called"]);
        desk.run(&format!("check r.{export} {sample}.trace"))
            .says(0, &["2 of 2 positives"]);
        desk.run(&format!("mine {sample}.trace --given r.{export} -o r.json"))
            .says(0, &[]);
        assert_eq!(
            desk.run(&format!("compare r.json r.{export} --length 3"))
                .code,
            1
        );
        desk.run(&format!("generate r.{export} -o new.trace"))
            .says(0, &[]);
        desk.run(&format!("check r.{export} new.trace"))
            .says(0, &["negatives rejected"]);
    }
}
