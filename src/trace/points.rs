//! The distinct steps of some traces, as one part of a specification sees them.
//!
//! Two steps that agree on all that a [`Scope`] may read give every formula the same value, so they
//! are one *point*. The last step of a finite run is a point of its own if the scope reads the next
//! step.

use super::Trace;
use super::words::{transpose, words_of};
use crate::logic::{Literal, Scope};
use hashbrown::HashMap;
use smallvec::SmallVec;

/// A point of a [`Points`], numbered from 0 in order of first occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Point(u32);

impl Point {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How many words of a key need no allocation: one for each step, which serves up to 64 signals.
const INLINE_WORDS: usize = 2;

/// How many times its size the memory estimate counts a [`Key`]. It is in the list and in the hash
/// table, and both have spare room and grow by doubling.
const KEY_SIZES_PER_POINT: usize = 6;

/// How many bytes the memory estimate counts for each word of a key that is allocated: there are
/// two copies, each with up to twice the room that it needs.
const BYTES_PER_ALLOCATED_WORD: usize = 32;

/// The words of the present step, then those of the next step if there is one.
type Key = SmallVec<[u64; INLINE_WORDS]>;

/// The points of the traces added so far.
pub(crate) struct Points {
    scope: Scope,
    numbers: HashMap<Key, Point>,
    /// By point, its key.
    keys: Vec<Key>,
}

impl Points {
    pub fn new(scope: Scope) -> Self {
        Points {
            scope,
            numbers: HashMap::new(),
            keys: Vec::new(),
        }
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// The memory held, with room for the hash table to double.
    pub fn bytes(&self) -> usize {
        self.count() * self.point_bytes()
    }

    /// The most memory that is held once `trace` is added.
    pub fn bytes_with(&self, trace: &Trace) -> usize {
        self.bytes() + trace.steps_of(self.scope.kind).count() * self.point_bytes()
    }

    fn point_bytes(&self) -> usize {
        let words = self.present_words() + self.scope.next.len().div_ceil(64);
        let allocated_words = if words > INLINE_WORDS { words } else { 0 };
        KEY_SIZES_PER_POINT * size_of::<Key>() + BYTES_PER_ALLOCATED_WORD * allocated_words
    }

    /// How many words of a key are those of the present step.
    fn present_words(&self) -> usize {
        self.scope.now.len().div_ceil(64)
    }

    /// The distinct points among the steps of `trace` that the scope reads, in ascending order.
    pub fn add(&mut self, trace: &Trace) -> Vec<Point> {
        let mut points: Vec<Point> = trace
            .steps_of(self.scope.kind)
            .map(|step| self.add_step(trace, step))
            .collect();
        points.sort_unstable();
        points.dedup();
        points
    }

    /// The point of a step, if an added trace has it.
    pub fn find(&self, trace: &Trace, step: usize) -> Option<Point> {
        self.numbers.get(&self.key(trace, step)).copied()
    }

    fn key(&self, trace: &Trace, step: usize) -> Key {
        let mut key = Key::new();
        key.extend(words_of(&trace.state(step)[self.scope.now.clone()]));
        if !self.scope.next.is_empty()
            && let Some(next) = trace.successor(step)
        {
            key.extend(words_of(&trace.state(next)[self.scope.next.clone()]));
        }
        key
    }

    fn add_step(&mut self, trace: &Trace, step: usize) -> Point {
        let key = self.key(trace, step);
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            Point(self.keys.len() as u32 - 1)
        })
    }

    /// The value at `point` of a literal of the scope.
    pub fn value(&self, point: Point, literal: Literal) -> bool {
        let bit = if literal.next {
            64 * self.present_words() + (literal.signal.index() - self.scope.next.start)
        } else {
            literal.signal.index() - self.scope.now.start
        };
        let Some(word) = self.keys[point.index()].get(bit / 64) else {
            // The step has no successor, so every next-step literal is true.
            return true;
        };
        let is_high = word >> (bit % 64) & 1 == 1;
        is_high == literal.positive
    }

    /// For each of the scope's [literals](Scope::literals), a word with its values at up to 64
    /// `points`. The bit of a missing point is clear.
    pub fn literal_words(&self, points: &[Option<Point>]) -> Vec<u64> {
        let mut words = Vec::with_capacity(2 * (self.scope.now.len() + self.scope.next.len()));
        let now = (0, self.scope.now.len());
        let next = (self.present_words(), self.scope.next.len());
        for (first_word, atoms) in [now, next] {
            for first_atom in (0..atoms).step_by(64) {
                let mut square = [0; 64];
                let mut present = 0;
                let mut without_successor = 0;
                for (bit, point) in points.iter().enumerate() {
                    let Some(point) = point else { continue };
                    present |= 1 << bit;
                    match self.keys[point.index()].get(first_word + first_atom / 64) {
                        Some(&word) => square[bit] = word,
                        None => without_successor |= 1 << bit,
                    }
                }
                transpose(&mut square);
                for high in square.into_iter().take(atoms - first_atom) {
                    words.extend([high | without_successor, !high & present]);
                }
            }
        }
        words
    }

    /// The last step of a finite run in the same state as `point`, if some trace ends so.
    pub fn end_at(&self, point: Point) -> Option<Point> {
        let without_successor = &self.keys[point.index()][..self.present_words()];
        self.numbers.get(without_successor).copied()
    }
}
