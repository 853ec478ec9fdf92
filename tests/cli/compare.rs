use super::Desk;
use serde_json::{Value, json};

const REFERENCE: &str = "module M env boolean req; sys boolean grant;
    asm GF req; gar !grant; gar G (req -> next(grant)); gar GF grant;";

fn column(entries: &Value, field: &str) -> Value {
    entries
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry[field].clone())
        .collect()
}

#[test]
fn a_guarantee_that_follows_only_from_a_false_rule_is_not_recovered() {
    let desk = Desk::with(&[("a.spectra", REFERENCE), ("b.ltl", "!grant & G X grant")]);
    let report = desk
        .run("compare --rules a.spectra b.ltl --format json")
        .json(0);
    assert_eq!(
        report["b"][1],
        json!({"side": "guarantee", "kind": "safety", "formula": "X(grant)", "follows": false, "recovered": null})
    );
    assert_eq!(
        column(&report["a"], "follows"),
        json!([false, true, true, true])
    );
    assert_eq!(
        column(&report["a"], "recovered"),
        json!([null, true, false, false])
    );
    assert_eq!(
        report["totals"]["true"],
        json!({"count": 1, "of": 2, "literals": 1, "of_literals": 2})
    );
    assert_eq!(
        report["totals"]["recovered"],
        json!({"count": 1, "of": 2, "literals": 1, "of_literals": 3})
    );
    desk.run("compare --rules a.spectra b.ltl").says(
        0,
        &[
            "of b.ltl do not follow from a.spectra:\n  guarantee  always X(grant)\n",
            "of a.spectra do not follow from b.ltl:\n  assume     infinitely often req\n",
            "not from the true guarantees of b.ltl:\n  guarantee  always (req -> X(grant))\n",
            "1 of 2 rules of b.ltl are true",
        ],
    );
}

#[test]
fn the_exit_code_says_whether_the_rules_differ() {
    let desk = Desk::with(&[
        ("a.spectra", REFERENCE),
        ("same.ltl", "G F req -> (!grant & G(X grant | !req))"),
        ("empty.ltl", "G grant & G F !grant"),
        ("until.ltl", "req U grant"),
        (
            "until.tlsf",
            "INFO { SEMANTICS: Mealy } MAIN { INPUTS { req; } OUTPUTS { grant; } GUARANTEE { req \
             U grant; } }",
        ),
    ]);
    desk.run("compare --rules a.spectra same.ltl")
        .says(1, &["3 of 3 rules of same.ltl are true", "4 of 4 rules"]);
    desk.run("compare --rules a.spectra empty.ltl")
        .says(0, &["No infinite run keeps all of empty.ltl"]);
    desk.run("compare --rules a.spectra until.ltl")
        .refuses(&["until.ltl", "--rules needs GR(1) shape"]);
    desk.run("compare --rules until.tlsf a.spectra").refuses(&[
        "until.tlsf:1",
        "until operator",
        "--rules needs",
    ]);
    assert_eq!(
        desk.run("compare --rules a.spectra same.ltl --timeout 0")
            .code,
        3
    );
}
