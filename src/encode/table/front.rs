//! Pareto fronts: sets of signatures of which none is a subset of another.
//!
//! A signature is kept in two parts. Its first word, the *head*, lies beside those of the others,
//! so that a vector scan can rule out most entries. Its other words are the *tail*.

use super::kernel::Vectors;
use super::signature::{BLOCK, Signature, is_subset};
use smallvec::SmallVec;

/// Undominated signatures, each with the item that was first found to have it. An *entry* is a
/// position among them, and stays valid until the next insertion.
pub(super) struct Front<T> {
    /// The number of words in a signature.
    width: usize,
    vectors: Vectors,
    heads: Vec<u64>,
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
    pub fn emptied<U>(&self) -> Front<U> {
        Front::new(self.width, self.vectors)
    }

    pub fn count(&self) -> usize {
        self.heads.len()
    }

    /// The memory held, with room for the vectors to double.
    pub fn bytes(&self) -> usize {
        2 * self.count() * (self.width * size_of::<u64>() + size_of::<T>())
    }

    pub fn item(&self, entry: usize) -> &T {
        &self.items[entry]
    }

    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    pub fn signature(&self, entry: usize) -> Signature {
        let head = std::iter::once(self.heads[entry]);
        Signature::from_words(head.chain(self.tail(entry).iter().copied()))
    }

    /// The signatures, by entry.
    pub fn signatures(&self) -> impl Iterator<Item = Signature> {
        (0..self.count()).map(|entry| self.signature(entry))
    }

    /// Whether the signature of `entry` has the trace at `position`.
    pub fn has(&self, entry: usize, position: usize) -> bool {
        let word = match position / BLOCK {
            0 => self.heads[entry],
            block => self.tail(entry)[block - 1],
        };
        (word >> (position % BLOCK)) & 1 == 1
    }

    fn tail(&self, entry: usize) -> &[u64] {
        let length = self.width - 1;
        &self.tails[entry * length..][..length]
    }

    /// The entries whose head has the bits `ones` and lacks the bits `zeros`.
    fn matching(&self, ones: u64, zeros: u64) -> impl Iterator<Item = usize> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let entry = start
                + self
                    .vectors
                    .find(&self.heads[start..], ones | zeros, ones)?;
            start = entry + 1;
            Some(entry)
        })
    }

    /// The entries that have all the bits of `signature`.
    pub fn supersets(&self, signature: &Signature) -> impl Iterator<Item = usize> {
        let words = signature.words();
        self.matching(words[0], 0)
            .filter(|&entry| is_subset(&words[1..], self.tail(entry)))
    }

    /// The entries that have no bits but those of `signature`.
    fn subsets(&self, signature: &Signature) -> impl Iterator<Item = usize> {
        let words = signature.words();
        self.matching(0, !words[0])
            .filter(|&entry| is_subset(self.tail(entry), &words[1..]))
    }

    /// Whether some entry has all the bits of `signature`.
    pub fn dominates(&self, signature: &Signature) -> bool {
        self.supersets(signature).next().is_some()
    }

    /// Adds a signature that no entry dominates, and drops those that it dominates.
    pub fn insert(&mut self, signature: &Signature, item: T) {
        let dominated: SmallVec<[usize; 8]> = self.subsets(signature).collect();
        // Backwards, so that no entry is moved before it is removed.
        for &entry in dominated.iter().rev() {
            self.swap_remove(entry);
        }
        let words = signature.words();
        self.heads.push(words[0]);
        self.tails.extend(&words[1..]);
        self.items.push(item);
    }

    /// Removes an entry, and moves the last one into its place.
    fn swap_remove(&mut self, entry: usize) {
        self.heads.swap_remove(entry);
        self.items.swap_remove(entry);
        let length = self.width - 1;
        let last_tail = self.count() * length;
        self.tails.copy_within(last_tail.., entry * length);
        self.tails.truncate(last_tail);
    }

    /// Adds a signature unless it is dominated.
    pub fn offer(&mut self, signature: &Signature, item: impl FnOnce() -> T) {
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

impl Front<()> {
    /// Adds the signatures of `other` without a test, for a set that is only asked what it
    /// dominates.
    pub fn extend<T>(&mut self, other: &Front<T>) {
        self.heads.extend(&other.heads);
        self.tails.extend(&other.tails);
        self.items.resize(self.heads.len(), ());
    }
}
