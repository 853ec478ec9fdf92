//! What the traces that keep a conjunct say for it.

use super::Support;
use super::chance::Witnesses;
use crate::logic::{Conjunct, Kind, Signals};
use crate::trace::{Ending, Timeline};

/// The support for `conjunct` in some traces, which both `witnesses` and `traces` hold.
pub(super) fn of(conjunct: &Conjunct, signals: &Signals, witnesses: &Witnesses, traces: &Timeline) -> Support {
    let condition = match conjunct.kind {
        Kind::Justice => conjunct.formula.clone(),
        Kind::Init | Kind::Safety => conjunct.reading(signals).premise,
    };
    let applies = traces.truth(&condition);
    let reads_next = conjunct.formula.literals().iter().any(|literal| literal.next);
    let supported = witnesses.support(conjunct.kind, &conjunct.formula);
    let mut support = Support { supported, steps: 0, runs: 0 };
    for (position, trace) in traces.traces().iter().enumerate() {
        let mut steps = trace.steps_of(conjunct.kind);
        if reads_next && trace.ending() == Ending::Finite {
            steps.end = steps.end.min(trace.steps() - 1);
        }
        let count = applies.of(position, steps).count_ones();
        support.steps += count;
        support.runs += usize::from(count > 0);
    }
    support
}
