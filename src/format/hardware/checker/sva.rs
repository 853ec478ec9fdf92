//! The rules as concurrent SystemVerilog assertions.

use super::bind;
use super::checks::{Check, Rule, Timing};
use super::code::{Binding, Code};
use super::expressions::{Datapath, Past};
use super::frame::{header, with_lint_waivers};
use crate::format::hardware::ports::Ports;
use crate::format::hardware::verilog::string;
use crate::format::spec::document::Document;
use crate::format::spec::names::Export;
use crate::logic::{Side, Spec, WordKind};

const MODULE: &str = "mined_assertions";

const INTRODUCTION: &str = "\
// Mined rules as assertions. Each is judged by itself, and has a cover for its trigger. rst is active
// high. Rules about what happens again and again are under `ifdef FORMAL: no simulation breaks one.
";

/// The reset is sampled like every other signal, so that a cycle is in it or out of it as a whole.
const CLOCKING: &str = "@(posedge clk) disable iff ($sampled(rst))";

/// The module `mined_assertions`, and the statement that binds it to the design. `spec` is that of
/// `document`, and keeps to the full contract.
pub fn write(spec: &Spec, document: &Document) -> Export {
    let signals = spec.signals().plain();
    let ports = Ports::of_checker(signals);
    let mut datapath = Datapath::new(signals, &ports);
    let mut rules = Vec::new();
    let mut notes = Vec::new();
    for rule in Rule::all(spec, document) {
        let statements: String = rule
            .checks
            .iter()
            .map(|check| statements(&rule, check, &mut datapath))
            .collect();
        if rule.is_goal() {
            rules.push(format!(
                "{}`ifdef FORMAL\n{statements}`endif\n",
                rule.comment()
            ));
            notes.push(format!(
                "no simulation can break this, so it is under `ifdef FORMAL: {}",
                rule.text
            ));
        } else {
            rules.push(rule.comment() + &statements);
        }
    }
    let module = header(MODULE, &ports, &[]) + &datapath.text() + &rules.join("\n") + "endmodule\n";
    let mut text = format!(
        "{INTRODUCTION}{}{}\n",
        ports.legend(),
        with_lint_waivers(&module)
    );

    match bind::statement(MODULE, &ports, document.binding()) {
        Ok(statement) => {
            text += &format!("`ifndef MINED_NO_BIND\n{statement}`endif\n");
            if ports
                .all()
                .iter()
                .any(|port| matches!(port.word, Some(WordKind::Enumeration(_))))
            {
                notes.push("the bind line names the values of enumerations: they have to be in scope there".to_owned());
            }
        }
        Err(reason) => {
            text += &format!("// To attach it: bind YOUR_MODULE {MODULE} {MODULE}_i (.*);\n");
            notes.push(format!(
                "the bind line is only a comment to fill in, as {reason}"
            ));
        }
    }
    Export {
        notes,
        ..ports.renaming.export(&text)
    }
}

/// The assertion or the assumption of `check`, and the cover of its trigger.
fn statements(rule: &Rule, check: &Check, datapath: &mut Datapath) -> String {
    let mut triggers = Vec::new();
    if check.timing == Timing::First {
        triggers.push(datapath.started().prefixed("!"));
    }
    triggers.extend(
        check
            .trigger
            .iter()
            .map(|trigger| datapath.condition(trigger, Past::Register)),
    );
    let trigger = (!triggers.is_empty()).then(|| Code::infix("&&", &triggers).text);

    let past = if check.timing == Timing::AfterTrigger {
        Past::Sampled
    } else {
        Past::Register
    };
    let condition = datapath.condition(&check.condition, past);
    let property = match (check.timing, &trigger) {
        (Timing::Recurring, _) => format!("s_eventually {}", condition.within(Binding::Primary)),
        (Timing::AfterTrigger, _) => format!(
            "{} |=> {}",
            trigger.as_deref().unwrap_or("1'b1"),
            condition.text
        ),
        (_, Some(trigger)) => format!("{trigger} |-> {}", condition.text),
        (_, None) => condition.text,
    };
    let keyword = match rule.side {
        Side::Env => "assume",
        Side::Sys => "assert",
    };
    let label = datapath.fresh(&rule.label);
    let mut text = format!("  {label}: {keyword} property ({CLOCKING}\n    {property})\n");
    text += &format!(
        "    else $error(\"{} fails: %s\", {});\n",
        rule.label,
        string(&rule.text)
    );
    if let Some(trigger) = trigger {
        let label = datapath.fresh(&format!("{label}_applies"));
        text += &format!("  {label}: cover property ({CLOCKING} {trigger});\n");
    }
    text
}
