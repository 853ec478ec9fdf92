//! Spectra as people write it: imports, logs without the monitors, and reports in the file's own words.

use super::Desk;
use serde_json::json;

const PATTERNS: &str = "module Patterns
type Light = {RED, GREEN};
pattern responds(p, s) { var boolean waits; !waits; G next(waits) = ((waits | p) & !s); GF !waits; }
predicate wrong(boolean x): x & ;
";

const CROSSING: &str = "import \"lib/patterns.spectra\"
module Crossing
env boolean car;
sys Light light;
counter red(0..2) { red = 0; inc: light = RED; reset: light = GREEN; overflow: keep; }
gar served: responds(car, light = GREEN);
gar patience: G red = 2 -> light = GREEN;
";

fn desk() -> Desk {
    let desk = Desk::with(&[("crossing.spectra", CROSSING)]);
    std::fs::create_dir(desk.path("lib")).unwrap();
    desk.put("lib/patterns.spectra", PATTERNS);
    desk
}

#[test]
fn a_mistake_is_placed_in_the_file_that_has_it() {
    let desk = desk();
    desk.put("uses.spectra", format!("{CROSSING}gar wrong(car);"));
    desk.run("synth uses.spectra")
        .refuses(&["patterns.spectra:4: "]);
    desk.put("lost.spectra", CROSSING.replace("lib/", ""));
    desk.run("synth lost.spectra")
        .refuses(&["lost.spectra:1: the import is missing"]);
    desk.put(
        "lib/patterns.spectra",
        format!("\nimport \"../crossing.spectra\" {PATTERNS}"),
    );
    desk.run("synth crossing.spectra").refuses(&[
        "patterns.spectra:2: ",
        "crossing.spectra -> patterns.spectra -> crossing.spectra",
    ]);
}

#[test]
fn a_log_needs_only_the_signals_of_the_design() {
    let desk = desk();
    desk.put("good.csv", "car,light\n1,RED\n0,RED\n0,GREEN\n1,RED\n");
    desk.put("late.csv", "car,light\n0,GREEN\n1,RED\n0,RED\n0,RED\n");
    desk.run("check crossing.spectra --good good.csv --bad late.csv")
        .says(0, &[]);
    desk.run("check crossing.spectra --good late.csv")
        .says(1, &["red", "step 3"]);
    desk.run("mine --good good.csv --env car --given crossing.spectra")
        .says(0, &["red"]);

    desk.put(
        "loose.spectra",
        format!("{CROSSING}monitor boolean any {{ !any; }}"),
    );
    desk.run("check loose.spectra --good good.csv")
        .refuses(&["\"any\" more than one value at step 1"]);
}

#[test]
fn blame_and_controllers_speak_of_lines_labels_and_values() {
    let desk = desk();
    desk.run("synth crossing.spectra --controller c.json")
        .says(0, &["Realizable"]);
    let controller: serde_json::Value = serde_json::from_str(&desk.get("c.json")).unwrap();
    assert_eq!(controller["transitions"][0]["values"]["red"], 0);
    desk.run("synth crossing.spectra --controller c.dot")
        .says(0, &[]);
    assert!(desk.get("c.dot").contains("light == GREEN"));

    desk.put(
        "stuck.spectra",
        CROSSING.replace("G red = 2 -> light = GREEN", "G light = RED"),
    );
    desk.run("synth stuck.spectra").says(
        1,
        &["line 6, served: ", "line 7, patience: ", "light == RED"],
    );
    let report = desk.run("synth stuck.spectra --format json").json(1);
    let blame = report["blame"].as_array().unwrap();
    let places = Vec::from_iter(blame.iter().map(|own| [&own["line"], &own["label"]]));
    assert_eq!(json!(places), json!([[7, "patience"], [6, "served"]]));
}

#[test]
fn the_verdict_of_a_long_game_comes_first() {
    // The count has to go round, which takes a round of the fixed point for each value.
    let desk = Desk::with(&[(
        "slow.spectra",
        "module M sys Int(0..8191) n; gar n = 0; gar G next(n) = (n + 1) mod 8192; gar GF n = 0;",
    )]);
    let ran = desk.run("synth slow.spectra");
    ran.says(0, &["Realizable, and not vacuous."]);
    assert!(
        ran.out.starts_with("Realizable. Deciding vacuity...\n"),
        "{ran:?}"
    );
    let ran = desk.run("synth slow.spectra --format json");
    assert_eq!(ran.json(0)["realizable"], true);
    ran.notes(&["Realizable."]);
}

