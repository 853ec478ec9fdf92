//! What the [`kernel`](super::kernel) takes and gives, whatever its instruction set: formulas side
//! by side, a quick test on one word of a signature, and the formulas that pass it.

/// How many formulas the kernel takes at a time: two AVX-512 vectors, or four of AVX2.
pub(super) const LANES: usize = 16;

/// One row of [`LANES`] value tables, aligned to a cache line.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Lanes(pub [u64; LANES]);

/// What one word of a signature has to meet. If a word passes, so does any with more bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sieve {
    /// The traces with which a formula agrees if it is *not* true at all of their points. An xor
    /// with these turns "true at all points" into the signature.
    pub flip: u64,
    /// The word has all of these bits.
    pub all: u64,
    /// It has one of these, unless there are none.
    pub any: u64,
    /// It lacks at most `slack` of these.
    pub most: u64,
    pub slack: u32,
}

impl Sieve {
    #[inline]
    pub fn passes(&self, word: u64) -> bool {
        let has_all = self.all & !word == 0;
        let has_any = self.any == 0 || self.any & word != 0;
        has_all && has_any && self.within_slack(word)
    }

    #[inline]
    pub fn within_slack(&self, word: u64) -> bool {
        (self.most & !word).count_ones() <= self.slack
    }

    /// The sieve that tests only the bits `open`, and takes the others from `word`. It passes all
    /// that this one would pass with those.
    pub fn within(&self, open: u64, word: u64) -> Sieve {
        let fixed = word & !open;
        let lacking = (self.most & !open & !word).count_ones();
        Sieve {
            flip: self.flip,
            all: self.all & open,
            any: if self.any & fixed == 0 {
                self.any & open
            } else {
                0
            },
            most: self.most & open,
            slack: self.slack.saturating_sub(lacking),
        }
    }

    /// The best word that a formula can have, if it is true at all points of the traces `surely`,
    /// and of no traces but `possibly`.
    #[inline]
    pub fn best_word(&self, surely: u64, possibly: u64) -> u64 {
        let may_agree_by_being_true = possibly & !self.flip;
        let may_agree_by_being_false = !surely & self.flip;
        may_agree_by_being_true | may_agree_by_being_false
    }
}

/// A formula that passed the sieve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hit {
    /// Its position among the formulas that were scanned.
    pub position: usize,
    /// The first word of its signature.
    pub head: u64,
}
