//! `generate`, `compare`, `check` and `bench` on specifications with terms.

use super::Desk;
use serde_json::{Value, json};

fn file(env: &[&str], sys: &[&str], guarantee: Value) -> String {
    json!({"env": env, "sys": sys, "assume": {}, "guarantee": guarantee}).to_string()
}

fn safety(sys: &[&str], rule: &str) -> String {
    file(&["req"], sys, json!({"safety": [rule]}))
}

#[test]
fn generated_samples_have_the_plain_signals_and_pass_the_check() {
    let rules = json!({
        "safety": ["X(n) == (n + req) % 4", "gnt -> past(req, 2)"],
        "justice": ["!pending(req, gnt)"],
    });
    let desk = Desk::with(&[("a.json", &file(&["req"], &["gnt", "n[0]", "n[1]"], rules))]);
    for style in ["paper", "diverse", "dense", "walk"] {
        let ran = desk.run(&format!("generate a.json --style {style} -o a.trace"));
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
        assert!(
            desk.get("a.trace")
                .starts_with("env: req\nsys: gnt n[0] n[1]\n")
        );
        desk.run("check a.json a.trace")
            .says(0, &["20 of 20 positives"]);
    }
}

#[test]
fn terms_are_compared_with_plain_ltl() {
    let response = file(
        &["req"],
        &["gnt"],
        json!({"justice": ["!pending(req, gnt)"]}),
    );
    let desk = Desk::with(&[
        ("response.json", &response),
        ("response.ltl", "G(req -> F gnt)"),
        ("delay.json", &safety(&["gnt"], "past(req) -> gnt")),
        ("delay.ltl", "G(req -> X gnt)"),
    ]);
    desk.run("compare response.json response.ltl")
        .says(1, &["No lasso of up to 16 steps"]);
    desk.run("compare delay.ltl delay.json")
        .says(1, &["Equivalent"]);
    desk.run("compare --rules delay.ltl response.json").says(
        0,
        &[
            "1 of 1 rules of response.json are true",
            "0 of 1 rules of delay.ltl",
        ],
    );
    let report = desk
        .run("compare response.json delay.ltl --format json")
        .json(0);
    assert_eq!(report["columns"], json!(["req", "gnt"]));
    assert_eq!(report["accepted_by"], "a");
}

#[test]
fn the_shortest_lasso_may_differ_only_in_a_late_round() {
    let desk = Desk::with(&[
        ("a.json", &safety(&["gnt"], "past(req, 9) -> gnt")),
        ("b.ltl", "true"),
        ("a.trace", "env: req\nsys: gnt\n1,0::0\n"),
    ]);
    desk.run("compare a.json b.ltl").says(0, &["1,0::0\n"]);
    desk.run("check a.json a.trace").says(1, &["at step 9"]);
}

#[test]
fn terms_that_both_files_have_are_not_free_signals() {
    let bits = ["x[0]", "x[1]"];
    let both = file(&["req"], &bits, json!({"safety": ["x < 2", "x < 3"]}));
    let either = file(
        &["req"],
        &bits,
        json!({"safety": ["x < 2 | !(x < 3) & x < 2"]}),
    );
    let desk = Desk::with(&[("a.json", &both), ("b.json", &either)]);
    desk.run("compare a.json b.json").says(1, &["Equivalent"]);
    desk.run("compare --rules a.json b.json")
        .says(1, &["2 of 2 rules of a.json follow"]);
}

#[test]
fn a_word_is_compared_with_all_the_bits_that_either_file_has() {
    let desk = Desk::with(&[
        ("narrow.json", &safety(&["x[0]", "x[1]"], "x < 3")),
        ("wide.json", &safety(&["x[0]", "x[1]", "x[2]"], "x <= 2")),
        ("loose.json", &safety(&["x[0]", "x[1]", "x[2]"], "x != 3")),
    ]);
    desk.run("compare narrow.json wide.json")
        .says(1, &["Equivalent"]);
    let report = desk
        .run("compare narrow.json loose.json --format json")
        .json(0);
    assert_eq!(report["columns"], json!(["req", "x[0]", "x[1]", "x[2]"]));
    assert_eq!(report["accepted_by"], "b");
}

#[test]
fn a_word_that_the_files_do_not_agree_on_is_refused() {
    let desk = Desk::with(&[
        ("number.json", &safety(&["x[0]", "x[1]"], "x < 3")),
        ("states.json", &safety(&["x[IDLE]", "x[RUN]"], "x == IDLE")),
        ("far.json", &safety(&["x[4]", "x[5]"], "x < 3")),
        ("flag.ltl", "G x"),
    ]);
    for other in ["states.json", "far.json", "flag.ltl"] {
        for command in ["compare", "compare --rules"] {
            desk.run(&format!("{command} number.json {other}"))
                .refuses(&[other, "\"x\" is not the same kind of word"]);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_campaign_draws_its_sample_from_a_specification_with_terms() {
    let desk = Desk::with(&[("a.json", &safety(&["gnt"], "past(req) -> gnt"))]);
    let ran = desk.run("bench a.json --config default=");
    assert_eq!(ran.code, 0, "{ran:?}");
    let results = desk.get("bench-results/results.jsonl");
    let record: Value = serde_json::from_str(results.lines().last().unwrap()).unwrap();
    let fields = ["verdict", "accuracy", "recovered_rules"].map(|field| &record[field]);
    assert_eq!(json!(fields), json!(["found", 1.0, 1]));
}

#[test]
fn a_goal_that_looks_back_fails_at_the_start_of_the_loop_as_it_is_written() {
    let rules = json!({"justice": ["past(req, 3) & gnt"]});
    let desk = Desk::with(&[
        ("a.json", &file(&["req"], &["gnt"], rules)),
        ("a.trace", "env: req\nsys: gnt\n1,1;0,1;0,1::1\n---\n"),
    ]);
    for command in ["check", "check --rules"] {
        desk.run(&format!("{command} a.json a.trace"))
            .says(1, &["in the loop from step 1"]);
    }
}

#[test]
fn a_dump_gives_all_the_bits_of_a_word_that_a_term_reads() {
    let dump = "$var wire 1 c clk $end $var wire 1 q req $end $var wire 3 n n [2:0] $end \
        $enddefinitions $end\n#0 0c 0q b101 n\n#1 1c\n#2 0c\n#3 1c\n";
    let desk = Desk::with(&[
        ("a.json", &safety(&["n[0]", "n[1]"], "n == 1")),
        ("a.vcd", dump),
    ]);
    desk.run("check --rules a.json --good a.vcd --clock clk")
        .says(1, &["n=5"]);
}
