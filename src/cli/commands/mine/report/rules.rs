//! The rules of good runs as text: grouped by the signals that they govern, and with how complete
//! they are.

use super::Report;
use super::listing::{Line, aligned};
use crate::cli::output::counted;
use gr1mine::format::{Heading, text};
use gr1mine::{
    Answer, Class, Completeness, Conjunct, CrossCheck, Kind, Sample, Side, Signal, Signals, Support,
};

/// A sentence names this many signals and counts the rest, so that it stays readable.
const MOST_NAMES: usize = 8;

struct Rule<'a> {
    heading: Heading,
    conjunct: &'a Conjunct,
    support: &'a Support,
}

/// The assumptions and then the guarantees, in groups with an empty line between them.
pub fn listing(report: &Report, answer: &Answer) -> String {
    let signals = answer.spec.signals();
    let mut lines = Vec::new();
    for side in Side::ALL {
        let rules = sorted_rules(answer, side);
        if !rules.is_empty() {
            lines.push(Line::plain(side_title(side)));
            lines.push(Line::plain(""));
        }
        for group in rules.chunk_by(|one, other| one.heading == other.heading) {
            let governed = group[0].heading.names().join(", ");
            lines.push(Line::plain(format!("# {governed}")));
            lines.extend(group.iter().map(|rule| rule_line(report, rule, signals)));
            lines.push(Line::plain(""));
        }
    }
    // No empty line follows the last group.
    lines.pop();
    if lines.is_empty() {
        text::write(&answer.spec)
    } else {
        aligned(&lines)
    }
}

/// The rules of one side, sorted by their headings.
fn sorted_rules(answer: &Answer, side: Side) -> Vec<Rule<'_>> {
    let mut rules = Vec::new();
    for (conjunct, support) in answer.spec.conjuncts().iter().zip(&answer.support) {
        if conjunct.side == side {
            rules.push(Rule {
                heading: Heading::of(conjunct, answer.spec.signals()),
                conjunct,
                support,
            });
        }
    }
    rules.sort_by(|one, other| one.heading.cmp(&other.heading));
    rules
}

fn side_title(side: Side) -> &'static str {
    match side {
        Side::Env => {
            "# What the inputs were seen to keep. \
             This describes the testbench as much as the protocol."
        }
        Side::Sys => "# What the outputs keep.",
    }
}

/// How often a rule of this kind was put to the test.
pub fn evidence(kind: Kind, support: &Support) -> String {
    let runs = counted(support.runs, "run");
    let steps = counted(support.steps, "step");
    match kind {
        Kind::Init => format!("applied in {runs}"),
        Kind::Safety => format!("applied at {steps} in {runs}"),
        Kind::Justice => format!("met at {steps} in the loops of {runs}"),
    }
}

fn rule_line(report: &Report, rule: &Rule, signals: &Signals) -> Line {
    let evidence = evidence(rule.conjunct.kind, rule.support);
    let side = text::side(rule.conjunct.side);
    Line {
        text: format!("{side:<10} {}", text::conjunct(rule.conjunct, signals)),
        comment: Some(report.comment(rule.conjunct, signals, rule.support, Some(&evidence))),
    }
}

/// What was learnt from what, what the negatives say, and how complete the rules are.
pub fn summary(report: &Report, answer: &Answer, completeness: &Completeness) -> String {
    let mut summary = headline(report, answer, completeness);
    let excused = report.sample.traces(Class::Positive).len() - answer.exercised;
    if excused > 0 {
        let runs = counted(excused, "good run");
        summary += &format!("Left out for breaking a given assumption: {runs}.\n");
    }
    summary += &bad_run_lines(report.sample, answer);
    summary += &report.holdout_line(answer);
    summary += &report.verdict(answer).text();
    if let Some(check) = completeness.cross_check {
        summary += &cross_check_line(check);
    }
    let advice = advice(answer, completeness);
    if !advice.is_empty() {
        summary += "What would help:\n";
    }
    for sentence in advice {
        summary += &format!("  {sentence}\n");
    }
    summary
}

