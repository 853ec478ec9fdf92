//! The report: one HTML file with the table, the plots and every run. It loads nothing from
//! elsewhere, and all text from a record is escaped.

use super::column::fraction;
use super::plots::{self, Plot};
use super::record::{Record, distinct};
use super::table::Table;
use gr1mine::format::review::escape;

const HEAD: &str = "<!DOCTYPE html>
<html lang=\"en\"><meta charset=\"utf-8\"><title>gr1mine benchmark</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em; color: #222 }
table { border-collapse: collapse } \
th, td { padding: .2em .7em; text-align: right; border-bottom: 1px solid #ddd }
th:first-child, td:first-child { text-align: left } \
th { border-bottom: 2px solid #888 } \
svg { max-width: 100%; height: auto }
</style>
<h1>gr1mine benchmark</h1>
";

/// The titles of the cells of [`run_row`].
const RUN_TITLES: [&str; 13] = [
    "case",
    "configuration",
    "verdict",
    "depth",
    "components",
    "literals",
    "seconds",
    "MB",
    "game",
    "states",
    "accuracy",
    "true",
    "recovered",
];

const BYTES_PER_MEGABYTE: f64 = 1e6;

/// The report on these records.
pub fn page(records: &[Record]) -> String {
    let configurations = distinct(records, |record| &record.configuration);
    let mut page = String::from(HEAD);
    page += &definitions_section(records, &configurations);
    page += &summary_section(records);
    page += &cactus_section(records, &configurations);
    page += &scatter_section(records, &configurations);
    page += &runs_section(records);
    page += "</html>\n";
    page
}

fn definitions_section(records: &[Record], configurations: &[&str]) -> String {
    let mut rows = vec![vec!["configuration".into(), "flags or command".into()]];
    for &name in configurations {
        if let Some(record) = records.iter().find(|record| record.configuration == name) {
            rows.push(vec![name.to_owned(), record.definition.clone()]);
        }
    }
    html_table(&rows)
}

fn summary_section(records: &[Record]) -> String {
    let summary = Table::new(records);
    let table = html_table(&summary.rows);
    let legend = escape(&summary.legend());
    format!("<h2>By family</h2>\n{table}<p>{legend}</p>\n")
}

fn cactus_section(records: &[Record], configurations: &[&str]) -> String {
    let plot = html_plot(plots::cactus(records, configurations));
    format!(
        "<h2>Cactus plot</h2>\n\
         <p>How many cases each configuration solves within a time per case.</p>\n{plot}"
    )
}

/// The first configuration against each other one; or, if there is no other, time against size.
fn scatter_section(records: &[Record], configurations: &[&str]) -> String {
    if configurations.len() < 2 {
        let plot = html_plot(plots::time_against_size(records));
        return format!(
            "<h2>Scatter plot</h2>\n<p>The time of each answer against its size.</p>\n{plot}"
        );
    }
    let first = configurations[0];
    let mut section = format!(
        "<h2>Scatter plots</h2>\n\
         <p>One point a case. Above the diagonal, {} is faster. \
         A triangle marks a case that one of the two did not solve.</p>\n",
        escape(first)
    );
    for other in &configurations[1..] {
        section += &html_plot(plots::time_against_time(records, first, other));
    }
    section
}

fn runs_section(records: &[Record]) -> String {
    let mut rows = vec![RUN_TITLES.map(String::from).to_vec()];
    rows.extend(records.iter().map(run_row));
    format!("<h2>Every run</h2>\n{}", html_table(&rows))
}

fn run_row(record: &Record) -> Vec<String> {
    let game = match record.realizable {
        None => "",
        Some(false) => "unrealizable",
        Some(true) if record.vacuous == Some(true) => "vacuous",
        Some(true) => "realizable",
    };
    vec![
        record.case.clone(),
        record.configuration.clone(),
        record.verdict.to_string(),
        number_or_blank(record.depth),
        number_or_blank(record.components),
        number_or_blank(record.literals),
        format!("{:.3}", record.seconds),
        format!("{:.0}", record.peak_bytes as f64 / BYTES_PER_MEGABYTE),
        game.to_owned(),
        number_or_blank(record.states),
        record.accuracy.map(percent).unwrap_or_default(),
        fraction(record.true_rules, record.rules).unwrap_or_default(),
        fraction(record.recovered_rules, record.reference_rules).unwrap_or_default(),
    ]
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

fn number_or_blank(number: Option<u64>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

/// The first row is the heading.
fn html_table(rows: &[Vec<String>]) -> String {
    let mut html = String::from("<table>\n");
    for (index, row) in rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        html += "<tr>";
        for cell in row {
            html += &format!("<{tag}>{}</{tag}>", escape(cell));
        }
        html += "</tr>\n";
    }
    html + "</table>\n"
}

/// The plot, or in its place why there is none.
fn html_plot(plot: Plot) -> String {
    match plot {
        Ok(svg) => svg,
        Err(error) => {
            let reason = escape(&error.to_string());
            format!("<p>The plot failed: {reason}</p>")
        }
    }
}
