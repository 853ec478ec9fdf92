//! The paper's table: for each family and configuration, how many cases were solved and how long
//! all took.

use super::column::Column;
use super::record::{Record, distinct};
use std::collections::{BTreeSet, HashSet};

/// A row for each family, one for each suite if there are several, and one for the total.
pub struct Table {
    /// The first is the heading. All have the same length.
    pub rows: Vec<Vec<String>>,
    /// The figures that each configuration has.
    columns: Vec<Column>,
    /// A line for each configuration whose rules were counted.
    medians: String,
}

impl Table {
    pub fn new(records: &[Record]) -> Self {
        let layout = Layout::new(records);
        let all: Vec<&Record> = records.iter().collect();
        let suites = distinct(records, |record| &record.suite);
        let mut rows = vec![layout.heading()];
        for &suite in &suites {
            let of_suite = select(&all, |record| record.suite == suite);
            let families: BTreeSet<&str> = of_suite.iter().map(|own| own.family.as_str()).collect();
            for family in families {
                let of_family = select(&of_suite, |record| record.family == family);
                rows.push(layout.row(family, &of_family));
            }
            if suites.len() > 1 {
                rows.push(layout.row(&format!("all of {suite}"), &of_suite));
            }
        }
        rows.push(layout.row("total", &all));
        Table {
            rows,
            medians: medians(records),
            columns: layout.columns,
        }
    }

    /// What the columns mean.
    pub fn legend(&self) -> String {
        let mut legend = String::from(
            "solved (U): answers found, and of those the unrealizable. \
             time: all runs, solved or not. \
             accuracy: the mean on fresh traces.",
        );
        if self.columns.contains(&Column::TrueRules) {
            legend += "\ntrue: mined rules that follow from the specification. \
                       recovered: its init and safety guarantees that the true ones imply.";
            legend += &self.medians;
        }
        legend
    }

    /// Aligned columns, which Markdown also takes for a table.
    pub fn text(&self) -> String {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for row in &self.rows {
            rows.push(row.iter().map(|cell| escape_markdown(cell)).collect());
        }
        let widths = column_widths(&rows);
        let under_heading = widths.iter().map(|&width| "-".repeat(width)).collect();
        rows.insert(1, under_heading);
        let lines: String = rows.iter().map(|row| aligned(row, &widths)).collect();
        format!("{lines}\n{}\n", self.legend())
    }
}

/// What each row has after its title and its number of cases: every column for every configuration.
struct Layout<'a> {
    configurations: Vec<&'a str>,
    columns: Vec<Column>,
}

impl<'a> Layout<'a> {
    /// A figure that no record has gets no column.
    fn new(records: &'a [Record]) -> Self {
        let mut columns = vec![Column::Solved, Column::Time];
        if records.iter().any(|record| record.accuracy.is_some()) {
            columns.push(Column::Accuracy);
        }
        if records.iter().any(|record| record.rules.is_some()) {
            columns.extend([Column::TrueRules, Column::RecoveredRules]);
        }
        Layout {
            configurations: distinct(records, |record| &record.configuration),
            columns,
        }
    }

    fn heading(&self) -> Vec<String> {
        let mut heading = vec!["family".to_owned(), "n".to_owned()];
        for name in &self.configurations {
            for column in &self.columns {
                heading.push(format!("{name} {}", column.title()));
            }
        }
        heading
    }

    fn row(&self, title: &str, records: &[&Record]) -> Vec<String> {
        let cases: HashSet<&String> = records.iter().map(|record| &record.case).collect();
        let mut row = vec![title.to_owned(), cases.len().to_string()];
        for &name in &self.configurations {
            let runs = select(records, |record| record.configuration == name);
            row.extend(self.columns.iter().map(|column| column.cell(&runs)));
        }
        row
    }
}

/// How each configuration does on its median case. A sum would be dominated by the large cases.
fn medians(records: &[Record]) -> String {
    let mut lines = String::new();
    for name in distinct(records, |record| &record.configuration) {
        let runs = || records.iter().filter(|record| record.configuration == name);
        let true_rules = median_share(runs().map(|run| run.true_rules.zip(run.rules)));
        let recovered =
            median_share(runs().map(|run| run.recovered_rules.zip(run.reference_rules)));
        if let (Some(true_rules), Some(recovered)) = (true_rules, recovered) {
            let cases = runs().filter(|run| run.rules.is_some()).count();
            lines += &format!(
                "\n{name}, the median of {cases} compared: {true_rules:.1}% true, {recovered:.1}% recovered."
            );
        }
    }
    lines
}

/// In percent, of the parts and wholes that are known. Of two in the middle, it is the lower.
fn median_share(fractions: impl Iterator<Item = Option<(u64, u64)>>) -> Option<f64> {
    let known = fractions.flatten().filter(|&(_, whole)| whole > 0);
    let mut shares = Vec::from_iter(known.map(|(part, whole)| 100.0 * part as f64 / whole as f64));
    shares.sort_by(f64::total_cmp);
    shares.get(shares.len().checked_sub(1)? / 2).copied()
}

fn select<'a>(records: &[&'a Record], is_wanted: impl Fn(&Record) -> bool) -> Vec<&'a Record> {
    let records = records.iter().copied();
    records.filter(|record| is_wanted(record)).collect()
}

/// A cell without what would end it or its line.
fn escape_markdown(cell: &str) -> String {
    cell.replace(char::is_control, " ").replace('|', "\\|")
}

/// For each column, the characters in its longest cell.
fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths = vec![0; rows[0].len()];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    widths
}

/// One line of the table, with the title to the left and the figures to the right.
fn aligned(row: &[String], widths: &[usize]) -> String {
    let mut cells = Vec::new();
    for (cell, &width) in row.iter().zip(widths) {
        if cells.is_empty() {
            cells.push(format!("{cell:<width$}"));
        } else {
            cells.push(format!("{cell:>width$}"));
        }
    }
    format!("| {} |\n", cells.join(" | "))
}
