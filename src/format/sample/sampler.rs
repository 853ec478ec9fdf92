//! Turns values that change over time into the steps of a run.
//!
//! A reader sets *slots*, one for each sampled value, and says when time moves on. All changes at
//! one time are one instant: a clock edge sees the values of the instant before, whatever the order
//! of the changes in the file.

use super::sampling::Unknown;
use crate::format::limits::MAX_STEPS;
use crate::trace::{Break, Cause, Moments};
use bitvec::vec::BitVec;

/// A time in billionths of the file's own unit: some simulators write fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::format) struct Time(pub u128);

impl Time {
    pub const UNIT: u128 = 1_000_000_000;

    pub fn whole(units: u64) -> Time {
        Time(u128::from(units) * Time::UNIT)
    }

    pub fn of(units: f64) -> Option<Time> {
        (0.0..=u64::MAX as f64)
            .contains(&units)
            .then(|| Time((units * Time::UNIT as f64).round() as u128))
    }

    pub fn parse(text: &str) -> Option<Time> {
        text.parse()
            .ok()
            .map(Time::whole)
            .or_else(|| Time::of(text.parse().ok()?))
    }

    pub fn units(self) -> f64 {
        (self.0 / Time::UNIT) as f64 + (self.0 % Time::UNIT) as f64 / Time::UNIT as f64
    }
}

/// The value of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format) enum LogicValue {
    Known(bool),
    /// Such as `x` or `z`.
    Unknown(char),
    /// A value of an enumeration, by its number.
    Symbol(u16),
}

impl LogicValue {
    pub const UNSET: LogicValue = LogicValue::Unknown('x');

    /// One of the nine values of VHDL, which include the four of Verilog.
    pub fn of(digit: u8) -> LogicValue {
        match digit.to_ascii_lowercase() {
            b'0' | b'l' => LogicValue::Known(false),
            b'1' | b'h' => LogicValue::Known(true),
            other => LogicValue::Unknown(char::from(other)),
        }
    }
}

/// A slot at a level.
#[derive(Clone, Copy)]
pub(in crate::format) struct Trigger {
    pub slot: usize,
    pub level: bool,
}

/// When a step is taken.
#[derive(Clone, Copy)]
pub(in crate::format) enum Timing {
    /// When the slot goes to the level from the other one, with the values just before.
    Edge(Trigger),
    /// At the end of each period.
    Period(Time),
    /// At each instant at which a column changes.
    Change,
    /// At each instant: the rows of a log.
    Instant,
}

/// What is sampled, and when. The slots are the bits, then the enumerations, then the clock and the
/// reset.
#[derive(Clone, Copy)]
pub(in crate::format) struct Plan {
    pub bits: usize,
    pub enumerations: usize,
    pub timing: Timing,
    pub reset: Option<Trigger>,
    pub unknown: Unknown,
    /// What a unit of [`Time`] is in the unit that messages use.
    pub scale: f64,
}

