//! The result of `mine` for scripts. Every line on a search starts with the same fields in the same
//! order, whatever the outcome; those that do not apply are null.

use super::impossible::{Contradiction, explain_clash};
use super::{Report, rules};
use crate::cli::commands::mine::holdout::Accuracy;
use crate::cli::commands::mine::terms::flag_value;
use gr1mine::format::json;
use gr1mine::{
    Answer, Clash, CrossCheck, Outcome, Sample, Side, Signal, Signals, Stop, TraceId, evidence,
};
use serde_json::{Map, Value, json};

type Fields = Map<String, Value>;

const MICROSECONDS_PER_SECOND: f64 = 1e6;

/// One line for each answer, or one that says why there is none.
pub fn as_json(report: &Report) -> String {
    match report.outcome {
        Outcome::Found(_) => report
            .answers()
            .into_iter()
            .map(|answer| line(report, "found", answer_fields(report, answer)))
            .collect(),
        Outcome::Impossible(clash) => {
            let details = json!({"witness": clash_witness(report, clash)});
            line(report, "impossible", fields_of(details))
        }
        Outcome::Contradicted { trace } => {
            let details = json!({"witness": contradiction_witness(report, *trace)});
            line(report, "impossible", fields_of(details))
        }
        Outcome::Exhausted { depth } => {
            let details = json!({"depth": depth.or(report.options.max_depth)});
            line(report, "exhausted", fields_of(details))
        }
        Outcome::Stopped { reason, depth } => {
            let details = json!({"reason": reason.to_string(), "depth": depth});
            line(report, "stopped", fields_of(details))
        }
    }
}

/// The result of a run that was stopped before it had the sample.
pub fn stopped_while_reading(reason: Stop) -> String {
    let result = json!({
        "format": json::FORMAT,
        "status": "stopped",
        "reason": reason.to_string(),
        "depth": 0,
    });
    format!("{result}\n")
}

/// The common fields, and `details`. A detail that is a common field takes its place in the order.
fn line(report: &Report, status: &str, details: Fields) -> String {
    let signals = report.sample.signals().plain();
    let mut fields = fields_of(json!({
        "format": json::FORMAT,
        "status": status,
        "env": signals.names_of(Side::Env),
        "sys": signals.names_of(Side::Sys),
        "assume": null,
        "guarantee": null,
        "literals": null,
        "depth": null,
        "components": null,
        "minimal": false,
        "smallest": false,
        "realizable": null,
        "vacuous": null,
        "seconds": report.time.as_micros() as f64 / MICROSECONDS_PER_SECOND,
        "contract": report.options.contract.to_string(),
    }));
    fields.extend(details);
    if let Some(binding) = report.binding {
        fields.insert("binding".into(), json!(binding));
    }
    if let Some(terms) = report.helpful_terms {
        fields.insert("helpful_terms".into(), flag_value(terms).into());
    }
    format!("{}\n", Value::Object(fields))
}

fn clash_witness(report: &Report, clash: &Clash) -> Value {
    json!({
        "message": explain_clash(report, clash),
        "negative": json::trace(report.sample, clash.negative),
        "positives": traces(report.sample, &clash.positives),
        "same_run": clash.same_run,
        "full_contract_helps": clash.full_contract_helps,
    })
}

fn contradiction_witness(report: &Report, id: TraceId) -> Value {
    let Contradiction { message, conjunct } = Contradiction::new(report, id);
    json!({
        "message": message,
        "trace": json::trace(report.sample, id),
        "given": conjunct.map(|conjunct| json::conjunct(&conjunct, report.sample.signals())),
    })
}

fn answer_fields(report: &Report, answer: &Answer) -> Fields {
    let mut fields = json::fields(&answer.spec);
    fields.extend(fields_of(report.verdict(answer).json()));
    fields.extend(fields_of(json!({
        "format": json::format_of(&answer.spec),
        "literals": answer.spec.literals(),
        "depth": answer.level.map(|level| level.depth),
        "components": answer.level.map(|level| level.template.components()),
        "minimal": answer.minimal,
        "smallest": answer.smallest,
        "fewest_literals": answer.fewest_literals,
        "reason": answer.stopped.map(|reason| reason.to_string()),
        "evidence": evidence_entries(report, answer),
        "exercised": answer.exercised,
        "given_up": traces(report.sample, &answer.given_up),
        "uncaught": traces(report.sample, &answer.uncaught),
        "holdout": report.holdout.map(|holdout| accuracy(holdout.accuracy(answer))),
        "completeness": completeness(answer),
    })));
    fields
}

/// Each conjunct, with the traces that it alone decides and with its support.
fn evidence_entries(report: &Report, answer: &Answer) -> Vec<Value> {
    let sample = report.sample;
    let signals = answer.spec.signals();
    // If every trace is a positive that keeps every conjunct, none of them decides a trace alone.
    let all_evidence = if answer.exercised < sample.ids().len() {
        evidence(&answer.spec, sample)
    } else {
        Vec::new()
    };
    let mut entries = Vec::new();
    let conjuncts = answer.spec.conjuncts().iter().zip(&answer.support);
    for (position, (conjunct, support)) in conjuncts.enumerate() {
        let evidence = all_evidence.get(position);
        let example = evidence.and_then(|evidence| evidence.example);
        let mut entry = fields_of(json::conjunct(conjunct, signals));
        entry.extend(fields_of(json!({
            "new": !report.is_given(conjunct, signals),
            "alone": evidence.map_or(0, |evidence| evidence.alone),
            "example": example.map(|id| json::trace(sample, id)),
            "supported": support.supported,
            "steps": support.steps,
            "runs": support.runs,
            "governs": names(signals, &conjunct.governs(signals)),
        })));
        entries.push(Value::Object(entry));
    }
    entries
}

fn accuracy(Accuracy { right, all }: Accuracy) -> Value {
    json!({"traces": all, "correct": right, "accuracy": right as f64 / all as f64})
}

/// Only the rules of good runs have one.
fn completeness(answer: &Answer) -> Option<Value> {
    let completeness = answer.completeness.as_ref()?;
    let signals = answer.spec.signals();
    Some(json!({
        "steps": completeness.steps,
        "cross_check": completeness.cross_check.map(cross_check),
        "constant": names(signals, &completeness.constant),
        "unruled": names(signals, &completeness.unruled),
        "advice": rules::advice(answer, completeness),
    }))
}

fn cross_check(check: CrossCheck) -> Value {
    json!({
        "left_out": check.left_out,
        "broken": check.broken,
        "stretches": check.are_stretches,
        "rules": check.rules,
        "settled": check.settled,
    })
}

fn traces(sample: &Sample, ids: &[TraceId]) -> Value {
    ids.iter().map(|&id| json::trace(sample, id)).collect()
}

/// A term goes by the name of what it is about.
fn names(signals: &Signals, chosen: &[Signal]) -> Value {
    let name = |&signal: &Signal| match signals.plain().find(signals.name(signal)) {
        Some(_) => signals.name(signal),
        None => signals.bus(signal),
    };
    chosen.iter().map(name).collect()
}

/// The fields of a JSON object.
fn fields_of(object: Value) -> Fields {
    match object {
        Value::Object(fields) => fields,
        _ => Fields::new(),
    }
}
