//! The whole page: for each section a summary, what fails, an index by signal, and the rules.

use super::card::{card, run};
use super::markup::{code, counted, escape, list, paragraphs, shortened};
use super::rule::{Place, Rule};
use crate::logic::Side;
use std::collections::BTreeMap;

/// The policy lets the browser load nothing and run nothing, whatever the page holds.
const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
"#;

const STYLE: &str = include_str!("style.css");

const LEGEND: &str = "<p class=\"legend\">In a diagram, the coloured cells are the values that the \
                      rule reads at the marked step, and the signals that it governs are bold. \
                      Steps count from 0.</p>\n";

/// The list of failing rules shortens a formula to this many characters, about one line.
const LONGEST_LISTED: usize = 120;

/// One answer or one check.
pub struct Section {
    /// Empty if the page needs no heading but its title.
    pub heading: String,
    /// Plain text. Each line is a paragraph, or if it is indented, an item of a list.
    pub summary: String,
    /// The page groups them by side and by the signals that they govern.
    pub rules: Vec<Rule>,
}

/// The page with these `sections`.
pub fn write(title: &str, sections: &[Section]) -> String {
    let title = escape(title);
    let mut html = format!(
        "{HEAD}<title>{title}</title>\n<style>\n{STYLE}</style></head>\n<body><h1>{title}</h1>\n"
    );
    if sections.len() > 1 {
        html += "<nav class=\"sections\">";
        for (index, section) in sections.iter().enumerate() {
            html += &format!("<a href=\"#s{index}\">{}</a> ", escape(&section.heading));
        }
        html += "</nav>\n";
    }
    for (index, section) in sections.iter().enumerate() {
        html += &section_html(section, &format!("s{index}"));
    }
    html + "</body></html>\n"
}

/// A rule in its place on the page.
struct Entry<'a> {
    rule: &'a Rule,
    /// From 1, in the order of the page.
    number: usize,
    anchor: String,
}

fn section_html(section: &Section, anchor: &str) -> String {
    let mut rules: Vec<&Rule> = section.rules.iter().collect();
    rules.sort_by_key(|&rule| (rule.side, &rule.heading));
    let mut entries = Vec::new();
    for (number, rule) in (1..).zip(rules) {
        entries.push(Entry {
            rule,
            number,
            anchor: format!("{anchor}-rule{number}"),
        });
    }

    let mut html = format!("<section id=\"{anchor}\">\n");
    if !section.heading.is_empty() {
        html += &format!("<h2 class=\"title\">{}</h2>\n", escape(&section.heading));
    }
    let summary = paragraphs(&section.summary);
    html += &format!("<div class=\"summary\">{summary}</div>\n");
    if entries.iter().any(|entry| entry.rule.fails()) {
        html += &format!(
            "<div class=\"summary fails\">{}{}</div>\n",
            failing_rules(&entries),
            failing_runs(&entries)
        );
    }
    if entries.iter().any(|entry| entry.rule.diagram.is_some()) {
        html += LEGEND;
    }
    if !entries.is_empty() {
        html += &format!(
            "<div class=\"rules\">{}<div>{}</div></div>\n",
            index(&entries),
            listing(&entries)
        );
    }
    html + "</section>\n"
}

fn failing_rules(entries: &[Entry]) -> String {
    let mut items = Vec::new();
    for entry in entries.iter().filter(|entry| entry.rule.fails()) {
        items.push(format!(
            "{} {} in {}",
            link(entry),
            code(&shortened(&entry.rule.formula, LONGEST_LISTED)),
            counted(entry.rule.faults().count(), "run")
        ));
    }
    let all = counted(entries.len(), "rule");
    format!("<h2>Failing: {} of {all}</h2>{}", items.len(), list(&items))
}

/// A failure of a rule in a run that should have kept it.
struct Fault<'a> {
    entry: &'a Entry<'a>,
    place: &'a Place,
}

/// Each run at fault with its earliest failure, which is the likeliest cause of the others.
fn failing_runs(entries: &[Entry]) -> String {
    let mut by_run: BTreeMap<_, Vec<Fault>> = BTreeMap::new();
    for entry in entries {
        for failure in entry.rule.faults() {
            let place = &failure.place;
            let faults = by_run.entry(place.spot.run).or_default();
            faults.push(Fault { entry, place });
        }
    }
    let mut items = Vec::new();
    for faults in by_run.values_mut() {
        faults.sort_by_key(|fault| fault.place.spot.position);
        let Fault { entry, place } = faults[0];
        let when = escape(&place.when);
        let mut item = format!("{} breaks {} {when}", run(place), link(entry));
        if faults.len() > 1 {
            item += &format!(", and {}", counted(faults.len() - 1, "other rule"));
        }
        items.push(item);
    }
    let runs = counted(items.len(), "run");
    format!("<h2>The first failure in {runs}</h2>{}", list(&items))
}

fn link(entry: &Entry) -> String {
    format!("<a href=\"#{}\">rule {}</a>", entry.anchor, entry.number)
}

/// A link to each group, with how many rules it has and how many of them fail.
fn index(entries: &[Entry]) -> String {
    let mut html = String::from("<nav class=\"index\" aria-label=\"Rules by signal\">");
    for side in entries.chunk_by(have_same_side) {
        html += &format!("<p>{}</p><ul>\n", side_title(side[0].rule.side));
        for group in side.chunk_by(have_same_heading) {
            let name = group_title(group).unwrap_or_else(|| "rules".to_owned());
            html += &format!(
                "<li><a href=\"#{}-group\">{name} <small>{}</small></a>",
                group[0].anchor,
                group.len()
            );
            let failing: Vec<&Entry> = group.iter().filter(|entry| entry.rule.fails()).collect();
            if let Some(first) = failing.first() {
                html += &format!(
                    " <a class=\"badge fails\" href=\"#{}\">{} failing</a>",
                    first.anchor,
                    failing.len()
                );
            }
            html += "</li>\n";
        }
        html += "</ul>";
    }
    html + "</nav>\n"
}

fn listing(entries: &[Entry]) -> String {
    let mut html = String::new();
    for side in entries.chunk_by(have_same_side) {
        html += &format!("<h2>{}</h2>\n", side_title(side[0].rule.side));
        for group in side.chunk_by(have_same_heading) {
            html += &format!("<div id=\"{}-group\">", group[0].anchor);
            if let Some(title) = group_title(group) {
                html += &format!("<h3>{title}</h3>\n");
            }
            for entry in group {
                html += &card(entry.rule, &entry.anchor, entry.number);
            }
            html += "</div>\n";
        }
    }
    html
}

fn have_same_side(one: &Entry, other: &Entry) -> bool {
    one.rule.side == other.rule.side
}

fn have_same_heading(one: &Entry, other: &Entry) -> bool {
    one.rule.heading == other.rule.heading
}

/// The signals that the rules of `group` govern, if there are any.
fn group_title(group: &[Entry]) -> Option<String> {
    let names = group[0].rule.heading.names();
    (!names.is_empty()).then(|| code(&names.join(", ")))
}

fn side_title(side: Side) -> &'static str {
    match side {
        Side::Env => "Assumptions",
        Side::Sys => "Guarantees",
    }
}
