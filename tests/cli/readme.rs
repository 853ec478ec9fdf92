//! The README says what the tool does.

use super::{ARBITER, Desk};

#[test]
fn the_readme_shows_the_example_and_its_real_answer() {
    let readme = include_str!("../../README.md");
    let ran = Desk::with(&[("arbiter.trace", ARBITER)]).run("mine arbiter.trace");
    assert!(readme.contains(ARBITER));
    let shown = format!(
        "$ cargo run --release -q -- mine examples/arbiter.trace\n{}```",
        ran.out
    );
    assert!(readme.contains(&shown), "the README should show:\n{shown}");
}

#[test]
fn the_readme_shows_the_real_rules_of_its_dump() {
    let readme = include_str!("../../README.md");
    let dump = include_str!("../../examples/counter.vcd");
    let flags = "--clock clk --reset rst --env up,clear --sys count";
    let ran = Desk::with(&[("counter.vcd", dump)]).run(&format!("mine --good counter.vcd {flags}"));
    let rules: Vec<&str> = ran
        .out
        .lines()
        .filter(|line| line.contains("always"))
        .collect();
    let shown = format!(
        "counter.vcd {flags} | grep always\n{}\n```",
        rules.join("\n")
    );
    assert!(readme.contains(&shown), "the README should show:\n{shown}");
}
