//! The steps that a sampler has taken, and the finite run that they make.
//!
//! A break is recorded together with the step after it, so no break follows the last step.

use crate::trace::{Break, Cause, Ending, Moments, Trace};
use bitvec::vec::BitVec;

/// The steps so far.
pub(super) struct Steps {
    pub count: usize,
    /// Step by step, the bits.
    pub bits: BitVec<u64>,
    /// Step by step, the value of each enumeration, if it has one yet.
    pub symbols: Vec<Option<u16>>,
    pub breaks: Vec<Break>,
    /// When each step was taken, for messages.
    pub moments: Moments,
}

impl Steps {
    pub fn new(moments: Moments) -> Self {
        Steps {
            count: 0,
            bits: BitVec::new(),
            symbols: Vec::new(),
            breaks: Vec::new(),
            moments,
        }
    }

    /// The memory held, with a moment of one `f64` for each step.
    pub fn bytes(&self) -> usize {
        self.bits.len() / 8
            + size_of_val(&self.symbols[..])
            + size_of_val(&self.breaks[..])
            + size_of::<f64>() * self.count
    }

    /// The run of `bits`, unless there is no step.
    pub fn into_run(self) -> Option<Trace> {
        let run = Trace::from_bits(self.bits, self.count, Ending::Finite).ok()?;
        let run = run
            .with_breaks(self.breaks)
            .expect("each break is before a step");
        Some(run.with_moments(self.moments))
    }

    /// What the user should know of the interruptions of the run: one sentence for the resets and
    /// one for the gaps.
    pub fn notes_on_breaks(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(when) = self.when_interrupted(Cause::Reset) {
            notes.push(format!(
                "there is a reset before {when}; no rule is read across it, and init applies again"
            ));
        }
        if let Some(when) = self.when_interrupted(Cause::Gap) {
            notes.push(format!(
                "there is a gap before {when}; no rule is read across it"
            ));
        }
        notes
    }

    /// The moment of the step after the first break with this cause, and how many more there are.
    fn when_interrupted(&self, cause: Cause) -> Option<String> {
        // It is usual for a run to start with a reset, so that one is not worth a note.
        let mut breaks = self
            .breaks
            .iter()
            .filter(|found| found.cause == cause && (found.step > 0 || cause == Cause::Gap));
        let first = self.moments.of_step(breaks.next()?.step)?;
        Some(match breaks.count() {
            0 => first,
            more => format!("{first}, and {more} more later"),
        })
    }
}