#[test]
fn a_value_outside_its_type_breaks_a_rule() {
    let file = |sort: &str, colours: &str| {
        format!(
            "module M env boolean a; sys {sort} n; sys {{{colours}}} light; gar G a & light = GREEN -> n > 0;"
        )
    };
    let desk = Desk::with(&[("m.spectra", &file("Int(0..3)", "RED, GREEN"))]);
    for (row, code, words) in [
        ("1,3,GREEN", 0, "holds on 1 of 1"),
        ("1,9,GREEN", 1, "n <= 3"),
        ("0,-1,GREEN", 1, "n >= 0"),
        ("0,0,red", 1, "light != red"),
    ] {
        desk.put("log.csv", format!("a,n,light\n0,0,RED\n{row}\n"));
        desk.run("check --rules m.spectra --good log.csv")
            .says(code, &[words]);
        desk.run("check m.spectra --good log.csv").says(code, &[]);
        desk.run("mine --good log.csv --env a --given m.spectra")
            .says(code, &[]);
    }
    desk.put("log.csv", "a,n,light\n0,0,1\n");
    desk.run("check m.spectra --good log.csv")
        .refuses(&["\"light\" as another kind of value"]);

    for (sort, colours) in [
        ("Int(0..7)", "RED, GREEN"),
        ("Int(-1..3)", "RED, GREEN"),
        ("Int(0..3)", "RED, GREEN, BLUE"),
    ] {
        desk.put("wide.spectra", file(sort, colours));
        for order in ["m.spectra wide.spectra", "wide.spectra m.spectra"] {
            let ran = desk.run(&format!("compare {order}"));
            ran.says(0, &[]);
            ran.notes(&["wide.spectra accepts this lasso"]);
        }
        let report = desk
            .run("compare --rules m.spectra wide.spectra --format json")
            .json(0);
        assert_eq!(
            report["totals"]["true"]["count"],
            report["totals"]["true"]["of"]
        );
    }
}

#[test]
fn an_overflow_is_found_where_it_happens_and_spares_other_monitors() {
    let desk = Desk::with(&[(
        "m.spectra",
        "module M env boolean a; counter c(0..2) { c = 0; inc: a; overflow: false; }
        monitor boolean m { !m; G next(m) = !m; } monitor boolean same { G same = a; }",
    )]);
    desk.put("log.csv", "a\n1\n1\n1\n");
    desk.run("check --rules m.spectra --good log.csv")
        .says(0, &[]);
    desk.put("log.csv", "a\n1\n1\n1\n0\n0\n");
    let report = desk
        .run("check --rules m.spectra --good log.csv --format json")
        .json(1);
    let rules = report["rules"].as_array().unwrap().iter();
    let broken = Vec::from_iter(rules.filter(|own| own["broken"] != json!([])));
    assert_eq!(broken.len(), 1, "{broken:?}");
    assert_eq!(broken[0]["broken_at"], json!([2]));
    desk.run("convert m.spectra -o m.json")
        .notes(&["become outputs like any other"]);
}

#[test]
fn an_export_checks_the_logs_of_its_source() {
    let desk = Desk::with(&[(
        "m.spectra",
        "module M env {idle, busy} s; env Int(-2..1) d; sys boolean busy; gar G s = busy & d < 1 -> next(busy);",
    )]);
    desk.run("convert m.spectra -o again.spectra").says(0, &[]);
    for (last, code) in [("idle,1,1", 0), ("idle,1,0", 1)] {
        desk.put("log.csv", format!("s,d,busy\nbusy,0,0\n{last}\n"));
        desk.run("check again.spectra --good log.csv")
            .says(code, &[]);
    }
}

#[test]
fn a_controller_reads_ranges_of_numbers() {
    let desk = Desk::with(&[(
        "m.spectra",
        "module M env Int(-3..5) x; sys boolean o; gar alw o <-> x >= 2;",
    )]);
    desk.run("synth m.spectra --controller c.json").says(0, &[]);
    let controller: serde_json::Value = serde_json::from_str(&desk.get("c.json")).unwrap();
    let transitions = controller["transitions"].as_array().unwrap();
    assert!(!transitions.is_empty());
    for transition in transitions {
        let is_high = transition["values"]["o"] == true;
        let inputs = if is_high {
            "x >= 2 & x <= 5"
        } else {
            "x >= -3 & x <= 1"
        };
        assert_eq!(transition["inputs"], inputs);
    }
}
