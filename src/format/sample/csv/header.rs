//! Finds the header of a log among its first rows, and reads the names of the columns from it.
//!
//! Tools put titles and comments above the header, so it need not be the first row.

use super::cell::{number, plain_boolean};
use super::rows::{Row, rows};
use crate::format::Source;

/// How many rows at the top are searched: a title of 100 rows, the header, and a row of values. The
/// search is made for every delimiter, and compares each row with all before it.
const SEARCHED_ROWS: usize = 102;
/// What HARM writes before each name of a header.
const TYPES: [&str; 12] = [
    "bool", "bit", "logic", "reg", "wire", "int", "integer", "unsigned", "long", "char", "float",
    "double",
];

/// The last row that names columns and is wider than all before it: a title is narrower, and a row
/// of values is no wider.
pub(super) fn find(source: &Source, delimiter: u8) -> Option<Row> {
    let mut top: Vec<Row> = rows(source, delimiter)
        .filter(|row| row.filled() > 0)
        .take(SEARCHED_ROWS)
        .collect();
    let position = (0..top.len()).rfind(|&row| is_header(&top[row], &top[..row]))?;
    Some(top.swap_remove(position))
}

/// Whether `row` has names, and all rows `above` it can be a title.
fn is_header(row: &Row, above: &[Row]) -> bool {
    let is_numbered = is_numbered(row);
    let has_values = row.cells.iter().any(|cell| plain_boolean(cell).is_some());
    if has_values && !is_numbered {
        return false;
    }
    // pandas leaves its index column without a name.
    let has_unnamed_index = is_numbered && row.cell(0).is_empty();
    let width = row.filled() + usize::from(has_unnamed_index);
    above.iter().all(|title| {
        title.filled() < width && !has_only_values(title) && !is_indexed_under(row, title)
    })
}

/// Whether `row` is wider than `header` only by an index, for which that has no name.
fn is_indexed_under(row: &Row, header: &Row) -> bool {
    header.cell(0).is_empty()
        && header.filled() + 1 == row.filled()
        && number(row.cell(0)).is_some()
}

fn has_only_values(row: &Row) -> bool {
    row.cells.iter().all(|cell| plain_boolean(cell).is_some())
}

/// Whether columns are called 0, 1, 2, ..., as pandas and some analysers call them. Other columns
/// may stand among them, if their names do not start with a digit.
fn is_numbered(row: &Row) -> bool {
    let mut count = 0;
    for cell in &row.cells {
        match cell.parse::<usize>() {
            Ok(number) if number == count => count += 1,
            Ok(_) => return false,
            Err(_) if cell.starts_with(|first: char| first.is_ascii_digit()) => return false,
            Err(_) => {}
        }
    }
    // Just `0,1` would be values, unless something else comes first.
    let starts_with_name = row.cell(0).parse::<usize>().is_err();
    count > 2 || (count > 0 && starts_with_name)
}

/// The names of the columns, without what the tool that wrote the `header` put around them.
pub(super) fn names(source: &Source, header: &Row) -> Vec<String> {
    let mut names: Vec<&str> = header
        .cells
        .iter()
        .map(|name| name.trim_matches('"'))
        .collect();
    // NumPy writes its header as a comment.
    names[0] = names[0].trim_start_matches("# ");
    if names.iter().all(|name| starts_with_type(name)) {
        for name in &mut names {
            *name = name.rsplit(' ').next().unwrap_or(name);
        }
    }
    // sigrok heads each column with its unit, and lists the channels in a comment. They are the
    // last columns.
    if let Some(channels) = sigrok_channels(source, header)
        && names.contains(&"logic")
        && let Some(first) = names.len().checked_sub(channels.len())
    {
        names[first..].copy_from_slice(&channels);
    }
    names.into_iter().map(str::to_owned).collect()
}

fn starts_with_type(name: &str) -> bool {
    name.split_once(' ')
        .is_some_and(|(first, _)| TYPES.contains(&first))
}

/// The names in a comment above the `header` such as `; Channels (2/8): req, grant`.
fn sigrok_channels<'a>(source: &'a Source, header: &Row) -> Option<Vec<&'a str>> {
    let (_, channels) = source
        .lines()
        .take_while(|&(line, _)| line < header.line)
        .find_map(|(_, text)| text.strip_prefix("; Channels")?.split_once(": "))?;
    Some(channels.split(',').map(str::trim).collect())
}
