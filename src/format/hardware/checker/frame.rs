//! What stands around the rules of either checker.

use crate::format::hardware::ports::Ports;

/// Warnings of Verilator that are about the specification and not about the code: it may have a
/// signal that no rule reads, a name of C++, or a comparison that always holds.
const LINT_WAIVERS: [&str; 6] = [
    "DECLFILENAME",
    "UNUSED",
    "SYMRSVDWORD",
    "TIMESCALEMOD",
    "UNSIGNED",
    "CMPCONST",
];

/// `module` between the directives that switch those warnings off and on again.
pub(super) fn with_lint_waivers(module: &str) -> String {
    let waivers: String = LINT_WAIVERS
        .iter()
        .map(|name| format!("/* verilator lint_off {name} */\n"))
        .collect();
    format!("/* verilator lint_save */\n{waivers}{module}/* verilator lint_restore */\n")
}

/// The first lines of a checker, with these `outputs`.
pub(super) fn header(module: &str, ports: &Ports, outputs: &[&str]) -> String {
    let mut lines = vec!["input wire clk".to_owned(), "input wire rst".to_owned()];
    lines.extend(ports.declarations());
    lines.extend(
        outputs
            .iter()
            .map(|name| format!("output reg {name} = 1'b0")),
    );
    format!("module {module} (\n  {}\n);\n", lines.join(",\n  "))
}
