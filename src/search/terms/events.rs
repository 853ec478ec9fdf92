//! Things that happen in a design: a signal is high, rises or falls, or a word is updated.
//!
//! A comparison is worth a column if some event is *tied* to it: whenever the event happens, the
//! comparison has one and the same value, at that step or at the one before.

use super::probe::{Probe, Steps, THRESHOLD_BITS, count, evidence};
use crate::search::chance::row_set;

/// Ties are looked for in this many comparisons with this many events, at most.
const TRIES: f64 = 1e4;

pub(super) struct Event {
    pub steps: Steps,
    /// How often it begins. The steps of one occurrence are no independent trials.
    pub occurrences: usize,
}

impl Event {
    /// The event at `steps`, and the same event seen from the step before.
    pub fn at_and_before(steps: Steps, probe: &Probe) -> [Event; 2] {
        let occurrences = count(&probe.beginnings(&steps));
        [
            Event {
                steps: probe.before(&steps),
                occurrences,
            },
            Event { steps, occurrences },
        ]
    }

    /// The events of a signal that is 1 at the steps `high`.
    pub fn of_signal(high: &Steps, probe: &Probe) -> Vec<Event> {
        let mut events = Vec::new();
        for level in [high.clone(), probe.not(high)] {
            let edges = row_set::intersection(&probe.beginnings(&level), &probe.linked);
            events.extend(Event::at_and_before(edges, probe));
            events.extend(Event::at_and_before(level, probe));
        }
        events
    }

    /// Whether it happens only at `steps`, or only outside them, and not by luck.
    pub fn is_tied_to(&self, steps: &Steps, probe: &Probe) -> bool {
        let inside = row_set::intersection_count(&self.steps, steps) as usize;
        let rate = match inside {
            0 => 1.0 - probe.share(steps),
            _ if inside == count(&self.steps) => probe.share(steps),
            _ => return false,
        };
        evidence(self.occurrences, self.occurrences, rate) >= THRESHOLD_BITS + libm::log2(TRIES)
    }
}
