//! A set of signatures of which none is a subset of another.

/// Undominated signatures, each with the formula that was first found to have it.
pub(super) struct Front<T> {
    /// The number of words in a signature.
    width: usize,
    /// The first word of each signature, side by side so that a scan is vectorised.
    heads: Vec<u64>,
    /// The other words.
    tails: Vec<u64>,
    formulas: Vec<T>,
}

impl<T> Front<T> {
    pub fn new(width: usize) -> Self {
        Front { width, heads: Vec::new(), tails: Vec::new(), formulas: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.heads.len()
    }

    pub fn bytes(&self) -> usize {
        2 * self.count() * (8 * self.width + size_of::<T>())
    }

    pub fn formula(&self, entry: usize) -> &T {
        &self.formulas[entry]
    }

    pub fn word(&self, entry: usize, block: usize) -> u64 {
        if block == 0 { self.heads[entry] } else { self.tail(entry)[block - 1] }
    }

    pub fn has(&self, entry: usize, bit: usize) -> bool {
        self.word(entry, bit / 64) >> (bit % 64) & 1 == 1
    }

    fn tail(&self, entry: usize) -> &[u64] {
        &self.tails[entry * (self.width - 1)..][..self.width - 1]
    }

    /// Whether some entry has all the bits of `signature`.
    pub fn dominates(&self, signature: &[u64]) -> bool {
        const RUN: usize = 32;
        let head = signature[0];
        self.heads.chunks(RUN).enumerate().any(|(run, heads)| {
            // No early exit within a run, so that it compiles to vector instructions.
            heads.iter().fold(false, |found, own| found | (head & !own == 0))
                && (run * RUN..).zip(heads).any(|(e, own)| head & !own == 0 && subset(&signature[1..], self.tail(e)))
        })
    }

    /// Adds a signature that no entry dominates, and drops those that it dominates.
    pub fn insert(&mut self, signature: &[u64], formula: T) {
        let rest = self.width - 1;
        for entry in (0..self.count()).rev() {
            if self.heads[entry] & !signature[0] == 0 && subset(self.tail(entry), &signature[1..]) {
                self.heads.swap_remove(entry);
                self.formulas.swap_remove(entry);
                self.tails.copy_within(self.heads.len() * rest.., entry * rest);
                self.tails.truncate(self.count() * rest);
            }
        }
        self.heads.push(signature[0]);
        self.tails.extend(&signature[1..]);
        self.formulas.push(formula);
    }

    /// Takes in the entries of `later` that are not dominated.
    pub fn merge(&mut self, mut later: Front<T>) {
        for (entry, formula) in std::mem::take(&mut later.formulas).into_iter().enumerate() {
            let signature: Vec<u64> = (0..self.width).map(|block| later.word(entry, block)).collect();
            if !self.dominates(&signature) {
                self.insert(&signature, formula);
            }
        }
    }
}

fn subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(small, large)| small & !large == 0)
}
