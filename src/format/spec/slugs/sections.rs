//! The sections of a file of either kind. They may come in any order.

use super::{NAME_RULES, SECTIONS, Section};
use crate::format::error::excerpt;
use crate::format::{ReadError, Source};

/// A line that is no header, no comment and not empty.
pub struct Line<'a> {
    pub number: usize,
    pub section: Section,
    pub text: &'a str,
}

pub fn lines(source: &Source) -> Result<Vec<Line<'_>>, ReadError> {
    let mut lines = Vec::new();
    let mut open = None;
    for (number, text) in source.lines() {
        if text.is_empty() || text.starts_with(NAME_RULES.comment) {
            continue;
        }
        match open.filter(|_| !text.starts_with('[')) {
            None => open = Some(section_of_header(source, number, text)?),
            Some(section) => lines.push(Line {
                number,
                section,
                text,
            }),
        }
    }
    Ok(lines)
}

fn section_of_header(source: &Source, line: usize, text: &str) -> Result<Section, ReadError> {
    if let Some(&(_, section)) = SECTIONS.iter().find(|(header, _)| *header == text) {
        return Ok(section);
    }
    let headers = SECTIONS.map(|(header, _)| header);
    Err(source.error(
        line,
        format!("{} is not a section header", excerpt(text)),
        format!("use one of {}", headers.join(" ")),
    ))
}
