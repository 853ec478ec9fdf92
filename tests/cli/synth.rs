//! `synth`: verdicts, blame and controllers; and the exports of `mine`.

use super::{ARBITER, Desk};
use serde_json::{Value, json};

pub fn spec(env: &[&str], sys: &[&str], assume: Value, guarantee: Value) -> String {
    json!({"env": env, "sys": sys, "assume": assume, "guarantee": guarantee}).to_string()
}

#[test]
fn each_verdict_has_its_code_its_fields_and_its_culprits() {
    let desk = Desk::with(&[
        (
            "good.json",
            &spec(
                &["r"],
                &["g"],
                json!({"justice": ["r"]}),
                json!({"safety": ["r | !X(g)"], "justice": ["g"]}),
            ),
        ),
        (
            "bad.json",
            &spec(
                &["r"],
                &["g"],
                json!({}),
                json!({"init": ["!g"], "safety": ["r | !X(g)"], "justice": ["g"]}),
            ),
        ),
        (
            "idle.json",
            &spec(
                &["r"],
                &["g"],
                json!({"justice": ["r", "g"]}),
                json!({"justice": ["!r"]}),
            ),
        ),
    ]);
    let fields = |name: &str, code| {
        let verdict = desk
            .run(&format!("synth {name}.json --format json"))
            .json(code);
        json!([verdict["realizable"], verdict["vacuous"]])
    };
    assert_eq!(fields("good", 0), json!([true, false]));
    assert_eq!(fields("bad", 1), json!([false, false]));
    assert_eq!(fields("idle", 0), json!([true, true]));
    desk.run("synth good.json")
        .says(0, &["Realizable, and not vacuous.", "2 states"]);
    desk.run("synth bad.json --controller c.v").says(
        1,
        &["spared:\n  always (!r -> !X(g))\n  infinitely often g\n"],
    );
    desk.run("synth idle.json")
        .says(0, &["vacuous", "these:\n  infinitely often g\n"]);
    desk.run("synth good.json --controller c.txt")
        .refuses(&[".dot, .json or .v"]);
    assert_eq!(desk.files(), 3);
}

#[test]
fn controllers_keep_odd_names_as_text() {
    let desk = Desk::with(&[(
        "s.json",
        &spec(
            &["a\"&b", "clk"],
            &["g[0]", "g_0"],
            json!({}),
            json!({"safety": [r#"!"a\"&b" | clk | g[0]"#, "!g[0] | !clk", "g_0"]}),
        ),
    )]);
    let ran = desk.run("synth s.json --controller c.v");
    assert!(
        [
            "\"clk\" is called clk_1",
            "\"g[0]\" is called g_0_2",
            "is called a_b"
        ]
        .iter()
        .all(|note| ran.err.contains(note)),
        "{ran:?}"
    );
    assert!(
        desk.get("c.v")
            .contains("if (a_b && !clk_1) begin next_state = 0; g_0_2 = 1'b1; g_0 = 1'b1; end"),
        "{}",
        desk.get("c.v")
    );
    desk.run("synth s.json --controller c.dot")
        .says(0, &["1 state"]);
    assert!(
        desk.get("c.dot")
            .contains(r#"[label="\"a\\\"&amp;b\" &amp; !clk / {g[0], g_0}"]"#),
        "{}",
        desk.get("c.dot")
    );
    desk.run("synth s.json --controller c.json")
        .says(0, &["1 state"]);
    let machine: Value = serde_json::from_str(&desk.get("c.json")).unwrap();
    assert_eq!(
        (&machine["states"], &machine["transitions"][1]["outputs"]),
        (&json!(1), &json!({"g[0]": true, "g_0": true}))
    );
}

#[test]
fn mine_exports_to_each_tool_and_tells_of_new_names() {
    let desk = Desk::with(&[(
        "s.trace",
        &ARBITER.replace("req", "G").replace("grant", "g"),
    )]);
    let export = |format: &str| desk.run(&format!("mine s.trace --format {format}"));
    export("ltl").says(0, &["(true) -> (G(!\"G\" | X(g)))\n"]);
    export("slugs").says(0, &["[INPUT]\nG\n", "[SYS_TRANS]\n| ! G g'\n"]);
    export("spectra").says(0, &["env boolean G_0;", "gar G (!G_0 | next(g));"]);
    export("tlsf").says(
        0,
        &[
            "SEMANTICS: Mealy\n",
            "PRESET {\n    (!G_0 || (X (g))) W (false);",
        ],
    );
    assert!(
        export("tlsf").err.contains("\"G\" is called G_0")
            && export("slugs").err.contains("Realizable")
    );
    assert_eq!(desk.run("mine s.trace -o s.slugsin").out, "");
    assert_eq!(desk.get("s.slugsin"), export("slugs").out);
}
