//! Where in a run a rule fails, and on what values.

use gr1mine::{Conjunct, Kind, Literal, Sample, TraceId};
use serde_json::{Value, json};

/// The most values that a message lists.
const MOST_VALUES: usize = 24;

pub struct Place {
    step: usize,
    /// Whether it is the start of a loop that never meets a goal.
    in_loop: bool,
    /// The time in a dump, or the line of a log.
    moment: Option<String>,
    /// What the rule read there, such as `X(ack)`.
    values: Vec<(String, bool)>,
}

impl Place {
    /// `reads` are the signals that the rule reads, each with how many steps later.
    pub fn new(sample: &Sample, id: TraceId, step: usize, reads: &[(Literal, usize)]) -> Self {
        let trace = sample.trace(id);
        let value = |&(literal, later): &(Literal, usize)| {
            let step = (0..later).try_fold(step, |step, _| trace.successor(step))?;
            let name = sample.signals().name(literal.signal);
            let name = if later == 0 {
                name.to_owned()
            } else {
                format!("{}({name})", "X".repeat(later))
            };
            Some((name, trace.value(step, literal)))
        };
        Place {
            step,
            in_loop: false,
            moment: trace.moment(step),
            values: reads.iter().filter_map(value).collect(),
        }
    }

    pub fn of_conjunct(sample: &Sample, id: TraceId, step: usize, conjunct: &Conjunct) -> Self {
        let in_loop = conjunct.kind == Kind::Justice;
        let mut literals = if in_loop {
            Vec::new()
        } else {
            conjunct.formula.literals()
        };
        literals.sort_unstable();
        literals.dedup_by_key(|literal| (literal.next, literal.signal));
        let read = |literal: Literal| {
            (
                Literal {
                    next: false,
                    positive: true,
                    ..literal
                },
                usize::from(literal.next),
            )
        };
        Place {
            in_loop,
            ..Place::new(
                sample,
                id,
                step,
                &literals.into_iter().map(read).collect::<Vec<_>>(),
            )
        }
    }

    /// Such as `at step 3 (time 35 ns: req=1 X(ack)=0)`. A `.trace` file shows its own values, so
    /// there it is the step.
    pub fn text(&self) -> String {
        let step = format!(
            "{} step {}",
            if self.in_loop {
                "in the loop from"
            } else {
                "at"
            },
            self.step
        );
        let Some(moment) = &self.moment else {
            return step;
        };
        let value = |(name, value): &(String, bool)| format!(" {name}={}", u8::from(*value));
        let values: String = self.values.iter().take(MOST_VALUES).map(value).collect();
        let colon = if values.is_empty() { "" } else { ":" };
        format!(
            "{step} ({moment}{colon}{values}{})",
            if self.values.len() > MOST_VALUES {
                " ..."
            } else {
                ""
            }
        )
    }

    /// The fields `step`, `moment` and `values`.
    pub fn json(&self) -> Value {
        let values: Value = self
            .values
            .iter()
            .map(|(name, value)| (name.clone(), u8::from(*value)))
            .collect();
        json!({"step": self.step, "moment": self.moment, "values": values})
    }
}
