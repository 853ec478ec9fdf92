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
