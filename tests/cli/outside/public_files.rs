//! The specifications and samples in `../shared`.

use super::{desk, files};
use crate::Desk;
use serde_json::{Value, json};

/// The share of 1,000 traces that `spec` classifies rightly.
fn accuracy(desk: &Desk, spec: &str, sample: &str) -> f64 {
    let report: Value = serde_json::from_str(
        &desk
            .run(&format!("check {spec} {sample} --format json"))
            .out,
    )
    .unwrap();
    1.0 - report["misses"].as_array().unwrap().len() as f64 / 1000.0
}

#[test]
#[ignore = "needs ../shared"]
fn every_public_specification_is_read_and_labels_its_samples() {
    let desk = desk();
    let specs = files("specs", &[".spectra", ".tlsf"]);
    assert_eq!(specs.len(), 130);
    for spec in specs {
        assert_eq!(
            desk.run(&format!("generate {spec} -o s.trace")).code,
            0,
            "{spec}"
        );
        desk.run(&format!("check {spec} s.trace"))
            .says(0, &["20 of 20 positives accepted, 20 of 20 negatives"]);
        let (folder, name) = spec.rsplit_once('.').unwrap().0.rsplit_once('/').unwrap();
        let sample = match folder.rsplit('/').next().unwrap() {
            "realizable" => continue,
            "syntech" => format!("syntech/{name}"),
            family => format!("syntcomp/{family}-{name}"),
        };
        desk.run(&format!("check {spec} shared/samples/paper/{sample}.trace"))
            .says(0, &["20 of 20 positives accepted, 20 of 20 negatives"]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn synth_agrees_with_slugs_on_the_public_games() {
    let desk = desk();
    for row in desk
        .get("shared/games/spectra.tsv")
        .lines()
        .skip(1)
        .filter(|row| !row.contains("unknown"))
    {
        let fields: Vec<&str> = row.split('\t').collect();
        let report = desk
            .run(&format!("synth shared/specs/{} --format json", fields[0]))
            .json(i32::from(fields[2] == "unrealizable"));
        assert_eq!(report["realizable"], fields[2] == "realizable");
    }
}

/// Every seventh file is played and drawn from, which keeps this to a minute or two.
#[test]
#[ignore = "needs ../shared"]
fn the_students_files_are_read_and_get_the_verdicts_of_their_folders() {
    let desk = desk();
    let mut specs = files("students", &[".spectra"]);
    specs.retain(|spec| !spec.contains("Dwyer") && !spec.contains("Utils"));
    assert_eq!(specs.len(), 326);
    specs.retain(|spec| desk.run(&format!("convert {spec} --format text")).code == 0);
    assert!(specs.len() >= 294, "{}", specs.len());
    // Between two floors, its monitor `currentFloor` has no value left, so the lift cannot move.
    specs.retain(|spec| !spec.ends_with("Elevator_cmp_Elevator_54.spectra"));
    for spec in specs.iter().step_by(7) {
        desk.run(&format!("generate {spec} -o s.trace"))
            .says(0, &[]);
        desk.run(&format!("check {spec} s.trace")).says(0, &[]);
        if spec.contains("realizable/") {
            let code = i32::from(spec.contains("unrealizable/"));
            assert_eq!(desk.run(&format!("synth {spec}")).code, code, "{spec}");
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_rules_of_the_good_runs_are_true_and_recover_the_protocols() {
    let desk = desk();
    let mut totals = [[0.0; 2]; 2];
    for (sample, source_literals) in files("samples/good", &[".trace"])
        .iter()
        .zip([218, 324, 442, 286])
    {
        let source = sample
            .replace("samples/good", "specs/realizable")
            .replace(".trace", ".spectra");
        let answer = desk.run(&format!("mine {sample} --format json")).json(0);
        assert!(
            answer["literals"].as_u64().unwrap() <= source_literals,
            "{sample}"
        );
        desk.put("s.json", answer.to_string());
        let compared = desk
            .run(&format!("compare --rules {source} s.json --format json"))
            .json(0);
        for (total, name) in totals.iter_mut().zip(["true", "recovered"]) {
            total[0] += compared["totals"][name]["count"].as_f64().unwrap();
            total[1] += compared["totals"][name]["of"].as_f64().unwrap();
        }
    }
    let [true_share, recovered_share] = totals.map(|[count, of]| count / of);
    assert!(true_share >= 0.99 && recovered_share >= 0.98, "{totals:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn the_real_protocols_are_recovered() {
    let desk = desk();
    let mut accuracies = Vec::new();
    for (train, literals) in files("samples/recovery/train", &[".trace"])
        .iter()
        .zip([218, 324, 442, 507, 286])
    {
        let answer = desk.run(&format!("mine {train} --format json")).json(0);
        desk.put("s.json", answer.to_string());
        assert!(
            answer["literals"].as_u64().unwrap() < literals
                && accuracy(&desk, "s.json", train) == 1.0,
            "{train}"
        );
        accuracies.push(accuracy(&desk, "s.json", &train.replace("train", "test")));
    }
    assert!(
        accuracies.iter().sum::<f64>() >= 5.0 * 0.98,
        "{accuracies:?}"
    );

    let name = "amba_ahb_realizable_amba_ahb_1";
    let mut given = desk
        .run(&format!(
            "convert shared/specs/realizable/{name}.spectra --format json"
        ))
        .json(0);
    given["assume"] = json!({});
    desk.put("given.json", given.to_string());
    assert_eq!(
        desk.run(&format!(
            "mine shared/samples/recovery/train/{name}.trace --given given.json -o s.json"
        ))
        .code,
        0
    );
    assert!(
        accuracy(
            &desk,
            "s.json",
            &format!("shared/samples/recovery/test/{name}.trace")
        ) >= 0.99
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_arbiter_dumps_give_the_logged_sample_and_a_small_answer() {
    let desk = desk();
    for ending in [".vcd", ".fst"] {
        let [good, bad] =
            ["waves/pass", "waves/fail"].map(|folder| files(folder, &[ending]).join(" "));
        let runs = format!("--good {good} --bad {bad} --clock clk --reset rst --env req --sys gnt");
        assert_eq!(
            desk.run(&format!("convert {runs} --format trace")).out,
            desk.get("shared/waves/expected.trace")
        );
        let answer = desk.run(&format!("mine {runs} --format json")).json(0);
        assert!(
            answer["literals"].as_u64().unwrap() <= 6 && answer["realizable"] == true,
            "{answer}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_files_of_atlas_are_read_and_meet_their_formulas() {
    let desk = desk();
    let files = files("peers/atlas", &[".trace"]);
    assert_eq!(files.len(), 22);
    for file in files {
        if file.contains("voting") {
            desk.run(&format!("check {file}"))
                .refuses(&[&format!("{file}:"), "value(s)"]);
        } else {
            assert_eq!(
                desk.run(&format!("convert {file} --format flie")).code,
                0,
                "{file}"
            );
            assert!(
                desk.get(&file).matches("---").count() < 4
                    || desk.run(&format!("check {file}")).code == 0,
                "{file}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_pattern_samples_give_their_formulas() {
    let desk = desk();
    for name in ["response", "precedence", "delay2", "within2", "eventually"] {
        let sample = format!("shared/faults/answers/{name}.trace");
        let text = desk.get(&sample);
        desk.put(
            "p.ltl",
            text.lines()
                .next()
                .unwrap()
                .trim_start_matches("# labelled by"),
        );
        desk.run(&format!("mine {sample} --terms history -o s.json"))
            .says(0, &[]);
        assert_eq!(
            desk.run("compare p.ltl s.json").code,
            1,
            "{}",
            desk.get("s.json")
        );
    }
}