impl Plan {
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

/// Why sampling cannot go on.
pub(in crate::format) enum Snag {
    /// A slot has no value at a step.
    Unknown {
        slot: usize,
        digit: char,
        time: Time,
        moment: String,
    },
    TooLong,
}

/// The steps so far.
pub(in crate::format) struct Steps {
    pub count: usize,
    /// Step by step, the bits.
    pub bits: BitVec<u64>,
    /// Step by step, the value of each enumeration, if it has one yet.
    pub symbols: Vec<Option<u16>>,
    pub breaks: Vec<Break>,
    pub moments: Moments,
}

impl Steps {
    pub fn bytes(&self) -> usize {
        self.bits.len() / 8
            + size_of_val(&self.symbols[..])
            + size_of_val(&self.breaks[..])
            + size_of::<f64>() * self.count
    }
}

/// Samples one run.
pub(in crate::format) struct Sampler {
    plan: Plan,
    /// By slot, the value at the last instant, and at this one.
    before: Vec<LogicValue>,
    now: Vec<LogicValue>,
    /// The slots that were set at this instant.
    touched: Vec<usize>,
    /// This instant; none before the first.
    time: Option<Time>,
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
        let unset = vec![LogicValue::UNSET; plan.reset_slot() + 1];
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
            steps: Steps {
                count: 0,
                bits: BitVec::new(),
                symbols: Vec::new(),
                breaks: Vec::new(),
                moments,
            },
        }
    }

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
    pub fn advance(&mut self, time: Time) -> Result<(), Snag> {
        match self.time {
            None => self.period_start = time,
            Some(own) if own == time => {}
            Some(own) => {
                self.end_instant(own)?;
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

    pub fn resume(&mut self) {
        if std::mem::take(&mut self.is_paused) {
            // The clock's next value is a state and not an edge, even if the pause was within one
            // instant.
            self.now[self.plan.clock_slot()] = LogicValue::UNSET;
            self.interruption = Some(Cause::Gap);
        }
    }

    /// Ends the last instant, and the last period if the dump reaches into it.
    pub fn finish(mut self) -> Result<Steps, Snag> {
        let time = self.time.unwrap_or_default();
        let is_bare = self.touched.is_empty();
        self.end_instant(time)?;
        if let Timing::Period(period) = self.plan.timing
            && !(is_bare && time == self.period_start)
        {
            self.end_periods(Time(self.period_start.0 + period.0))?;
        }
        Ok(self.steps)
    }

    fn end_instant(&mut self, time: Time) -> Result<(), Snag> {
        if std::mem::take(&mut self.has_edge) {
            self.take_step(time)?;
        }
        // What matters to a step for each change: a column, the reset, or the end of a pause.
        let is_news = |&slot: &usize| self.now[slot] != self.before[slot];
        let has_news = self.touched.iter().any(is_news) || self.was_paused;
        let clock = self.plan.clock_slot();
        let clock_stops = matches!(
            (self.before[clock], self.now[clock]),
            (LogicValue::Known(_), LogicValue::Unknown(_))
        );
        let in_reset = |values: &[LogicValue]| {
            self.plan
                .reset
                .is_some_and(|reset| values[reset.slot] == LogicValue::Known(reset.level))
        };
        // A reset that no step sees may or may not have had an effect.
        let reset_ends_unseen =
            in_reset(&self.before) && !in_reset(&self.now) && self.interruption.is_none();
        if self.is_paused || (clock_stops || reset_ends_unseen) && self.steps.count > 0 {
            self.interruption = Some(Cause::Gap);
        }
        for slot in self.touched.drain(..) {
            self.before[slot] = self.now[slot];
        }
        self.was_paused = self.is_paused;
        match self.plan.timing {
            Timing::Instant if !self.is_paused => self.take_step(time),
            Timing::Change if !self.is_paused && has_news => self.take_step(time),
            _ => Ok(()),
        }
    }

    /// Takes a step for each period that has ended by `time`. Its moment is when the period began.
    fn end_periods(&mut self, time: Time) -> Result<(), Snag> {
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
    fn take_step(&mut self, time: Time) -> Result<(), Snag> {
        if let Some(reset) = self.plan.reset
            && self.bit(reset.slot, time)? == reset.level
        {
            self.interruption = Some(Cause::Reset);
            return Ok(());
        }
        if self.steps.count == MAX_STEPS {
            return Err(Snag::TooLong);
        }
        for slot in 0..self.plan.bits {
            let bit = self.bit(slot, time)?;
            self.steps.bits.push(bit);
        }
        for &level in &self.before[self.plan.bits..self.plan.columns()] {
            self.steps
                .symbols
                .push(if let LogicValue::Symbol(symbol) = level {
                    Some(symbol)
                } else {
                    None
                });
        }
        self.steps
            .breaks
            .extend(self.interruption.take().map(|cause| Break {
                step: self.steps.count,
                cause,
            }));
        self.steps.moments.push(time.units() * self.plan.scale);
        self.steps.count += 1;
        Ok(())
    }

    fn bit(&self, slot: usize, time: Time) -> Result<bool, Snag> {
        match (self.before[slot], self.plan.unknown) {
            (LogicValue::Known(value), _) | (_, Unknown::Value(value)) => Ok(value),
            (level, Unknown::Refuse) => Err(Snag::Unknown {
                slot,
                digit: if let LogicValue::Unknown(digit) = level {
                    digit
                } else {
                    '?'
                },
                time,
                moment: self.steps.moments.describe(time.units() * self.plan.scale),
            }),
        }
    }
}

/// What the user should know of the interruptions of a run, one sentence for the resets and one for
/// the gaps.
pub(in crate::format) fn notes_on_breaks(steps: &Steps) -> Vec<String> {
    let note = |cause: Cause, what: &str, meaning: &str| {
        let mut breaks = steps
            .breaks
            .iter()
            .filter(|own| own.cause == cause && (own.step > 0 || cause == Cause::Gap));
        let first = steps.moments.of_step(breaks.next()?.step)?;
        let more = match breaks.count() {
            0 => String::new(),
            more => format!(", and {more} more later"),
        };
        Some(format!("there is {what} before {first}{more}; {meaning}"))
    };
    let resets = note(
        Cause::Reset,
        "a reset",
        "no rule is read across it, and init applies again",
    );
    resets
        .into_iter()
        .chain(note(Cause::Gap, "a gap", "no rule is read across it"))
        .collect()
}
