//! The shape of a CSV file: its delimiter, its header, and its rows.
//!
//! A file does not say what its delimiter is, so the one that gives the widest header is taken.

use super::rows::{Row, rows};
use super::{cell, header, quotes};
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::{ReadError, Source};

/// The delimiters that are tried first. Of two that give as many columns, the later is taken.
const DELIMITERS: [u8; 4] = [b'|', b'\t', b';', b','];

/// A file whose header has been found.
pub(super) struct Table<'a> {
    pub source: &'a Source,
    delimiter: u8,
    pub header_line: usize,
    pub names: Vec<String>,
    /// What the user should know of how it was read.
    pub notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub fn new(source: &'a Source) -> Result<Self, ReadError> {
        let Some(Layout { delimiter, header }) = Layout::find(source) else {
            let remedy = "start with a row that names the columns, then write one step a row";
            return Err(source.error(1, "there is no header row", remedy));
        };
        let header_line = header.line;
        within(
            source,
            header_line,
            header.cells.len(),
            MAX_SIGNALS,
            "signals",
        )?;

        let mut notes = Vec::new();
        if let Some(note) = quotes::check(source, delimiter)? {
            notes.push(note);
        }
        let first_row = rows(source, delimiter).find(|row| row.filled() > 0);
        if first_row.is_some_and(|row| row.line < header_line) {
            notes.push(format!(
                "the header is on line {header_line}, and what stands above it is not read"
            ));
        }
        Ok(Table {
            source,
            delimiter,
            header_line,
            names: header::names(source, &header),
            notes,
        })
    }

    /// An error on the line of the header.
    pub fn header_error(&self, problem: impl ToString, remedy: impl ToString) -> ReadError {
        self.source.error(self.header_line, problem, remedy)
    }

    /// The rows under the header.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        rows(self.source, self.delimiter).filter(|row| row.line > self.header_line)
    }
}

/// A delimiter, and the header that a file has with it.
#[derive(Clone)]
struct Layout {
    delimiter: u8,
    header: Row,
}

impl Layout {
    fn find(source: &Source) -> Option<Layout> {
        let layouts: Vec<Layout> = DELIMITERS
            .into_iter()
            .filter_map(|delimiter| Layout::with_delimiter(source, delimiter))
            .collect();
        let widest = layouts
            .iter()
            .filter(|layout| !layouts.iter().any(|other| layout.is_row_of(other, source)))
            .max_by_key(|layout| layout.width())
            .cloned();
        if widest.as_ref().is_some_and(|layout| layout.width() > 1) {
            return widest;
        }
        // Blanks part the cells only where nothing else does, as a name may have one.
        Layout::with_delimiter(source, b' ')
            .filter(|layout| layout.fits_first_row(source))
            .or(widest)
    }

    fn with_delimiter(source: &Source, delimiter: u8) -> Option<Layout> {
        let header = header::find(source, delimiter)?;
        Some(Layout { delimiter, header })
    }

    fn width(&self) -> usize {
        self.header.cells.len()
    }

    /// Whether its header is rather a row of values under that of `other`, as `36,5;1` is if it is
    /// cut at the comma.
    fn is_row_of(&self, other: &Layout, source: &Source) -> bool {
        let mut cells = self.header.cells.iter();
        other.header.line < self.header.line
            && other.width() > 1
            && cells.any(|text| cell::number(text).is_some())
            && other.fits_first_row(source)
    }

    /// Whether the row under the header has as many cells.
    fn fits_first_row(&self, source: &Source) -> bool {
        rows(source, self.delimiter)
            .find(|row| row.line > self.header.line)
            .is_some_and(|row| row.cells.len() == self.width())
    }
}
