use super::{ARBITER, Desk};
use serde_json::json;

fn spec(assume: &str, guarantee: &str) -> String {
    format!("{{\"env\": [\"req\"], \"sys\": [\"grant\"],\n\"assume\": {{{assume}}},\n\"guarantee\": {{{guarantee}}}}}")
}

#[test]
fn each_miss_has_its_conjunct_and_step() {
    let desk =
        Desk::with(&[("a.trace", ARBITER), ("s.json", &spec(r#""init": ["req"]"#, r#""safety": ["!grant | req"]"#))]);
    desk.run("check s.json a.trace").says(
        1,
        &[
            "positive a.trace:3 is rejected\n  guarantee always (!req -> !grant) fails at step 1\n",
            "negative a.trace:8 is accepted, as it breaks an assumption\n  assume initially req fails at step 0\n",
            "1 of 3 positives accepted, 1 of 2 negatives rejected",
        ],
    );
    let report = desk.run("check s.json a.trace --format json").json(1);
    assert_eq!((&report["positives_rejected"], &report["negatives_accepted"]), (&json!([0, 1]), &json!([1])));
}

#[test]
fn columns_are_matched_by_name() {
    let desk = Desk::with(&[
        ("s.json", &spec("", r#""safety": ["!(req & X(!grant))"]"#)),
        ("swapped.trace", "sys: grant spare\nenv: req\n0,0,1;1,0,0::1\n---\n1,0,1;0,0,0::1\n"),
        ("bare.trace", "1,0\n---\n0,0\n"),
    ]);
    desk.run("check s.json swapped.trace").says(0, &["1 of 1 positive accepted, 1 of 1 negative rejected"]);
    desk.run("check s.json bare.trace").refuses(&["s.json", "\"req\"", "x0, x1"]);
}

#[test]
fn bad_specifications_are_refused_with_their_line() {
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    let cases: [(String, &[&str]); 9] = [
        (spec("", r#""safety": ["req |"]"#), &["s.json:3", "guarantee.safety", "found the end"]),
        (spec("", r#""safety": ["ack"]"#), &["s.json:3", "\"ack\""]),
        (spec("", r#""saftey": ["req"]"#), &["s.json:3", "saftey"]),
        (spec("", r#""justice": ["X(req)"]"#), &["s.json:3", "X(req) may not"]),
        (spec("", r#""safety": ["X(X(req))"]"#), &["s.json:3", "under another"]),
        (spec(r#""safety": ["X(grant)"]"#, ""), &["s.json:2", "X(grant) may not"]),
        (r#"{"format": 2}"#.into(), &["format 2"]),
        (r#"{"status": "impossible", "assume": null}"#.into(), &["no specification"]),
        (r#"{"env": []"#.into(), &["s.json:1"]),
    ];
    for (text, words) in cases {
        desk.put("s.json", text);
        desk.run("check s.json a.trace").refuses(words);
    }
}
