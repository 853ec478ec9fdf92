//! The shape of a CSV file: its delimiter, its header, and its rows.

use super::cell::plain_boolean;
use crate::format::limits::{MAX_SIGNALS, within};
use crate::format::{ReadError, Source};
use csv::StringRecord;

/// The most rows above the header.
const TITLE_ROWS: usize = 100;
/// Of two that give as many columns, the later is taken.
const DELIMITERS: [u8; 4] = [b'|', b'\t', b';', b','];
/// What HARM writes before each name of a header.
const TYPES: [&str; 12] = [
    "bool", "bit", "logic", "reg", "wire", "int", "integer", "unsigned", "long", "char", "float",
    "double",
];

pub(super) struct Row {
    pub line: usize,
    pub cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column).unwrap_or("");
        // The csv crate leaves the quotes on a cell that has a blank before them.
        cell.strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(cell)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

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
        let header_with = |delimiter: u8| Some((header(source, delimiter)?, delimiter));
        let widest = DELIMITERS
            .into_iter()
            .filter_map(header_with)
            .max_by_key(|(header, _)| header.cells.len());
        // Blanks part the cells only where nothing else does, as a name may have one.
        let blank_separated =
            || header_with(b' ').filter(|(header, _)| has_wide_values(source, header));
        let (header, delimiter) = match widest {
            Some((header, delimiter)) if header.cells.len() > 1 => Some((header, delimiter)),
            narrow => blank_separated().or(narrow),
        }
        .ok_or_else(|| {
            source.error(
                1,
                "there is no header row",
                "start with a row that names the columns, then write one step a row",
            )
        })?;
        within(
            source,
            header.line,
            header.cells.len(),
            MAX_SIGNALS,
            "signals",
        )?;
        let mut notes = quoted_line_ends(source, delimiter)?;
        let title = rows(source, delimiter)
            .find(|row| row.filled() > 0)
            .filter(|row| row.line < header.line);
        notes.extend(title.map(|_| {
            format!(
                "the header is on line {}, and what stands above it is not read",
                header.line
            )
        }));
        Ok(Table {
            source,
            delimiter,
            header_line: header.line,
            names: names(source, &header),
            notes,
        })
    }

    /// The rows under the header.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        rows(self.source, self.delimiter).filter(|row| row.line > self.header_line)
    }
}

/// The rows that are neither blank lines nor comments. A row of empty cells is a row.
fn rows(source: &Source, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiter);
    let text = source.text();
    let mut line_of = source.line_counter();
    // Text in memory fails neither to be read nor to be decoded.
    builder
        .from_reader(text.as_bytes())
        .into_records()
        .flatten()
        .filter_map(move |mut cells| {
            let rest = text[cells.position().map_or(0, |at| at.byte() as usize)..]
                .trim_start_matches('\n');
            let line = rest.split('\n').next().unwrap_or(rest);
            if line.trim_matches(' ').is_empty() || is_sigrok_comment(line) {
                return None;
            }
            if delimiter == b' ' {
                cells = cells
                    .iter()
                    .filter(|cell| !["", "#"].contains(cell))
                    .collect();
            }
            Some(Row {
                line: line_of(rest),
                cells,
            })
        })
}

fn is_sigrok_comment(line: &str) -> bool {
    line.strip_prefix("; ")
        .is_some_and(|rest| rest.contains([' ', ':']) && !rest.contains(';'))
}

/// The last row that names columns and is wider than all before it: a title is narrower, and a row
/// of values is no wider.
fn header(source: &Source, delimiter: u8) -> Option<Row> {
    let mut top: Vec<Row> = rows(source, delimiter)
        .filter(|row| row.filled() > 0)
        .take(TITLE_ROWS + 2)
        .collect();
    let width = |row: &Row| row.filled() + usize::from(row.cell(0).is_empty() && is_numbered(row));
    let is_header = |&position: &usize| {
        let row = &top[position];
        let has_names =
            row.cells.iter().all(|cell| plain_boolean(cell).is_none()) || is_numbered(row);
        has_names
            && top[..position]
                .iter()
                .all(|title| title.filled() < width(row) && !has_only_values(title))
    };
    let position = (0..top.len()).rfind(is_header)?;
    Some(top.swap_remove(position))
}

