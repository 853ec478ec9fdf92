//! How much work a step of the search is allowed, and the two budgets under which it runs.
//!
//! Both budgets count on the same counter, and have the same deadline and interrupt flag. So a step that
//! has used up its share can still finish the answers that it has found.

use crate::budget::Budget;
use crate::trace::Sample;

/// A sample with fewer steps in all, and no long run, is *short*. It supports only a few short rules,
/// so a long search finds only other accidents.
const FEWEST_STEPS_OF_LONG: usize = 384;
/// A run of so many steps is long. Each step of a bad run is a chance for a clause to reject it by
/// accident, so the smallest separator of long runs is seldom the rule that they break.
const FEWEST_STEPS_OF_LONG_RUN: usize = 16;
/// A sample with at most so many signals is *narrow*. Learning rules takes time with the square of
/// the signals, and on a short sample of this many, a few milliseconds.
const MOST_SIGNALS_OF_NARROW: usize = 16;
/// The ticks of reading one step, which even the quickest search has to do.
const WORK_PER_STEP: u64 = 100;

/// The ticks that the steps of a search may take on some sample, at the default effort.
pub(super) struct Allowance {
    pub is_short: bool,
    pub is_narrow: bool,
    /// For the fewest literals: some 15 ms. Each literal more costs many times the last, so more
    /// work would seldom prove more.
    pub smallest: u64,
    /// For the exact search, when it can only prove the answer minimal: a millisecond or two.
    pub prove: u64,
    /// For learning the rules of the good runs, before a cover is tried.
    pub rules: u64,
    /// For the rules of each side with which a cover starts: on a long sample, enough for a protocol
    /// of 40 signals.
    pub seeds: u64,
    /// For each of the two steps that make the first cover smaller: under a second.
    pub shrink: u64,
    /// For a smaller realizable cover, once there is one.
    pub polish: u64,
    /// For the exact search, when it has a good cover to beat: a fifth of a second at most.
    pub improve: u64,
}

impl Allowance {
    pub fn of(sample: &Sample) -> Self {
        let lengths = || sample.ids().map(|id| sample.trace(id).steps());
        let steps: usize = lengths().sum();
        let reading = WORK_PER_STEP * steps as u64;
        let long = Allowance {
            is_short: false,
            is_narrow: sample.signals().count() <= MOST_SIGNALS_OF_NARROW,
            smallest: 1_000_000 + reading,
            prove: 100_000 + reading,
            rules: 500_000_000,
            seeds: 100_000_000,
            shrink: 60_000_000,
            polish: 40_000_000,
            improve: 20_000_000,
        };
        if steps >= FEWEST_STEPS_OF_LONG || lengths().any(|steps| steps >= FEWEST_STEPS_OF_LONG_RUN)
        {
            return long;
        }
        Allowance {
            is_short: true,
            rules: 150_000,
            seeds: 150_000,
            shrink: 500_000,
            polish: 1_000_000,
            improve: 500_000,
            ..long
        }
    }
}

/// The caller's budget, and one step's share of it.
pub(super) struct Budgets<'a> {
    /// The caller's own limits. Tidying and ranking an answer run on these.
    pub caller: &'a Budget,
    /// The limits of the step's own searching.
    pub share: Budget,
}
