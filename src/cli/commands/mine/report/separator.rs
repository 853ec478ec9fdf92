//! An answer that tells good traces from bad ones, as text: why each conjunct is there, and what is
//! proven of the whole.

use super::Report;
use super::listing::{Line, aligned};
use crate::cli::output::counted;
use gr1mine::format::text;
use gr1mine::{
    Answer, Class, Conjunct, Contract, Evidence, Level, Sample, Side, Signals, TraceId, evidence,
};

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
    summary + &size_claims(report, answer)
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

/// What is proven of the size of the answer, a line for each claim.
fn size_claims(report: &Report, answer: &Answer) -> String {
    let signals = answer.spec.signals();
    let mut conjuncts = answer.spec.conjuncts().iter();
    if answer.level.is_none() && conjuncts.all(|conjunct| report.is_given(conjunct, signals)) {
        return "The sample needs no new conjunct.\n".to_owned();
    }
    let level = answer
        .level
        .map_or(String::new(), |level| minimality(report, answer, level));
    literal_claim(report, answer) + &level
}

/// Whether an answer with fewer literals may exist.
fn literal_claim(report: &Report, answer: &Answer) -> String {
    let options = report.options;
    let literals = if options.given.is_empty() {
        "literals"
    } else {
        "new literals"
    };
    let mut bounds = String::new();
    if options.contract == Contract::Split {
        bounds += " under the split contract";
    }
    if options.tolerate > 0 {
        bounds += &format!(" with at most {}", counted(options.tolerate, "error"));
    }
    if answer.smallest {
        format!("Smallest: no specification with fewer {literals} separates the sample{bounds}.\n")
    } else if answer.fewest_literals > 1 {
        format!(
            "Not proven smallest: it takes at least {} {literals} to separate the sample{bounds}.\n",
            answer.fewest_literals
        )
    } else {
        format!("Not proven smallest: one with fewer {literals} may separate the sample.\n")
    }
}

/// Whether an earlier `level` of the paper's search may hold an answer.
fn minimality(report: &Report, answer: &Answer, level: Level) -> String {
    let components = counted(level.template.components(), "component");
    let found = format!("depth {} with {components}", level.depth);
    if !answer.minimal {
        return format!(
            "Found at {found}; it is not proven that no earlier level holds as good an answer.\n"
        );
    }
    format!(
        "Minimal: found at {found}, and no earlier level with up to {} assumed and {} guaranteed \
         goals holds an answer.\n",
        report.options.max_justice, report.options.max_guarantees
    )
}
