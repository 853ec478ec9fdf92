//! The traces that a specification misclassifies, and why.

use super::columns::missing_column;
use crate::cli::output::counted;
use gr1mine::format::{Document, ReadError, json, text};
use gr1mine::{Breach, BrokenRule, Class, Kind, Ltl, Sample, Side, Spec, TraceId, check, check_ltl};
use serde_json::{Value, json};

/// A conjunct that decides a miss.
struct Reason {
    side: Side,
    conjunct: String,
    step: usize,
    in_loop: bool,
}

/// A misclassified trace.
pub struct Missed {
    pub trace: TraceId,
    reasons: Vec<Reason>,
}

pub fn misses(document: &Document, file: &str, sample: &Sample) -> Result<Vec<Missed>, ReadError> {
    let spec = match document.plain_spec() {
        Some(spec) => spec.over(sample.signals()).map_err(|name| missing_column(file, name, sample))?,
        None => return ltl_misses(document.ltl(), file, sample),
    };
    let reason = |spec: &Spec, Breach { conjunct, step }: Breach| {
        let conjunct = &spec.conjuncts()[conjunct];
        Reason {
            side: conjunct.side,
            conjunct: text::conjunct(conjunct, spec.signals()),
            step,
            in_loop: conjunct.kind == Kind::Justice,
        }
    };
    let explained = check(&spec, sample).into_iter().map(|miss| Missed {
        trace: miss.trace,
        reasons: miss.breaches.into_iter().map(|b| reason(&spec, b)).collect(),
    });
    Ok(explained.collect())
}

pub fn ltl_misses(ltl: &Ltl, file: &str, sample: &Sample) -> Result<Vec<Missed>, ReadError> {
    let misses = check_ltl(&ltl.over(sample.signals()).map_err(|name| missing_column(file, name, sample))?, sample)
        .map_err(|id| {
            let problem = format!(
                "the {} is a finite run, and on those only a GR(1) implication has a meaning",
                sample.describe(id)
            );
            ReadError::new(file, None, problem, "make the runs lassos with --loop")
        })?;
    let reason = |rule: BrokenRule| {
        let conjunct = rule.line.map_or(format!("number {}", rule.position + 1), |line| format!("at {file}:{line}"));
        Reason { side: rule.side, conjunct, step: rule.step, in_loop: false }
    };
    Ok(misses
        .into_iter()
        .map(|(trace, rules)| Missed { trace, reasons: rules.into_iter().map(reason).collect() })
        .collect())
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
        for Reason { side, conjunct, step, in_loop } in &miss.reasons {
            report += &format!(
                "  {} {conjunct} fails {} step {step}\n",
                text::side(*side),
                if *in_loop { "in the loop from" } else { "at" }
            );
        }
    }
    let [accepted, rejected] = [Class::Positive, Class::Negative].map(|class| {
        let (all, missed) = (sample.traces(class).len(), positions(sample, misses, class).len());
        format!("{} of {}", all - missed, counted(all, &class.to_string()))
    });
    report + &format!("{accepted} accepted, {rejected} rejected\n")
}

pub fn as_json(sample: &Sample, misses: &[Missed]) -> Value {
    let explain = |miss: &Missed| {
        let mut entry = json::trace(sample, miss.trace);
        entry["breaches"] = miss
            .reasons
            .iter()
            .map(|r| json!({"side": text::side(r.side), "conjunct": r.conjunct, "step": r.step}))
            .collect();
        entry
    };
    json!({
        "positives_rejected": positions(sample, misses, Class::Positive),
        "negatives_accepted": positions(sample, misses, Class::Negative),
        "misses": misses.iter().map(explain).collect::<Value>(),
    })
}

fn positions(sample: &Sample, misses: &[Missed], class: Class) -> Vec<usize> {
    misses.iter().filter(|miss| sample.class(miss.trace) == class).map(|miss| sample.position(miss.trace)).collect()
}
