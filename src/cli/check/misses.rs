//! The traces that a specification misclassifies, and why.

use super::columns::missing_column;
use super::place::Place;
use crate::cli::output::counted;
use gr1mine::format::{Document, ReadError, json, text};
use gr1mine::{Breach, BrokenRule, Class, Ltl, Sample, Side, TraceId, check, check_ltl};
use serde_json::{Value, json};

/// A conjunct that decides a miss.
struct Reason {
    side: Side,
    conjunct: String,
    place: Place,
}

/// A misclassified trace.
pub struct Missed {
    pub trace: TraceId,
    reasons: Vec<Reason>,
}

pub fn misses(document: &Document, file: &str, sample: &Sample) -> Result<Vec<Missed>, ReadError> {
    let spec = match document.plain_spec() {
        Some(spec) => spec
            .over(sample.signals())
            .map_err(|name| missing_column(file, name, sample))?,
        None => return ltl_misses(document.ltl(), file, sample),
    };
    let reason = |trace: TraceId, Breach { conjunct, step }: Breach| {
        let conjunct = &spec.conjuncts()[conjunct];
        Reason {
            side: conjunct.side,
            conjunct: text::conjunct(conjunct, spec.signals()),
            place: Place::of_conjunct(sample, trace, step, conjunct),
        }
    };
    let explained = check(&spec, sample).into_iter().map(|miss| Missed {
        trace: miss.trace,
        reasons: miss
            .breaches
            .into_iter()
            .map(|b| reason(miss.trace, b))
            .collect(),
    });
    Ok(explained.collect())
}

pub fn ltl_misses(ltl: &Ltl, file: &str, sample: &Sample) -> Result<Vec<Missed>, ReadError> {
    let ltl = ltl
        .over(sample.signals())
        .map_err(|name| missing_column(file, name, sample))?;
    let misses = check_ltl(&ltl, sample).map_err(|id| {
        let run = sample.describe(id);
        let problem =
            format!("the {run} is a finite run, and cannot show that something never happens, as the formula asks");
        ReadError::new(file, None, problem, "make the runs lassos with --loop, or bound the wait, as in F[0:5]")
    })?;
    let reason = |trace: TraceId, rule: BrokenRule| {
        let conjunct = rule
            .line
            .map_or(format!("number {}", rule.position + 1), |line| {
                format!("at {file}:{line}")
            });
        Reason {
            side: rule.side,
            conjunct,
            place: Place::new(sample, trace, rule.step, &rule.reads(&ltl)),
        }
    };
    let explain = |(trace, rules): (TraceId, Vec<BrokenRule>)| Missed {
        trace,
        reasons: rules.into_iter().map(|rule| reason(trace, rule)).collect(),
    };
    Ok(misses.into_iter().map(explain).collect())
}

pub fn as_text(sample: &Sample, misses: &[Missed]) -> String {
    let mut report = String::new();
    for miss in misses {
        let verdict = match (sample.class(miss.trace), miss.reasons.is_empty()) {
            (Class::Positive, _) => "rejected",
            (Class::Negative, false) => "accepted, as it breaks an assumption",
            (Class::Negative, true) => "accepted, as it meets every guarantee",
        };
        report += &format!("{} is {verdict}\n", sample.describe(miss.trace));
        for Reason {
            side,
            conjunct,
            place,
        } in &miss.reasons
        {
            report += &format!(
                "  {} {conjunct} fails {}\n",
                text::side(*side),
                place.text()
            );
        }
    }
    let [accepted, rejected] = [Class::Positive, Class::Negative].map(|class| {
        let (all, missed) = (
            sample.traces(class).len(),
            positions(sample, misses, class).len(),
        );
        format!("{} of {}", all - missed, counted(all, &class.to_string()))
    });
    report + &format!("{accepted} accepted, {rejected} rejected\n")
}

pub fn as_json(sample: &Sample, misses: &[Missed]) -> Value {
    let explain = |miss: &Missed| {
        let mut entry = json::trace(sample, miss.trace);
        let breach = |Reason {
                          side,
                          conjunct,
                          place,
                      }: &Reason| {
            let mut breach = place.json();
            breach["side"] = json!(text::side(*side));
            breach["conjunct"] = json!(conjunct);
            breach
        };
        entry["breaches"] = miss.reasons.iter().map(breach).collect();
        entry
    };
    json!({
        "positives_rejected": positions(sample, misses, Class::Positive),
        "negatives_accepted": positions(sample, misses, Class::Negative),
        "misses": misses.iter().map(explain).collect::<Value>(),
    })
}

fn positions(sample: &Sample, misses: &[Missed], class: Class) -> Vec<usize> {
    misses
        .iter()
        .filter(|miss| sample.class(miss.trace) == class)
        .map(|miss| sample.position(miss.trace))
        .collect()
}
