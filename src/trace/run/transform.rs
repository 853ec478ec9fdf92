//! Runs made from other runs: some of their steps, some of their columns, or another ending.
//!
//! The bits of every result start at the first bit of a word, which [`distinct`](super::distinct)
//! relies on.

use super::{Ending, Trace};
use crate::trace::breaks::{Break, Cause};
use bitvec::vec::BitVec;
use std::ops::Range;

/// How a finite run is made a lasso.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Looping {
    /// Its last step repeats.
    Last,
    /// This step follows the last.
    To(usize),
    /// Its last step is a return to the latest earlier step with the same values.
    Seen,
}

impl Trace {
    /// These steps as a run of their own. It is a lasso if it has the whole loop, and it begins in
    /// a gap unless the system starts there.
    pub(crate) fn part(&self, steps: Range<usize>) -> Trace {
        let mut bits = self.bits[steps.start * self.width..steps.end * self.width].to_bitvec();
        bits.force_align();
        let ending = match self.ending {
            Ending::Loop(start) if steps.start <= start && steps.end == self.steps => {
                Ending::Loop(start - steps.start)
            }
            _ => Ending::Finite,
        };
        Trace {
            bits,
            steps: steps.len(),
            width: self.width,
            ending,
            breaks: self.breaks_of_part(steps),
            origin: self.origin.clone(),
            moments: None,
        }
    }

    /// The breaks that these steps have as a run of their own.
    fn breaks_of_part(&self, steps: Range<usize>) -> Box<[Break]> {
        let mut breaks = Vec::new();
        let system_starts = match self.break_at(steps.start) {
            Some(cause) => cause == Cause::Reset,
            None => steps.start == 0,
        };
        if !system_starts {
            breaks.push(Break {
                step: 0,
                cause: Cause::Gap,
            });
        }
        let first_later = self.breaks.partition_point(|at| at.step <= steps.start);
        let later = self.breaks[first_later..].iter();
        for at in later.take_while(|at| at.step < steps.end) {
            breaks.push(Break {
                step: at.step - steps.start,
                cause: at.cause,
            });
        }
        breaks.into()
    }

    /// The same run with these columns, in this order.
    pub(crate) fn select(self, columns: &[usize]) -> Trace {
        if columns.iter().copied().eq(0..self.width) {
            return self;
        }
        let mut bits = BitVec::with_capacity(self.steps * columns.len());
        for step in 0..self.steps {
            let state = self.state(step);
            for &column in columns {
                bits.push(state[column]);
            }
        }
        Trace {
            bits,
            width: columns.len(),
            ..self
        }
    }

    /// The same run with these columns, of which those that are none are 0 throughout.
    pub(crate) fn widened(&self, columns: &[Option<usize>]) -> Trace {
        let mut bits = BitVec::with_capacity(self.steps * columns.len());
        for step in 0..self.steps {
            let state = self.state(step);
            for column in columns {
                bits.push(column.is_some_and(|column| state[column]));
            }
        }
        Trace {
            bits,
            width: columns.len(),
            ..self.clone()
        }
    }

    /// The same steps with other columns.
    pub(in crate::trace) fn with_bits(&self, bits: BitVec<u64>) -> Trace {
        self.with_steps(bits, self.steps, self.ending)
    }

    /// The same infinite word, with its loop starting so many `steps` later.
    pub(crate) fn unrolled(&self, steps: usize) -> Trace {
        let mut unrolled = self.clone();
        for step in self.loop_steps().cycle().take(steps) {
            unrolled.bits.extend_from_bitslice(self.state(step));
        }
        unrolled.steps += steps;
        unrolled.ending = Ending::Loop(self.loop_steps().start + steps);
        unrolled
    }

    /// Undoes [`Trace::unrolled`] as far as the word stays the same, down to `fewest_steps`.
    pub(in crate::trace) fn rolled_back(self, fewest_steps: usize) -> Trace {
        let Range { mut start, mut end } = self.loop_steps();
        while end > fewest_steps && self.state(start - 1) == self.state(end - 1) {
            start -= 1;
            end -= 1;
        }
        if end == self.loop_steps().end {
            self
        } else {
            self.with_loop(start..end)
        }
    }

    /// A finite run as a lasso, if it can be closed so. A lasso stays as it is.
    pub(in crate::trace) fn looped(&self, how: Looping) -> Option<Trace> {
        if self.ending != Ending::Finite {
            return Some(self.clone());
        }
        let last = self.steps - 1;
        let loop_steps = match how {
            Looping::Last => last..self.steps,
            Looping::To(start) => start..self.steps,
            Looping::Seen => {
                // The last step is already the second round of the loop, so it is dropped.
                let start = (0..last).rfind(|&step| self.state(step) == self.state(last))?;
                start..last
            }
        };
        let is_in_last_stretch = self.breaks.iter().all(|at| at.step <= loop_steps.start);
        if loop_steps.is_empty() || !is_in_last_stretch {
            return None;
        }
        Some(self.with_loop(loop_steps))
    }

    /// The shortest way to write the same run, without its origin. Two traces are the same word if
    /// these are equal.
    pub(crate) fn shortest(&self) -> Trace {
        let shortest = match self.ending {
            Ending::Loop(start) if self.breaks.is_empty() => {
                self.with_loop(self.shortest_loop(start))
            }
            _ => self.clone(),
        };
        Trace {
            origin: None,
            moments: None,
            ..shortest
        }
    }

    /// The shortest and earliest loop that gives the same word as the loop from `start` does.
    fn shortest_loop(&self, mut start: usize) -> Range<usize> {
        let length = self.steps - start;
        let period = (1..length)
            .find(|&period| length.is_multiple_of(period) && self.repeats_from(start, period))
            .unwrap_or(length);
        // While the step before the loop equals the last step of the loop, it can take its place.
        while start > 0 && self.state(start - 1) == self.state(start - 1 + period) {
            start -= 1;
        }
        start..start + period
    }

    /// Whether the steps from `start` on repeat every `period` steps.
    fn repeats_from(&self, start: usize, period: usize) -> bool {
        (start + period..self.steps).all(|step| self.state(step) == self.state(step - period))
    }

    /// The lasso that has these steps as its loop, and none of the steps after them.
    fn with_loop(&self, loop_steps: Range<usize>) -> Trace {
        Trace {
            bits: self.bits[..loop_steps.end * self.width].to_bitvec(),
            steps: loop_steps.end,
            ending: Ending::Loop(loop_steps.start),
            ..self.clone()
        }
    }
}
