//! Sets of small numbers, one bit each.

use smallvec::{SmallVec, smallvec};
use std::marker::PhantomData;

/// The positions of the set bits of `word`, lowest first.
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros() as usize;
        // This clears the lowest set bit.
        word &= word - 1;
        Some(lowest)
    })
}

/// A set of things that are numbered from 0. All sets that meet in one operation have room for
/// equally many.
///
/// Up to 128 members need no allocation, which a `BitVec` would: the searches make millions of
/// these sets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BitSet<T> {
    words: SmallVec<[u64; 2]>,
    members: PhantomData<T>,
}

impl<T> BitSet<T> {
    /// The empty set, with room for the numbers below `room`.
    pub fn empty(room: usize) -> Self {
        BitSet {
            words: smallvec![0; room.div_ceil(64)],
            members: PhantomData,
        }
    }

    pub fn from_words(words: impl IntoIterator<Item = u64>) -> Self {
        BitSet {
            words: words.into_iter().collect(),
            members: PhantomData,
        }
    }

    /// Bit b of word w is the member 64 w + b.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// The empty set with as much room.
    pub fn emptied(&self) -> Self {
        BitSet::empty(64 * self.words.len())
    }

    pub fn count(&self) -> usize {
        self.intersection_count(self)
    }

    /// The numbers of the members, the least first.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        let words = self.words.iter().enumerate();
        words.flat_map(|(index, &word)| ones(word).map(move |bit| 64 * index + bit))
    }

    /// The least member.
    pub fn first(&self) -> Option<usize> {
        let index = self.words.iter().position(|&word| word != 0)?;
        Some(64 * index + self.words[index].trailing_zeros() as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.copy().combined(other, |own, other| own | other)
    }

    /// The union, made in place.
    pub fn into_union(self, other: &Self) -> Self {
        self.combined(other, |own, other| own | other)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.copy().combined(other, |own, other| own & other)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.copy().combined(other, |own, other| own & !other)
    }

    /// The size of the intersection, without making it.
    pub fn intersection_count(&self, other: &Self) -> usize {
        self.words
            .iter()
            .zip(other.words())
            .map(|(own, other)| (own & other).count_ones() as usize)
            .sum()
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words
            .iter()
            .zip(other.words())
            .any(|(own, other)| own & other != 0)
    }

    /// Faster than `clone`, which copies a `SmallVec` item by item.
    fn copy(&self) -> Self {
        BitSet {
            words: SmallVec::from_slice(&self.words),
            members: PhantomData,
        }
    }

    fn combined(mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        for (own, &other) in self.words.iter_mut().zip(other.words()) {
            *own = operation(*own, other);
        }
        self
    }
}

impl<T> std::ops::BitAnd for &BitSet<T> {
    type Output = BitSet<T>;

    fn bitand(self, other: Self) -> BitSet<T> {
        self.intersection(other)
    }
}

impl<T> std::ops::Sub for &BitSet<T> {
    type Output = BitSet<T>;

    fn sub(self, other: Self) -> BitSet<T> {
        self.difference(other)
    }
}