fn has_only_values(row: &Row) -> bool {
    row.cells.iter().all(|cell| plain_boolean(cell).is_some())
}

/// Whether columns are called 0, 1, 2, ..., as pandas and some analysers call them. Just `0,1`
/// would be values.
fn is_numbered(row: &Row) -> bool {
    let numbers: Vec<usize> = row
        .cells
        .iter()
        .filter_map(|cell| cell.parse().ok())
        .collect();
    let is_name = |cell: &str| {
        cell.parse::<usize>().is_ok() || !cell.starts_with(|first: char| first.is_ascii_digit())
    };
    !numbers.is_empty()
        && numbers.iter().copied().eq(0..numbers.len())
        && row.cells.iter().all(is_name)
        && (numbers.len() > 2 || row.cell(0).parse::<usize>().is_err())
}

/// Whether the row under a header that blanks part has as many cells.
fn has_wide_values(source: &Source, header: &Row) -> bool {
    rows(source, b' ')
        .find(|row| row.line > header.line)
        .is_some_and(|row| row.cells.len() == header.cells.len())
}

fn names(source: &Source, header: &Row) -> Vec<String> {
    let mut names: Vec<&str> = header
        .cells
        .iter()
        .map(|name| name.trim_matches('"'))
        .collect();
    // NumPy writes its header as a comment.
    names[0] = names[0].trim_start_matches("# ");
    let has_type = |name: &&str| {
        name.split_once(' ')
            .is_some_and(|(first, _)| TYPES.contains(&first))
    };
    if names.iter().all(has_type) {
        names
            .iter_mut()
            .for_each(|name| *name = name.rsplit(' ').next().unwrap_or(name));
    }
    // sigrok heads each column with its unit, and lists the channels in a comment.
    let mut comments = source.lines().take_while(|&(line, _)| line < header.line);
    if let Some((_, channels)) =
        comments.find_map(|(_, text)| text.strip_prefix("; Channels")?.split_once(": "))
    {
        let channels: Vec<&str> = channels.split(',').map(str::trim).collect();
        if let Some(first) = names
            .len()
            .checked_sub(channels.len())
            .filter(|_| names.contains(&"logic"))
        {
            names[first..].copy_from_slice(&channels);
        }
    }
    names.into_iter().map(str::to_owned).collect()
}

/// Fails with a quote that opens a cell and does not close it, as that would swallow rows. Returns
/// a note if a cell is quoted over several lines.
fn quoted_line_ends(source: &Source, delimiter: u8) -> Result<Vec<String>, ReadError> {
    let text = source.text();
    let is_border = |byte: Option<&u8>| byte.is_none_or(|byte| [delimiter, b'\n'].contains(byte));
    let mut notes = Vec::new();
    let mut position = 0;
    while let Some(open) = text[position..].find('"').map(|length| position + length) {
        position = open + 1;
        if !is_border(text.as_bytes()[..open].last()) {
            continue;
        }
        let close = closing_quote(text, open);
        let spans_lines = text[open..close.unwrap_or(text.len())]
            .trim_end()
            .contains('\n');
        let ends_cell =
            |close: usize| is_border(text[close + 1..].trim_start_matches(' ').as_bytes().first());
        let Some(close) = close.filter(|&close| !spans_lines || ends_cell(close)) else {
            let remedy =
                "close the quote, or write one that belongs to the text as `\"\"` in a quoted cell";
            return Err(source.error(
                source.line_of(&text[open..]),
                "a quote opens a cell and does not close it",
                remedy,
            ));
        };
        if spans_lines && notes.is_empty() {
            let [first, last] = [open, close].map(|quote| source.line_of(&text[quote..]));
            notes.push(format!(
                "a quoted cell runs from line {first} to line {last}, so these are one row"
            ));
        }
        position = close + 1;
    }
    Ok(notes)
}

/// The first quote after the one at `open` that is not doubled.
fn closing_quote(text: &str, open: usize) -> Option<usize> {
    let mut position = open + 1;
    loop {
        position += text[position..].find('"')?;
        if !text[position + 1..].starts_with('"') {
            return Some(position);
        }
        position += 2;
    }
}
