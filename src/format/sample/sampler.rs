//! Turns values that change over time into the steps of a run.
//!
//! A reader sets *slots*, one for each sampled value, and says when time moves on. All changes at
//! one time are one instant: a clock edge sees the values of the instant before, whatever the order
//! of the changes in the file.

use super::logic_value::LogicValue;
use super::plan::{Plan, Timing};
use super::sampling::Unknown;
use super::steps::Steps;
use super::time::Time;
use crate::format::limits::MAX_STEPS;
use crate::trace::{Break, Cause, Moments};

/// Why sampling cannot go on.
pub(super) enum SamplingError {
    /// A slot has no value at a step.
    Unknown {
        slot: usize,
        digit: char,
        time: Time,
        /// The time as a message gives it.
        moment: String,
    },
    /// The run has more than [`MAX_STEPS`].
    TooLong,
}

/// Samples one run.
pub(super) struct Sampler {
    plan: Plan,
    /// By slot, the value at the last instant, and at this one.
    before: Vec<LogicValue>,
    now: Vec<LogicValue>,
    /// The slots that were set at this instant.
    touched: Vec<usize>,
    /// This instant; none before the first.
    time: Option<Time>,
    /// Whether the clock has had its edge at this instant.
    has_edge: bool,
    /// Whether the values are missing at this instant, and whether they were at the last.
    is_paused: bool,
    was_paused: bool,
    /// When the period at hand began.
    period_start: Time,
    /// What has interrupted the run since the last step.
    interruption: Option<Cause>,
    pub steps: Steps,
}

impl Sampler {
    pub fn new(plan: Plan, moments: Moments) -> Self {
        let unset = vec![LogicValue::UNSET; plan.slots()];
        Sampler {
            plan,
            before: unset.clone(),
            now: unset,
            touched: Vec::new(),
            time: None,
            has_edge: false,
            is_paused: false,
            was_paused: false,
            period_start: Time::default(),
            interruption: None,
            steps: Steps::new(moments),
        }
    }

    /// Gives a slot its value at this instant.
    pub fn set(&mut self, slot: usize, level: LogicValue) {
        let earlier = std::mem::replace(&mut self.now[slot], level);
        self.touched.push(slot);
        if let Timing::Edge(clock) = self.plan.timing
            && slot == clock.slot
        {
            let is_running = !self.is_paused && !self.was_paused;
            self.has_edge |= is_running
                && earlier == LogicValue::Known(!clock.level)
                && level == LogicValue::Known(clock.level);
        }
    }

    /// Moves on to the instant at `time`, which is no earlier than the one at hand. Values that
    /// were set before the first instant belong to it.
    pub fn advance(&mut self, time: Time) -> Result<(), SamplingError> {
        match self.time {
            None => self.period_start = time,
            Some(current) if current == time => {}
            Some(current) => {
                self.end_instant(current)?;
                self.end_periods(time)?;
            }
        }
        self.time = Some(time);
        Ok(())
    }

    /// Values are missing from this instant on, until [`Sampler::resume`].
    pub fn pause(&mut self) {
        self.is_paused = true;
    }

    /// Values are there again. The next step follows a gap.
    pub fn resume(&mut self) {
        if std::mem::take(&mut self.is_paused) {
            // The clock's next value is a state and not an edge, even if the pause was within one
            // instant.
            self.now[self.plan.clock_slot()] = LogicValue::UNSET;
            self.interruption = Some(Cause::Gap);
        }
    }

    /// Ends the last instant, and the last period if the dump reaches into it.
    pub fn finish(mut self) -> Result<Steps, SamplingError> {
        let time = self.time.unwrap_or_default();
        let has_values = !self.touched.is_empty();
        self.end_instant(time)?;
        // A last time stamp with no values, right at the end of a period, begins no other.
        if let Timing::Period(period) = self.plan.timing
            && (has_values || time != self.period_start)
        {
            self.end_periods(Time(self.period_start.0 + period.0))?;
        }
        Ok(self.steps)
    }

