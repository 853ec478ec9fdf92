//! The inner loop: put every stored formula of one size into one context, and pick out those whose
//! signature may be of use.
//!
//! There is one version per instruction set, chosen at run time. All give the same hits in the same
//! order.
//!
//! The calls from here into the versions for x86 are the only `unsafe` code of the crate. They are
//! sound because only [`Vectors::available`] makes a [`Vectors`] of such a set.

use super::sieve::{Hit, LANES, Lanes, Sieve};
#[cfg(target_arch = "x86_64")]
use super::x86;
use std::fmt;

/// The instruction set of the table kernel. A value exists only for a set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(InstructionSet);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl fmt::Display for Vectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl Vectors {
    /// The sets that this processor has, the narrowest first.
    pub fn available() -> Vec<Vectors> {
        let mut sets = vec![InstructionSet::Portable];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            sets.push(InstructionSet::Avx2);
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vpopcntdq") {
                sets.push(InstructionSet::Avx512);
            }
        }
        sets.into_iter().map(Vectors).collect()
    }

    /// The fastest set that this processor has.
    pub fn widest() -> Vectors {
        Vectors::available()
            .pop()
            .unwrap_or(Vectors(InstructionSet::Portable))
    }

    /// Runs `job` compiled for this set, as far as it is inlined.
    #[allow(unsafe_code, reason = "calls code for a detected instruction set")]
    pub(crate) fn run(self, job: impl FnOnce()) {
        match self.0 {
            InstructionSet::Portable => job(),
            // SAFETY: `available` makes this value only after it has detected the features that the
            // function enables.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { x86::run_avx2(job) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { x86::run_avx512(job) },
        }
    }

    /// The position of the first word that equals `value` on the bits of `mask`.
    #[allow(unsafe_code, reason = "calls code for a detected instruction set")]
    pub(super) fn find(self, words: &[u64], mask: u64, value: u64) -> Option<usize> {
        match self.0 {
            // SAFETY: `available` makes this value only after it has detected the features that the
            // function enables.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 if words.len() >= LANES => unsafe {
                x86::find_avx2(words, mask, value)
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 if words.len() >= LANES => unsafe {
                x86::find_avx512(words, mask, value)
            },
            _ => words.iter().position(|word| word & mask == value),
        }
    }

    /// Appends to `hits` each g of `formulas` for which the signature of `low | (high & g)` passes
    /// the sieve. All three have the rows of the first block.
    #[allow(unsafe_code, reason = "calls code for a detected instruction set")]
    pub(super) fn scan(
        self,
        formulas: &[Lanes],
        low: &[u64],
        high: &[u64],
        sieve: &Sieve,
        hits: &mut Vec<Hit>,
    ) {
        match self.0 {
            InstructionSet::Portable => scan_portable(formulas, low, high, sieve, hits),
            // SAFETY: `available` makes this value only after it has detected the features that the
            // function enables.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => unsafe { x86::scan_avx2(formulas, low, high, sieve, hits) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => unsafe { x86::scan_avx512(formulas, low, high, sieve, hits) },
        }
    }
}

fn scan_portable(
    formulas: &[Lanes],
    low: &[u64],
    high: &[u64],
    sieve: &Sieve,
    hits: &mut Vec<Hit>,
) {
    for (chunk, rows) in formulas.chunks_exact(low.len()).enumerate() {
        // Per lane, the traces on which the filled context is true in every row.
        let mut always = [!0; LANES];
        for ((row, low), high) in rows.iter().zip(low).zip(high) {
            for (always, formula) in always.iter_mut().zip(&row.0) {
                *always &= low | (high & formula);
            }
        }
        for (lane, always) in always.into_iter().enumerate() {
            let head = always ^ sieve.flip;
            if sieve.passes(head) {
                hits.push(Hit {
                    position: chunk * LANES + lane,
                    head,
                });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    /// The formulas of a case fill this many chunks of lanes.
    const CHUNKS: usize = 3;

    /// The arguments of a scan.
    struct Case {
        formulas: Vec<Lanes>,
        low: Vec<u64>,
        high: Vec<u64>,
        sieve: Sieve,
    }

    impl Case {
        fn random(rng: &mut Xoshiro256PlusPlus, round: usize) -> Case {
            let rows = 1 + round % 7;
            let formulas = (0..CHUNKS * rows)
                .map(|_| Lanes(std::array::from_fn(|_| dense(rng, 2))))
                .collect();
            let (low, high) = (0..rows).map(|_| (dense(rng, 1), dense(rng, 5))).unzip();
            let sieve = Sieve {
                any: if round.is_multiple_of(3) {
                    0
                } else {
                    !dense(rng, 4)
                },
                flip: !dense(rng, 3),
                all: !dense(rng, 5),
                most: !dense(rng, 2),
                slack: round as u32 % 12,
            };
            Case {
                formulas,
                low,
                high,
                sieve,
            }
        }

        /// The head of the signature of one formula, by the definition.
        fn head(&self, position: usize) -> u64 {
            let rows = self.low.len();
            let mut always = !0;
            for row in 0..rows {
                let formula = self.formulas[position / LANES * rows + row].0[position % LANES];
                always &= self.low[row] | (self.high[row] & formula);
            }
            always ^ self.sieve.flip
        }
    }

    /// The union of so many random words: the more, the fewer bits are clear.
    fn dense(rng: &mut Xoshiro256PlusPlus, words: usize) -> u64 {
        (0..words).fold(0, |union, _| union | rng.random::<u64>())
    }

    fn check_find(vectors: Vectors, words: &[u64], mask: u64, value: u64) {
        let first = words.iter().position(|word| word & mask == value);
        assert_eq!(vectors.find(words, mask, value), first, "{vectors:?}");
    }

    #[test]
    fn every_instruction_set_gives_the_hits_of_the_definition() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut total = 0;
        for round in 0..400 {
            let case = Case::random(&mut rng, round);
            let sieve = case.sieve;
            let heads: Vec<u64> = (0..CHUNKS * LANES)
                .map(|position| case.head(position))
                .collect();
            let expected: Vec<Hit> = heads
                .iter()
                .enumerate()
                .map(|(position, &head)| Hit { position, head })
                .filter(|hit| sieve.passes(hit.head))
                .collect();
            total += expected.len();
            let words = &heads[..round % heads.len()];
            for vectors in Vectors::available() {
                let mut hits = Vec::new();
                vectors.scan(&case.formulas, &case.low, &case.high, &sieve, &mut hits);
                assert_eq!(hits, expected, "{vectors:?}");
                check_find(vectors, words, sieve.most, sieve.all & sieve.most);
                check_find(vectors, words, !0, words.last().copied().unwrap_or(0));
            }
        }
        assert!(
            (1000..18_000).contains(&total),
            "the sieves should pass some formulas and stop others: {total}"
        );
    }
}
