//! Cuts the text of a log into rows and cells, with a given delimiter.
//!
//! No row is kept: each pass over a file parses its text again, so a large file is held only once.

use crate::format::Source;
use csv::StringRecord;

#[derive(Clone)]
pub(super) struct Row {
    pub line: usize,
    pub cells: StringRecord,
}

impl Row {
    /// The text of a cell, which is empty if the row is too short to have it.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column).unwrap_or("");
        // The csv crate leaves the quotes on a cell that has a blank before them.
        cell.strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(cell)
    }

    /// How many of its cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The rows that are neither blank lines nor comments. A row of empty cells is a row.
pub(super) fn rows(source: &Source, delimiter: u8) -> impl Iterator<Item = Row> {
    let text = source.text();
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // Text in memory fails neither to be read nor to be decoded, so no error is lost here.
    let records = reader.into_records().flatten();
    let mut line_of = source.line_counter();
    records.filter_map(move |mut cells| {
        let rest = text_from(&cells, text);
        let line = rest.split('\n').next().unwrap_or(rest);
        if line.trim_matches(' ').is_empty() || is_sigrok_comment(line) {
            return None;
        }
        if delimiter == b' ' {
            cells = without_padding(&cells);
        }
        Some(Row {
            line: line_of(rest),
            cells,
        })
    })
}

/// `text` from where `record` starts. The csv crate counts the blank lines before a record to it.
fn text_from<'a>(record: &StringRecord, text: &'a str) -> &'a str {
    let start = record.position().map_or(0, |position| position.byte());
    text[start as usize..].trim_start_matches('\n')
}

/// The cells of a row that blanks part, without the empty ones between two blanks, and without the
/// `#` that may stand before a header.
fn without_padding(cells: &StringRecord) -> StringRecord {
    cells
        .iter()
        .filter(|cell| !["", "#"].contains(cell))
        .collect()
}

/// Whether a line is a comment of sigrok, and not a row of semicolons with an empty first cell.
fn is_sigrok_comment(line: &str) -> bool {
    line.strip_prefix("; ")
        .is_some_and(|rest| rest.contains([' ', ':']) && !rest.contains(';'))
}
