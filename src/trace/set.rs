//! Sets of traces, one bit each.

use super::TraceId;
use super::bits::ones;
use smallvec::{SmallVec, smallvec};
use std::ops::{BitAnd, Sub};

/// A set of the traces of one sample. Bits past the last trace are zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TraceSet(SmallVec<[u64; 2]>);

impl TraceSet {
    /// The set of `members` in a sample of `traces` traces.
    pub fn of(traces: usize, members: impl IntoIterator<Item = TraceId>) -> Self {
        let mut set = TraceSet(smallvec![0; traces.div_ceil(64)]);
        members.into_iter().for_each(|id| set.insert(id));
        set
    }

    pub fn from_words(words: impl IntoIterator<Item = u64>) -> Self {
        TraceSet(words.into_iter().collect())
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// The empty set of the same sample.
    pub fn emptied(&self) -> Self {
        TraceSet(smallvec![0; self.0.len()])
    }

    /// The set with one more trace.
    pub fn and(mut self, id: TraceId) -> Self {
        self.insert(id);
        self
    }

    /// The union, made in place.
    pub fn with(mut self, other: &TraceSet) -> Self {
        self.0.iter_mut().zip(other.words()).for_each(|(own, other)| *own |= other);
        self
    }

    pub fn count(&self) -> usize {
        self.common(self)
    }

    /// How many traces both sets have.
    pub fn common(&self, other: &TraceSet) -> usize {
        self.words().iter().zip(other.words()).map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    pub fn meets(&self, other: &TraceSet) -> bool {
        self.words().iter().zip(other.words()).any(|(a, b)| a & b != 0)
    }

    pub fn insert(&mut self, id: TraceId) {
        self.0[id.index() / 64] |= 1 << (id.index() % 64);
    }

    pub fn contains(&self, id: TraceId) -> bool {
        self.0[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = TraceId> {
        self.0.iter().enumerate().flat_map(|(block, &word)| ones(word).map(move |bit| TraceId::new(block * 64 + bit)))
    }

    fn zip(&self, other: &TraceSet, op: impl Fn(u64, u64) -> u64) -> TraceSet {
        let mut result = TraceSet(SmallVec::from_slice(&self.0));
        result.0.iter_mut().zip(other.words()).for_each(|(own, &other)| *own = op(*own, other));
        result
    }
}

impl BitAnd for &TraceSet {
    type Output = TraceSet;

    fn bitand(self, other: &TraceSet) -> TraceSet {
        self.zip(other, |a, b| a & b)
    }
}

impl Sub for &TraceSet {
    type Output = TraceSet;

    fn sub(self, other: &TraceSet) -> TraceSet {
        self.zip(other, |a, b| a & !b)
    }
}
