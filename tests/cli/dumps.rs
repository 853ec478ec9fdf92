//! Simulator dumps, as many tools write them.

use super::{Desk, Ran};
use serde_json::json;

/// The clock rises at 10, 30, 50 and 70. `req` changes at the very edges, and `dut.busy` is not
/// `other.busy`.
const VCD: &str = "$timescale 1ns $end
$scope module tb $end
$var wire 1 ! clk $end $var wire 1 \" rst_n $end $var wire 2 # req [1:0] $end $var wire 2 $ ack [0:1] $end
$scope module dut $end $var wire 1 % req $end $var wire 1 & busy $end $upscope $end
$scope module other $end $var wire 1 ' busy $end $upscope $end
$upscope $end $enddefinitions $end
#0\n0!\n0\"\nbx #\nb0 $\n1%\n0&\n1'\n#10\n1!\nb01 #\n#20\n0!\n1\"\n#30\n1!\nb10 #\nb10 $\n#40\n\
0!\n#50\n1!\n#60\n0!\nb11 #\n#70\n1!\n";

fn convert(desk: &Desk, flags: &str) -> Ran {
    desk.run(&format!("convert --format trace --good {flags}"))
}

#[test]
fn a_dump_is_sampled_just_before_each_rising_edge() {
    let desk = Desk::with(&[
        ("r.vcd", VCD),
        ("cut.vcd", &VCD[..90]),
        ("junk.fst", "junk"),
    ]);
    let convert = |flags: &str| desk.run(&format!("convert --bad r.vcd --clock clk {flags}"));
    let expected = "env: req[0] req[1]\nsys: ack[0] ack[1]\n---\n1,0,0,0;0,1,1,0;1,1,1,0::end\n";
    assert_eq!(convert("--reset !rst_n --env req --sys ack").out, expected);
    assert_eq!(convert("--reset !rst_n --env req").out, expected);
    convert("--unknown 1 --env req[1] --sys dut.req,tb.other.busy").says(
        0,
        &["sys: dut.req tb.other.busy\n---\n1,1,1;0,1,1;1,1,1;1,1,1::end"],
    );
    convert("--env req --sys ack").refuses(&["r.vcd", "req[0] is x", "10 ns", "--unknown"]);
    convert("--env req --sys busy").refuses(&["ambiguous", "tb.dut.busy, tb.other.busy"]);
    convert("--env req --sys grant").refuses(&["\"grant\"", "tb.ack"]);
    desk.run("mine --bad r.vcd --env req")
        .refuses(&["--clock", "tb.clk"]);
    desk.run("mine --bad cut.vcd --clock clk --env req")
        .refuses(&["cut.vcd"]);
    desk.run("mine --bad junk.fst --clock clk --env req")
        .refuses(&["junk.fst"]);
}

#[test]
fn every_tools_dump_gives_the_right_steps_and_nothing_else() {
    let desk = Desk::with_folder("waves");
    let plain = "env: a\nsys: b\n0,0;1,0;1,1";
    for (flags, expected) in [
        (
            "blasted_late.vcd --env d --sys=",
            "env: d[0] d[1]\nsys:\n0,0;0,0;0,1;1,0",
        ),
        (
            "blasted_onebit.vcd --env d --sys=",
            "env: d[0] d[1]\nsys:\n1,0;1,1",
        ),
        (
            "sameline.vcd --env a --sys= --unknown 0",
            "env: a\nsys:\n1;1;0",
        ),
        ("vhdl_char.vcd --env a --sys b", plain),
        ("vhdl_unsigned.vcd --env a --sys=", "env: a\nsys:\n1"),
        ("cut_time.vcd --env a --sys=", "env: a\nsys:\n0;1"),
        (
            "midreset.vcd --env a --sys b --reset rst",
            "env: a\nsys: b\n1,0;1,1;reset;0,0;0,0",
        ),
        ("alias.vcd --env req", "env: req\nsys: grant busy\n1,1,0"),
        (
            "two_tops.vcd --env req",
            "env: req\nsys: a.valid b.valid\n0,0,1",
        ),
        ("twice.vcd --env a --sys b", plain),
        ("real_as_text.vcd --env a --sys b", plain),
        ("fraction.vcd --env a --sys b", plain),
        (
            "member.vcd --env a --sys port[0][valid] --unknown 0",
            "env: a\nsys: port[0][valid]\n0,0;1,0;1,0",
        ),
        (
            "arr.vcd --env mem[0] --sys=",
            "env: mem[0][0] mem[0][1]\nsys:\n1,0;1,0",
        ),
        (
            "vh.ghw --env weak --sys b",
            "env: weak\nsys: b\n1,0;0,1;1,0;0,1",
        ),
        (
            "enum.vcd --env phase --sys=",
            "env: phase[WAIT]\nsys:\n0;0;0",
        ),
    ] {
        assert_eq!(
            convert(&desk, &format!("{flags} --clock clk")).out,
            format!("{expected}::end\n---\n"),
            "{flags}"
        );
    }
}

#[test]
fn an_enumeration_has_a_column_for_each_value() {
    let desk = Desk::with_folder("waves");
    let states =
        "env: weak\nsys: st[idle] st[work] st[done]\n1,1,0,0;0,0,1,0;1,0,0,1;0,1,0,0::end\n---\n";
    for file in ["vh.fst", "vh.ghw"] {
        assert_eq!(
            convert(&desk, &format!("{file} --clock clk --env weak --sys st")).out,
            states
        );
    }
}

