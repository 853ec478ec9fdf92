//! The result of `mine` for scripts.

use super::Report;
use crate::cli::verdict;
use gr1mine::format::json;
use gr1mine::{Answer, Conjunct, Evidence, Outcome, Side, Stop, TraceId, evidence};
use serde_json::{Map, Value, json};

impl Report<'_> {
    /// One line for each answer, or one that says why there is none.
    pub fn json(&self) -> String {
        let trace = |id: &TraceId| json::trace(self.sample, *id);
        let (status, details) = match self.outcome {
            Outcome::Found(_) => return self.answers().map(|answer| self.line("found", self.fields(answer))).collect(),
            Outcome::Impossible(clash) => {
                let witness = json!({
                    "message": self.clash(clash),
                    "negative": trace(&clash.negative),
                    "positives": clash.positives.iter().map(trace).collect::<Value>(),
                    "same_run": clash.same_run,
                    "full_contract_helps": clash.full_contract_helps,
                });
                ("impossible", json!({"witness": witness}))
            }
            Outcome::Contradicted { trace: id } => {
                let (message, conjunct) = self.contradiction(*id);
                let given = conjunct.map(|conjunct| json::conjunct(conjunct, self.sample.signals()));
                ("impossible", json!({"witness": {"message": message, "trace": trace(id), "given": given}}))
            }
            Outcome::Exhausted { depth } => ("exhausted", json!({"depth": depth.or(self.options.max_depth)})),
            Outcome::Stopped { reason, depth } => ("stopped", json!({"reason": reason.to_string(), "depth": depth})),
        };
        self.line(status, object(details))
    }

    fn fields(&self, answer: &Answer) -> Map<String, Value> {
        let (spec, trace) = (&answer.spec, |id: TraceId| json::trace(self.sample, id));
        let support = |(conjunct, evidence): (&Conjunct, Evidence)| {
            let mut entry = object(json::conjunct(conjunct, spec.signals()));
            entry.extend(object(json!({"new": !self.is_given(conjunct), "alone": evidence.alone, "example": evidence.example.map(trace)})));
            Value::Object(entry)
        };
        let holdout = |(right, all): (usize, usize)| json!({"traces": all, "correct": right, "accuracy": right as f64 / all as f64});
        let mut fields = json::fields(spec);
        fields.extend(object(verdict::fields(spec, answer.realizability, &answer.blame)));
        fields.extend(object(json!({
            "literals": spec.literals(),
            "depth": answer.level.map(|level| level.depth),
            "components": answer.level.map(|level| level.template.components()),
            "minimal": answer.minimal,
            "reason": answer.stopped.map(|reason| reason.to_string()),
            "evidence": spec.conjuncts().iter().zip(evidence(spec, self.sample)).map(support).collect::<Value>(),
            "given_up": answer.given_up.iter().copied().map(trace).collect::<Value>(),
            "holdout": self.accuracy(spec).map(holdout),
        })));
        fields
    }

    fn line(&self, status: &str, details: Map<String, Value>) -> String {
        let [env, sys] = Side::ALL.map(|side| self.sample.signals().names_of(side));
        let mut report = object(json!({
            "format": json::FORMAT, "status": status, "env": env, "sys": sys, "assume": null, "guarantee": null,
            "literals": null, "depth": null, "components": null, "minimal": false, "realizable": null, "vacuous": null,
            "seconds": self.time.as_micros() as f64 / 1e6, "contract": self.options.contract.to_string(),
        }));
        report.extend(details);
        format!("{}\n", Value::Object(report))
    }
}

/// The JSON result of a run that was stopped before it had the sample.
pub fn stopped_unread(reason: Stop) -> String {
    format!("{}\n", json!({"format": json::FORMAT, "status": "stopped", "reason": reason.to_string(), "depth": 0}))
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(fields) = value { fields } else { Map::new() }
}
