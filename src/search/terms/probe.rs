//! The steps that proposals are made from: the whole sample if it is small, and otherwise windows
//! that are spread over it.
//!
//! The *pieces* are laid end to end, with one bit for each step. A lasso is unrolled, so that all
//! that happens on it happens within its piece.

use crate::logic::{Kind, Signal};
use crate::search::chance::row_set;
use crate::trace::{Ending, Timeline, Trace, ones, since_in_word};
use std::borrow::Cow;
use std::ops::Range;

/// The length of a window of a long run. It holds some transactions of a slow serial protocol.
const WINDOW: usize = 2048;
/// After a gap, what a term remembers is taken to be right from this step on.
const WARM_UP: usize = 128;
/// Luck may propose a term in about one probe of a million. The margin is wide, as the steps of a
/// run are no independent trials.
pub(super) const THRESHOLD_BITS: f64 = 20.0;
/// Something is frequent enough to be a habit of the design once it has happened so often.
pub(super) const FEWEST_OCCURRENCES: usize = 8;

/// A set of steps of a probe.
pub(super) type Steps = Vec<u64>;

pub(super) struct Piece {
    /// The position of its trace among those that the probe was taken from.
    pub trace: usize,
    pub steps: Range<usize>,
    /// For a lasso, how many of its last steps repeat for ever.
    pub loop_length: Option<usize>,
}

pub(super) struct Probe {
    pub steps: usize,
    pub pieces: Vec<Piece>,
    /// By plain signal, the steps at which it is 1.
    columns: Vec<Steps>,
    pub all: Steps,
    /// The steps that follow the step before them.
    pub linked: Steps,
    /// The steps whose whole past is in the probe.
    pub from_start: Steps,
    /// Those, and the steps that are long after a gap.
    pub warm: Steps,
}

impl Probe {
    /// About `most_steps` steps of `traces`, with each lasso unrolled by at least `history` steps.
    pub fn new(signals: usize, traces: &[&Trace], most_steps: usize, history: usize) -> Self {
        let mut pieces = Vec::new();
        let mut parts: Vec<Cow<Trace>> = Vec::new();
        let mut steps = 0;
        for (position, window) in windows(traces, most_steps) {
            let trace = traces[position];
            let is_whole_lasso = window.len() == trace.steps() && trace.ending() != Ending::Finite;
            let loop_length = is_whole_lasso.then(|| trace.loop_steps().len());
            let part = match loop_length {
                Some(length) => Cow::Owned(trace.unrolled(length.max(history))),
                None if window.len() == trace.steps() => Cow::Borrowed(trace),
                None => Cow::Owned(trace.part(window)),
            };
            pieces.push(Piece {
                trace: position,
                steps: steps..steps + part.steps(),
                loop_length,
            });
            steps += part.steps();
            parts.push(part);
        }

        let timeline = Timeline::new(signals, parts.iter().map(Cow::as_ref).collect());
        let nothing = vec![0; steps.div_ceil(64)];
        let mut probe = Probe {
            steps,
            columns: (0..signals)
                .map(|signal| timeline.column(Signal::new(signal)).to_vec())
                .collect(),
            pieces: Vec::new(),
            all: nothing.clone(),
            linked: nothing.clone(),
            from_start: nothing.clone(),
            warm: nothing,
        };
        for (piece, part) in pieces.iter().zip(&parts) {
            probe.mark(piece, part);
        }
        Probe { pieces, ..probe }
    }

    /// Fills in the sets of steps for one piece.
    fn mark(&mut self, piece: &Piece, part: &Trace) {
        for stretch in part.stretches() {
            let has_start = part.steps_of(Kind::Init).any(|step| step == stretch.start);
            for (age, step) in stretch.enumerate() {
                let step = piece.steps.start + step;
                set(&mut self.all, step, true);
                set(&mut self.linked, step, age > 0);
                set(&mut self.from_start, step, has_start);
                set(&mut self.warm, step, has_start || age >= WARM_UP);
            }
        }
    }

    pub fn column(&self, signal: Signal) -> &Steps {
        &self.columns[signal.index()]
    }

