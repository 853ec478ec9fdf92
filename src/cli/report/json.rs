//! The result of `mine` for scripts.

use super::{Report, rules};
use crate::cli::holdout::Accuracy;
use crate::cli::verdict;
use gr1mine::format::json;
use gr1mine::{
    Answer, Completeness, Conjunct, CrossCheck, Outcome, Side, Signal, Stop, Support, TraceId,
    evidence,
};
use serde_json::{Map, Value, json};

impl Report<'_> {
    /// One line for each answer, or one that says why there is none.
    pub fn json(&self) -> String {
        let trace = |id: &TraceId| json::trace(self.sample, *id);
        let (status, details) = match self.outcome {
            Outcome::Found(_) => {
                return self
                    .answers()
                    .map(|answer| self.line("found", self.fields(answer)))
                    .collect();
            }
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
                let given =
                    conjunct.map(|conjunct| json::conjunct(conjunct, self.sample.signals()));
                (
                    "impossible",
                    json!({"witness": {"message": message, "trace": trace(id), "given": given}}),
                )
            }
            Outcome::Exhausted { depth } => (
                "exhausted",
                json!({"depth": depth.or(self.options.max_depth)}),
            ),
            Outcome::Stopped { reason, depth } => (
                "stopped",
                json!({"reason": reason.to_string(), "depth": depth}),
            ),
        };
        self.line(status, object(details))
    }

    fn fields(&self, answer: &Answer) -> Map<String, Value> {
        let (spec, trace) = (&answer.spec, |id: TraceId| json::trace(self.sample, id));
        let holdout = |Accuracy { right, all }| json!({"traces": all, "correct": right, "accuracy": right as f64 / all as f64});
        let mut fields = json::fields(spec);
        fields.extend(object(verdict::fields(
            spec,
            self.semantics,
            answer.realizability,
            &answer.blame,
        )));
        fields.extend(object(json!({
            "literals": spec.literals(),
            "depth": answer.level.map(|level| level.depth),
            "components": answer.level.map(|level| level.template.components()),
            "minimal": answer.minimal,
            "reason": answer.stopped.map(|reason| reason.to_string()),
            "evidence": self.evidence(answer),
            "exercised": answer.exercised,
            "given_up": answer.given_up.iter().copied().map(trace).collect::<Value>(),
            "uncaught": answer.uncaught.iter().copied().map(trace).collect::<Value>(),
            "holdout": self.holdout.map(|own| holdout(own.accuracy(answer))),
            "completeness": answer.completeness.as_ref().map(|own| completeness(answer, own)),
        })));
        fields
    }

    fn evidence(&self, answer: &Answer) -> Value {
        let signals = answer.spec.signals();
        // If every trace is a positive that keeps every conjunct, none of them decides a trace
        // alone.
        let needs = (answer.exercised < self.sample.ids().len())
            .then(|| evidence(&answer.spec, self.sample));
        let entry = |(position, (conjunct, support)): (usize, (&Conjunct, &Support))| {
            let need = needs.as_ref().map(|needs| needs[position]);
            let governs: Vec<&str> = conjunct
                .governs(signals)
                .into_iter()
                .map(|signal| signals.name(signal))
                .collect();
            let mut entry = object(json::conjunct(conjunct, signals));
            entry.extend(object(json!({
                "new": !self.is_given(conjunct),
                "alone": need.map_or(0, |need| need.alone),
                "example": need.and_then(|need| need.example).map(|id| json::trace(self.sample, id)),
                "supported": support.supported,
                "steps": support.steps,
                "runs": support.runs,
                "governs": governs,
            })));
            Value::Object(entry)
        };
        answer
            .spec
            .conjuncts()
            .iter()
            .zip(&answer.support)
            .enumerate()
            .map(entry)
            .collect()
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

fn completeness(answer: &Answer, completeness: &Completeness) -> Value {
    let names = |signals: &[Signal]| {
        signals
            .iter()
            .map(|&signal| answer.spec.signals().name(signal))
            .collect::<Value>()
    };
    let cross_check = |check: CrossCheck| {
        json!({
            "left_out": check.left_out, "broken": check.broken, "stretches": check.are_stretches,
            "rules": check.rules, "settled": check.settled,
        })
    };
    json!({
        "steps": completeness.steps,
        "cross_check": completeness.cross_check.map(cross_check),
        "constant": names(&completeness.constant),
        "unruled": names(&completeness.unruled),
        "advice": rules::advice(answer, completeness),
    })
}

/// The JSON result of a run that was stopped before it had the sample.
pub fn stopped_unread(reason: Stop) -> String {
    format!(
        "{}\n",
        json!({"format": json::FORMAT, "status": "stopped", "reason": reason.to_string(), "depth": 0})
    )
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(fields) = value {
        fields
    } else {
        Map::new()
    }
}
