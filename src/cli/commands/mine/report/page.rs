//! The result of `mine` as a page for review, whatever the outcome of the search.

use super::Report;
use super::text::{as_text, summary};
use super::{rules, separator};
use gr1mine::format::review::{self, Judging, Rule, Section};
use gr1mine::{Answer, Class, Outcome, Spec, evidence};

pub fn as_page(report: &Report) -> String {
    let mut sections = Vec::new();
    for (number, answer) in (1..).zip(report.answers()) {
        let heading = match report.options.count {
            1 => String::new(),
            _ => format!("Answer {number}"),
        };
        sections.push(Section {
            heading,
            summary: summary(report, answer),
            rules: rules_of(report, answer),
        });
    }
    match sections.first_mut() {
        Some(best) => best.summary += &report.shortfall().unwrap_or_default(),
        None => sections.push(without_answer(report)),
    }
    review::write("gr1mine mine", &sections)
}

/// Why there is no answer. If the given rules are the reason, they are shown with their failures.
fn without_answer(report: &Report) -> Section {
    let mut rules = Vec::new();
    if let Outcome::Contradicted { .. } = report.outcome {
        let signals = report.sample.signals().clone();
        let given = Spec::new(signals, report.options.given.clone());
        rules = judged(report, &given, Judging::Implication);
    }
    Section {
        heading: String::new(),
        summary: as_text(report),
        rules,
    }
}

/// The conjuncts of `answer`, with the evidence that the text gives.
fn rules_of(report: &Report, answer: &Answer) -> Vec<Rule> {
    let spec = &answer.spec;
    let are_rules = answer.completeness.is_some();
    // A good run that is left out for breaking a given assumption is no failure.
    let keeps_all_runs = answer.exercised == report.sample.traces(Class::Positive).len();
    let judging = if are_rules && keeps_all_runs {
        Judging::EachRule
    } else {
        Judging::Implication
    };
    let decided = (!are_rules).then(|| evidence(spec, report.sample));
    let mut rules = judged(report, spec, judging);
    for (position, rule) in rules.iter_mut().enumerate() {
        let conjunct = &spec.conjuncts()[position];
        let support = &answer.support[position];
        let reason = match &decided {
            None => Some(rules::evidence(conjunct.kind, support)),
            // The page lists the runs that a conjunct alone decides.
            Some(decided) if decided[position].alone > 0 => Some(rule.evidence.clone()),
            Some(decided) => {
                separator::purpose(report, conjunct, spec.signals(), decided[position])
            }
        };
        let origin = report.origin(conjunct, spec.signals());
        let parts: Vec<&str> = origin.into_iter().chain(reason.as_deref()).collect();
        rule.evidence = parts.join("; ");
        rule.may_be_chance = !support.supported;
    }
    rules
}

fn judged(report: &Report, spec: &Spec, judging: Judging) -> Vec<Rule> {
    Rule::of_spec(spec, report.sample, judging).expect("it reads the sample's signals")
}
