//! Controllers as Graphviz DOT, JSON and synthesizable Verilog.

use super::ports::Ports;
use super::values::{Named, WordValues};
use crate::format::spec::formula::{self, Spelling};
use crate::format::spec::json;
use crate::format::spec::names::Export;
use crate::game::{Controller, Transition};
use crate::logic::{Literal, Side, quote, written};
use serde_json::{Value, json};

/// A graph whose edges are labelled `inputs / outputs`. The label lists the outputs that are 1.
pub fn dot(controller: &Controller) -> String {
    let signals = controller.signals();
    graph(controller, |transition| {
        let outputs = high_outputs(transition, signals.names_of(Side::Sys)).map(written);
        label(&formula::write(&transition.when, signals), outputs)
    })
}

/// The graph of [`dot`] with the values of words in place of their bits, such as `level == 5`.
pub fn dot_with_words(controller: &Controller) -> String {
    let words = WordValues::new(controller.signals());
    graph(controller, |transition| {
        let outputs = words.outputs(&transition.outputs);
        let shown = outputs.iter().filter(|own| own.value != false);
        label(&words.condition(&transition.when), shown.map(Named::text))
    })
}

fn label(inputs: &str, outputs: impl Iterator<Item = String>) -> String {
    format!("{inputs} / {{{}}}", Vec::from_iter(outputs).join(", "))
}

fn graph(controller: &Controller, label_of: impl Fn(&Transition) -> String) -> String {
    let mut text = "digraph controller {\n".to_owned();
    text += "  rankdir=LR;\n";
    text += "  node [shape=circle];\n";
    text += "  start [shape=point];\n";
    text += "  start -> 0;\n";
    for (from, transition) in transitions(controller) {
        // Graphviz decodes HTML entities even in quoted labels.
        let label = quote(&label_of(transition).replace('&', "&amp;"));
        text += &format!("  {from} -> {} [label={label}];\n", transition.to.index());
    }
    text + "}\n"
}

/// The states and transitions on one line.
pub fn json(controller: &Controller) -> String {
    object(controller, None)
}

/// The object of [`json()`], where each transition also has its `inputs` and its `values` in terms of
/// words.
pub fn json_with_words(controller: &Controller) -> String {
    object(controller, Some(&WordValues::new(controller.signals())))
}

fn object(controller: &Controller, words: Option<&WordValues>) -> String {
    let signals = controller.signals();
    let output_names = signals.names_of(Side::Sys);
    let mut entries = Vec::new();
    for (from, transition) in transitions(controller) {
        let values = transition.outputs.iter().copied();
        let outputs: Value = output_names.iter().cloned().zip(values).collect();
        let mut entry = json!({
            "from": from,
            "when": formula::write(&transition.when, signals),
            "outputs": outputs,
            "to": transition.to.index(),
        });
        if let Some(words) = words {
            let named = words.outputs(&transition.outputs).into_iter();
            entry["inputs"] = json!(words.condition(&transition.when));
            entry["values"] = named.map(|own| (own.name, own.value)).collect();
        }
        entries.push(entry);
    }
    let object = json!({
        "format": json::FORMAT,
        "env": signals.names_of(Side::Env),
        "sys": output_names,
        "states": controller.states().len(),
        "start": 0,
        "transitions": entries,
    });
    format!("{object}\n")
}

/// The module `controller`, with the ports `clk`, `rst` (synchronous, active high), the inputs and
/// the outputs. Each signal is a port of its own, so `x[0]` becomes `x_0`.
///
/// The outputs of a cycle follow its inputs without a register between them.
pub fn verilog(controller: &Controller) -> Export {
    module(controller, &Ports::of_signals(controller.signals()))
}

/// The module of [`verilog`] with one port for each word, such as `input wire [7:0] x`. A signed
/// word has its sign on top, and an enumeration has one bit for each value.
pub fn verilog_with_buses(controller: &Controller) -> Export {
    module(controller, &Ports::of_words(controller.signals()))
}

fn module(controller: &Controller, ports: &Ports) -> Export {
    let state_count = controller.states().len();
    let mut text = ports.legend();
    text += &format!("// A Mealy controller with {state_count} state(s).\n");
    text += &module_header(ports);
    text += &state_register(state_count);
    text += &transition_logic(controller, ports.references());
    text += "endmodule\n";
    ports.renaming.export(&text)
}

fn module_header(ports: &Ports) -> String {
    let mut lines = vec!["input wire clk".to_owned(), "input wire rst".to_owned()];
    lines.extend(ports.declarations());
    format!("module controller (\n  {}\n);\n", lines.join(",\n  "))
}

fn state_register(state_count: usize) -> String {
    // The register has at least one bit, and enough for the number of the last state.
    let top_bit = (state_count - 1).max(1).ilog2();
    let mut text = format!("  reg [{top_bit}:0] state, next_state;\n\n");
    text += "  always @(posedge clk) state <= rst ? 0 : next_state;\n\n";
    text
}

/// The combinational block that sets the outputs and the next state.
fn transition_logic(controller: &Controller, names: &[String]) -> String {
    let spell = |literal: Literal| {
        let sign = if literal.positive { "" } else { "!" };
        format!("{sign}{}", names[literal.signal.index()])
    };
    let spelling = Spelling {
        false_word: "1'b0",
        true_word: "1'b1",
        or: " || ",
        and: " && ",
        literal: &spell,
    };
    let outputs = &names[controller.signals().range(Side::Sys)];
    let mut text = "  always @* begin\n".to_owned();
    text += "    // Inputs that no branch takes break an assumption.\n";
    text += "    next_state = state;\n";
    for name in outputs {
        text += &format!("    {name} = 1'b0;\n");
    }
    text += "    case (state)\n";
    for (state, transitions) in controller.states().iter().enumerate() {
        text += &format!("      {state}: begin\n");
        for transition in transitions {
            let when = spelling.write(&transition.when);
            let to = transition.to.index();
            let raised: String = high_outputs(transition, outputs)
                .map(|name| format!(" {name} = 1'b1;"))
                .collect();
            text += &format!("        if ({when}) begin next_state = {to};{raised} end\n");
        }
        text += "      end\n";
    }
    text += "      default: ;\n";
    text += "    endcase\n";
    text + "  end\n"
}

/// Every transition, after the index of the state that it leaves.
fn transitions(controller: &Controller) -> impl Iterator<Item = (usize, &Transition)> {
    let states = controller.states().iter().enumerate();
    states.flat_map(|(from, leaving)| leaving.iter().map(move |transition| (from, transition)))
}

/// Those of the outputs' `names` that `transition` sets to 1.
fn high_outputs<'a>(
    transition: &'a Transition,
    names: &'a [String],
) -> impl Iterator<Item = &'a str> {
    names
        .iter()
        .zip(&transition.outputs)
        .filter(|&(_, &is_high)| is_high)
        .map(|(name, _)| name.as_str())
}
