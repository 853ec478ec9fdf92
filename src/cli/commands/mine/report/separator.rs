//! An answer that tells good traces from bad ones, as text: why each conjunct is there, and what is
//! proven of the whole.

use super::Report;
use super::listing::{Line, aligned};
use crate::cli::output::counted;
use gr1mine::format::text;
use gr1mine::{Answer, Class, Conjunct, Evidence, Sample, Side, Signals, TraceId, evidence};

/// The conjuncts, each with the traces that no other conjunct decides.
pub fn listing(report: &Report, answer: &Answer) -> String {
    let evidence = evidence(&answer.spec, report.sample);
    // The text has one line for each conjunct, in their order.
    let mut lines: Vec<Line> = text::write(&answer.spec).lines().map(Line::plain).collect();
    let conjuncts = answer.spec.conjuncts().iter().zip(&answer.support);
    for (position, (conjunct, support)) in conjuncts.enumerate() {
        let purpose = purpose(report, conjunct, answer.spec.signals(), evidence[position]);
        let comment = report.comment(conjunct, answer.spec.signals(), support, purpose.as_deref());
        lines[position].comment = Some(comment);
    }
    aligned(&lines)
}

/// Why the answer needs `conjunct`. A given one that decides no trace needs no reason.
pub fn purpose(
    report: &Report,
    conjunct: &Conjunct,
    signals: &Signals,
    evidence: Evidence,
) -> Option<String> {
    let verb = match conjunct.side {
        Side::Env => "excuses",
        Side::Sys => "rejects",
    };
    let count = evidence.alone;
    match evidence.example.map(|id| location(report.sample, id)) {
        Some(example) if count == 1 => Some(format!("alone {verb} 1: {example}")),
        Some(example) => Some(format!("alone {verb} {count}, such as {example}")),
        None if report.is_given(conjunct, signals) => None,
        None => Some(format!("alone {verb} none: kept for realizability")),
    }
}

/// Where a trace is: its line if the sample is one file, otherwise its file too.
fn location(sample: &Sample, id: TraceId) -> String {
    let Some(origin) = sample.trace(id).origin() else {
        return sample.describe(id);
    };
    let file_of = |id: TraceId| sample.trace(id).origin().map(|origin| &origin.file);
    let is_one_file = sample.ids().all(|other| file_of(other) == file_of(id));
    match origin.line {
        Some(line) if is_one_file => format!("line {line}"),
        _ => origin.to_string(),
    }
}

pub fn summary(report: &Report, answer: &Answer) -> String {
    let mut summary = separation(report.sample, answer);
    let positives = report.sample.traces(Class::Positive).len();
    if positives > 0 {
        summary += &format!(
            "The guarantees are exercised by {} of {}.\n",
            answer.exercised,
            counted(positives, "positive")
        );
    }
    let unsupported = answer
        .support
        .iter()
        .filter(|support| !support.supported)
        .count();
    if unsupported > 0 {
        summary += &format!(
            "Chance could explain {}: more or longer traces would tell.\n",
            counted(unsupported, "conjunct")
        );
    }
    if let Some(flag) = report.helpful_flag() {
        summary += &format!("With {flag}, supported rules separate the sample.\n");
    }
    summary += &report.holdout_line(answer);
    summary += &report.verdict(answer).text();
    summary += &minimality(report, answer);
    summary + "\n"
}

/// What the answer separates, and which traces it gives up.
fn separation(sample: &Sample, answer: &Answer) -> String {
    let mut text = format!(
        "Separates {} from {} with {}",
        counted(sample.traces(Class::Positive).len(), "positive"),
        counted(sample.traces(Class::Negative).len(), "negative"),
        counted(answer.spec.literals(), "literal")
    );
    if answer.given_up.is_empty() {
        return text + ".\n";
    }
    let given_up = counted(answer.given_up.len(), "trace");
    text += &format!(", but for {given_up} given up:\n");
    for &id in &answer.given_up {
        text += &format!("  {}\n", sample.describe(id));
    }
    text
}

/// How the answer was found, and whether a smaller one may exist.
fn minimality(report: &Report, answer: &Answer) -> String {
    if let Some(level) = answer.level {
        let components = counted(level.template.components(), "component");
        let level = format!("depth {} with {components}", level.depth);
        return if answer.minimal {
            format!(
                "Minimal: found at {level}, and every earlier level is proven to hold no answer."
            )
        } else {
            format!(
                "Found at {level}; it is not proven that no earlier level holds as good an answer."
            )
        };
    }
    let conjuncts = answer.spec.conjuncts();
    let sentence = if conjuncts
        .iter()
        .all(|conjunct| report.is_given(conjunct, answer.spec.signals()))
    {
        "The sample needs no new conjunct."
    } else if answer.support.iter().all(|support| support.supported) {
        "Made of supported rules; it is not proven that no smaller answer exists."
    } else {
        "Found as a cover; it is not proven that no smaller one exists."
    };
    sentence.to_owned()
}
