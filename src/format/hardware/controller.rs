//! Controllers as Graphviz DOT, JSON and synthesizable Verilog.

use crate::format::spec::formula::Spelling;
use crate::format::spec::names::{Export, Names, Rules, is_identifier};
use crate::format::spec::{formula, json};
use crate::game::{Controller, Transition};
use crate::logic::{Literal, Side};
use serde_json::{Value, json};

/// A graph whose edges are labelled `inputs / outputs`. The label lists the outputs that are 1.
pub fn dot(controller: &Controller) -> String {
    let signals = controller.signals();
    let mut text =
        "digraph controller {\n  rankdir=LR;\n  node [shape=circle];\n  start [shape=point];\n  start -> 0;\n"
            .to_owned();
    for (from, Transition { when, outputs, to }) in transitions(controller) {
        let high: Vec<String> = signals
            .names_of(Side::Sys)
            .iter()
            .zip(outputs)
            .filter(|o| *o.1)
            .map(|o| formula::name(o.0))
            .collect();
        let label = format!(
            "{} / {{{}}}",
            formula::write(when, signals),
            high.join(", ")
        );
        // Graphviz decodes HTML entities even in quoted labels.
        let label = formula::quote(&label.replace('&', "&amp;"));
        text += &format!("  {from} -> {} [label={label}];\n", to.index());
    }
    text + "}\n"
}

/// The states and transitions on one line.
pub fn json(controller: &Controller) -> String {
    let signals = controller.signals();
    let [env, sys] = Side::ALL.map(|side| signals.names_of(side));
    let transition = |(from, Transition { when, outputs, to }): (usize, &Transition)| {
        let outputs: Value = sys.iter().cloned().zip(outputs.iter().copied()).collect();
        json!({"from": from, "when": formula::write(when, signals), "outputs": outputs, "to": to.index()})
    };
    let transitions: Value = transitions(controller).map(transition).collect();
    let states = controller.states().len();
    format!(
        "{}\n",
        json!({"format": json::FORMAT, "env": env, "sys": sys, "states": states, "start": 0, "transitions": transitions})
    )
}

fn transitions(controller: &Controller) -> impl Iterator<Item = (usize, &Transition)> {
    controller
        .states()
        .iter()
        .enumerate()
        .flat_map(|(from, own)| own.iter().map(move |transition| (from, transition)))
}

/// The module `controller`, with the ports `clk`, `rst` (synchronous, active high), the inputs and
/// the outputs.
///
/// The outputs of a cycle follow its inputs without a register between them.
pub fn verilog(controller: &Controller) -> Export {
    let names = Names::new(controller.signals(), &VERILOG);
    let literal = |literal: Literal| names.signed(literal);
    let spelling = Spelling {
        constants: ["1'b0", "1'b1"],
        or: " || ",
        and: " && ",
        literal: &literal,
    };
    let (states, outputs) = (controller.states(), names.of_side(Side::Sys));
    let top = (states.len() - 1).max(1).ilog2();
    let inputs = names
        .of_side(Side::Env)
        .iter()
        .map(|name| format!(",\n  input wire {name}"));
    let ports: String = inputs
        .chain(outputs.iter().map(|name| format!(",\n  output reg {name}")))
        .collect();
    let mut text = format!(
        "// A Mealy controller with {} state(s).\nmodule controller (\n  input wire clk,\n  input wire rst{ports}\n);\n",
        states.len()
    );
    text += &format!(
        "  reg [{top}:0] state, next_state;\n\n  always @(posedge clk) state <= rst ? 0 : next_state;\n\n"
    );
    text += "  always @* begin\n    // Inputs that no branch takes break an assumption.\n    next_state = state;\n";
    text.extend(outputs.iter().map(|name| format!("    {name} = 1'b0;\n")));
    text += "    case (state)\n";
    for (state, transitions) in states.iter().enumerate() {
        text += &format!("      {state}: begin\n");
        for transition in transitions {
            let high = outputs
                .iter()
                .zip(&transition.outputs)
                .filter(|output| *output.1);
            let high: String = high.map(|(name, _)| format!(" {name} = 1'b1;")).collect();
            let (when, to) = (spelling.write(&transition.when), transition.to.index());
            text += &format!("        if ({when}) begin next_state = {to};{high} end\n");
        }
        text += "      end\n";
    }
    names.export(&(text + "      default: ;\n    endcase\n  end\nendmodule\n"))
}

/// The module's own names, and the keywords of Verilog, SystemVerilog and Icarus Verilog.
const VERILOG: Rules = Rules {
    legal: is_identifier,
    reserved: "controller clk rst state next_state bool wone wreal \
        accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins \
        binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const \
        constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge \
        else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule \
        endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect \
        export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global highz0 \
        highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
        instance int integer interconnect interface intersect join join_any join_none large let liblist library local \
        localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor \
        noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program \
        property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase \
        randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 \
        s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small \
        soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on \
        sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand \
        trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void \
        wait wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor",
    fold_case: false,
    comment: "//",
};
