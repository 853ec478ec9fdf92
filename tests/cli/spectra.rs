//! Specifications with terms, as Spectra and as Verilog controllers.

use super::Desk;
use super::synth::spec;
use serde_json::json;
use std::process::Command;

/// A counter with a mode, whose names Spectra does not all allow.
fn counter() -> String {
    spec(
        &["go", "in[0]", "in[1]"],
        &[
            "top.n[0]",
            "top.n[1]",
            "mode[G]",
            "mode[OFF]",
            "t[0]",
            "t[1]",
            "t[sign]",
            "late",
        ],
        json!({}),
        json!({
            "init": ["\"top.n\" == 0"],
            "safety": [
                "onehot(mode)",
                "X(\"top.n\") == (\"top.n\" + go) % 3",
                "(mode == G) == since(go, \"top.n\" == 2)",
                "t == past(in) - 2",
                "late == overdue(go, in == 3, 2)",
            ],
        }),
    )
}

#[test]
fn a_spectra_export_agrees_with_its_json_under_the_former_names() {
    let desk = Desk::with(&[("f.json", &counter())]);
    desk.run("convert f.json -o f.spectra")
        .notes(&["\"top.n\" is called top_n"]);
    assert!(desk.get("f.spectra").contains("sys Int(0..3) top_n;"));
    let walks = desk.run("generate f.json --style walk --length 30").out;
    desk.feed("check f.spectra -", &walks)
        .says(0, &["20 of 20 positives"]);
    desk.feed("check --rules f.spectra -", &walks)
        .says(0, &["20 of 20 good runs"]);
    desk.run("compare --rules f.json f.spectra")
        .says(1, &["6 of 6 rules of f.json follow"]);
    desk.run("synth f.spectra").says(0, &["Realizable"]);

    desk.put("other.json", counter().replace("% 3", "% 4"));
    let walks = desk.run("generate other.json --style walk --length 30").out;
    assert_eq!(desk.feed("check f.spectra -", &walks).code, 1);
}

#[test]
fn words_are_bus_ports_with_terms_or_on_request() {
    let plain = spec(
        &["x[0]", "x[1]"],
        &["y"],
        json!({}),
        json!({"safety": ["y | !x[1]"]}),
    );
    let desk = Desk::with(&[("plain.json", &plain), ("f.json", &counter())]);
    let ports = |arguments: &str| {
        let ran = desk.run(&format!("synth {arguments} --controller c.v"));
        assert_eq!(ran.code, 0);
        desk.get("c.v")
    };
    assert!(ports("plain.json").contains("input wire x_0,\n  input wire x_1,"));
    assert!(ports("plain.json --bus-ports").contains("input wire [1:0] x,"));
    let module = ports("f.json");
    for part in [
        "output reg [1:0] top_n,",
        "output reg signed [2:0] t,",
        "// mode[1] is 1 for the value \"OFF\"",
    ] {
        assert!(module.contains(part), "{module}\nlacks {part}");
    }
    desk.run("synth f.json --bus-ports --controller c.dot")
        .refuses(&["--bus-ports"]);
}

#[test]
fn a_controller_over_wide_words_is_given_up_early() {
    for (width, rule) in [(16, "X(q) == d"), (32, "q == d")] {
        let bits = |word| (0..width).map(|bit| format!("{word}[{bit}]")).collect();
        let [env, sys]: [Vec<String>; 2] = ["d", "q"].map(bits);
        let file = json!({"env": env, "sys": sys, "assume": {}, "guarantee": {"safety": [rule]}});
        let desk = Desk::with(&[("f.json", &file.to_string())]);
        let ran = desk.run("synth f.json --controller c.v --timeout 30");
        assert!(ran.code == 3 && ran.err.contains("memory"), "{ran:?}");
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn a_controller_with_bus_ports_keeps_its_terms_in_simulation() {
    let bench = r#"module tb; reg clk = 0, rst = 1, go = 0; reg [1:0] in = 0; integer i;
        wire [1:0] n, mode; wire signed [2:0] t; wire late;
        controller dut(.clk(clk), .rst(rst), .go(go), .in(in), .top_n(n), .mode(mode), .t(t),
          .late(late));
        initial begin #1 clk = 1; #1 clk = 0; rst = 0;
          $display("go,in[0],in[1],top.n[0],top.n[1],mode[G],mode[OFF],t[0],t[1],t[sign],late");
          for (i = 0; i < 500; i = i + 1) begin
            {go, in} = $random >> 9;
            #1 $display("%b,%b,%b,%b,%b,%b,%b,%b,%b,%b,%b", go, in[0], in[1], n[0], n[1],
              mode[0], mode[1], t[0], t[1], t < 0, late);
            clk = 1; #1 clk = 0;
          end
        end endmodule"#;
    let desk = Desk::with(&[("f.json", &counter()), ("tb.v", bench)]);
    assert_eq!(desk.run("synth f.json --controller c.v").code, 0);
    let simulated = Command::new("sh")
        .args(["-c", "iverilog -o sim tb.v c.v && vvp -n sim > run.csv"])
        .current_dir(desk.path(""))
        .status();
    assert!(simulated.unwrap().success());
    assert_eq!(desk.get("run.csv").lines().count(), 501);
    desk.run("check --rules f.json --good run.csv")
        .says(0, &["Every rule holds"]);
}
