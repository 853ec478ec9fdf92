//! The result of `mine`, for people and for scripts: the answer, why the search stopped, and what is proven.

use super::output::counted;
use gr1mine::format::{json, text};
use gr1mine::{Answer, Clash, Class, Contract, Options, Outcome, Sample, Side, Stop};
use serde_json::{Map, Value, json};
use std::time::Duration;

pub struct Report<'a> {
    pub sample: &'a Sample,
    pub options: &'a Options,
    pub outcome: &'a Outcome,
    pub time: Duration,
}

impl Report<'_> {
    pub fn text(&self) -> String {
        let bounds = format!(
            "at most {} and {} under the {} contract",
            counted(self.options.max_justice, "justice assumption"),
            counted(self.options.max_guarantees, "justice guarantee"),
            self.options.contract
        );
        match self.outcome {
            Outcome::Found(answer) => format!("{}\n{}", text::write(&answer.spec), self.found(answer)),
            Outcome::Impossible(clash) => format!("Impossible: {}\n", self.clash(clash)),
            Outcome::Exhausted { depth: Some(depth) } => format!(
                "Exhausted: it is proven that no specification up to depth {depth} separates the sample, with {bounds}.\n\
                 A larger one does: raise --max-depth, --max-justice or --max-guarantees.\n"
            ),
            Outcome::Exhausted { depth: None } => format!(
                "Exhausted: it is proven that no specification of any depth separates the sample, with {bounds}.\n\
                 One with more justice conjuncts does: raise --max-justice or --max-guarantees.\n"
            ),
            Outcome::Stopped { reason, depth: 0 } => {
                format!("Stopped by the {reason} before depth 1 was complete.{}\n", hint(*reason))
            }
            Outcome::Stopped { reason, depth } => format!(
                "Stopped by the {reason} in depth {}.{}\n\
                 It is proven that no specification up to depth {depth} separates the sample, with {bounds}.\n",
                depth + 1,
                hint(*reason)
            ),
        }
    }

    fn found(&self, answer: &Answer) -> String {
        let [positives, negatives] = [Class::Positive, Class::Negative]
            .map(|class| counted(self.sample.traces(class).len(), &class.to_string()));
        let level =
            format!("depth {} with {}", answer.level.depth, counted(answer.level.template.components(), "component"));
        let proven = match answer.stopped {
            None => format!("Minimal: found at {level}, and every earlier level is proven to hold no answer."),
            Some(reason) => format!(
                "Stopped by the {reason}: found at {level}. The depth is the least, but fewer components may do."
            ),
        };
        format!(
            "Separates {positives} from {negatives} with {}.\n{proven}\n",
            counted(answer.spec.literals(), "literal")
        )
    }

    fn clash(&self, clash: &Clash) -> String {
        let contract = self.options.contract;
        let negative = self.sample.describe(clash.negative);
        let positives: Vec<String> = clash.positives.iter().map(|&id| self.sample.describe(id)).collect();
        let mut lines =
            vec![format!("no GR(1) specification of any size separates the sample under the {contract} contract.")];
        if clash.same_run {
            lines.push(format!("The {negative} and the {} are the same run.", positives.concat()));
        } else {
            lines.push(format!("No guarantee can reject the {negative}."));
            lines.push(
                "Its start, its steps and its loop all occur in these traces, which no assumption can excuse:".into(),
            );
            lines.extend(positives.iter().map(|positive| format!("  {positive}")));
        }
        if clash.others > 0 {
            lines.push(format!("{} cannot be rejected either.", counted(clash.others, "more negative")));
        }
        lines.push(match (contract, clash.full_contract_helps) {
            (_, true) => "The full contract would help: use --contract full, without --paper.".into(),
            (Contract::Split, _) => "The full contract would not help. Check the labels, or log more signals.".into(),
            _ => "The split contract is narrower and would not help. Check the labels, or log more signals.".into(),
        });
        lines.join("\n")
    }

    pub fn json(&self) -> String {
        let (status, details) = match self.outcome {
            Outcome::Found(answer) => {
                let mut details = json::fields(&answer.spec);
                details.extend(object(json!({
                    "literals": answer.spec.literals(),
                    "depth": answer.level.depth,
                    "components": answer.level.template.components(),
                    "minimal": answer.minimal,
                    "reason": answer.stopped.map(|reason| reason.to_string()),
                })));
                ("found", Value::Object(details))
            }
            Outcome::Impossible(clash) => {
                let witness = json!({
                    "message": self.clash(clash),
                    "negative": json::trace(self.sample, clash.negative),
                    "positives": clash.positives.iter().map(|&id| json::trace(self.sample, id)).collect::<Value>(),
                    "same_run": clash.same_run,
                    "full_contract_helps": clash.full_contract_helps,
                });
                ("impossible", json!({"witness": witness}))
            }
            Outcome::Exhausted { depth } => ("exhausted", json!({"depth": depth.or(self.options.max_depth)})),
            Outcome::Stopped { reason, depth } => ("stopped", json!({"reason": reason.to_string(), "depth": depth})),
        };
        let [env, sys] = Side::ALL.map(|side| self.sample.signals().names_of(side));
        let mut report = object(json!({
            "format": json::FORMAT, "status": status, "env": env, "sys": sys, "assume": null, "guarantee": null,
            "literals": null, "depth": null, "components": null, "minimal": false, "realizable": null, "vacuous": null,
            "seconds": self.time.as_micros() as f64 / 1e6, "contract": self.options.contract.to_string(),
        }));
        report.extend(object(details));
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

fn hint(reason: Stop) -> &'static str {
    match reason {
        Stop::Time => " Raise --timeout to go on.",
        Stop::Memory => " Raise --memory to go on.",
        _ => "",
    }
}
