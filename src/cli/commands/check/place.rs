//! Where in a run a rule fails, and on what values.

use gr1mine::{Conjunct, Kind, Literal, Sample, Signals, Trace, TraceId, observe};
use serde_json::{Value, json};

/// The most values that a message lists, so that a rule over a wide bus does not flood it.
const MOST_VALUES: usize = 24;

pub struct Place {
    step: usize,
    /// Whether it is the start of a loop that never meets a goal.
    in_loop: bool,
    /// The time in a dump, or the line of a log.
    moment: Option<String>,
    /// What the rule read there, such as `X(ack)`.
    values: Vec<(String, String)>,
}

impl Place {
    /// `reads` are the signals that the rule reads, each with how many steps later.
    pub fn new(sample: &Sample, id: TraceId, step: usize, reads: &[(Literal, usize)]) -> Self {
        let trace = sample.trace(id);
        let mut values = Vec::new();
        for &(literal, later) in reads {
            let Some(read_at) = step_after(trace, step, later) else {
                continue;
            };
            let name = sample.signals().name(literal.signal);
            let label = match later {
                0 => name.to_owned(),
                _ => format!("{}({name})", "X".repeat(later)),
            };
            values.push((label, u8::from(trace.value(read_at, literal)).to_string()));
        }
        Place {
            step,
            in_loop: false,
            moment: trace.moment(step),
            values,
        }
    }

    /// `signals` are those of the specification that has `conjunct`.
    pub fn of_conjunct(
        sample: &Sample,
        id: TraceId,
        step: usize,
        conjunct: &Conjunct,
        signals: &Signals,
    ) -> Self {
        let mut place = Place::new(sample, id, step, &[]);
        // A goal fails on the whole loop, so the values of one step would explain nothing.
        place.in_loop = conjunct.kind == Kind::Justice;
        if !place.in_loop {
            for observation in observe(conjunct, signals, sample, id, step) {
                place.values.push((observation.label, observation.value));
            }
        }
        place
    }

    /// Such as `at step 3 (time 35 ns: req=1 X(ack)=0)`. A `.trace` file shows its own values, so
    /// there it is the step.
    pub fn text(&self) -> String {
        let preposition = if self.in_loop {
            "in the loop from"
        } else {
            "at"
        };
        let mut text = format!("{preposition} step {}", self.step);
        let Some(moment) = &self.moment else {
            return text;
        };
        text += &format!(" ({moment}");
        if !self.values.is_empty() {
            text += ":";
        }
        for (name, value) in self.values.iter().take(MOST_VALUES) {
            text += &format!(" {name}={value}");
        }
        if self.values.len() > MOST_VALUES {
            text += " ...";
        }
        text + ")"
    }

    /// The fields `step`, `moment` and `values`.
    pub fn json(&self) -> Value {
        let values: Value = self
            .values
            .iter()
            .map(|(name, value)| {
                (
                    name.clone(),
                    value.parse::<i64>().map_or(json!(value), Value::from),
                )
            })
            .collect();
        json!({"step": self.step, "moment": self.moment, "values": values})
    }
}

/// The step that comes `later` steps after `step`. None if a finite run ends before it.
fn step_after(trace: &Trace, mut step: usize, later: usize) -> Option<usize> {
    for _ in 0..later {
        step = trace.successor(step)?;
    }
    Some(step)
}
