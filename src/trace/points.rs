//! The distinct steps of some traces, as one part of a specification sees them.
//!
//! Two steps that agree on all that a [`Scope`] may read give every formula the same value, so they
//! are one *point*. The last step of a finite run is a point of its own if the scope reads the next
//! step.

use super::Trace;
use crate::logic::{Literal, Scope};
use bitvec::field::BitField;
use bitvec::slice::BitSlice;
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

/// The bits of the present step, then those of the next step if there is one.
type Key = SmallVec<[u64; 2]>;

/// The points of the traces added so far.
pub(crate) struct Points {
    scope: Scope,
    numbers: HashMap<Key, Point>,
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
        let words = self.scope.now.len().div_ceil(64) + self.scope.next.len().div_ceil(64);
        6 * size_of::<Key>() + if words > 2 { 32 * words } else { 0 }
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
        key.extend(words(&trace.state(step)[self.scope.now.clone()]));
        if let Some(next) = trace
            .successor(step)
            .filter(|_| !self.scope.next.is_empty())
        {
            key.extend(words(&trace.state(next)[self.scope.next.clone()]));
        }
        key
    }

    fn add_step(&mut self, trace: &Trace, step: usize) -> Point {
        *self
            .numbers
            .entry(self.key(trace, step))
            .or_insert_with_key(|key| {
                self.keys.push(key.clone());
                Point(self.keys.len() as u32 - 1)
            })
    }

    /// The value at `point` of a literal of the scope.
    pub fn value(&self, point: Point, literal: Literal) -> bool {
        let bit = match literal.next {
            false => literal.signal.index() - self.scope.now.start,
            true => {
                literal.signal.index() - self.scope.next.start
                    + self.scope.now.len().next_multiple_of(64)
            }
        };
        self.keys[point.index()]
            .get(bit / 64)
            .is_none_or(|word| (word >> (bit % 64) & 1 == 1) == literal.positive)
    }

    /// The last step of a finite run in the same state as `point`, if some trace ends so.
    pub fn end_at(&self, point: Point) -> Option<Point> {
        self.numbers
            .get(&self.keys[point.index()][..self.scope.now.len().div_ceil(64)])
            .copied()
    }
}

fn words(bits: &BitSlice<u64>) -> impl Iterator<Item = u64> {
    bits.chunks(64).map(BitField::load_le)
}
