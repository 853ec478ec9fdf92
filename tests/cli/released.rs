//! What users stored with a release opens whole. The files are in `tests/data/released`.

use super::Desk;
use serde_json::{Value, json};

#[test]
fn a_stored_sample_reads_back_to_the_byte() {
    let desk = Desk::with_folder("released");
    assert_eq!(
        desk.run("convert sample.trace --format trace").out,
        desk.get("sample.trace")
    );
}

#[test]
fn a_stored_answer_keeps_its_conjuncts_its_verdict_and_its_sample() {
    let desk = Desk::with_folder("released");
    let stored: Value = serde_json::from_str(&desk.get("answer.json")).unwrap();
    let read = desk.run("convert answer.json --format json").json(0);
    for field in ["format", "env", "sys", "assume", "guarantee"] {
        assert_eq!(read[field], stored[field], "{field}");
    }
    desk.run("check answer.json sample.trace").says(0, &[]);
    for file in [
        "answer.json",
        "answer.spectra",
        "answer.slugsin",
        "answer.tlsf",
    ] {
        let verdict = desk.run(&format!("synth {file} --format json")).json(0);
        let fields = |report: &Value| json!([report["realizable"], report["vacuous"]]);
        assert_eq!(fields(&verdict), fields(&stored), "{file}");
        let compared = desk.run(&format!("compare --rules answer.json {file}"));
        assert_eq!(compared.code, 1, "{file}: {compared:?}");
    }
    desk.run("compare answer.json answer.ltl")
        .says(1, &["Equivalent"]);
}

#[test]
fn an_answer_still_has_every_field_of_a_stored_one() {
    let desk = Desk::with_folder("released");
    let stored: Value = serde_json::from_str(&desk.get("answer.json")).unwrap();
    let answer = desk.run("mine sample.trace --format json").json(0);
    for (old, new) in [
        (&stored, &answer),
        (&stored["evidence"][0], &answer["evidence"][0]),
    ] {
        for field in old.as_object().unwrap().keys() {
            assert!(new.get(field).is_some(), "{field}");
        }
    }
}

#[test]
fn stored_bench_results_merge_with_every_value() {
    let desk = Desk::with_folder("released");
    desk.run("bench results.jsonl").says(0, &["total"]);
    let stored = desk.get("results.csv");
    let merged = desk.get("bench-results/results.csv");
    assert_eq!(merged.lines().count(), stored.lines().count());
    // New columns come last.
    for row in stored.lines() {
        assert!(
            merged
                .lines()
                .any(|own| own.starts_with(&format!("{row},"))),
            "{row}"
        );
    }
}
