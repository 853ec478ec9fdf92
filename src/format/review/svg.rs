//! Draws a [`Window`] as inline SVG. The style sheet has the colours. All lengths are in pixels.

use super::markup::{escape, shortened};
use super::window::{Border, Column, Row, Window};
use crate::trace::Cause;
use std::ops::Range;

/// The width of a character of the diagram's monospace font, rounded up.
const CHARACTER: usize = 7;
/// The height of a line of text: the marks, the steps and the times have one each.
const LINE: usize = 15;
/// How far the baseline of a text lies below the top of its line.
const BASELINE: usize = 11;
/// The height of a wave. It holds a line of text, and is even so that a bus has a middle.
const WAVE: usize = 16;
/// The room above and below a wave, and beside a text.
const MARGIN: usize = 4;
/// The height of a row.
const ROW: usize = WAVE + 2 * MARGIN;
/// How far the tip of a bus is from its flat part.
const TIP: usize = 3;
/// The least width of a column, which lets the marks of neighbouring columns stand side by side.
const NARROWEST_COLUMN: usize = 40;
/// Longer values lose their middle, and keep it in a tooltip. This many hold a 64-bit word.
const LONGEST_VALUE: usize = 18;
/// The same for names, which get more as they may have a hierarchy.
const LONGEST_NAME: usize = 32;
/// A narrow window shrinks a diagram to this percentage, at which it is still legible, and then
/// scrolls it.
const SMALLEST_SCALE: usize = 75;

/// Where the columns and rows are.
struct Grid {
    /// The width of the names.
    left: usize,
    /// The width of a column.
    column: usize,
    /// Where the line of the step numbers begins.
    steps_top: usize,
    /// Where the first row begins.
    rows_top: usize,
    bottom: usize,
}

/// The times of a window, with their word and unit taken out.
struct Times {
    /// Such as `time (ns)`.
    title: String,
    /// By column.
    numbers: Vec<String>,
}

impl Times {
    fn of(columns: &[Column]) -> Option<Times> {
        let mut title = String::new();
        let mut numbers = Vec::new();
        for column in columns {
            let (label, rest) = column.moment.as_ref()?.split_once(' ')?;
            let (number, unit) = rest.split_once(' ').unwrap_or((rest, ""));
            title = match unit {
                "" => label.to_owned(),
                _ => format!("{label} ({unit})"),
            };
            numbers.push(number.to_owned());
        }
        Some(Times { title, numbers })
    }
}

impl Grid {
    fn new(window: &Window, times: Option<&Times>) -> Self {
        let mut left = width_of("step");
        let mut column = NARROWEST_COLUMN;
        for each in &window.columns {
            column = column.max(width_of(&each.step.to_string()));
        }
        if let Some(times) = times {
            left = left.max(width_of(&times.title));
            for number in &times.numbers {
                column = column.max(width_of(number));
            }
        }
        for row in &window.rows {
            left = left.max(width_of(&shortened(&row.name, LONGEST_NAME)));
            for held in held_values(row, &window.columns) {
                let value = shortened(&row.cells[held.start].value, LONGEST_VALUE);
                column = column.max(width_of(&value).div_ceil(held.len()));
            }
        }
        let has_marks = window.ends_run || window.columns.iter().any(Column::is_marked);
        let steps_top = if has_marks { LINE + MARGIN } else { 0 };
        let rows_top = steps_top + LINE * (1 + usize::from(times.is_some()));
        Grid {
            left: left + MARGIN,
            column,
            steps_top,
            rows_top,
            bottom: rows_top + ROW * window.rows.len(),
        }
    }

    /// The left edge of a column.
    fn x(&self, column: usize) -> usize {
        self.left + column * self.column
    }

    fn middle(&self, columns: &Range<usize>) -> usize {
        self.x(columns.start).midpoint(self.x(columns.end))
    }

    fn rectangle(&self, class: &str, column: usize, top: usize, height: usize) -> String {
        format!(
            r#"<rect class="{class}" x="{}" y="{top}" width="{}" height="{height}"/>"#,
            self.x(column),
            self.column
        )
    }
}