    /// Takes the steps that are due at the instant `time`, and makes its values those of `before`.
    fn end_instant(&mut self, time: Time) -> Result<(), SamplingError> {
        // An edge samples the values from before this instant.
        if std::mem::take(&mut self.has_edge) {
            self.take_step(time)?;
        }
        let has_changed = self.was_paused || self.has_new_value();
        if self.is_paused || (self.steps.count > 0 && self.may_have_missed_steps()) {
            self.interruption = Some(Cause::Gap);
        }
        for slot in self.touched.drain(..) {
            self.before[slot] = self.now[slot];
        }
        self.was_paused = self.is_paused;

        // Without a clock, a step has the values of this instant.
        let is_step = match self.plan.timing {
            Timing::Instant => true,
            Timing::Change => has_changed,
            Timing::Edge(_) | Timing::Period(_) => false,
        };
        if is_step && !self.is_paused {
            self.take_step(time)?;
        }
        Ok(())
    }

    /// Whether a slot has another value than at the last instant.
    fn has_new_value(&self) -> bool {
        self.touched
            .iter()
            .any(|&slot| self.now[slot] != self.before[slot])
    }

    /// Whether this instant leaves it in doubt that the next step follows from the last.
    fn may_have_missed_steps(&self) -> bool {
        let clock = self.plan.clock_slot();
        let clock_is_lost = matches!(self.before[clock], LogicValue::Known(_))
            && matches!(self.now[clock], LogicValue::Unknown(_));
        // A reset that no step sees may or may not have had an effect.
        let reset_ends = self.is_in_reset(&self.before) && !self.is_in_reset(&self.now);
        clock_is_lost || (reset_ends && self.interruption.is_none())
    }

    fn is_in_reset(&self, values: &[LogicValue]) -> bool {
        self.plan
            .reset
            .is_some_and(|reset| values[reset.slot] == LogicValue::Known(reset.level))
    }

    /// Takes a step for each period that has ended by `time`. Its moment is when the period began.
    fn end_periods(&mut self, time: Time) -> Result<(), SamplingError> {
        let Timing::Period(period) = self.plan.timing else {
            return Ok(());
        };
        let periods = (time.0 - self.period_start.0) / period.0;
        let end = Time(self.period_start.0 + periods * period.0);
        while self.period_start < end && !self.was_paused {
            let steps = self.steps.count;
            self.take_step(self.period_start)?;
            self.period_start.0 += period.0;
            // Nothing changes until `time`, so a reset drops the other periods too.
            if self.steps.count == steps {
                break;
            }
        }
        self.period_start = end;
        Ok(())
    }

    /// Takes a step with the values in `before`, unless the reset is active.
    fn take_step(&mut self, time: Time) -> Result<(), SamplingError> {
        if let Some(reset) = self.plan.reset
            && self.bit(reset.slot, time)? == reset.level
        {
            self.interruption = Some(Cause::Reset);
            return Ok(());
        }
        if self.steps.count == MAX_STEPS {
            return Err(SamplingError::TooLong);
        }
        for slot in 0..self.plan.bits {
            let bit = self.bit(slot, time)?;
            self.steps.bits.push(bit);
        }
        for level in &self.before[self.plan.enumeration_slots()] {
            self.steps.symbols.push(level.symbol());
        }
        if let Some(cause) = self.interruption.take() {
            let step = self.steps.count;
            self.steps.breaks.push(Break { step, cause });
        }
        self.steps.moments.push(time.units() * self.plan.scale);
        self.steps.count += 1;
        Ok(())
    }

    /// The value in `before` of a slot that holds a bit, for a step at `time`.
    fn bit(&self, slot: usize, time: Time) -> Result<bool, SamplingError> {
        let digit = match self.before[slot] {
            LogicValue::Known(value) => return Ok(value),
            LogicValue::Unknown(digit) => digit,
            LogicValue::Symbol(_) => '?',
        };
        match self.plan.unknown {
            Unknown::Value(value) => Ok(value),
            Unknown::Refuse => Err(SamplingError::Unknown {
                slot,
                digit,
                time,
                moment: self.steps.moments.describe(time.units() * self.plan.scale),
            }),
        }
    }
}
