//! The rules of good runs as text: grouped by the signals that they govern, and with how complete
//! they are.

use super::Report;
use super::listing::{Line, aligned};
use crate::cli::output::counted;
use crate::cli::verdict;
use gr1mine::format::text;
use gr1mine::{
    Answer, Class, Completeness, Conjunct, CrossCheck, Kind, Side, Signal, Signals, Support,
};

/// A message names this many signals, and counts the rest.
const MOST_NAMES: usize = 8;

impl Report<'_> {
    pub(super) fn rules_listing(&self, answer: &Answer) -> String {
        let signals = answer.spec.signals();
        let mut lines = Vec::new();
        for side in Side::ALL {
            let mut rules: Vec<(&Conjunct, &Support)> = answer
                .spec
                .conjuncts()
                .iter()
                .zip(&answer.support)
                .collect();
            rules.retain(|(conjunct, _)| conjunct.side == side);
            rules.sort_by_cached_key(|(conjunct, _)| heading(conjunct, signals));
            if !rules.is_empty() {
                lines.push(Line::plain(match side {
                    Side::Env => {
                        "# What the inputs were seen to keep. This describes the testbench as much as the protocol."
                    }
                    Side::Sys => "# What the outputs keep.",
                }));
                lines.push(Line::plain(""));
            }
            for group in
                rules.chunk_by(|one, other| heading(one.0, signals) == heading(other.0, signals))
            {
                lines.push(Line::plain(format!(
                    "# {}",
                    heading(group[0].0, signals).names.join(", ")
                )));
                lines.extend(group.iter().map(|&(conjunct, support)| Line {
                    text: format!(
                        "{:<10} {}",
                        text::side(side),
                        text::conjunct(conjunct, signals)
                    ),
                    comment: Some(self.rule_comment(conjunct, support)),
                }));
                lines.push(Line::plain(""));
            }
        }
        lines.pop();
        if lines.is_empty() {
            text::write(&answer.spec)
        } else {
            aligned(&lines)
        }
    }

    fn rule_comment(&self, conjunct: &Conjunct, support: &Support) -> String {
        let runs = counted(support.runs, "run");
        let evidence = match conjunct.kind {
            Kind::Init => format!("applied in {runs}"),
            Kind::Safety => format!("applied at {} in {runs}", counted(support.steps, "step")),
            Kind::Justice => format!(
                "met at {} in the loops of {runs}",
                counted(support.steps, "step")
            ),
        };
        self.comment(conjunct, support, &evidence)
    }

    /// What was learnt from what, what the negatives say, and how complete the rules are.
    pub(super) fn rules_summary(&self, answer: &Answer, completeness: &Completeness) -> String {
        let mined = answer
            .spec
            .conjuncts()
            .iter()
            .filter(|conjunct| !self.is_given(conjunct))
            .count();
        let runs = format!(
            "{} of {} in all",
            counted(answer.exercised, "good run"),
            counted(completeness.steps, "step")
        );
        let mut lines = vec![match (mined, self.options.given.is_empty()) {
            (0, true) => format!(
                "No rule is supported by {runs}: the sample is too short, or has no pattern, to rule out chance."
            ),
            (0, false) => format!("No rule beyond the given ones is supported by {runs}."),
            _ => format!(
                "{} with {}, from {runs}. No mined rule is likely to be chance.",
                counted(answer.spec.conjuncts().len(), "rule"),
                counted(answer.spec.literals(), "literal")
            ),
        }];
        let excused = self.sample.traces(Class::Positive).len() - answer.exercised;
        if excused > 0 {
            lines.push(format!(
                "Left out for breaking a given assumption: {}.",
                counted(excused, "good run")
            ));
        }
        lines.extend(self.negatives_checked(answer));
        lines.extend(self.holdout_line(answer));
        lines.push(
            verdict::words(
                &answer.spec,
                self.semantics,
                answer.realizability,
                &answer.blame,
            )
            .trim_end()
            .to_owned(),
        );
        if let Some(check) = completeness.cross_check {
            lines.push(cross_check(check));
        }
        let advice = advice(answer, completeness);
        if !advice.is_empty() {
            lines.push("What would help:".into());
            lines.extend(advice.iter().map(|advice| format!("  {advice}")));
        }
        lines.join("\n") + "\n"
    }

    fn negatives_checked(&self, answer: &Answer) -> Vec<String> {
        let negatives = self.sample.traces(Class::Negative).len();
        if negatives == 0 {
            return Vec::new();
        }
        let caught = negatives - answer.uncaught.len();
        let mut lines = vec![format!(
            "The rules catch {caught} of {}.",
            counted(negatives, "bad run")
        )];
        for &id in &answer.given_up {
            let fate = if answer.uncaught.contains(&id) {
                "breaks no rule"
            } else {
                "breaks an assumption, which excuses it"
            };
            lines.push(format!("  {} {fate}", self.sample.describe(id)));
        }
        lines
    }
}

