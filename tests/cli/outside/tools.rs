//! What we write, in the hands of simulators, a proof checker and GNU parallel.

use super::shell;
use crate::checkers::{Simulator, assert_agrees_with_check};
use crate::{ARBITER, Desk, hard};

#[test]
#[ignore = "needs Icarus Verilog, Verilator and Yosys"]
fn the_tutorial_runs_and_prints_what_it_shows() {
    let desk = Desk::with(&[]);
    let tutorial = include_str!("../../../docs/tutorial.md");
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
    let desk = Desk::with(&[("a.trace", ARBITER), ("s.trace", &hard())]);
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
    let manual = include_str!("../../../docs/experiments.md");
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
