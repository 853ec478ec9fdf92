//! The paper's table: for each family and configuration, how many cases were solved and how long
//! all took.

use super::Record;
use super::column::Column;
use std::collections::{BTreeSet, HashSet};

pub struct Table {
    /// The first is the heading.
    pub rows: Vec<Vec<String>>,
    columns: Vec<Column>,
}

/// The distinct values of a field, in order of first occurrence.
pub(super) fn distinct<'a>(
    records: &'a [Record],
    field: impl Fn(&'a Record) -> &'a str,
) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    records
        .iter()
        .map(field)
        .filter(|value| seen.insert(*value))
        .collect()
}

impl Table {
    pub fn new(records: &[Record]) -> Self {
        let configurations = distinct(records, |record| &record.configuration);
        let suites = distinct(records, |record| &record.suite);
        let mut columns = vec![Column::Solved, Column::Time];
        if records.iter().any(|record| record.accuracy.is_some()) {
            columns.push(Column::Accuracy);
        }
        if records.iter().any(|record| record.rules.is_some()) {
            columns.extend([Column::True, Column::Recovered]);
        }
        let titles = configurations.iter().flat_map(|name| {
            columns
                .iter()
                .map(move |column| format!("{name} {}", column.title()))
        });
        let mut rows = vec![
            ["family".to_owned(), "n".to_owned()]
                .into_iter()
                .chain(titles)
                .collect(),
        ];
        let row = |title: String, within: &dyn Fn(&Record) -> bool| {
            let members: Vec<&Record> = records.iter().filter(|record| within(record)).collect();
            let cases: HashSet<&String> = members.iter().map(|record| &record.case).collect();
            let mut row = vec![title, cases.len().to_string()];
            for name in &configurations {
                let runs: Vec<&Record> = members
                    .iter()
                    .copied()
                    .filter(|run| run.configuration == *name)
                    .collect();
                row.extend(columns.iter().map(|column| column.cell(&runs)));
            }
            row
        };
        for &suite in &suites {
            for family in records
                .iter()
                .filter(|record| record.suite == suite)
                .map(|record| &record.family)
                .collect::<BTreeSet<_>>()
            {
                rows.push(row(family.clone(), &|record| {
                    record.suite == suite && record.family == *family
                }));
            }
            if suites.len() > 1 {
                rows.push(row(format!("all of {suite}"), &|record| {
                    record.suite == suite
                }));
            }
        }
        rows.push(row("total".into(), &|_| true));
        Table { rows, columns }
    }

    /// What the columns mean.
    pub fn legend(&self) -> String {
        let mut legend = "solved (U): answers found, and of those the unrealizable. time: all runs, solved or not. accuracy: the mean on fresh traces.".to_owned();
        if self.columns.contains(&Column::True) {
            legend += "\ntrue: mined rules that follow from the specification. recovered: its init and safety guarantees that the true ones imply.";
        }
        legend
    }

    /// Aligned columns, which Markdown also takes for a table.
    pub fn text(&self) -> String {
        let plain = |cell: &String| cell.replace(char::is_control, " ").replace('|', "\\|");
        let rows: Vec<Vec<String>> = self
            .rows
            .iter()
            .map(|row| row.iter().map(plain).collect())
            .collect();
        let widths: Vec<usize> = (0..rows[0].len())
            .map(|column| {
                rows.iter()
                    .map(|row| row[column].chars().count())
                    .max()
                    .unwrap_or(0)
            })
            .collect();
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .zip(&widths)
                .enumerate()
                .map(|(column, (cell, &width))| {
                    if column == 0 {
                        format!("{cell:<width$}")
                    } else {
                        format!("{cell:>width$}")
                    }
                });
            format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
        };
        let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
        [&rows[0], &rule]
            .into_iter()
            .chain(&rows[1..])
            .map(line)
            .collect::<String>()
            + "\n"
            + &self.legend()
            + "\n"
    }
}
