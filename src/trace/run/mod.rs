//! One run of a system: a lasso or a finite log.
//!
//! A run has at least one step. [`Break`]s may divide it into stretches, and the loop of a lasso
//! lies within the last of those.

mod transform;

pub use transform::Looping;

use super::bits::ones;
use super::breaks::{Break, Cause, Moments};
use super::words::words_of;
use crate::logic::{Kind, Literal};
use bitvec::prelude::{BitSlice, BitVec};
use hashbrown::HashSet;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// An estimate of the bytes that the allocator adds to the bits of a trace, for its own header and
/// for rounding up.
const ALLOCATOR_OVERHEAD: usize = 32;

/// What follows the last step of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// This step, counted from 0: the trace is a lasso.
    Loop(usize),
    /// Nothing. Justice conjuncts hold, and at the last step every next-step literal is true,
    /// negated or not.
    Finite,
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
    /// Two breaks are at one step or out of order, one is past the last step, or the loop has one
    /// in it.
    #[error("a reset or gap has to stand before a step, and not within the loop")]
    MisplacedBreak,
}

/// A run: at least one step, each with one bit per signal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trace {
    /// One step after the other, `width` bits each.
    bits: BitVec<u64>,
    steps: usize,
    width: usize,
    ending: Ending,
    /// In ascending order. Only a gap can be at step 0.
    breaks: Box<[Break]>,
    origin: Option<Origin>,
    moments: Option<Arc<Moments>>,
}

impl Trace {
    /// A trace from its steps, each listing the environment's values and then the system's.
    pub fn new<S: AsRef<[bool]>>(
        steps: impl IntoIterator<Item = S>,
        ending: Ending,
    ) -> Result<Self, TraceError> {
        let mut bits = BitVec::new();
        let mut count = 0;
        let mut width = None;
        for step in steps {
            let step = step.as_ref();
            let expected = *width.get_or_insert(step.len());
            if step.len() != expected {
                return Err(TraceError::Ragged {
                    expected,
                    found: step.len(),
                });
            }
            bits.extend(step);
            count += 1;
        }
        Trace::from_bits(bits, count, ending)
    }

    /// A trace from the bits of its steps, one step after the other.
    pub(crate) fn from_bits(
        bits: BitVec<u64>,
        steps: usize,
        ending: Ending,
    ) -> Result<Self, TraceError> {
        if steps == 0 {
            return Err(TraceError::Empty);
        }
        if let Ending::Loop(start) = ending
            && start >= steps
        {
            return Err(TraceError::LoopStart {
                start,
                last: steps - 1,
            });
        }
        Ok(Trace {
            width: bits.len() / steps,
            bits,
            steps,
            ending,
            breaks: Box::default(),
            origin: None,
            moments: None,
        })
    }

    /// The same run with other `bits`. It may have more steps, which then repeat those of its loop.
    pub(crate) fn with_steps(&self, bits: BitVec<u64>, steps: usize, ending: Ending) -> Trace {
        Trace {
            width: bits.len() / steps,
            bits,
            steps,
            ending,
            breaks: self.breaks.clone(),
            origin: self.origin.clone(),
            moments: self.moments.clone(),
        }
    }

    /// Records where the trace was read from, for messages.
    pub fn with_origin(self, origin: Origin) -> Self {
        Trace {
            origin: Some(origin),
            ..self
        }
    }

    /// Records where the run is interrupted. A reset before the first step changes nothing.
    pub fn with_breaks(self, mut breaks: Vec<Break>) -> Result<Self, TraceError> {
        let last_allowed = match self.ending {
            Ending::Loop(start) => start,
            Ending::Finite => self.steps - 1,
        };
        let are_ascending = breaks.is_sorted_by(|one, other| one.step < other.step);
        if !are_ascending || breaks.iter().any(|at| at.step > last_allowed) {
            return Err(TraceError::MisplacedBreak);
        }
        breaks.retain(|at| at.step > 0 || at.cause != Cause::Reset);
        Ok(Trace {
            breaks: breaks.into(),
            ..self
        })
    }

    /// Records where each step stands in its file, for messages.
    pub(crate) fn with_moments(self, moments: Moments) -> Self {
        Trace {
            moments: Some(Arc::new(moments)),
            ..self
        }
    }

    /// Where the run is interrupted, in ascending order.
    pub fn breaks(&self) -> &[Break] {
        &self.breaks
    }

