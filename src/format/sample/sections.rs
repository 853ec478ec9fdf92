//! The sections of a `.trace` file. Lines of dashes part them, and they are numbered from 1.
//!
//! The first two hold the traces. What follows depends on the miner that the file was written for,
//! as the table in [`flie`](super::flie) shows.

use crate::format::Source;

pub(super) const POSITIVES: usize = 1;
pub(super) const NEGATIVES: usize = 2;
/// The sketches of ATLAS have their expected formulas here instead.
pub(super) const OPERATORS: usize = 3;
pub(super) const DEPTH_OR_NAMES: usize = 4;
pub(super) const EXPECTED_FORMULAS: usize = 5;

/// The lines that are neither blank nor comments, with their numbers.
pub(super) fn content_lines(source: &Source) -> impl Iterator<Item = (usize, &str)> {
    source
        .lines()
        .filter(|(_, text)| !text.is_empty() && !text.starts_with('#'))
}

/// Whether a line is `---`, or more dashes.
pub(super) fn is_separator(line: &str) -> bool {
    line.starts_with("---") && line.bytes().all(|byte| byte == b'-')
}

/// The first line of a section, with its number. None if the section is missing or empty.
pub(super) fn first_line(source: &Source, section: usize) -> Option<(usize, &str)> {
    let mut lines = content_lines(source);
    for _ in POSITIVES..section {
        lines.find(|(_, text)| is_separator(text))?;
    }
    lines.next().filter(|(_, text)| !is_separator(text))
}

/// The line of the names that follow the traces, and those names.
pub(super) fn names(source: &Source) -> Option<(usize, Vec<String>)> {
    let (line, text) = first_line(source, DEPTH_OR_NAMES)?;
    let is_depth =
        text.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '[' | '-'));
    if is_depth {
        return None;
    }
    let names = text.split(',').map(|name| name.trim().to_owned());
    Some((line, names.collect()))
}
