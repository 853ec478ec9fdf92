//! Which triggers are tried with which demands.

use super::demand::{Condition, Demand};
use crate::budget::Budget;
use crate::logic::Operator;
use crate::search::terms::probe::Probe;

/// How many signals beside a response are tried as its trigger.
const NEAR_SIGNALS: usize = 32;
/// How many of those are tried in pairs.
const PAIRED_SIGNALS: usize = 10;

/// The patterns over some signals.
pub(in crate::search::terms) struct Patterns<'a> {
    pub probe: &'a Probe,
    /// Each signal, followed by its negation.
    pub literals: &'a [Condition],
    /// How many steps a delay or a bound may have.
    pub history: usize,
    pub budget: &'a Budget,
}

/// What is tried with one literal.
pub(super) struct Pairing<'a> {
    pub literal: &'a Condition,
    /// The literals of the signals near its own, and then pairs of the nearest.
    pub triggers: Vec<Condition>,
    /// The conditions that it sets, and that a near literal clears.
    latches: Vec<Condition>,
}

impl Patterns<'_> {
    pub(super) fn pairing<'a>(&self, literal: &'a Condition) -> Pairing<'a> {
        let mut near: Vec<&Condition> = self.literals.iter().collect();
        near.sort_by_key(|other| other.signals[0].abs_diff(literal.signals[0]));
        near.truncate(2 * NEAR_SIGNALS);
        let mut paired = near[..near.len().min(2 * PAIRED_SIGNALS)].to_vec();
        near.sort_by_key(|other| other.last);
        paired.sort_by_key(|other| other.last);

        let mut triggers: Vec<Condition> = near.into_iter().cloned().collect();
        for (position, later) in paired.iter().enumerate() {
            let earlier = paired[..position]
                .iter()
                .filter(|own| own.last != later.last);
            triggers.extend(earlier.map(|earlier| earlier.and(later)));
        }
        let holds = paired.into_iter().filter(|hold| hold.last != literal.last);
        let latch = |hold: &Condition| Condition {
            expression: hold
                .expression
                .clone()
                .with(Operator::Since, literal.expression.clone()),
            steps: self.probe.since(&hold.steps, &literal.steps),
            signals: [&literal.signals[..], &hold.signals].concat(),
            last: literal.last,
        };
        Pairing {
            literal,
            triggers,
            latches: holds.map(latch).collect(),
        }
    }

    /// The demands on the literal of `pairing` and on its latches, the simplest first.
    pub(super) fn demands<'a>(&self, pairing: &'a Pairing) -> Vec<Demand<'a>> {
        let mut demands = Demand::all(pairing.literal, self.history, self.probe);
        for latch in &pairing.latches {
            demands.extend(Demand::latched(latch, self.probe));
        }
        demands
    }
}
