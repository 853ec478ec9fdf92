//! `--given`, `--tolerate`, `--count` and `--holdout`.

use super::synth::spec;
use super::{ARBITER, Desk};
use serde_json::{Value, json};

#[test]
fn given_conjuncts_are_kept_and_the_new_ones_marked() {
    let given = |assume, guarantee| spec(&["req"], &["grant"], assume, guarantee);
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        (
            "some.json",
            &given(json!({}), json!({"justice": ["grant | !req"]})),
        ),
        ("wrong.json", &given(json!({"init": ["req"]}), json!({}))),
        (
            "moved.json",
            &spec(&["grant"], &["req"], json!({}), json!({"init": ["req"]})),
        ),
    ]);
    desk.run("mine a.trace --given some.json")
        .says(0, &["# new; alone rejects", "(grant | !req)  # given"]);
    let answer = desk
        .run("mine a.trace --given some.json --strategy exact --format json")
        .json(0);
    assert_eq!(
        answer["evidence"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|entry| entry["new"] == false)
            .count(),
        1
    );
    desk.run("mine a.trace --given wrong.json").says(
        1,
        &[
            "negative a.trace:8",
            "given assumption `initially req`",
            "--tolerate",
        ],
    );
    desk.run("mine a.trace --given moved.json")
        .refuses(&["moved.json", "other side"]);
}

#[test]
fn the_traces_given_up_are_listed_by_line() {
    let desk = Desk::with(&[("a.trace", &format!("{ARBITER}1,1;0,1;1,1;0,1::2\n"))]);
    desk.run("mine a.trace")
        .says(1, &["same run", "--tolerate"]);
    for strategy in ["exact", "cover"] {
        let answer = desk
            .run(&format!(
                "mine a.trace --tolerate 1 --strategy {strategy} --format json"
            ))
            .json(0);
        assert!(
            [json!(4), json!(9)].contains(&answer["given_up"][0]["line"]),
            "{answer}"
        );
    }
    desk.run("mine a.trace --tolerate 1")
        .says(0, &["1 trace given up:\n  ", " a.trace:"]);
}

#[test]
fn two_answers_are_told_apart_by_a_line_for_the_sample() {
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        ("u.ltl", "a U b"),
        ("v.ltl", "b | (a & X(a U b))"),
    ]);
    let ran = desk.run("mine a.trace --count 2 --format json");
    assert_eq!(ran.out.lines().count(), 2);
    for (line, name) in ran.out.lines().zip(["1.json", "2.json"]) {
        desk.put(name, line);
    }
    let compared = desk.run("compare 1.json 2.json");
    desk.put("more.trace", format!("{ARBITER}{}", compared.out));
    let codes = ["1.json", "2.json"].map(|name| desk.run(&format!("check {name} more.trace")).code);
    // The line is added as a negative, so the answer that accepts it has a miss.
    let first_accepts = compared.err.starts_with("1.json accepts");
    assert_eq!(compared.code, 0);
    assert_eq!(codes, if first_accepts { [1, 0] } else { [0, 1] });
    desk.run("compare 1.json 1.json")
        .says(1, &["Equivalent", "proven"]);
    desk.run("compare u.ltl v.ltl --length 5")
        .says(1, &["up to 5 steps", "not proven"]);
}

#[test]
fn a_shortfall_and_a_holdout_are_reported() {
    let desk = Desk::with(&[
        ("one.trace", "env:\nsys: a\n1::0\n---\n0::0\n"),
        ("hard.trace", &super::hard()),
    ]);
    desk.run("mine one.trace --count 50 --strategy cover")
        .says(0, &["Answer 2", "of the 50 answers wanted"]);
    let answer: Value = desk
        .run("mine hard.trace --holdout 0.25 --strategy cover -o /dev/stdout --format json")
        .json(0);
    desk.put("s.json", answer.to_string());
    let missed = desk
        .run("check s.json hard.trace --format json")
        .out
        .matches("breaches")
        .count();
    assert_eq!(
        (&answer["holdout"]["traces"], &answer["holdout"]["correct"]),
        (&json!(10), &json!(10 - missed))
    );
}