/// The signals that a rule governs, a bus as one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Heading<'a> {
    /// The first signal of the first of them, so that groups come in the order of the sample.
    first: Option<usize>,
    names: Vec<&'a str>,
}

fn heading<'a>(conjunct: &Conjunct, signals: &'a Signals) -> Heading<'a> {
    let mut names: Vec<&str> = conjunct
        .governs(signals)
        .into_iter()
        .map(|signal| signals.bus(signal))
        .collect();
    names.dedup();
    let is_first = |&signal: &usize| names.first() == Some(&signals.bus(Signal::new(signal)));
    Heading {
        first: (0..signals.names().len()).find(is_first),
        names,
    }
}

fn cross_check(
    CrossCheck {
        left_out,
        broken,
        are_stretches,
        rules,
        settled,
        ..
    }: CrossCheck,
) -> String {
    let (half, others) = if are_stretches {
        (
            "the first half of each run",
            format!("{left_out} later stretches"),
        )
    } else {
        ("half of the runs", format!("the {left_out} other runs"))
    };
    format!(
        "Learnt from {half}, the rules are broken by {broken} of {others}, and already imply {settled} of these {rules}."
    )
}

/// What more data would change, one sentence each.
pub(super) fn advice(answer: &Answer, completeness: &Completeness) -> Vec<String> {
    let named = |chosen: &[Signal]| {
        let names: Vec<&str> = chosen
            .iter()
            .map(|&signal| answer.spec.signals().name(signal))
            .collect();
        match names.len().saturating_sub(MOST_NAMES) {
            0 => names.join(", "),
            more => format!("{} and {more} more", names[..MOST_NAMES].join(", ")),
        }
    };
    let mut advice = Vec::new();
    match completeness.cross_check {
        None if answer.stopped.is_some() => {}
        None => advice.push(
            "More or longer runs: a rule has to apply some dozens of times to be told from chance."
                .into(),
        ),
        Some(check) if check.broken > 0 => {
            advice.push(
                "More or longer runs: new ones still break rules, so some of these may fail in rare states.".into(),
            );
        }
        Some(check) if check.settled < check.rules => {
            advice
                .push("More or longer runs: the second half still added to the rules, so more may be missing.".into());
        }
        Some(_) => {}
    }
    if !completeness.constant.is_empty() {
        advice.push(format!(
            "Runs in which these signals change: {}.",
            named(&completeness.constant)
        ));
    }
    if !completeness.unruled.is_empty() && completeness.cross_check.is_some() {
        advice.push(format!(
            "The signals that drive these outputs, which no rule reads: {}.",
            named(&completeness.unruled)
        ));
    }
    if let Some(runs) = completeness.runs_for_init {
        advice.push(format!(
            "At least {runs} different runs, for rules about the first step."
        ));
    }
    if !completeness.has_lassos {
        advice.push(
            "Lassos, for rules about what happens again and again: finite runs cannot show those."
                .into(),
        );
    }
    advice
}
