//! `mine`: its answer, its input, its limits.

use super::{ARBITER, Desk, hard};
use serde_json::json;

#[test]
fn the_json_answer_has_the_fixed_fields_and_check_takes_it_back() {
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    let answer = desk.feed("mine - --paper --format json", ARBITER).json(0);
    let expected = json!({
        "format": 1, "status": "found", "env": ["req"], "sys": ["grant"],
        "assume": {"init": [], "safety": [], "justice": []},
        "guarantee": {"init": [], "safety": ["!req | X(grant)"], "justice": []},
        "literals": 2, "depth": 2, "components": 4, "minimal": true,
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&answer[field], value, "{field}");
    }
    assert_eq!(desk.run("mine a.trace -o spec.json").out, "");
    desk.run("check spec.json a.trace")
        .says(0, &["3 of 3 positives accepted, 2 of 2 negatives rejected"]);
}

#[test]
fn bad_samples_are_refused_with_file_line_and_remedy() {
    let cases: [(&[u8], &[&str]); 13] = [
        (
            b"env: a\nsys: b\n1,0;1\n---\n0,0\n",
            &["s.trace:3", "step 1 has 1", "header names 2"],
        ),
        (b"1,0\n---\n\n0,0,1\n", &["s.trace:4", "line 1 has 2"]),
        (b"env: a\nsys: b\n1,2\n---\n0,0\n", &["s.trace:3", "\"2\""]),
        (
            b"env: a\nsys: b\n1,0;;1,1\n---\n0,0\n",
            &["s.trace:3", "step 1 lacks a value"],
        ),
        (
            b"env: a\nsys: b\n1,0\n---\n0,0;1,1::2\n",
            &["s.trace:5", "starts at step 2", "`::1`"],
        ),
        (
            b"env: a\nsys: b\n1,0::-1\n---\n0,0\n",
            &["s.trace:3", "not a loop marker"],
        ),
        (
            b"env: a\nsys: a\n1,0\n---\n0,0\n",
            &["s.trace:2", "\"a\" is used twice"],
        ),
        (b"env: a\nsys: b\n1,0\nenv: c\n", &["s.trace:4", "header"]),
        (b"1,0\n---\n0,0\n", &["s.trace:1", "--env", "env: NAMES"]),
        (
            b"env: a\nsys: b\n1,0\n---\n0,0\n---\n1,1\n",
            &["s.trace:7", "second `---`"],
        ),
        (b"", &["s.trace:1", "no traces"]),
        (b"# nothing\n---\n", &["s.trace:1", "no traces"]),
        (
            b"\x7fELF\x02\x01\x01\0\0\0\0\0\xff",
            &["s.trace:1", "binary"],
        ),
    ];
    let desk = Desk::with(&[]);
    for (bytes, words) in cases {
        desk.put("s.trace", bytes);
        desk.run("mine s.trace").refuses(words);
    }
    desk.run("mine missing.trace").refuses(&["missing.trace"]);
}

#[test]
fn the_split_comes_from_names_globs_buses_and_ranges() {
    let desk = Desk::with(&[
        (
            "s.trace",
            "sys: g[0] g[1]\nenv: r0 r1\n1,0,0,0\n---\n0,1,1,1\n",
        ),
        ("bare.trace", "1,0,0\n---\n0,1,1\n"),
    ]);
    let split = |line: &str| {
        let answer = desk.run(&format!("mine --format json {line}")).json(0);
        json!([answer["env"], answer["sys"]])
    };
    assert_eq!(split("s.trace"), json!([["r0", "r1"], ["g[0]", "g[1]"]]));
    assert_eq!(
        split("s.trace --env g"),
        json!([["g[0]", "g[1]"], ["r0", "r1"]])
    );
    assert_eq!(
        split("s.trace --sys r*,g[1]"),
        json!([["g[0]"], ["g[1]", "r0", "r1"]])
    );
    assert_eq!(
        split("s.trace --env 3 --sys 0-1"),
        json!([["r1"], ["g[0]", "g[1]"]])
    );
    assert_eq!(split("bare.trace --env 0-1"), json!([["x0", "x1"], ["x2"]]));
    assert_eq!(split("bare.trace --env="), json!([[], ["x0", "x1", "x2"]]));
    desk.run("mine s.trace --env ack")
        .refuses(&["\"ack\"", "g[0], g[1], r0, r1"]);
    desk.run("mine s.trace --env 2-4")
        .refuses(&["no columns 2-4"]);
    desk.run("mine s.trace --env r0 --sys r*")
        .refuses(&["both take", "r0"]);
}

#[test]
fn impossible_names_the_lines_and_the_other_contract() {
    // Only the guarantee `!a | !b` at the first step tells these apart, and under split it may not
    // read `a`.
    let desk = Desk::with(&[(
        "s.trace",
        "env: a\nsys: b\n1,0;1,1;1,1::0\n0,1;1,1::0\n---\n1,1;1,0;1,1::0\n0,1;1,1;0,1;0,0::3\n",
    )]);
    desk.run("mine s.trace --paper").says(
        1,
        &[
            "Impossible",
            "negative s.trace:6",
            "positive s.trace:3",
            "--contract full",
        ],
    );
    let witness = &desk.run("mine s.trace --paper --format json").json(1)["witness"];
    assert_eq!(
        (
            &witness["negative"]["line"],
            &witness["full_contract_helps"]
        ),
        (&json!(6), &json!(true))
    );
    assert_eq!(
        desk.run("mine s.trace --format json").json(0)["status"],
        "found"
    );
}

#[test]
fn bounds_and_limits_say_how_far_the_search_got() {
    let desk = Desk::with(&[("s.trace", &hard())]);
    let answer = desk
        .run("mine s.trace --paper --max-depth 3 --format json")
        .json(1);
    assert_eq!(
        (&answer["status"], &answer["depth"]),
        (&json!("exhausted"), &json!(3))
    );
    for encoding in ["table", "dag", "paper"] {
        let answer = desk
            .run(&format!(
                "mine s.trace --paper --timeout 0.2 --encoding {encoding} --format json"
            ))
            .json(3);
        assert_eq!(
            (&answer["status"], &answer["reason"]),
            (&json!("stopped"), &json!("timeout"))
        );
        assert!(answer["depth"].is_u64());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_the_search_with_a_report() {
    let desk = Desk::with(&[("s.trace", &hard())]);
    let child = desk
        .command("mine s.trace --paper --threads 2 --format json")
        .spawn()
        .unwrap();
    // The worker threads start only once the search is under way.
    while std::fs::read_dir(format!("/proc/{}/task", child.id()))
        .unwrap()
        .count()
        < 2
    {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let answer = super::Ran::from(child.wait_with_output().unwrap()).json(3);
    assert_eq!(answer["reason"], "interrupt");
    assert!(answer["depth"].as_u64().unwrap() >= 4);
}

#[test]
fn odd_names_stay_names() {
    for (env, sys) in [
        ("X", "true"),
        ("\"a b\"", "\"q\\\"&\\\\\""),
        ("größe", "d[3]"),
        ("a|b", "cs#"),
    ] {
        let desk = Desk::with(&[(
            "s.trace",
            &ARBITER.replace("req", env).replace("grant", sys),
        )]);
        assert_eq!(desk.run("mine s.trace -o spec.json").code, 0);
        assert!(desk.get("spec.json").contains(r#""literals":2"#));
        desk.run("check spec.json s.trace").says(0, &["3 of 3"]);
    }
}
