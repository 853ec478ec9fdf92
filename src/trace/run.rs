//! One run of a system: a lasso or a finite log.

use super::bits::ones;
use crate::logic::{Kind, Literal};
use bitvec::field::BitField;
use bitvec::prelude::{BitSlice, BitVec};
use hashbrown::HashSet;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// What follows the last step of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// This step, counted from 0: the trace is a lasso.
    Loop(usize),
    /// Nothing. Justice conjuncts hold, and at the last step every next-step literal is true, negated or not.
    Finite,
}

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

/// Where a trace was read from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The file's name.
    pub file: Arc<str>,
    /// The line, from 1, unless the trace is the whole file.
    pub line: Option<usize>,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

/// Why steps do not make a trace, or traces a sample.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// There are no steps.
    #[error("a trace needs at least one step")]
    Empty,
    /// A step has the wrong number of values.
    #[error("a step has {found} values where {expected} are expected")]
    Ragged {
        /// The number of signals.
        expected: usize,
        /// The number of values in the step.
        found: usize,
    },
    /// The loop starts past the last step.
    #[error("the loop starts at step {start}, but the last step is {last}")]
    LoopStart {
        /// The loop start that was given.
        start: usize,
        /// The last step, counted from 0.
        last: usize,
    },
}

/// A run: at least one step, each with one bit per signal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trace {
    bits: BitVec<u64>,
    steps: usize,
    width: usize,
    ending: Ending,
    origin: Option<Origin>,
}

impl Trace {
    /// A trace from its steps, each listing the environment's values and then the system's.
    pub fn new<S: AsRef<[bool]>>(steps: impl IntoIterator<Item = S>, ending: Ending) -> Result<Self, TraceError> {
        let (mut bits, mut count, mut width) = (BitVec::new(), 0, None);
        for step in steps {
            let step = step.as_ref();
            let expected = *width.get_or_insert(step.len());
            if step.len() != expected {
                return Err(TraceError::Ragged { expected, found: step.len() });
            }
            bits.extend(step);
            count += 1;
        }
        Trace::from_bits(bits, count, ending)
    }

    /// A trace from the bits of its steps, one step after the other.
    pub(crate) fn from_bits(bits: BitVec<u64>, steps: usize, ending: Ending) -> Result<Self, TraceError> {
        match ending {
            _ if steps == 0 => Err(TraceError::Empty),
            Ending::Loop(start) if start >= steps => Err(TraceError::LoopStart { start, last: steps - 1 }),
            _ => Ok(Trace { width: bits.len() / steps, bits, steps, ending, origin: None }),
        }
    }

    /// Records where the trace was read from, for messages.
    pub fn with_origin(self, origin: Origin) -> Self {
        Trace { origin: Some(origin), ..self }
    }

    /// Where the trace was read from.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// The number of steps.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The number of values in a step.
    pub fn width(&self) -> usize {
        self.width
    }

    /// What follows the last step.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The step after `step`; none at the end of a finite run.
    pub fn successor(&self, step: usize) -> Option<usize> {
        match self.ending {
            _ if step + 1 < self.steps => Some(step + 1),
            Ending::Loop(start) => Some(start),
            Ending::Finite => None,
        }
    }

    /// The value of `literal` at `step`.
    ///
    /// # Panics
    /// If the trace has no such step or signal.
    pub fn value(&self, step: usize, literal: Literal) -> bool {
        let read = if literal.next { self.successor(step) } else { Some(step) };
        read.is_none_or(|step| self.state(step)[literal.signal.index()] == literal.positive)
    }

    pub(crate) fn state(&self, step: usize) -> &BitSlice<u64> {
        &self.bits[step * self.width..][..self.width]
    }

    /// The signals that are 1 at `step`, by their positions.
    pub(crate) fn high_signals(&self, step: usize) -> impl Iterator<Item = usize> {
        let words = self.state(step).chunks(64).map(BitField::load_le::<u64>).enumerate();
        words.flat_map(|(position, word)| ones(word).map(move |bit| 64 * position + bit))
    }

    /// These steps as a finite run of their own.
    pub(crate) fn stretch(&self, steps: Range<usize>) -> Trace {
        let mut bits = self.bits[steps.start * self.width..steps.end * self.width].to_bitvec();
        bits.force_align();
        Trace { bits, steps: steps.len(), width: self.width, ending: Ending::Finite, origin: self.origin.clone() }
    }

    /// The steps that a conjunct of this kind reads.
    pub(crate) fn steps_of(&self, kind: Kind) -> Range<usize> {
        match (kind, self.ending) {
            (Kind::Init, _) => 0..1,
            (Kind::Safety, _) => 0..self.steps,
            (Kind::Justice, Ending::Loop(start)) => start..self.steps,
            (Kind::Justice, Ending::Finite) => 0..0,
        }
    }

    /// The same run with these columns, in this order.
    pub(crate) fn select(self, columns: &[usize]) -> Trace {
        if columns.iter().copied().eq(0..self.width) {
            return self;
        }
        let states = (0..self.steps).map(|step| self.state(step));
        let bits = states.flat_map(|state| columns.iter().map(move |&column| state[column])).collect();
        Trace { bits, width: columns.len(), ..self }
    }

    /// The first `steps` steps, with this ending.
    fn cut(&self, steps: usize, ending: Ending) -> Trace {
        Trace { bits: self.bits[..steps * self.width].to_bitvec(), steps, ending, ..self.clone() }
    }

    /// A finite run as a lasso, if it can be closed so. A lasso stays as it is.
    pub(super) fn looped(&self, how: Looping) -> Option<Trace> {
        let last = self.steps - 1;
        let (steps, start) = match (self.ending, how) {
            (Ending::Loop(start), _) | (_, Looping::To(start)) => (self.steps, start),
            (_, Looping::Last) => (self.steps, last),
            (_, Looping::Seen) => (last, (0..last).rfind(|&step| self.state(step) == self.state(last))?),
        };
        (start < steps).then(|| self.cut(steps, Ending::Loop(start)))
    }

    /// The shortest way to write the same run, without its origin. Two traces are the same word if these are equal.
    pub(crate) fn shortest(&self) -> Trace {
        let Ending::Loop(mut start) = self.ending else { return Trace { origin: None, ..self.clone() } };
        let length = self.steps - start;
        let repeats = |period: &usize| {
            length.is_multiple_of(*period)
                && (start + period..self.steps).all(|step| self.state(step) == self.state(step - period))
        };
        let period = (1..length).find(repeats).unwrap_or(length);
        while start > 0 && self.state(start - 1) == self.state(start - 1 + period) {
            start -= 1;
        }
        Trace { origin: None, ..self.cut(start + period, Ending::Loop(start)) }
    }
}

/// `traces` without those that are written like an earlier one.
pub(crate) fn distinct<'a>(traces: &[&'a Trace]) -> impl Iterator<Item = &'a Trace> {
    let mut seen = HashSet::new();
    traces.iter().copied().filter(move |trace| {
        // Whole words hash far faster than a slice of bits does.
        let whole_words = trace.bits.len() / 64;
        let rest = trace.bits[64 * whole_words..].iter_ones().fold(0_u64, |word, bit| word | 1 << bit);
        seen.insert((&trace.bits.as_raw_slice()[..whole_words], rest, trace.steps, trace.ending))
    })
}