    /// Where a step stands in a dump or a log, such as `time 25 ns` or `line 7`.
    pub fn moment(&self, step: usize) -> Option<String> {
        self.moments.as_ref()?.of_step(step)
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

    /// The step after `step`; none at the end of a finite run, and before a break.
    pub fn successor(&self, step: usize) -> Option<usize> {
        let next = step + 1;
        if next < self.steps {
            return self.break_at(next).is_none().then_some(next);
        }
        match self.ending {
            Ending::Loop(start) => Some(start),
            Ending::Finite => None,
        }
    }

    /// The value of `literal` at `step`.
    ///
    /// # Panics
    /// If the trace has no such step or signal.
    pub fn value(&self, step: usize, literal: Literal) -> bool {
        let read = if literal.next {
            self.successor(step)
        } else {
            Some(step)
        };
        read.is_none_or(|step| self.state(step)[literal.signal.index()] == literal.positive)
    }

    /// The values of all signals at `step`.
    pub(crate) fn state(&self, step: usize) -> &BitSlice<u64> {
        &self.bits[step * self.width..][..self.width]
    }

    /// The signals that are 1 at `step`, by their positions.
    pub(crate) fn high_signals(&self, step: usize) -> impl Iterator<Item = usize> {
        let words = words_of(self.state(step)).enumerate();
        words.flat_map(|(position, word)| ones(word).map(move |bit| 64 * position + bit))
    }

    /// The memory that it holds, with what the allocator adds.
    pub(crate) fn bytes(&self) -> usize {
        let moments = self.moments.as_ref().map_or(0, |moments| {
            size_of::<Moments>() + size_of_val(&moments.numbers[..])
        });
        let bits = self.bits.len() / 8 + ALLOCATOR_OVERHEAD;
        size_of::<Trace>() + bits + size_of_val(&self.breaks[..]) + moments
    }

    /// What interrupts the run just before `step`.
    pub(crate) fn break_at(&self, step: usize) -> Option<Cause> {
        let position = self.breaks.binary_search_by_key(&step, |at| at.step).ok()?;
        Some(self.breaks[position].cause)
    }

    /// Whether its start is missing, so that init says nothing of its first step.
    pub(crate) fn begins_in_gap(&self) -> bool {
        self.break_at(0).is_some()
    }

    /// Whether some step has no successor.
    pub(crate) fn has_dead_ends(&self) -> bool {
        self.ending == Ending::Finite || self.stretches().count() > 1
    }

    /// The steps between one break and the next.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = Range<usize>> {
        // A gap before the first step ends no stretch.
        let cuts = self
            .breaks
            .iter()
            .map(|at| at.step)
            .filter(|&step| step > 0);
        let starts = std::iter::once(0).chain(cuts.clone());
        let ends = cuts.chain([self.steps]);
        starts.zip(ends).map(|(start, end)| start..end)
    }

    /// The last step of each stretch. Only these are not followed by the step that is stored next.
    pub(super) fn last_steps(&self) -> impl Iterator<Item = usize> {
        self.stretches().map(|steps| steps.end - 1)
    }

    /// The steps of the loop; none for a finite run.
    pub(crate) fn loop_steps(&self) -> Range<usize> {
        match self.ending {
            Ending::Loop(start) => start..self.steps,
            Ending::Finite => 0..0,
        }
    }

    /// The steps that a conjunct of this kind reads, in ascending order.
    pub(crate) fn steps_of(&self, kind: Kind) -> impl Iterator<Item = usize> + Clone {
        let range = match kind {
            Kind::Init if self.begins_in_gap() => 0..0,
            Kind::Init => 0..1,
            Kind::Safety => 0..self.steps,
            Kind::Justice => self.loop_steps(),
        };
        // Init also applies after each reset.
        let breaks: &[Break] = if kind == Kind::Init {
            &self.breaks
        } else {
            &[]
        };
        let resets = breaks.iter().filter(|at| at.cause == Cause::Reset);
        range.chain(resets.map(|at| at.step))
    }
}

/// How a trace is written, as a hash key. Whole words hash far faster than a slice of bits does.
#[derive(PartialEq, Eq, Hash)]
struct Spelling<'a> {
    whole_words: &'a [u64],
    /// The bits after the whole words, without whatever the storage has past the last of them.
    rest: u64,
    steps: usize,
    ending: Ending,
    breaks: &'a [Break],
}

impl<'a> Spelling<'a> {
    fn of(trace: &'a Trace) -> Self {
        let whole_words = trace.bits.len() / 64;
        let rest = &trace.bits[64 * whole_words..];
        Spelling {
            whole_words: &trace.bits.as_raw_slice()[..whole_words],
            rest: words_of(rest).next().unwrap_or(0),
            steps: trace.steps,
            ending: trace.ending,
            breaks: &trace.breaks,
        }
    }
}

/// `traces` without those that are written like an earlier one.
pub(crate) fn distinct<'a>(traces: &[&'a Trace]) -> impl Iterator<Item = &'a Trace> {
    let mut seen = HashSet::new();
    traces
        .iter()
        .copied()
        .filter(move |trace| seen.insert(Spelling::of(trace)))
}
