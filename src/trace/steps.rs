//! The steps of some traces as a table of bits: one row for each step, one column for each value
//! that a rule may read.
//!
//! [`Packed`](super::Packed) has one bit for each trace, and answers on which traces a formula
//! holds. This table forgets which trace a step came from, and answers at how many steps. One long
//! run fills its words as well as many short ones do.

use super::words::{negation_mask, words_of};
use super::{Trace, distinct, ones};
use crate::logic::{Kind, Literal, Signal};

/// How often one and the same step is listed at most, so that an idle system does not fill the
/// table. That many of one step against that many of another are 60 bits of evidence, the logarithm
/// of 64 choose 32, so more could change no verdict.
const MOST_REPEATS: usize = 32;

/// How many references' worth of memory the estimate allows each trace, for finding the distinct
/// ones.
const REFERENCES_PER_TRACE: usize = 8;

/// Which steps a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// The first step of each trace, and each step after a reset.
    Starts,
    /// Each step that has a successor, together with that successor.
    Transitions,
}

impl Listing {
    /// The number of states in a row.
    fn states(self) -> usize {
        match self {
            Listing::Starts => 1,
            Listing::Transitions => 2,
        }
    }
}

/// Steps, sorted so that alike ones are neighbours. A trace that is given twice counts once.
pub(crate) struct StepTable {
    listing: Listing,
    signals: usize,
    rows: usize,
    /// Column after column, 64 rows to a word: the present values, then the next ones.
    words: Vec<u64>,
}

impl StepTable {
    pub fn new(listing: Listing, signals: usize, traces: &[&Trace]) -> Self {
        let keys = Keys::new(listing, signals, traces);
        let listed = keys.sorted_and_capped();
        let mut table = StepTable {
            listing,
            signals,
            rows: listed.len(),
            words: Vec::new(),
        };
        table.words = vec![0; table.blocks() * table.columns()];
        for (row, &step) in listed.iter().enumerate() {
            for (state, values) in keys.of(step).chunks(keys.state_words).enumerate() {
                table.write_state(row, state * signals, values);
            }
        }
        table
    }

    /// Writes the `values` of all signals in one state into `row`, from `first_column` on.
    fn write_state(&mut self, row: usize, first_column: usize, values: &[u64]) {
        let blocks = self.blocks();
        for (position, &word) in values.iter().enumerate() {
            for bit in ones(word) {
                let column = first_column + 64 * position + bit;
                self.words[column * blocks + row / 64] |= 1 << (row % 64);
            }
        }
    }

    /// The most memory that making a table of the transitions of `traces` takes.
    pub fn bytes_to_make(signals: usize, traces: &[&Trace]) -> usize {
        let steps: usize = traces.iter().map(|trace| trace.steps()).sum();
        let states = Listing::Transitions.states();
        // Each step has a key, a place in the sorted order, and a row with one bit per column.
        let key = states * size_of::<u64>() * signals.div_ceil(64);
        let place = size_of::<usize>();
        let row = (states * signals).div_ceil(8);
        steps * (key + place + row) + REFERENCES_PER_TRACE * size_of_val(traces)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    pub fn listing(&self) -> Listing {
        self.listing
    }

    pub fn signals(&self) -> usize {
        self.signals
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of words in a column.
    pub fn blocks(&self) -> usize {
        self.rows.div_ceil(64)
    }

    pub fn columns(&self) -> usize {
        self.listing.states() * self.signals
    }

    /// The column that `literal` reads. Columns are in the order of literals: the present first,
    /// and inputs first.
    pub fn column_of(&self, literal: Literal) -> usize {
        usize::from(literal.next) * self.signals + literal.signal.index()
    }

    /// The literal that says that `column` has the value `positive`.
    pub fn literal_of(&self, column: usize, positive: bool) -> Literal {
        Literal {
            next: column >= self.signals,
            signal: Signal::new(column % self.signals),
            positive,
        }
    }

    /// The rows at which a column is 1.
    pub fn column(&self, column: usize) -> &[u64] {
        &self.words[column * self.blocks()..][..self.blocks()]
    }

    /// Takes the rows at which `literal` is false out of `rows`.
    fn narrow(&self, rows: &mut [u64], literal: Literal) {
        let flip = negation_mask(literal);
        let column = self.column(self.column_of(literal));
        for (kept, word) in rows.iter_mut().zip(column) {
            *kept &= word ^ flip;
        }
    }

    /// The rows at which all of `literals` are true, one bit each.
    pub fn rows_with(&self, literals: &[Literal]) -> Vec<u64> {
        let mut rows = vec![!0; self.blocks()];
        if let Some(last) = rows.last_mut() {
            let unused_bits = self.rows.next_multiple_of(64) - self.rows;
            *last >>= unused_bits;
        }
        for &literal in literals {
            self.narrow(&mut rows, literal);
        }
        rows
    }
}

/// The values of each step as a few words, by which steps are sorted.
struct Keys {
    /// The words of one state.
    state_words: usize,
    /// The words of one key: one state or two.
    key_words: usize,
    words: Vec<u64>,
}

impl Keys {
    fn new(listing: Listing, signals: usize, traces: &[&Trace]) -> Self {
        let state_words = signals.div_ceil(64).max(1);
        let key_words = listing.states() * state_words;
        let expected_steps = match listing {
            Listing::Starts => traces.len(),
            Listing::Transitions => traces.iter().map(|trace| trace.steps()).sum(),
        };
        let mut keys = Keys {
            state_words,
            key_words,
            words: Vec::with_capacity(expected_steps * key_words),
        };
        for trace in distinct(traces) {
            match listing {
                Listing::Starts => keys.add_starts(trace),
                Listing::Transitions => keys.add_transitions(trace),
            }
        }
        keys
    }

    fn add_starts(&mut self, trace: &Trace) {
        for step in trace.steps_of(Kind::Init) {
            self.words.extend(words_of(trace.state(step)));
        }
    }

    fn add_transitions(&mut self, trace: &Trace) {
        for step in 0..trace.steps() {
            if let Some(next) = trace.successor(step) {
                self.words.extend(words_of(trace.state(step)));
                self.words.extend(words_of(trace.state(next)));
            }
        }
    }

    fn of(&self, step: usize) -> &[u64] {
        &self.words[step * self.key_words..][..self.key_words]
    }

    /// The steps in the order of their keys, with no key more than [`MOST_REPEATS`] times.
    fn sorted_and_capped(&self) -> Vec<usize> {
        let mut steps: Vec<usize> = (0..self.words.len() / self.key_words).collect();
        steps.sort_unstable_by_key(|&step| self.of(step));
        let mut repeats = 1;
        steps.dedup_by(|step, previous| {
            if self.of(*step) == self.of(*previous) {
                repeats += 1;
            } else {
                repeats = 1;
            }
            repeats > MOST_REPEATS
        });
        steps
    }
}
