//! `mine` on good runs alone.

use super::Desk;
use super::support::{designs, random};
use gr1mine::format::trace;
use serde_json::json;

/// `good` runs of a register, and then one with a fault and one without, both labelled bad, if
/// `with_bad`.
fn register(good: usize, with_bad: bool) -> String {
    let rng = &mut random::seeded(1);
    let good = (0..good)
        .map(|_| designs::register(rng, 400, false))
        .collect();
    let bad = [true, false]
        .into_iter()
        .filter(|_| with_bad)
        .map(|faulty| designs::register(rng, 400, faulty));
    trace::write(&designs::sample(
        designs::register_signals(),
        good,
        bad.collect(),
    ))
}

#[test]
fn rules_are_grouped_and_come_with_their_evidence_and_completeness() {
    let desk = Desk::with(&[("s.trace", &register(20, false))]);
    let words = [
        "# v, q\n",
        "always (!rdy & v -> X(v) & (q[0] <-> X(q[0]))",
        " steps in 20 runs",
        "0 of the 10 other runs",
    ];
    desk.run("mine s.trace --terms none --lean").says(0, &words);
    let answer = desk
        .run("mine s.trace --terms none --holdout 0.1 --format json")
        .json(0);
    assert_eq!(
        answer["holdout"],
        json!({"traces": 2, "correct": 2, "accuracy": 1.0})
    );
    assert_eq!(
        [
            &answer["format"],
            &answer["exercised"],
            &answer["completeness"]["steps"]
        ],
        [1, 18, 7200]
    );
    assert!(
        answer["evidence"]
            .as_array()
            .unwrap()
            .iter()
            .all(|rule| rule["supported"] == true && rule["runs"] == 18)
    );
}

#[test]
fn the_end_of_a_single_run_is_held_out() {
    let desk = Desk::with(&[("s.trace", &register(1, false))]);
    desk.run("mine s.trace --holdout 0.25")
        .says(0, &["of 300 steps", "Right on 1 of 1 run end held out"]);
}

#[test]
fn a_short_run_is_told_that_it_supports_nothing() {
    for run in ["1,0::end", "1,0;0,1;0,0::end", "1,1::0"] {
        let desk = Desk::with(&[("s.trace", &format!("env: a\nsys: b\n{run}\n"))]);
        desk.run("mine s.trace").says(
            0,
            &["guarantee  true\n", "too short", "More or longer runs"],
        );
    }
}

#[test]
fn the_rules_strategy_lists_the_negatives_that_no_rule_catches() {
    let desk = Desk::with(&[("s.trace", &register(5, true))]);
    desk.run("mine s.trace --strategy rules")
        .says(0, &["catch 1 of 2 bad runs", "s.trace:10 breaks no rule"]);
    assert_eq!(
        desk.run("mine s.trace --strategy rules --format json")
            .json(0)["uncaught"][0]["index"],
        1
    );
}

#[test]
fn what_needs_bad_runs_is_refused_without_them() {
    let desk = Desk::with(&[("s.trace", &register(1, false))]);
    for flag in [
        "--paper",
        "--strategy exact",
        "--strategy cover",
        "--certificate proofs",
    ] {
        desk.run(&format!("mine s.trace {flag}"))
            .refuses(&["s.trace:3", "no negative"]);
    }
    for flag in ["--tolerate", "--count", "--max-depth"] {
        desk.run(&format!("mine s.trace {flag} 2"))
            .refuses(&[flag, "rules of good runs"]);
    }
}

#[test]
fn bench_mines_walks_and_counts_the_true_rules() {
    let spec =
        r#"{"env": ["a"], "sys": ["b"], "assume": {}, "guarantee": {"safety": ["!a | X(b)"]}}"#;
    let desk = Desk::with(&[("spec.json", spec)]);
    assert_eq!(desk.run("bench spec.json --style walk").code, 0);
    let record: serde_json::Value =
        serde_json::from_str(&desk.get("bench-results/results.jsonl")).unwrap();
    assert_eq!(
        ["true_rules", "rules", "recovered_rules"].map(|field| &record[field]),
        [1, 1, 1],
        "{record}"
    );
}
