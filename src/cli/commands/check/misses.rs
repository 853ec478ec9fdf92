//! The traces that a specification misclassifies, and why.

use super::columns::missing_column;
use super::place::Place;
use crate::cli::failure::Failure;
use crate::cli::output::counted;
use gr1mine::format::{Document, json, text};
use gr1mine::{Breach, BrokenRule, Class, Ltl, Sample, Side, Spec, TraceId, check, check_ltl};
use serde_json::{Value, json};

/// A misclassified trace.
pub struct Missed {
    pub trace: TraceId,
    /// Empty for a negative that keeps every conjunct.
    reasons: Vec<Reason>,
}

/// A conjunct that decides a miss.
struct Reason {
    side: Side,
    conjunct: String,
    place: Place,
}

impl Reason {
    fn of_breach(breach: Breach, spec: &Spec, sample: &Sample, trace: TraceId) -> Self {
        let conjunct = &spec.conjuncts()[breach.conjunct];
        Reason {
            side: conjunct.side,
            conjunct: text::conjunct(conjunct, spec.signals()),
            place: Place::of_conjunct(sample, trace, breach.step, conjunct, spec.signals()),
        }
    }

    /// A part of an LTL formula is named by where it stands in `file`.
    fn of_rule(rule: BrokenRule, ltl: &Ltl, file: &str, sample: &Sample, trace: TraceId) -> Self {
        let conjunct = match rule.line {
            Some(line) => format!("at {file}:{line}"),
            None => format!("number {}", rule.position + 1),
        };
        Reason {
            side: rule.side,
            conjunct,
            place: Place::new(sample, trace, rule.step, &rule.reads(ltl)),
        }
    }

    fn text(&self) -> String {
        let side = text::side(self.side);
        format!("{side} {} fails {}", self.conjunct, self.place.text())
    }

    fn json(&self) -> Value {
        let mut entry = self.place.json();
        entry["side"] = json!(text::side(self.side));
        entry["conjunct"] = json!(self.conjunct);
        entry
    }
}

/// The misses of `document`, which is read from `file`.
pub fn of_document(
    document: &Document,
    file: &str,
    sample: &Sample,
) -> Result<Vec<Missed>, Failure> {
    let Some(spec) = document.plain_spec() else {
        return of_formula(document.ltl(), file, sample);
    };
    let spec = spec
        .over(sample.signals())
        .map_err(|name| missing_column(file, name, sample))?;
    let mut misses = Vec::new();
    for miss in check(&spec, sample) {
        let trace = miss.trace;
        let reasons = miss
            .breaches
            .into_iter()
            .map(|breach| Reason::of_breach(breach, &spec, sample, trace))
            .collect();
        misses.push(Missed { trace, reasons });
    }
    Ok(misses)
}

/// The misses of any LTL formula, which is read from `file`.
pub fn of_formula(ltl: &Ltl, file: &str, sample: &Sample) -> Result<Vec<Missed>, Failure> {
    let ltl = ltl
        .over(sample.signals())
        .map_err(|name| missing_column(file, name, sample))?;
    let broken = check_ltl(&ltl, sample).map_err(|id| needs_lasso(file, &sample.describe(id)))?;
    let mut misses = Vec::new();
    for (trace, rules) in broken {
        let reasons = rules
            .into_iter()
            .map(|rule| Reason::of_rule(rule, &ltl, file, sample, trace))
            .collect();
        misses.push(Missed { trace, reasons });
    }
    Ok(misses)
}

pub fn needs_lasso(file: &str, run: &str) -> Failure {
    let problem = format!(
        "the {run} is a finite run, and cannot show that something never happens, \
         as the formula asks"
    );
    let remedy = "make the runs lassos with --loop, or bound the wait, as in F[0:5]";
    Failure::in_file(file, problem, remedy)
}

pub fn as_text(sample: &Sample, misses: &[Missed]) -> String {
    let mut report = String::new();
    for miss in misses {
        report += &verdict(sample, miss);
        for reason in &miss.reasons {
            report += &format!("  {}\n", reason.text());
        }
    }
    report + &totals(sample, misses)
}

/// The totals and the misses, without the rules that are to blame.
pub fn summary(sample: &Sample, misses: &[Missed]) -> String {
    let mut summary = totals(sample, misses);
    for miss in misses {
        summary += &format!("  {}", verdict(sample, miss));
    }
    summary
}

fn verdict(sample: &Sample, miss: &Missed) -> String {
    let verdict = match sample.class(miss.trace) {
        Class::Positive => "rejected",
        Class::Negative if miss.reasons.is_empty() => "accepted, as it meets every guarantee",
        Class::Negative => "accepted, as it breaks an assumption",
    };
    format!("{} is {verdict}\n", sample.describe(miss.trace))
}

fn totals(sample: &Sample, misses: &[Missed]) -> String {
    let accepted = score(sample, misses, Class::Positive);
    let rejected = score(sample, misses, Class::Negative);
    format!("{accepted} accepted, {rejected} rejected\n")
}

/// How many traces of `class` are classified rightly, such as `3 of 4 positives`.
fn score(sample: &Sample, misses: &[Missed], class: Class) -> String {
    let all = sample.traces(class).len();
    let right = all - positions(sample, misses, class).len();
    format!("{right} of {}", counted(all, &class.to_string()))
}

pub fn as_json(sample: &Sample, misses: &[Missed]) -> Value {
    let mut entries = Vec::new();
    for miss in misses {
        let mut entry = json::trace(sample, miss.trace);
        entry["breaches"] = miss.reasons.iter().map(Reason::json).collect();
        entries.push(entry);
    }
    json!({
        "positives_rejected": positions(sample, misses, Class::Positive),
        "negatives_accepted": positions(sample, misses, Class::Negative),
        "misses": entries,
    })
}

/// Where the misses of `class` stand among the traces of that class.
fn positions(sample: &Sample, misses: &[Missed], class: Class) -> Vec<usize> {
    misses
        .iter()
        .filter(|miss| sample.class(miss.trace) == class)
        .map(|miss| sample.position(miss.trace))
        .collect()
}
