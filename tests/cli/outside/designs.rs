//! The rules of the public Verilog designs in `../shared`.

use super::{desk, files, shared};
use crate::Desk;
use crate::checkers::{Simulator, assert_agrees_with_check};
use serde_json::{Value, json};

/// A row of `designs.tsv`.
struct Design {
    name: String,
    /// The flags that read its dumps.
    flags: String,
}

impl Design {
    fn all() -> Vec<Design> {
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

    fn dumps(&self, folder: &str) -> Vec<String> {
        files(&format!("designs/{}/{folder}", self.name), &[".fst"])
    }

    /// Mines its training runs into `s.json`.
    fn mine(&self, desk: &Desk) {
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
