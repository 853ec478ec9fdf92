//! Signatures, and sets of them of which none is a subset of another.

use super::Vectors;
use smallvec::SmallVec;
use std::ops::{Deref, DerefMut};

/// One bit per trace of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Signature(SmallVec<[u64; 2]>);

impl Signature {
    fn zip(&self, other: &Signature, op: impl Fn(u64, u64) -> u64) -> Signature {
        let mut result = Signature(SmallVec::from_slice(self));
        result
            .iter_mut()
            .zip(other.iter())
            .for_each(|(own, &other)| *own = op(*own, other));
        result
    }

    pub fn and(&self, other: &Signature) -> Signature {
        self.zip(other, |a, b| a & b)
    }

    pub fn or(&self, other: &Signature) -> Signature {
        self.zip(other, |a, b| a | b)
    }

    pub fn without(&self, other: &Signature) -> Signature {
        self.zip(other, |a, b| a & !b)
    }

    pub fn count(&self) -> u32 {
        self.iter().map(|word| word.count_ones()).sum()
    }
}

impl FromIterator<u64> for Signature {
    fn from_iter<I: IntoIterator<Item = u64>>(words: I) -> Self {
        Signature(words.into_iter().collect())
    }
}

impl Deref for Signature {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for Signature {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

/// Undominated signatures, each with the item that was first found to have it.
pub(super) struct Front<T> {
    /// The number of words in a signature.
    width: usize,
    vectors: Vectors,
    /// The first word of each signature, side by side for the vector scan.
    heads: Vec<u64>,
    /// The other words.
    tails: Vec<u64>,
    items: Vec<T>,
}

impl<T> Front<T> {
    pub fn new(width: usize, vectors: Vectors) -> Self {
        Front {
            width,
            vectors,
            heads: Vec::new(),
            tails: Vec::new(),
            items: Vec::new(),
        }
    }

    /// An empty front for signatures like these.
    pub fn emptied(&self) -> Self {
        Front::new(self.width, self.vectors)
    }

    pub fn count(&self) -> usize {
        self.heads.len()
    }

    pub fn bytes(&self) -> usize {
        2 * self.count() * (8 * self.width + size_of::<T>())
    }

    pub fn item(&self, entry: usize) -> &T {
        &self.items[entry]
    }

    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    pub fn signature(&self, entry: usize) -> Signature {
        let mut words = SmallVec::new();
        words.push(self.heads[entry]);
        self.tail(entry).iter().for_each(|&word| words.push(word));
        Signature(words)
    }

    pub fn has(&self, entry: usize, bit: usize) -> bool {
        (if bit < 64 {
            self.heads[entry]
        } else {
            self.tail(entry)[bit / 64 - 1]
        }) >> (bit % 64)
            & 1
            == 1
    }

    fn tail(&self, entry: usize) -> &[u64] {
        &self.tails[entry * (self.width - 1)..][..self.width - 1]
    }

    /// The entries whose first word has the bits `ones` and lacks the bits `zeros`.
    fn matching(&self, ones: u64, zeros: u64) -> impl Iterator<Item = usize> {
        let mut from = 0;
        std::iter::from_fn(move || {
            from += self.vectors.find(&self.heads[from..], ones | zeros, ones)? + 1;
            Some(from - 1)
        })
    }

    /// The entries that have all the bits of `signature`.
    pub fn supersets(&self, signature: &[u64]) -> impl Iterator<Item = usize> {
        self.matching(signature[0], 0)
            .filter(|&entry| subset(&signature[1..], self.tail(entry)))
    }

    pub fn dominates(&self, signature: &[u64]) -> bool {
        self.supersets(signature).next().is_some()
    }

    /// Adds a signature that no entry dominates, and drops those that it dominates.
    pub fn insert(&mut self, signature: &[u64], item: T) {
        let beaten = self
            .matching(0, !signature[0])
            .filter(|&entry| subset(self.tail(entry), &signature[1..]));
        let rest = self.width - 1;
        for entry in beaten.collect::<SmallVec<[usize; 8]>>().into_iter().rev() {
            self.heads.swap_remove(entry);
            self.items.swap_remove(entry);
            self.tails
                .copy_within(self.heads.len() * rest.., entry * rest);
            self.tails.truncate(self.heads.len() * rest);
        }
        self.heads.push(signature[0]);
        self.tails.extend(&signature[1..]);
        self.items.push(item);
    }

    /// Adds a signature unless it is dominated.
    pub fn offer(&mut self, signature: &[u64], item: impl FnOnce() -> T) {
        if !self.dominates(signature) {
            self.insert(signature, item());
        }
    }

    pub fn into_entries(mut self) -> impl Iterator<Item = (Signature, T)> {
        std::mem::take(&mut self.items)
            .into_iter()
            .enumerate()
            .map(move |(entry, item)| (self.signature(entry), item))
    }
}

fn subset(small: &[u64], large: &[u64]) -> bool {
    small
        .iter()
        .zip(large)
        .all(|(small, large)| small & !large == 0)
}
