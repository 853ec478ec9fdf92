//! The monitor and the assertions: as text, and replayed in simulators against `check --rules`.

use super::support::random::{self, Traces};
use super::support::terms::draw::Drawer;
use super::support::terms::vocabulary::{self, WIDE};
use super::{ARBITER, Desk};
use gr1mine::format::{json, trace};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// Names that Verilog has a meaning for, or does not have the letters of.
const ODD_NAMES: &str = r#"{"format": 2,
    "env": ["module", "logic", "a.b", "mem[2][0]", "mem[2][1]", "x[3]", "x[5]", "clk", "this", "50%s", "delete"],
    "sys": ["größe", "データ[0]", "データ[1]", "broken", "started", "guarantee_1", "a\"b\\", "`define", "*/ x"],
    "assume": {"init": ["module"], "safety": ["logic | X(\"a.b\") | clk | this | \"50%s\" | delete"]},
    "guarantee": {"safety": ["X(\"データ\") == \"mem[2]\"", "\"größe\" | broken | past(started, 2) | x[3] | x[5]",
        "guarantee_1 | \"a\\\"b\\\\\" | \"`define\" | \"*/ x\""], "justice": ["broken"]}}"#;

#[test]
fn a_checker_says_what_it_leaves_out_and_what_it_renames() {
    let desk = Desk::with(&[("odd.json", ODD_NAMES), ("a.trace", ARBITER)]);
    let monitor = desk.run("convert odd.json --format monitor");
    monitor.notes(&[
        "cannot check justice",
        "infinitely often broken",
        "\"größe\" is called",
    ]);
    monitor.says(
        0,
        &[
            "module mined_rules (",
            "input wire \\module ,",
            "input wire [1:0] \\mem[2] ,",
        ],
    );
    let assertions = desk.run("mine a.trace --format sva");
    assertions.notes(&["bind line is only a comment"]);
    assertions.says(
        0,
        &[
            "req |=> grant",
            "applied at 4 steps in 3 runs; may be chance",
            "cover property",
        ],
    );
}

#[test]
fn the_bind_line_has_the_paths_of_the_dump() {
    let mut dump = "$scope module TOP $end $scope module tb $end $var wire 1 c clock $end $var wire 1 r rst_n $end \
        $var wire 1 q req $end $scope module lane[1] $end $var wire 2 d up [0:1] $end $var wire 2 e down [1:0] $end \
        $upscope $end $upscope $end $upscope $end $enddefinitions $end\n"
        .to_owned();
    for step in 0..4 {
        dump += &format!(
            "#{} 1c 1r {}q b01 d b10 e\n#{} 0c\n",
            2 * step,
            step % 2,
            2 * step + 1
        );
    }
    let desk = Desk::with(&[("a.vcd", &dump)]);
    let mine = "mine --good a.vcd --clock !clock --reset !rst_n --env req --sys up,down";
    desk.run(&format!("{mine} -o s.json")).says(0, &[]);
    desk.run("convert s.json -o t.json").says(0, &[]);
    let direct = desk.run(&format!("{mine} --format sva"));
    direct.says(
        0,
        &[
            "bind tb mined_assertions",
            ".clk(!clock)",
            ".rst(!rst_n)",
            ".up({lane[1].up[1], lane[1].up[0]})",
            ".down(lane[1].down)",
        ],
    );
    assert_eq!(desk.run("convert t.json --format sva").out, direct.out);
}

/// By run and rule, the first cycle of the run in which the rule is seen to fail.
type Failures = BTreeMap<(usize, String), usize>;

#[derive(Clone, Copy, PartialEq)]
pub enum Simulator {
    /// The monitor in Icarus Verilog.
    Icarus,
    /// The assertions in Verilator.
    Verilator,
}

/// The runs of `runs.trace`, one after the other, with a cycle of reset before each.
struct Replay {
    /// By cycle, the reset and then the columns from the last to the first.
    rows: Vec<String>,
    /// By run, its first cycle.
    starts: Vec<usize>,
}