fn headline(report: &Report, answer: &Answer, completeness: &Completeness) -> String {
    let conjuncts = answer.spec.conjuncts();
    let runs = format!(
        "{} of {} in all",
        counted(answer.exercised, "good run"),
        counted(completeness.steps, "step")
    );
    let has_mined_rule = conjuncts
        .iter()
        .any(|conjunct| !report.is_given(conjunct, answer.spec.signals()));
    if has_mined_rule {
        format!(
            "{} with {}, from {runs}. No mined rule is likely to be chance.\n",
            counted(conjuncts.len(), "rule"),
            counted(answer.spec.literals(), "literal")
        )
    } else if report.options.given.is_empty() {
        format!(
            "No rule is supported by {runs}: the sample is too short, or has no pattern, to rule \
             out chance.\n"
        )
    } else {
        format!("No rule beyond the given ones is supported by {runs}.\n")
    }
}

/// How many bad runs the rules catch, and why the others are accepted. Nothing if there are none.
fn bad_run_lines(sample: &Sample, answer: &Answer) -> String {
    let negatives = sample.traces(Class::Negative).len();
    if negatives == 0 {
        return String::new();
    }
    let caught = negatives - answer.uncaught.len();
    let bad_runs = counted(negatives, "bad run");
    let mut lines = format!("The rules catch {caught} of {bad_runs}.\n");
    for &id in &answer.given_up {
        let reason = if answer.uncaught.contains(&id) {
            "breaks no rule"
        } else {
            "breaks an assumption, which excuses it"
        };
        lines += &format!("  {} {reason}\n", sample.describe(id));
    }
    lines
}

/// How the rules that are learnt from one half of the data fare on the other.
fn cross_check_line(check: CrossCheck) -> String {
    let half = if check.are_stretches {
        "the first half of each run"
    } else {
        "half of the runs"
    };
    let others = if check.are_stretches {
        format!("{} later stretches", check.left_out)
    } else {
        format!("the {} other runs", check.left_out)
    };
    format!(
        "Learnt from {half}, the rules are broken by {} of {others}, and already imply {} of \
         these {}.\n",
        check.broken, check.settled, check.rules
    )
}

/// What more data would change, one sentence each.
pub fn advice(answer: &Answer, completeness: &Completeness) -> Vec<String> {
    let signals = answer.spec.signals();
    let mut advice = Vec::new();
    if let Some(reason) = reason_for_more_runs(answer, completeness) {
        advice.push(format!("More or longer runs: {reason}."));
    }
    if !completeness.constant.is_empty() {
        let names = some_names(signals, &completeness.constant);
        advice.push(format!("Runs in which these signals change: {names}."));
    }
    if !completeness.unruled.is_empty() && completeness.cross_check.is_some() {
        let names = some_names(signals, &completeness.unruled);
        advice.push(format!(
            "The signals that drive these outputs, which no rule reads: {names}."
        ));
    }
    if let Some(runs) = completeness.runs_for_init {
        advice.push(format!(
            "At least {runs} different runs, for rules about the first step."
        ));
    }
    if !completeness.has_lassos {
        let sentence =
            "Lassos, for rules about what happens again and again: finite runs cannot show those.";
        advice.push(sentence.to_owned());
    }
    advice
}

fn reason_for_more_runs(answer: &Answer, completeness: &Completeness) -> Option<&'static str> {
    match completeness.cross_check {
        // It was a limit that prevented the cross-check, and not a lack of data.
        None if answer.stopped.is_some() => None,
        None => Some("a rule has to apply some dozens of times to be told from chance"),
        Some(check) if check.broken > 0 => {
            Some("new ones still break rules, so some of these may fail in rare states")
        }
        Some(check) if check.settled < check.rules => {
            Some("the second half still added to the rules, so more may be missing")
        }
        Some(_) => None,
    }
}

/// The first names of `chosen`, and how many more there are.
fn some_names(signals: &Signals, chosen: &[Signal]) -> String {
    let names: Vec<&str> = chosen.iter().map(|&signal| signals.name(signal)).collect();
    match names.len().saturating_sub(MOST_NAMES) {
        0 => names.join(", "),
        more => format!("{} and {more} more", names[..MOST_NAMES].join(", ")),
    }
}