    /// The steps at which `holds`.
    pub fn steps_where(&self, holds: impl Fn(usize) -> bool) -> Steps {
        let mut steps = vec![0; self.all.len()];
        for step in 0..self.steps {
            set(&mut steps, step, holds(step));
        }
        steps
    }

    pub fn not(&self, steps: &Steps) -> Steps {
        self.all
            .iter()
            .zip(steps)
            .map(|(all, own)| all & !own)
            .collect()
    }

    /// The successors of `steps`.
    pub fn after(&self, steps: &Steps) -> Steps {
        let mut carry = 0;
        let mut later = Vec::with_capacity(steps.len());
        for (word, linked) in steps.iter().zip(&self.linked) {
            later.push((word << 1 | carry) & linked);
            carry = word >> 63;
        }
        later
    }

    /// The predecessors of `steps`.
    pub fn before(&self, steps: &Steps) -> Steps {
        let mut earlier = row_set::intersection(steps, &self.linked);
        let mut carry = 0;
        for word in earlier.iter_mut().rev() {
            let lowest = *word & 1;
            *word = *word >> 1 | carry << 63;
            carry = lowest;
        }
        earlier
    }

    /// The steps of `start`, and those that follow them for as long as they are in `hold`.
    pub fn since(&self, hold: &Steps, start: &Steps) -> Steps {
        let mut carry = 0;
        let mut steps = Vec::with_capacity(start.len());
        for ((hold, &start), linked) in hold.iter().zip(start).zip(&self.linked) {
            let word = since_in_word(hold & linked, start, carry);
            carry = word >> 63;
            steps.push(word);
        }
        steps
    }

    /// The first step of each unbroken sequence of `steps`.
    pub fn beginnings(&self, steps: &Steps) -> Steps {
        row_set::intersection(steps, &self.not(&self.after(steps)))
    }

    /// The share of all steps that are among `steps`.
    pub fn share(&self, steps: &Steps) -> f64 {
        count(steps) as f64 / self.steps as f64
    }
}

/// The position of a trace and some of its steps, for each piece.
fn windows(traces: &[&Trace], most_steps: usize) -> Vec<(usize, Range<usize>)> {
    let mut windows = Vec::new();
    let all_steps: usize = traces.iter().map(|trace| trace.steps()).sum();
    let mut seen = 0;
    let mut taken = 0;
    for (position, trace) in traces.iter().enumerate() {
        let length = if all_steps <= most_steps {
            trace.steps()
        } else {
            WINDOW
        };
        for start in (0..trace.steps()).step_by(length) {
            let window = start..trace.steps().min(start + length);
            // A window is taken unless the probe is ahead of its share of the steps so far.
            if taken as u128 * all_steps as u128 <= seen as u128 * most_steps as u128 {
                taken += window.len();
                windows.push((position, window.clone()));
            }
            seen += window.len();
        }
    }
    windows
}

pub(super) fn has(steps: &Steps, step: usize) -> bool {
    steps[step / 64] >> (step % 64) & 1 == 1
}

fn set(steps: &mut Steps, step: usize, value: bool) {
    steps[step / 64] |= u64::from(value) << (step % 64);
}

pub(super) fn count(steps: &Steps) -> usize {
    row_set::count(steps) as usize
}

/// The members of `steps`, in ascending order.
pub(super) fn members(steps: &Steps) -> impl Iterator<Item = usize> {
    let words = steps.iter().enumerate();
    words.flat_map(|(position, &word)| ones(word).map(move |bit| 64 * position + bit))
}

/// The evidence in so many `hits` among `trials`, each of which luck would make a hit at this
/// `rate`. This is Chernoff's bound on the binomial tail, in bits.
pub(super) fn evidence(hits: usize, trials: usize, rate: f64) -> f64 {
    let share = hits as f64 / trials as f64;
    if trials == 0 || share <= rate {
        return 0.0;
    }
    let part = |seen: f64, expected: f64| {
        if seen == 0.0 {
            0.0
        } else {
            seen * libm::log2(seen / expected)
        }
    };
    trials as f64 * (part(share, rate) + part(1.0 - share, 1.0 - rate))
}