impl Replay {
    fn new(desk: &Desk) -> Self {
        let mut replay = Replay {
            rows: Vec::new(),
            starts: Vec::new(),
        };
        for line in desk
            .get("runs.trace")
            .lines()
            .filter(|line| line.ends_with("::end"))
        {
            let bits = |step: &str| step.chars().rev().filter(|&c| c != ',').collect::<String>();
            let steps: Vec<String> = line
                .trim_end_matches("::end")
                .split(';')
                .map(bits)
                .collect();
            // What the signals are in the reset must not matter.
            replay.rows.push(format!("1{}", steps[steps.len() / 2]));
            replay.starts.push(replay.rows.len());
            replay
                .rows
                .extend(steps.iter().map(|step| format!("0{step}")));
        }
        replay
    }

    /// A module `top` that has the ports of `checker`, and plays the rows on them. Cycle n ends at
    /// the time 2n + 1.
    fn testbench(&self, checker: &str, instance: &str) -> String {
        let inputs = checker
            .lines()
            .filter_map(|line| line.strip_prefix("  input wire "));
        let ports: Vec<&str> = inputs
            .skip(2)
            .map(|port| port.trim_end_matches(','))
            .collect();
        let declarations: String = ports
            .iter()
            .map(|port| format!("  wire {port};\n"))
            .collect();
        let names: Vec<&str> = ports
            .iter()
            .rev()
            .map(|port| port.split_whitespace().last().unwrap())
            .collect();
        format!(
            "module top;\n  reg clk = 0;\n  wire rst, broken, assumption_broken;\n{declarations}\
             reg [{top}:0] rows [0:{last}];\n  reg [{top}:0] row;\n  integer cycle;\n\
             assign {{rst, {names} }} = row;\n  {instance}\n\
             initial begin $readmemb(\"rows.txt\", rows);\n\
             for (cycle = 0; cycle <= {last}; cycle = cycle + 1) begin\n\
             row = rows[cycle]; #1 clk = 1; #1 clk = 0; end\n  $finish; end\nendmodule\n",
            top = self.rows[0].len() - 1,
            last = self.rows.len() - 1,
            names = names.join(" , "),
        )
    }

    fn failures(&self, desk: &Desk, simulator: Simulator) -> Failures {
        desk.put("rows.txt", self.rows.join("\n") + "\n");
        let (file, module, script) = match simulator {
            Simulator::Icarus => (
                "c.v",
                "mined_rules",
                "iverilog -g2012 -o sim top.sv c.v; vvp -n sim",
            ),
            Simulator::Verilator => (
                "c.sv",
                "mined_assertions",
                "verilator --lint-only -Wall -DMINED_NO_BIND c.sv; \
                 verilator --binary --assert -Wno-lint -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 --top top top.sv c.sv > built; \
                 obj_dir/Vtop +verilator+error+limit+1000000000",
            ),
        };
        desk.run(&format!("convert s.json -o {file}")).says(0, &[]);
        let checker = desk.get(file);
        let instance = if checker.contains("\nbind top") {
            String::new()
        } else {
            format!("{module} watcher(.*);")
        };
        desk.put("top.sv", self.testbench(&checker, &instance));

        let mut failures = Failures::new();
        for line in super::outside::shell(desk, script).out.lines() {
            let Some((before, after)) = line.split_once(" fails") else {
                continue;
            };
            let time = match simulator {
                Simulator::Icarus => after.trim_start_matches(" at time ").split(':').next(),
                Simulator::Verilator => before[1..].split(']').next(),
            };
            let cycle = time.unwrap().parse::<usize>().unwrap() / 2;
            let run = self.starts.partition_point(|&start| start <= cycle) - 1;
            let rule = before.rsplit(' ').next().unwrap().to_owned();
            failures
                .entry((run, rule))
                .or_insert(cycle - self.starts[run]);
        }
        failures
    }
}

