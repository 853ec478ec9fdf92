//! The rules as a monitor in plain, synthesizable Verilog.

use super::checks::{Check, Rule, Timing};
use super::code::Code;
use super::expressions::{Datapath, Past};
use super::frame::{header, with_lint_waivers};
use crate::format::hardware::ports::Ports;
use crate::format::hardware::verilog::string;
use crate::format::spec::document::Document;
use crate::format::spec::names::Export;
use crate::logic::{Side, Spec};

const MODULE: &str = "mined_rules";

const INTRODUCTION: &str = "\
// A monitor of mined rules. rst is synchronous and active high. broken is 1 from the first clock
// edge at which a guarantee is seen to fail until the next reset, and assumption_broken likewise.
// Under `ifdef FORMAL the rules are assert and assume statements.
";

/// A rule, and the wire that is 0 in a cycle in which it is seen to fail.
struct Watched {
    rule: Rule,
    wire: String,
}

/// The module `mined_rules`. `spec` is that of `document`, and keeps to the full contract. Justice
/// is left out, and named in the notes.
pub fn write(spec: &Spec, document: &Document) -> Export {
    let signals = spec.signals().plain();
    let ports = Ports::of_checker(signals);
    let mut datapath = Datapath::new(signals, &ports);
    let mut rules = String::new();
    let mut watched = Vec::new();
    let mut notes = Vec::new();
    for rule in Rule::all(spec, document) {
        rules += &rule.comment();
        if rule.is_goal() {
            rules += "  // It is not checked: no finite run can break it.\n\n";
            notes.push(format!(
                "a monitor cannot check justice, so this is left out: {}",
                rule.text
            ));
            continue;
        }
        let holds: Vec<Code> = rule
            .checks
            .iter()
            .map(|check| holds(check, &mut datapath))
            .collect();
        let wire = datapath.fresh(&rule.label);
        rules += &format!("  wire {wire} = {};\n\n", Code::infix("&&", &holds).text);
        watched.push(Watched { rule, wire });
    }

    let mut module = header(MODULE, &ports, &["broken", "assumption_broken"]);
    module += &datapath.text();
    module += &rules;
    module += &flags(&watched);
    module += &reports(&watched, &mut datapath);
    module += "endmodule\n";
    let text = format!(
        "{INTRODUCTION}{}{}",
        ports.legend(),
        with_lint_waivers(&module)
    );
    Export {
        notes,
        ..ports.renaming.export(&text)
    }
}

fn holds(check: &Check, datapath: &mut Datapath) -> Code {
    let mut applies = Vec::new();
    match check.timing {
        Timing::First => applies.push(datapath.started().prefixed("!")),
        Timing::AfterTrigger => applies.push(datapath.started()),
        Timing::Always | Timing::Recurring => {}
    }
    if let Some(trigger) = &check.trigger {
        let trigger = if check.timing == Timing::AfterTrigger {
            trigger.delayed()
        } else {
            trigger.clone()
        };
        applies.push(datapath.condition(&trigger, Past::Register));
    }
    let condition = datapath.condition(&check.condition, Past::Register);
    if applies.is_empty() {
        return condition;
    }
    Code::infix(
        "||",
        &[Code::infix("&&", &applies).prefixed("!"), condition],
    )
}

/// The block that sets the two outputs.
fn flags(watched: &[Watched]) -> String {
    let mut text = "  always @(posedge clk)\n    if (rst) begin\n".to_owned();
    text += "      broken <= 1'b0;\n      assumption_broken <= 1'b0;\n    end else begin\n";
    for Watched { rule, wire } in watched {
        let flag = match rule.side {
            Side::Env => "assumption_broken",
            Side::Sys => "broken",
        };
        text += &format!("      if (!{wire}) {flag} <= 1'b1;\n");
    }
    text + "    end\n\n"
}

/// The statements for a formal tool, and the messages for a simulator.
fn reports(watched: &[Watched], datapath: &mut Datapath) -> String {
    let mut statements = String::new();
    let mut messages = String::new();
    for Watched { rule, wire } in watched {
        let keyword = match rule.side {
            Side::Env => "assume",
            Side::Sys => "assert",
        };
        let label = datapath.fresh(&format!("{}_holds", rule.label));
        statements += &format!("      {label}: {keyword} ({wire});\n");
        let format = format!("\"{MODULE}: {} fails at time %0t: %s\"", rule.label);
        messages += &format!(
            "      if (!{wire}) $display({format}, $realtime, {});\n",
            string(&rule.text)
        );
    }
    let mut text =
        format!("`ifdef FORMAL\n  always @*\n    if (!rst) begin\n{statements}    end\n");
    text += "`elsif SYNTHESIS\n`else\n";
    text += &format!("  always @(posedge clk)\n    if (!rst) begin\n{messages}    end\n");
    text + "`endif\n"
}
