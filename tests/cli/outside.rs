//! Checks that need more than Rust: the public files in `../shared`, or other tools. `.ci/run` runs
//! them.

use super::checkers::{Simulator, assert_agrees_with_check};
use super::{ARBITER, BINARY, Desk, Ran};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;

fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared")
        .join(path)
        .canonicalize()
        .expect("../shared is beside the project")
}

/// A desk on which `shared` is the shared folder.
fn desk() -> Desk {
    let desk = Desk::with(&[]);
    std::os::unix::fs::symlink(shared(""), desk.path("shared")).unwrap();
    desk
}

/// The files below a folder of `../shared` that have one of these endings, as paths from a desk.
fn files(folder: &str, endings: &[&str]) -> Vec<String> {
    let all = walkdir::WalkDir::new(shared(folder))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let paths = all.map(|path| {
        format!(
            "shared/{}",
            path.strip_prefix(shared("")).unwrap().display()
        )
    });
    paths
        .filter(|path| endings.iter().any(|ending| path.ends_with(ending)))
        .collect()
}

pub fn shell(desk: &Desk, script: &str) -> Ran {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let ran: Ran = Command::new("bash")
        .args(["-euo", "pipefail", "-c", script])
        .env("PATH", path)
        .current_dir(desk.path(""))
        .output()
        .unwrap()
        .into();
    assert_eq!(ran.code, 0, "{script}\n{ran:?}");
    ran
}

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
#[ignore = "needs Icarus Verilog, Verilator and Yosys"]
fn the_tutorial_runs_and_prints_what_it_shows() {
    let desk = Desk::with(&[]);
    let tutorial = include_str!("../../docs/tutorial.md");
    shell(
        &desk,
        &format!("cp '{}'/examples/tutorial/* .", env!("CARGO_MANIFEST_DIR")),
    );
    let blocks: Vec<&str> = tutorial.split("```").skip(1).step_by(2).collect();
    let mut shown = 0;
    for (position, block) in blocks.iter().enumerate() {
        let Some(script) = block.strip_prefix("sh\n") else {
            continue;
        };
        let after = blocks.get(position + 1).unwrap_or(&"");
        let ran = shell(&desk, script);
        if let Some(output) = after.strip_prefix("text\n") {
            assert_eq!(ran.out, output, "{script}");
            shown += 1;
        }
    }
    assert!(shown >= 3);

    // Both checkers of its last rules agree with `check` on runs with its bug.
    shell(
        &desk,
        "cp rules.json s.json
        iverilog -g2012 -DBUG -o sim testbench.v framer.v
        for seed in 1 2 3; do vvp -n sim +seed=$seed +vcd=bug$seed.vcd; done
        gr1mine convert --good bug*.vcd pass/1.vcd --clock clk --reset rst -o runs.trace \\
          --env in_valid,in_data,in_last,out_ready --sys in_ready,out_valid,out_data,stuck,state,sum
        rm -r obj_dir testbench.v",
    );
    for simulator in [Simulator::Icarus, Simulator::Verilator] {
        assert!(assert_agrees_with_check(&desk, simulator, false) >= 3);
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn a_verilog_controller_with_memory_meets_its_goals_in_simulation() {
    let spec = "module M env boolean[2] req; sys boolean[2] wire;
        gar G !(wire[0] & wire[1]);
        gar G (next(wire[0]) -> req[0]); gar G (next(wire[1]) -> req[1]);
        asm GF req[0]; asm GF req[1]; gar GF wire[0]; gar GF wire[1];";
    let bench = r#"module tb; reg clk = 0, rst = 1; reg [1:0] req = 0; wire [1:0] g; integer i;
        controller dut(clk, rst, req[0], req[1], g[0], g[1]);
        initial begin #1 clk = 1; #1 clk = 0; rst = 0; $display("req[0],req[1],wire[0],wire[1]");
          for (i = 0; i < 500; i = i + 1) begin
            req = $random >> 9; #1 $display("%b,%b,%b,%b", req[0], req[1], g[0], g[1]);
            clk = 1; #1 clk = 0;
          end
        end endmodule"#;
    let desk = Desk::with(&[("s.spectra", spec), ("tb.v", bench)]);
    // Looping back to the middle makes a lasso only the goals are judged on: its seam may break
    // safety.
    shell(
        &desk,
        "gr1mine synth s.spectra --controller c.v; iverilog -o sim tb.v c.v; vvp -n sim > \
         run.csv; gr1mine check s.spectra --good run.csv",
    );
    shell(
        &desk,
        "gr1mine check --ltl 'GF wire[0] & GF wire[1]' --good run.csv --loop 480",
    );
}

#[test]
#[ignore = "needs rate"]
fn rate_accepts_a_certificate_and_rejects_a_damaged_one() {
    let desk = Desk::with(&[("a.trace", ARBITER), ("s.trace", &super::hard())]);
    shell(
        &desk,
        "gr1mine mine a.trace --paper --encoding paper --certificate paper; sh paper/check.sh",
    )
    .says(0, &["verified 6 proofs"]);
    shell(
        &desk,
        "gr1mine mine s.trace --paper --max-depth 3 --certificate c || true; sh c/check.sh",
    )
    .says(0, &["verified 6 proofs"]);
    shell(
        &desk,
        "echo 0 > c/depth3-m3-k3-init-safety.drat; if sh c/check.sh; then exit 1; fi",
    );
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_campaign() {
    let desk = Desk::with(&[
        ("1.trace", ARBITER),
        ("2.trace", ARBITER),
        ("3.trace", ARBITER),
        ("4.trace", ARBITER),
        ("5.trace", ARBITER),
    ]);
    let manual = include_str!("../../docs/experiments.md");
    let script = manual
        .split("```sh\n")
        .find(|block| block.starts_with("parallel"))
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    shell(&desk, &format!("mkdir suite; mv *.trace suite\n{script}"));
    assert_eq!(
        desk.get("bench-results/results.csv")
            .matches(",found,")
            .count(),
        5
    );
}

/// A row of `designs.tsv`.
pub struct Design {
    pub name: String,
    /// The flags that read its dumps.
    pub flags: String,
}

impl Design {
    pub fn all() -> Vec<Design> {
        let table = std::fs::read_to_string(shared("designs/designs.tsv")).unwrap();
        let design = |line: &str| {
            let cells: Vec<&str> = line.split('\t').collect();
            let outputs = [cells[2], cells[3]].join(",");
            let flags = format!(
                "--clock clk --reset rst --env {} --sys {}",
                cells[1],
                outputs.trim_end_matches(',')
            );
            Design {
                name: cells[0].to_owned(),
                flags,
            }
        };
        table.lines().skip(1).map(design).collect()
    }

    pub fn dumps(&self, folder: &str) -> Vec<String> {
        files(&format!("designs/{}/{folder}", self.name), &[".fst"])
    }

    /// Mines its training runs into `s.json`.
    pub fn mine(&self, desk: &Desk) {
        desk.run(&format!(
            "mine --good {} {} -o s.json",
            self.dumps("train").join(" "),
            self.flags
        ))
        .says(0, &[]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn few_rules_of_the_public_designs_catch_their_mutants_and_seldom_raise_an_alarm() {
    let desk = desk();
    let mut guarantees = Vec::new();
    let mut alarms = 0;
    let mut caught = Vec::new();
    for design in Design::all() {
        design.mine(&desk);
        let mutants = design.dumps("mutants");
        let runs = format!(
            "--good {} --bad {}",
            design.dumps("test").join(" "),
            mutants.join(" ")
        );
        let ran = desk.run(&format!(
            "check --rules s.json {runs} --clock clk --reset rst --format json"
        ));
        let mut rules = ran.json(ran.code)["rules"].as_array().unwrap().clone();
        rules.retain(|rule| rule["side"] == "guarantee");
        guarantees.push(rules.len());
        let has = |rule: &Value, list: &str, run: usize| {
            rule[list].as_array().unwrap().contains(&json!(run))
        };
        alarms += (0..10)
            .filter(|&run| rules.iter().any(|rule| has(rule, "broken", run)))
            .count();
        rules.retain(|rule| rule["broken"] == json!([]));
        for (run, mutant) in mutants.into_iter().enumerate() {
            caught.extend(
                rules
                    .iter()
                    .any(|rule| has(rule, "caught", run))
                    .then_some(mutant),
            );
        }
    }
    guarantees.sort_unstable();
    let rare = caught
        .iter()
        .filter(|mutant| mutant.contains("rare"))
        .count();
    let common = caught.len() - rare;
    assert!(
        common >= 166 && rare >= 26 && alarms <= 4 && guarantees[4] <= 40,
        "{common} {rare} {alarms} {guarantees:?}"
    );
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

/// `CHECKER_DESIGNS` may name other designs, with commas between them.
#[test]
#[ignore = "needs ../shared, Icarus Verilog and Verilator"]
fn the_checkers_of_public_designs_fail_on_the_runs_and_cycles_that_check_names() {
    let names = std::env::var("CHECKER_DESIGNS").unwrap_or("fifo,uart".to_owned());
    for name in names.split(',') {
        let desk = desk();
        let design = Design::all()
            .into_iter()
            .find(|design| design.name == name)
            .unwrap();
        design.mine(&desk);
        let dumps = [design.dumps("test"), design.dumps("mutants")]
            .concat()
            .join(" ");
        desk.run(&format!(
            "convert --good {dumps} {} -o runs.trace",
            design.flags
        ))
        .says(0, &[]);
        for simulator in [Simulator::Icarus, Simulator::Verilator] {
            assert!(
                assert_agrees_with_check(&desk, simulator, false) >= 19,
                "{name}"
            );
        }
    }
}
