use super::support::{oracle, random};
use super::{ARBITER, Desk};
use gr1mine::{Class, Conjunct, Contract, Ending, Kind, Trace, format};
use serde_json::{Value, json};

fn spec(assume: &str, guarantee: &str) -> String {
    format!(
        "{{\"env\": [\"req\"], \"sys\": [\"grant\"],\n\"assume\": {{{assume}}},\n\
         \"guarantee\": {{{guarantee}}}}}"
    )
}

#[test]
fn each_miss_has_its_conjunct_and_step() {
    let desk = Desk::with(&[
        ("a.trace", ARBITER),
        (
            "s.json",
            &spec(r#""init": ["req"]"#, r#""safety": ["!grant | req"]"#),
        ),
    ]);
    desk.run("check s.json a.trace").says(
        1,
        &[
            "positive a.trace:3 is rejected\n  guarantee always (!req -> !grant) fails at step 1\n",
            "negative a.trace:8 is accepted, as it breaks an assumption\n  assume initially req \
             fails at step 0\n",
            "1 of 3 positives accepted, 1 of 2 negatives rejected",
        ],
    );
    let report = desk.run("check s.json a.trace --format json").json(1);
    assert_eq!(
        (&report["positives_rejected"], &report["negatives_accepted"]),
        (&json!([0, 1]), &json!([1]))
    );
}

#[test]
fn columns_are_matched_by_name() {
    let desk = Desk::with(&[
        ("s.json", &spec("", r#""safety": ["!(req & X(!grant))"]"#)),
        (
            "swapped.trace",
            "sys: grant spare\nenv: req\n0,0,1;1,0,0::1\n---\n1,0,1;0,0,0::1\n",
        ),
        ("bare.trace", "1,0\n---\n0,0\n"),
    ]);
    desk.run("check s.json swapped.trace")
        .says(0, &["1 of 1 positive accepted, 1 of 1 negative rejected"]);
    desk.run("check s.json bare.trace")
        .refuses(&["s.json", "\"req\"", "x0, x1"]);
}

#[test]
fn bad_specifications_are_refused_with_their_line() {
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    let cases: [(String, &[&str]); 9] = [
        (
            spec("", r#""safety": ["req |"]"#),
            &["s.json:3", "guarantee.safety", "found the end"],
        ),
        (spec("", r#""safety": ["ack"]"#), &["s.json:3", "\"ack\""]),
        (spec("", r#""saftey": ["req"]"#), &["s.json:3", "saftey"]),
        (
            spec("", r#""justice": ["X(req)"]"#),
            &["s.json:3", "X(req) may not"],
        ),
        (
            spec("", r#""safety": ["X(X(req))"]"#),
            &["s.json:3", "under another"],
        ),
        (
            spec(r#""safety": ["X(grant)"]"#, ""),
            &["s.json:2", "X(grant) may not"],
        ),
        (r#"{"format": 3}"#.into(), &["format 3"]),
        (
            r#"{"status": "impossible", "assume": null}"#.into(),
            &["no specification"],
        ),
        (r#"{"env": []"#.into(), &["s.json:1"]),
    ];
    for (text, words) in cases {
        desk.put("s.json", text);
        desk.run("check s.json a.trace").refuses(words);
    }
}

#[test]
fn with_rules_no_assumption_excuses_a_run() {
    let desk = Desk::with(&[
        (
            "s.json",
            &spec(r#""init": ["req"]"#, r#""safety": ["!req | X(grant)"]"#),
        ),
        (
            "a.trace",
            "env: req\nsys: grant\n1,0;1,1::end\n0,0;1,0;0,0::end\n---\n1,0;0,0::end\n1,1::0\n",
        ),
        ("good.csv", "req,grant\n1,0\n0,1\n"),
        ("bad.csv", "req,grant\n1,0\n0,0\n"),
    ]);
    desk.run("check --rules s.json a.trace").says(
        1,
        &[
            "assume initially req is broken by 1 good run\n  positive a.trace:4 at step 0\n",
            "guarantee always (req -> X(grant)) is broken by 1 good run\n  positive a.trace:4 at \
             step 1\n",
            "negative a.trace:7 is caught by no rule\n",
            "Every rule holds on 1 of 2 good runs, and some rule catches 1 of 2 bad runs\n",
        ],
    );
    desk.run("check --rules --ltl G(req->X(grant)) --good good.csv --bad bad.csv good.csv")
        .says(
            0,
            &["holds on 1 of 1 good run, and some rule catches 1 of 2 bad runs"],
        );
    desk.run("check --rules --ltl G(req->F(grant)) a.trace")
        .refuses(&["--rules needs GR(1) shape"]);
    desk.run("check --rules --ltl G(ack) a.trace")
        .refuses(&["\"ack\"", "no such column"]);
    desk.run("check --rules s.json").refuses(&["no sample"]);
}

/// The first step at which `conjunct` fails on `trace`, if it does.
fn first_failure(conjunct: &Conjunct, trace: &Trace) -> Option<usize> {
    if oracle::holds(conjunct, trace) {
        return None;
    }
    match (conjunct.kind, trace.ending()) {
        (Kind::Justice, Ending::Loop(start)) => Some(start),
        _ => (0..trace.steps())
            .find(|&step| !conjunct.formula.eval(&|literal| trace.value(step, literal))),
    }
}

#[test]
fn the_verdict_on_each_rule_is_that_of_the_naive_evaluator() {
    let desk = Desk::with(&[]);
    let signals = random::signals(2, 2);
    for seed in 0..30 {
        let rng = &mut random::seeded(seed);
        let spec = random::spec(rng, &signals, Contract::Full, 2, 5);
        // More traces than a word has bits.
        let sample = random::sample(
            rng,
            &signals,
            None,
            random::Traces {
                count: 150,
                longest: 6,
                finite: 0.5,
            },
        );
        desk.put("s.json", format::json::write(&spec));
        desk.put("a.trace", format::trace::write(&sample));
        let is_clean = |trace: &Trace| {
            spec.conjuncts()
                .iter()
                .all(|c| first_failure(c, trace).is_none())
        };
        let [positives, negatives] =
            [Class::Positive, Class::Negative].map(|class| sample.traces(class));
        let broken: Vec<usize> = (0..positives.len())
            .filter(|&index| !is_clean(&positives[index]))
            .collect();
        let uncaught: Vec<usize> = (0..negatives.len())
            .filter(|&index| is_clean(&negatives[index]))
            .collect();

        let mut report = desk
            .run("check --rules s.json a.trace --format json")
            .json(i32::from(!broken.is_empty()));
        for rule in report["rules"].as_array_mut().unwrap() {
            rule.as_object_mut()
                .unwrap()
                .retain(|field, _| !field.ends_with("_where"));
        }
        assert_eq!(
            (&report["positives_broken"], &report["negatives_uncaught"]),
            (&json!(broken), &json!(uncaught))
        );
        let mut rules = Vec::new();
        for conjunct in spec.conjuncts() {
            let mut entry = format::json::conjunct(conjunct, &signals);
            for (field, traces) in [("broken", positives), ("caught", negatives)] {
                let steps: Vec<Option<usize>> = traces
                    .iter()
                    .map(|trace| first_failure(conjunct, trace))
                    .collect();
                entry[field] = (0..steps.len())
                    .filter(|&index| steps[index].is_some())
                    .collect();
                entry[format!("{field}_at")] = steps.into_iter().flatten().collect();
            }
            rules.push(entry);
        }
        assert_eq!(report["rules"], Value::Array(rules), "seed {seed}");
    }
}
