//! The paper's table: for each family and configuration, how many cases were solved and how long all took.

use super::Record;
use std::collections::{BTreeSet, HashSet};

pub struct Table {
    /// The first is the heading.
    pub rows: Vec<Vec<String>>,
}

/// The distinct values of a field, in order of first occurrence.
pub(super) fn distinct<'a>(records: &'a [Record], field: impl Fn(&'a Record) -> &'a str) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    records.iter().map(field).filter(|value| seen.insert(*value)).collect()
}

impl Table {
    pub const LEGEND: &str = "solved (U): answers found, and of those the unrealizable. time: all runs, solved or not. accuracy: the mean on fresh traces.";

    pub fn new(records: &[Record]) -> Self {
        let (configurations, suites) = (distinct(records, |r| &r.configuration), distinct(records, |r| &r.suite));
        let columns =
            &["solved (U)", "time", "accuracy"][..if records.iter().any(|r| r.accuracy.is_some()) { 3 } else { 2 }];
        let titles =
            configurations.iter().flat_map(|name| columns.iter().map(move |column| format!("{name} {column}")));
        let mut rows = vec![["family".to_owned(), "n".to_owned()].into_iter().chain(titles).collect()];
        let row = |title: String, within: &dyn Fn(&Record) -> bool| {
            let count =
                records.iter().filter(|record| within(record)).map(|record| &record.case).collect::<HashSet<_>>().len();
            let cells = |name: &&str| cells(records.iter().filter(|r| within(r) && r.configuration == *name).collect());
            [title, count.to_string()]
                .into_iter()
                .chain(configurations.iter().flat_map(|name| cells(name).into_iter().take(columns.len())))
                .collect()
        };
        for &suite in &suites {
            for family in records
                .iter()
                .filter(|record| record.suite == suite)
                .map(|record| &record.family)
                .collect::<BTreeSet<_>>()
            {
                rows.push(row(family.clone(), &|record| record.suite == suite && record.family == *family));
            }
            if suites.len() > 1 {
                rows.push(row(format!("all of {suite}"), &|record| record.suite == suite));
            }
        }
        rows.push(row("total".into(), &|_| true));
        Table { rows }
    }

    /// Aligned columns, which Markdown also takes for a table.
    pub fn text(&self) -> String {
        let plain = |cell: &String| cell.replace(char::is_control, " ").replace('|', "\\|");
        let rows: Vec<Vec<String>> = self.rows.iter().map(|row| row.iter().map(plain).collect()).collect();
        let widths: Vec<usize> = (0..rows[0].len())
            .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0))
            .collect();
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
                if column == 0 { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
            });
            format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
        };
        let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
        [&rows[0], &rule].into_iter().chain(&rows[1..]).map(line).collect::<String>() + "\n" + Table::LEGEND + "\n"
    }
}

fn cells(records: Vec<&Record>) -> [String; 3] {
    let solved = records.iter().filter(|record| record.is_solved()).count();
    let unrealizable = records.iter().filter(|record| record.realizable == Some(false)).count();
    let accuracies: Vec<f64> = records.iter().filter_map(|record| record.accuracy).collect();
    [
        if unrealizable > 0 { format!("{solved} ({unrealizable})") } else { solved.to_string() },
        format!("{:.2} s", records.iter().fold(0.0, |sum, record| sum + record.seconds)),
        if accuracies.is_empty() {
            "-".into()
        } else {
            format!("{:.1}%", 100.0 * accuracies.iter().sum::<f64>() / accuracies.len() as f64)
        },
    ]
}
