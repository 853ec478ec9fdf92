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
        .refuses(&["\"any\" either value at step 1"]);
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