#[test]
fn what_is_lost_or_left_out_is_refused_or_named() {
    let desk = Desk::with_folder("waves");
    convert(&desk, "time_back.vcd --clock clk --env a --sys=")
        .refuses(&["time_back.vcd:14", "#100 to #0"]);
    convert(&desk, "cut_time.vcd --clock clk --env a --sys=").notes(&["cut in line 17"]);
    convert(&desk, "plain.vcd --clock clk --env a --sys=").notes(&["not read: b"]);
    desk.put("f.trace", super::ARBITER);
    for flag in [
        "--clock clk",
        "--reset rst",
        "--unknown 0",
        "--period 5",
        "--run-column id",
    ] {
        desk.run(&format!("mine f.trace {flag}"))
            .refuses(&[flag.split(' ').next().unwrap(), "does not apply"]);
    }
}

#[test]
fn no_rule_is_read_across_a_reset_or_a_dumpoff() {
    let desk = Desk::with_folder("waves");
    desk.run("check a_then_b.json --good midreset.vcd --clock clk --reset rst")
        .notes(&["a reset before time 35 ns"]);
    for file in ["dumpoff.vcd", "dumpoff.fst"] {
        desk.run(&format!(
            "check --ltl G(req<->X(grant)) --good {file} --clock clk"
        ))
        .notes(&["a gap before time 55 s"]);
    }
}

#[test]
fn steps_come_from_falling_edges_changes_or_periods() {
    let desk = Desk::with_folder("waves");
    for (flags, steps) in [
        ("--clock !clk", "0,0;1,1"),
        ("--clock any", "0,0;1,0;1,1"),
        ("--period 10ns", "0,0;1,1;1,1"),
    ] {
        convert(&desk, &format!("plain.vcd --env a --sys b {flags}"))
            .says(0, &[&format!("\n{steps}::end")]);
    }
    convert(&desk, "plain.vcd --env a --sys b").refuses(&["--clock any", "--period"]);
    convert(&desk, "plain.vcd --env a --sys b --period 0").refuses(&["no period"]);
    convert(&desk, "plain.vcd --env a --sys b --period 5 --clock clk")
        .refuses(&["--clock or --period"]);
}

#[test]
fn a_finite_run_fails_a_safety_formula_only_if_it_shows_it() {
    let desk = Desk::with_folder("waves");
    let check = |formula: &str| {
        desk.run(&format!(
            "check --ltl {formula} --good plain.vcd --clock clk"
        ))
    };
    check("G(a->X(X(b)))").says(0, &["1 of 1 positive accepted"]);
    check("G(a->X(X(!b)))").says(0, &["1 of 1 positive accepted"]);
    check("G(!a->X(X(!b)))").says(1, &["step 0"]);
}

#[test]
fn a_miss_has_its_time_and_the_values_that_the_rule_read() {
    let desk = Desk::with_folder("waves");
    desk.put(
        "rule.json",
        r#"{"env": ["a"], "sys": ["b"], "assume": {}, "guarantee": {"safety": ["!a | X(!b)"]}}"#,
    );
    for mode in ["", "--rules"] {
        desk.run(&format!(
            "check {mode} rule.json --good plain.vcd --clock clk"
        ))
        .says(1, &["time 15 ns", "a=1", "X(b)=1"]);
    }
}

#[test]
fn signals_lists_widths_and_kinds_and_proposes_a_clock_and_a_reset() {
    let desk = Desk::with(&[("r.vcd", VCD)]);
    let survey = desk.run("signals r.vcd --format json").json(0);
    assert_eq!(
        survey["signals"][2],
        json!({"name": "tb.req", "width": 2, "kind": "bus"})
    );
    assert_eq!(survey["clocks"], json!(["tb.clk"]));
    assert_eq!(survey["resets"], json!(["!tb.rst_n"]));
    Desk::with_folder("logs")
        .run("signals saleae.csv")
        .says(0, &["Likely clocks: clk", "Likely resets: rst"]);
}

#[test]
fn reading_a_dump_counts_towards_the_memory_cap() {
    let header = "$var wire 1 c clk $end $var wire 512 d d $end $enddefinitions $end b0 d\n";
    let changes: String = (0..40_000)
        .map(|time| format!("#{time}\n{}c\n", time % 2))
        .collect();
    let desk = Desk::with(&[("long.vcd", &format!("{header}{changes}"))]);
    let ran = desk.run("mine --good long.vcd --clock clk --sys d --memory 1M");
    assert!(ran.code == 3 && ran.err.contains("memory"), "{ran:?}");
}

#[test]
fn no_spelling_of_true_is_read_as_false() {
    let dump = "$var wire 1 c clk $end $var string 0 s ok $end $enddefinitions $end
        #0 0c sTRUE s #1 1c #2 0c strue s #3 1c #4 0c sfalse s #5 1c\n";
    let desk = Desk::with(&[
        ("mixed.vcd", dump),
        ("plain.vcd", &dump.replace("TRUE", "true")),
    ]);
    convert(&desk, "plain.vcd --clock clk --sys ok").says(0, &["sys: ok\n1;1;0::end"]);
    convert(&desk, "mixed.vcd --clock clk --sys ok")
        .says(0, &["ok[TRUE] ok[true] ok[false]\n1,0,0;0,1,0;0,0,1"]);
}