/// Replays the good runs of `runs.trace` on the checker of `s.json`. It has to fail where `check`
/// does: a rule that reads the next step a cycle later, unless it `may_fail_at_once`. Returns the
/// number of failures.
pub fn assert_agrees_with_check(
    desk: &Desk,
    simulator: Simulator,
    may_fail_at_once: bool,
) -> usize {
    let found = Replay::new(desk).failures(desk, simulator);
    let ran = desk.run("check --rules s.json runs.trace --format json");
    let mut expected = Failures::new();
    let mut numbers = BTreeMap::new();
    for rule in ran.json(ran.code)["rules"].as_array().unwrap() {
        let side = if rule["side"] == "assume" {
            "assumption"
        } else {
            "guarantee"
        };
        let label = format!(
            "{side}_{}",
            numbers
                .entry(side)
                .and_modify(|number| *number += 1)
                .or_insert(1)
        );
        let formula = rule["formula"].as_str().unwrap();
        let delay = usize::from(formula.contains("X(") || formula.contains("stable("));
        let list = |key: &str| -> Vec<usize> { serde_json::from_value(rule[key].clone()).unwrap() };
        for (run, step) in list("broken").into_iter().zip(list("broken_at")) {
            let key = (run, label.clone());
            let is_at_once = may_fail_at_once && found.get(&key) == Some(&step);
            let cycle = if is_at_once { step } else { step + delay };
            assert_eq!(found.get(&key), Some(&cycle), "run {run}: {formula}");
            expected.insert(key, cycle);
        }
    }
    let extra: Vec<_> = found
        .iter()
        .filter(|(key, _)| !expected.contains_key(key))
        .take(5)
        .collect();
    assert!(extra.is_empty(), "{extra:?}");
    expected.len()
}

#[test]
#[ignore = "needs Icarus Verilog and Verilator"]
fn random_rules_fail_in_both_simulators_where_check_says() {
    let signals = vocabulary::signals(WIDE);
    for (simulator, seeds) in [
        (Simulator::Icarus, 0..300),
        (Simulator::Verilator, 300..360),
    ] {
        let mut all = json!({"format": 2, "env": null, "sys": null, "assume": {}, "guarantee": {}});
        for seed in seeds {
            let Ok(spec) = Drawer::new(WIDE, seed)
                .rules(random::in_turn(seed, &[1, 2, 3]))
                .read()
            else {
                continue;
            };
            let one: Value = serde_json::from_str(&json::write(&spec)).unwrap();
            for (side, names) in [("assume", "env"), ("guarantee", "sys")] {
                all[names] = one[names].clone();
                for kind in ["init", "safety"] {
                    let lists = [&all[side][kind], &one[side][kind]];
                    all[side][kind] = lists
                        .into_iter()
                        .filter_map(Value::as_array)
                        .flatten()
                        .cloned()
                        .collect();
                }
            }
        }
        let traces = Traces {
            count: 120,
            longest: 7,
            finite: 1.0,
        };
        let runs = trace::write(&random::sample(
            &mut random::seeded(0),
            &signals,
            None,
            traces,
        ));
        let desk = Desk::with(&[
            ("s.json", &all.to_string()),
            ("runs.trace", &runs.replace("---\n", "")),
        ]);
        assert!(assert_agrees_with_check(&desk, simulator, true) > 1000);
    }
}

#[test]
#[ignore = "needs Icarus Verilog, Verilator and Yosys"]
fn the_tools_accept_any_names() {
    let desk = Desk::with(&[("odd.json", ODD_NAMES)]);
    let script = "gr1mine convert odd.json -o m.v; gr1mine convert odd.json -o a.sv; \
        iverilog -o sim m.v; iverilog -g2012 -o sim m.v; \
        verilator --lint-only -Wall m.v; verilator --lint-only -Wall --assert a.sv; \
        yosys -q -p 'read_verilog m.v; synth'; yosys -p 'read_verilog -formal m.v; prep; stat'";
    super::outside::shell(&desk, script).says(0, &["$assert", "$assume"]);
}
