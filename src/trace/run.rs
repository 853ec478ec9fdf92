//! One run of a system: a lasso or a finite log.

use super::bits::ones;
use super::breaks::{Break, Cause, Moments};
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
    /// Nothing. Justice conjuncts hold, and at the last step every next-step literal is true,
    /// negated or not.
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
    /// Two breaks are at one step or out of order, one is past the last step, or the loop has one
    /// in it.
    #[error("a reset or gap has to stand before a step, and not within the loop")]
    MisplacedBreak,
}

/// A run: at least one step, each with one bit per signal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trace {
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
        let (mut bits, mut count, mut width) = (BitVec::new(), 0, None);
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
        match ending {
            _ if steps == 0 => Err(TraceError::Empty),
            Ending::Loop(start) if start >= steps => Err(TraceError::LoopStart {
                start,
                last: steps - 1,
            }),
            _ => Ok(Trace {
                width: bits.len() / steps,
                bits,
                steps,
                ending,
                breaks: Box::default(),
                origin: None,
                moments: None,
            }),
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
        let last = if let Ending::Loop(start) = self.ending {
            start
        } else {
            self.steps - 1
        };
        if !breaks.is_sorted_by(|one, other| one.step < other.step)
            || breaks.iter().any(|own| own.step > last)
        {
            return Err(TraceError::MisplacedBreak);
        }
        breaks.retain(|&own| {
            own != Break {
                step: 0,
                cause: Cause::Reset,
            }
        });
        Ok(Trace {
            breaks: breaks.into(),
            ..self
        })
    }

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
        match self.ending {
            _ if step + 1 < self.steps => self.break_at(step + 1).is_none().then_some(step + 1),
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

    pub(crate) fn state(&self, step: usize) -> &BitSlice<u64> {
        &self.bits[step * self.width..][..self.width]
    }

    /// The signals that are 1 at `step`, by their positions.
    pub(crate) fn high_signals(&self, step: usize) -> impl Iterator<Item = usize> {
        let words = self
            .state(step)
            .chunks(64)
            .map(BitField::load_le::<u64>)
            .enumerate();
        words.flat_map(|(position, word)| ones(word).map(move |bit| 64 * position + bit))
    }

    /// The memory that it holds, with what the allocator adds.
    pub(crate) fn bytes(&self) -> usize {
        let moments = self.moments.as_ref().map_or(0, |moments| {
            size_of::<Moments>() + size_of_val(&moments.numbers[..])
        });
        size_of::<Trace>() + 32 + self.bits.len() / 8 + size_of_val(&self.breaks[..]) + moments
    }

    /// What interrupts the run just before `step`.
    pub(crate) fn break_at(&self, step: usize) -> Option<Cause> {
        let position = self
            .breaks
            .binary_search_by_key(&step, |own| own.step)
            .ok()?;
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
        let cuts = || {
            self.breaks
                .iter()
                .map(|own| own.step)
                .filter(|&step| step > 0)
        };
        std::iter::once(0)
            .chain(cuts())
            .zip(cuts().chain([self.steps]))
            .map(|(start, end)| start..end)
    }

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
        let is_start = self
            .break_at(steps.start)
            .map_or(steps.start == 0, |cause| cause == Cause::Reset);
        let gap = (!is_start).then_some(Break {
            step: 0,
            cause: Cause::Gap,
        });
        let later = &self.breaks[self.breaks.partition_point(|own| own.step <= steps.start)..];
        let within = later.iter().take_while(|own| own.step < steps.end);
        let breaks = gap
            .into_iter()
            .chain(within.map(|own| Break {
                step: own.step - steps.start,
                ..*own
            }))
            .collect();
        let origin = self.origin.clone();
        Trace {
            bits,
            steps: steps.len(),
            width: self.width,
            ending,
            breaks,
            origin,
            moments: None,
        }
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
        let (range, breaks) = match kind {
            Kind::Init => (0..usize::from(!self.begins_in_gap()), &self.breaks[..]),
            Kind::Safety => (0..self.steps, &[][..]),
            Kind::Justice => (self.loop_steps(), &[][..]),
        };
        range.chain(
            breaks
                .iter()
                .filter(|own| own.cause == Cause::Reset)
                .map(|own| own.step),
        )
    }

    /// The same run with these columns, in this order.
    pub(crate) fn select(self, columns: &[usize]) -> Trace {
        if columns.iter().copied().eq(0..self.width) {
            return self;
        }
        let states = (0..self.steps).map(|step| self.state(step));
        let bits = states
            .flat_map(|state| columns.iter().map(move |&column| state[column]))
            .collect();
        Trace {
            bits,
            width: columns.len(),
            ..self
        }
    }

    /// The same run with these columns, of which those that are none are 0 throughout.
    pub(crate) fn widened(&self, columns: &[Option<usize>]) -> Trace {
        let states = (0..self.steps).map(|step| self.state(step));
        let bits = states.flat_map(|state| {
            columns
                .iter()
                .map(move |column| column.is_some_and(|own| state[own]))
        });
        Trace {
            bits: bits.collect(),
            width: columns.len(),
            ..self.clone()
        }
    }

    /// The first `steps` steps, with this ending.
    fn cut(&self, steps: usize, ending: Ending) -> Trace {
        Trace {
            bits: self.bits[..steps * self.width].to_bitvec(),
            steps,
            ending,
            ..self.clone()
        }
    }

    /// A finite run as a lasso, if it can be closed so. A lasso stays as it is.
    pub(super) fn looped(&self, how: Looping) -> Option<Trace> {
        let last = self.steps - 1;
        let (steps, start) = match (self.ending, how) {
            (Ending::Loop(start), _) | (_, Looping::To(start)) => (self.steps, start),
            (_, Looping::Last) => (self.steps, last),
            (_, Looping::Seen) => (
                last,
                (0..last).rfind(|&step| self.state(step) == self.state(last))?,
            ),
        };
        // The loop has to lie within the last stretch.
        (start < steps && self.breaks.iter().all(|own| own.step <= start))
            .then(|| self.cut(steps, Ending::Loop(start)))
    }

    /// The shortest way to write the same run, without its origin. Two traces are the same word if
    /// these are equal.
    pub(crate) fn shortest(&self) -> Trace {
        let bare = |trace: Trace| Trace {
            origin: None,
            moments: None,
            ..trace
        };
        let (Ending::Loop(mut start), []) = (self.ending, &self.breaks[..]) else {
            return bare(self.clone());
        };
        let length = self.steps - start;
        let repeats = |period: &usize| {
            length.is_multiple_of(*period)
                && (start + period..self.steps)
                    .all(|step| self.state(step) == self.state(step - period))
        };
        let period = (1..length).find(repeats).unwrap_or(length);
        while start > 0 && self.state(start - 1) == self.state(start - 1 + period) {
            start -= 1;
        }
        bare(self.cut(start + period, Ending::Loop(start)))
    }
}

/// `traces` without those that are written like an earlier one.
pub(crate) fn distinct<'a>(traces: &[&'a Trace]) -> impl Iterator<Item = &'a Trace> {
    let mut seen = HashSet::new();
    traces.iter().copied().filter(move |trace| {
        // Whole words hash far faster than a slice of bits does.
        let whole_words = trace.bits.len() / 64;
        let rest = trace.bits[64 * whole_words..]
            .iter_ones()
            .fold(0_u64, |word, bit| word | 1 << bit);
        seen.insert((
            &trace.bits.as_raw_slice()[..whole_words],
            rest,
            trace.steps,
            trace.ending,
            &trace.breaks,
        ))
    })
}
