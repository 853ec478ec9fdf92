//! What a sampler records, and when it takes a step.
//!
//! Each sampled value has a numbered *slot*. The bits come first, then the enumerations, then the
//! clock and the reset. The last two have their slots even if there is no clock or no reset.

use super::sampling::{Sampling, Unknown};
use super::time::Time;
use std::ops::Range;

/// A slot at a level.
#[derive(Clone, Copy)]
pub(super) struct Trigger {
    pub slot: usize,
    pub level: bool,
}

/// When a step is taken.
#[derive(Clone, Copy)]
pub(super) enum Timing {
    /// When the slot goes to the level from the other one, with the values just before.
    Edge(Trigger),
    /// At the end of each period.
    Period(Time),
    /// At each instant at which a column changes.
    Change,
    /// At each instant: the rows of a log.
    Instant,
}

/// What is sampled, and when.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// How many slots hold bits, and how many hold enumerations.
    pub bits: usize,
    pub enumerations: usize,
    pub timing: Timing,
    pub reset: Option<Trigger>,
    pub unknown: Unknown,
    /// What a unit of [`Time`] is in the unit that messages use.
    pub scale: f64,
}

impl Plan {
    /// The plan that the clock and the reset of `sampling` ask for. Without a clock, each instant
    /// is a step. The period and the scale depend on the file's unit, and are left to its reader.
    pub fn new(bits: usize, enumerations: usize, sampling: &Sampling) -> Plan {
        let mut plan = Plan {
            bits,
            enumerations,
            timing: Timing::Instant,
            reset: None,
            unknown: sampling.unknown,
            scale: 1.0,
        };
        if let Some(clock) = sampling.clock() {
            plan.timing = Timing::Edge(Trigger {
                slot: plan.clock_slot(),
                level: clock.level,
            });
        } else if sampling.is_on_changes() {
            plan.timing = Timing::Change;
        }
        plan.reset = sampling.reset().map(|reset| Trigger {
            slot: plan.reset_slot(),
            level: reset.level,
        });
        plan
    }

    pub fn enumeration_slots(&self) -> Range<usize> {
        self.bits..self.columns()
    }

    pub fn slots(&self) -> usize {
        self.reset_slot() + 1
    }

    fn columns(&self) -> usize {
        self.bits + self.enumerations
    }

    pub fn clock_slot(&self) -> usize {
        self.columns()
    }

    pub fn reset_slot(&self) -> usize {
        self.columns() + 1
    }
}