impl Column {
    fn is_marked(&self) -> bool {
        self.is_in_loop || !self.borders.is_empty()
    }

    /// Whether the waves do not go on from the column before.
    fn is_detached(&self) -> bool {
        let mut borders = self.borders.iter();
        borders.any(|border| matches!(border, Border::Omission | Border::Break(_)))
    }
}

pub(super) fn draw(window: &Window) -> String {
    let times = Times::of(&window.columns);
    let grid = Grid::new(window, times.as_ref());
    // The mark of the last column may reach beyond it.
    let width = grid.x(window.columns.len()) + MARGIN * 2;
    let height = grid.bottom + 1;
    let mut svg = format!(
        "<svg role=\"img\" aria-label=\"timing diagram\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" height=\"{height}\" style=\"min-width:{}px\">",
        width * SMALLEST_SCALE / 100
    );
    svg += &background(window, &grid);
    let steps: Vec<String> = window
        .columns
        .iter()
        .map(|column| column.step.to_string())
        .collect();
    svg += &axis("steps", "step", &steps, grid.steps_top, &grid);
    if let Some(Times { title, numbers }) = &times {
        svg += &axis("times", title, numbers, grid.steps_top + LINE, &grid);
    }
    for (index, row) in window.rows.iter().enumerate() {
        svg += &wave(row, &window.columns, grid.rows_top + index * ROW, &grid);
    }
    svg + &marks(window, &grid) + "</svg>"
}

