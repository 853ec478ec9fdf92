//! What a page says of one rule. All text here is plain, and is escaped when the page is written.

use super::window::{Spot, Window, stored_step};
use crate::format::spec::heading::Heading;
use crate::logic::Side;
use crate::trace::{Class, Sample, TraceId};

/// An assumption or a guarantee, with what a sample shows of it.
pub struct Rule {
    /// What speaks for it, in a few words. At first this says how often it applies.
    pub evidence: String,
    /// Whether chance could explain it. At first this is false.
    pub may_be_chance: bool,
    pub(super) side: Side,
    pub(super) heading: Heading,
    pub(super) formula: String,
    /// The first failure in each run that has one, by [`Effect`] and then by run.
    pub(super) failures: Vec<Failure>,
    /// Whether there are runs, and it applies in none.
    pub(super) is_untested: bool,
    pub(super) diagram: Option<Diagram>,
}

impl Rule {
    /// A rule of which nothing is known yet.
    pub(super) fn new(side: Side, heading: Heading, formula: String) -> Self {
        Rule {
            evidence: String::new(),
            may_be_chance: false,
            side,
            heading,
            formula,
            failures: Vec::new(),
            is_untested: false,
            diagram: None,
        }
    }

    /// The failures that make the check fail.
    pub(super) fn faults(&self) -> impl Iterator<Item = &Failure> {
        let failures = self.failures.iter();
        failures.filter(|failure| failure.effect == Effect::Fault)
    }

    pub(super) fn fails(&self) -> bool {
        self.faults().next().is_some()
    }
}

/// What it means that a rule fails in a run, the most important first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// The run should have kept the rule.
    Fault,
    /// Without this rule the run would be misclassified.
    DecidesAlone,
    /// A bad run breaks it.
    InBadRun,
    /// A good run breaks it, and is not rejected for that.
    InGoodRun,
}

pub(super) struct Failure {
    pub effect: Effect,
    pub place: Place,
}

pub(super) struct Diagram {
    pub place: Place,
    pub shows: Showing,
    pub window: Window,
    /// Whether the rule also depends on steps that are any distance back.
    pub remembers: bool,
}

/// What a rule does in its diagram.
#[derive(Clone, Copy)]
pub(super) enum Showing {
    Failure(Effect),
    Application,
    GoalMet,
}

/// A step of a run, in words.
#[derive(Clone)]
pub(super) struct Place {
    pub spot: Spot,
    pub class: Class,
    /// The run's file, or its number.
    pub run: String,
    /// Such as `at step 3 (time 35 ns)`.
    pub when: String,
}

impl Place {
    pub fn at(spot: Spot, sample: &Sample) -> Self {
        Place::new("at", spot, sample)
    }

    /// The loop that starts at `spot`.
    pub fn loop_from(spot: Spot, sample: &Sample) -> Self {
        Place::new("in the loop from", spot, sample)
    }

    fn new(preposition: &str, spot: Spot, sample: &Sample) -> Self {
        let trace = sample.trace(spot.run);
        let step = stored_step(trace, spot.position);
        let mut when = format!("{preposition} step {step}");
        if let Some(moment) = trace.moment(step) {
            when += &format!(" ({moment})");
        }
        if step != spot.position {
            when += ", in a later round";
        }
        Place {
            spot,
            class: sample.class(spot.run),
            run: run_name(spot.run, sample),
            when,
        }
    }
}

fn run_name(id: TraceId, sample: &Sample) -> String {
    match sample.trace(id).origin() {
        Some(origin) => origin.to_string(),
        None => sample.position(id).to_string(),
    }
}