/// The lines between the steps, the step at which the rule is judged, and the bar over a loop.
fn background(window: &Window, grid: &Grid) -> String {
    let mut svg = String::new();
    for (index, column) in window.columns.iter().enumerate() {
        if column.is_focus {
            let height = grid.rows_top - grid.steps_top;
            svg += &grid.rectangle("focus", index, grid.steps_top, height);
        }
        if column.is_in_loop {
            svg += &grid.rectangle("loop", index, LINE, MARGIN / 2);
        }
    }
    let mut lines = String::new();
    for edge in 0..=window.columns.len() {
        lines += &format!("M{} {}V{}", grid.x(edge), grid.rows_top, grid.bottom);
    }
    svg + &format!(r#"<path class="grid" d="{lines}"/>"#)
}

/// A line with one number for each column.
fn axis(class: &str, title: &str, numbers: &[String], top: usize, grid: &Grid) -> String {
    let mut svg = format!(r#"<g class="{class}">{}"#, name(title, top, grid));
    for (index, number) in numbers.iter().enumerate() {
        let middle = grid.middle(&(index..index + 1));
        let baseline = top + BASELINE;
        svg += &format!(
            r#"<text x="{middle}" y="{baseline}">{}</text>"#,
            escape(number)
        );
    }
    svg + "</g>"
}

fn name(text: &str, top: usize, grid: &Grid) -> String {
    format!(
        r#"<text class="name" x="{}" y="{}">{}</text>"#,
        grid.left - 2 * MARGIN,
        top + BASELINE,
        fitted(text, LONGEST_NAME)
    )
}

fn wave(row: &Row, columns: &[Column], top: usize, grid: &Grid) -> String {
    let class = if row.is_governed {
        "row governed"
    } else {
        "row"
    };
    let high = top + MARGIN;
    let mut svg = format!(r#"<g class="{class}">{}"#, name(&row.name, high + 1, grid));
    for (index, cell) in row.cells.iter().enumerate() {
        if cell.is_read {
            svg += &grid.rectangle("read", index, top, ROW);
        }
    }
    svg += &if row.is_word {
        bus(row, columns, high, grid)
    } else {
        bit(row, columns, high, grid)
    };
    svg + "</g>"
}

/// A line that is high or low. It is shaded where it is high, which tells the two apart for a
/// signal that does not change.
fn bit(row: &Row, columns: &[Column], high: usize, grid: &Grid) -> String {
    let low = high + WAVE;
    let mut line = String::new();
    let mut shade = String::new();
    for held in held_values(row, columns) {
        let is_high = row.cells[held.start].value == "1";
        let level = if is_high { high } else { low };
        let start = grid.x(held.start);
        let end = grid.x(held.end);
        if held.start == 0 || columns[held.start].is_detached() {
            line += &format!("M{start} {level}H{end}");
        } else {
            line += &format!("V{level}H{end}");
        }
        if is_high {
            shade += &format!("M{start} {low}V{high}H{end}V{low}z");
        }
    }
    format!(r#"<path class="high" d="{shade}"/><path class="bit" d="{line}"/>"#)
}

/// A hexagon for each value, with the value in it.
fn bus(row: &Row, columns: &[Column], high: usize, grid: &Grid) -> String {
    let middle = high + WAVE / 2;
    let low = high + WAVE;
    let mut outline = String::new();
    let mut values = String::new();
    for held in held_values(row, columns) {
        let start = grid.x(held.start);
        let end = grid.x(held.end);
        let flat_start = start + TIP;
        let flat_end = end - TIP;
        outline += &format!(
            "M{start} {middle} {flat_start} {high}H{flat_end}L{end} {middle} \
             {flat_end} {low}H{flat_start}z"
        );
        values += &format!(
            r#"<text x="{}" y="{}">{}</text>"#,
            grid.middle(&held),
            high + 1 + BASELINE,
            fitted(&row.cells[held.start].value, LONGEST_VALUE)
        );
    }
    format!(r#"<path class="bus" d="{outline}"/>{values}"#)
}

/// The ranges of columns in which `row` holds one value without interruption.
fn held_values(row: &Row, columns: &[Column]) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (index, cell) in row.cells.iter().enumerate() {
        match ranges.last_mut() {
            Some(held)
                if row.cells[held.start].value == cell.value && !columns[index].is_detached() =>
            {
                held.end += 1;
            }
            _ => ranges.push(index..index + 1),
        }
    }
    ranges
}

/// A dashed line with a word at each break, omission and start of a loop, and at the run's end.
fn marks(window: &Window, grid: &Grid) -> String {
    let mut svg = String::new();
    for (index, column) in window.columns.iter().enumerate() {
        let words: Vec<&str> = column.borders.iter().map(|&border| word(border)).collect();
        if !words.is_empty() {
            svg += &mark(&words.join(", "), grid.x(index), grid);
        } else if index == 0 && column.is_in_loop {
            svg += &format!(r#"<g class="mark">{}</g>"#, name("loop", 0, grid));
        }
    }
    if window.ends_run {
        let edge = grid.x(window.columns.len());
        svg += &format!(
            r#"<g class="mark"><path d="M{edge} 0V{}"/><text class="name" x="{}" y="{BASELINE}">end</text></g>"#,
            grid.bottom,
            edge - MARGIN
        );
    }
    svg
}

fn mark(text: &str, edge: usize, grid: &Grid) -> String {
    format!(
        r#"<g class="mark"><path d="M{edge} 0V{}"/><text x="{}" y="{BASELINE}">{text}</text></g>"#,
        grid.bottom,
        edge + MARGIN
    )
}

fn word(border: Border) -> &'static str {
    match border {
        Border::Omission => "…",
        Border::Break(Cause::Reset) => "reset",
        Border::Break(Cause::Gap) => "gap",
        Border::LoopStart => "loop",
        Border::NextRound => "again",
    }
}

/// The room that `text` needs with its margins. A character beyond ASCII may be twice as wide.
fn width_of(text: &str) -> usize {
    let wide = text.chars().filter(|letter| !letter.is_ascii()).count();
    (text.chars().count() + wide) * CHARACTER + 2 * MARGIN
}

/// The contents of a text element: `text`, or a part of it with the whole as a tooltip.
fn fitted(text: &str, longest: usize) -> String {
    let short = shortened(text, longest);
    if short == text {
        escape(text)
    } else {
        format!("{}<title>{}</title>", escape(&short), escape(text))
    }
}
