//! The inner loop: put every formula of a level into one context, and pick out those whose
//! signature may be of use.
//!
//! There is one version per instruction set, chosen at run time. All give the same hits in the same
//! order.

use crate::trace::ones;
use std::fmt::{self, Debug};

/// How many formulas the kernel takes at a time.
pub(super) const LANES: usize = 16;

/// One row of [`LANES`] value tables.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Lanes(pub [u64; LANES]);

/// What the first word of a signature has to meet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sieve {
    /// Turns "true at all points of the trace" into the signature.
    pub flip: u64,
    /// It has all of these bits,
    pub all: u64,
    /// and one of these, unless there are none,
    pub any: u64,
    /// and lacks at most `slack` of these.
    pub most: u64,
    pub slack: u32,
}

impl Sieve {
    fn within_slack(&self, signature: u64) -> bool {
        (self.most & !signature).count_ones() <= self.slack
    }

    pub fn passes(&self, signature: u64) -> bool {
        self.all & !signature == 0
            && (self.any == 0 || self.any & signature != 0)
            && self.within_slack(signature)
    }
}

/// A formula that passed the sieve: its position in the level, and the first word of its signature.
pub(super) type Hit = (usize, u64);

/// The instruction set of the table kernel. A value exists only for a set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(Set);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl fmt::Display for Vectors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Vectors {
    /// The sets that this processor has, the narrowest first.
    pub fn available() -> Vec<Vectors> {
        let mut sets = vec![Set::Portable];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            sets.push(Set::Avx2);
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vpopcntdq") {
                sets.push(Set::Avx512);
            }
        }
        sets.into_iter().map(Vectors).collect()
    }

    /// The fastest set that this processor has.
    pub fn widest() -> Vectors {
        Vectors::available().pop().unwrap_or(Vectors(Set::Portable))
    }

    /// Runs `job` compiled for this set, as far as it is inlined.
    #[allow(unsafe_code)]
    pub(crate) fn run(self, job: impl FnOnce()) {
        match self.0 {
            Set::Portable => job(),
            // SAFETY: `available` makes this value only after it has detected the features that the
            // function enables.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { x86::run_avx2(job) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { x86::run_avx512(job) },
        }
    }

    /// The position of the first word that equals `value` on the bits of `mask`.
    #[allow(unsafe_code)]
    pub(super) fn find(self, words: &[u64], mask: u64, value: u64) -> Option<usize> {
        match self.0 {
            // SAFETY: `available` makes this value only after it has detected the features that the
            // function enables.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 if words.len() >= LANES => unsafe { x86::find_avx2(words, mask, value) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 if words.len() >= LANES => unsafe { x86::find_avx512(words, mask, value) },
            _ => words.iter().position(|word| word & mask == value),
        }
    }

    /// Appends the formulas g of `level` for which `low | high & g`, taken row by row, passes the
    /// sieve.
    #[allow(unsafe_code)]
    pub(super) fn scan(
        self,
        level: &[Lanes],
        low: &[u64],
        high: &[u64],
        sieve: &Sieve,
        hits: &mut Vec<Hit>,
    ) {
        match self.0 {
            Set::Portable => portable(level, low, high, sieve, hits),
            // SAFETY: `available` makes this value only after it has detected the features that the
            // function enables.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { x86::avx2(level, low, high, sieve, hits) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { x86::avx512(level, low, high, sieve, hits) },
        }
    }
}

fn portable(level: &[Lanes], low: &[u64], high: &[u64], sieve: &Sieve, hits: &mut Vec<Hit>) {
    for (chunk, rows) in level.chunks_exact(low.len()).enumerate() {
        let mut always = [!0; LANES];
        for ((row, low), high) in rows.iter().zip(low).zip(high) {
            always
                .iter_mut()
                .zip(&row.0)
                .for_each(|(always, word)| *always &= low | high & word);
        }
        let signatures = always
            .into_iter()
            .map(|always| always ^ sieve.flip)
            .enumerate();
        hits.extend(
            signatures
                .filter(|&(_, signature)| sieve.passes(signature))
                .map(|(lane, s)| (chunk * LANES + lane, s)),
        );
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Hit, LANES, Lanes, Sieve, ones};
    use bytemuck::must_cast;
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx2,popcnt")]
    pub fn run_avx2(job: impl FnOnce()) {
        job();
    }

    #[target_feature(enable = "avx512f,avx512vpopcntdq,popcnt")]
    pub fn run_avx512(job: impl FnOnce()) {
        job();
    }

    /// The search of `find`, given a test of [`LANES`] words at once. The last run overlaps the one
    /// before it.
    #[inline(always)]
    fn find(words: &[u64], matches: impl Fn([u64; LANES]) -> u32) -> Option<usize> {
        let first = |start: usize, run: &[u64; LANES]| {
            ones(matches(*run).into()).next().map(|lane| start + lane)
        };
        for (index, run) in words.as_chunks().0.iter().enumerate() {
            if let Some(position) = first(index * LANES, run) {
                return Some(position);
            }
        }
        first(words.len() - LANES, words.last_chunk()?)
    }

    #[target_feature(enable = "avx2")]
    pub fn find_avx2(words: &[u64], mask: u64, value: u64) -> Option<usize> {
        let (mask, value) = (
            _mm256_set1_epi64x(mask as i64),
            _mm256_set1_epi64x(value as i64),
        );
        let test = |v: __m256i| {
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(
                _mm256_and_si256(v, mask),
                value,
            )))
        };
        find(words, |run| {
            let [a, b, c, d]: [__m256i; 4] = must_cast(run);
            (test(a) | test(b) << 4 | test(c) << 8 | test(d) << 12) as u32
        })
    }

    #[target_feature(enable = "avx512f")]
    pub fn find_avx512(words: &[u64], mask: u64, value: u64) -> Option<usize> {
        let (mask, value) = (
            _mm512_set1_epi64(mask as i64),
            _mm512_set1_epi64(value as i64),
        );
        let test =
            |v: __m512i| u32::from(_mm512_cmpeq_epi64_mask(_mm512_and_si512(v, mask), value));
        find(words, |run| {
            let [a, b]: [__m512i; 2] = must_cast(run);
            test(a) | test(b) << 8
        })
    }

    #[target_feature(enable = "avx2,popcnt")]
    pub fn avx2(level: &[Lanes], low: &[u64], high: &[u64], sieve: &Sieve, hits: &mut Vec<Hit>) {
        let splat = |word: u64| _mm256_set1_epi64x(word as i64);
        let zeros = |v: __m256i| {
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(v, splat(0)))) as u64
        };
        let (flip, all, any) = (splat(sieve.flip), splat(sieve.all), splat(sieve.any));
        let waived = if sieve.any == 0 { !0 } else { 0 };
        for (chunk, rows) in level.chunks_exact(low.len()).enumerate() {
            let mut value = [splat(!0); LANES / 4];
            for ((row, &low), &high) in rows.iter().zip(low).zip(high) {
                for (value, word) in value
                    .iter_mut()
                    .zip(must_cast::<_, [__m256i; LANES / 4]>(row.0))
                {
                    *value = _mm256_and_si256(
                        *value,
                        _mm256_or_si256(splat(low), _mm256_and_si256(splat(high), word)),
                    );
                }
            }
            let mut passed = 0;
            for (part, value) in value.iter_mut().enumerate() {
                *value = _mm256_xor_si256(*value, flip);
                let useful = !zeros(_mm256_and_si256(*value, any)) | waived;
                passed |= (zeros(_mm256_andnot_si256(*value, all)) & useful) << (4 * part);
            }
            if passed != 0 {
                let signatures: [u64; LANES] = must_cast(value);
                for lane in ones(passed).filter(|&lane| sieve.within_slack(signatures[lane])) {
                    hits.push((chunk * LANES + lane, signatures[lane]));
                }
            }
        }
    }

    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    pub fn avx512(level: &[Lanes], low: &[u64], high: &[u64], sieve: &Sieve, hits: &mut Vec<Hit>) {
        let splat = |word: u64| _mm512_set1_epi64(word as i64);
        let (flip, all, any) = (splat(sieve.flip), splat(sieve.all), splat(sieve.any));
        let (most, slack) = (splat(sieve.most), splat(sieve.slack.into()));
        let waived = if sieve.any == 0 { !0 } else { 0 };
        for (chunk, rows) in level.chunks_exact(low.len()).enumerate() {
            let mut value = [splat(!0); LANES / 8];
            for ((row, &low), &high) in rows.iter().zip(low).zip(high) {
                for (value, word) in value
                    .iter_mut()
                    .zip(must_cast::<_, [__m512i; LANES / 8]>(row.0))
                {
                    *value = _mm512_and_si512(
                        *value,
                        _mm512_or_si512(splat(low), _mm512_and_si512(splat(high), word)),
                    );
                }
            }
            let mut passed = 0;
            for (part, value) in value.iter_mut().enumerate() {
                *value = _mm512_xor_si512(*value, flip);
                let complete = _mm512_cmpeq_epi64_mask(_mm512_and_si512(*value, all), all);
                let useful = _mm512_test_epi64_mask(*value, any) | waived;
                let close = _mm512_cmple_epu64_mask(
                    _mm512_popcnt_epi64(_mm512_andnot_si512(*value, most)),
                    slack,
                );
                passed |= u64::from(complete & useful & close) << (8 * part);
            }
            if passed != 0 {
                let signatures: [u64; LANES] = must_cast(value);
                for lane in ones(passed) {
                    hits.push((chunk * LANES + lane, signatures[lane]));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn every_instruction_set_gives_the_hits_of_the_definition() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut total = 0;
        for round in 0..400 {
            let mut dense = |n| (0..n).fold(0, |word, _| word | rng.random::<u64>());
            let rows = 1 + round % 7;
            let level: Vec<_> = (0..3 * rows)
                .map(|_| Lanes(std::array::from_fn(|_| dense(2))))
                .collect();
            let (low, high): (Vec<_>, Vec<_>) = (0..rows).map(|_| (dense(1), dense(5))).unzip();
            let any = if round % 3 == 0 { 0 } else { !dense(4) };
            let sieve = Sieve {
                flip: !dense(3),
                all: !dense(5),
                any,
                most: !dense(2),
                slack: round as u32 % 12,
            };
            let signature = |g: usize| {
                let word =
                    |row: usize| low[row] | high[row] & level[g / LANES * rows + row].0[g % LANES];
                (0..rows).fold(!0, |always, row| always & word(row)) ^ sieve.flip
            };
            let expected: Vec<Hit> = (0..3 * LANES)
                .map(|g| (g, signature(g)))
                .filter(|h| sieve.passes(h.1))
                .collect();
            total += expected.len();
            for vectors in Vectors::available() {
                let mut hits = Vec::new();
                vectors.scan(&level, &low, &high, &sieve, &mut hits);
                assert_eq!(hits, expected, "{vectors:?}");
                let words: Vec<u64> = (0..round % (3 * LANES)).map(signature).collect();
                let first = words
                    .iter()
                    .position(|word| word & sieve.most == sieve.all & sieve.most);
                assert_eq!(
                    vectors.find(&words, sieve.most, sieve.all & sieve.most),
                    first,
                    "{vectors:?}"
                );
                let last = words.last().map_or(0, |word| *word);
                assert_eq!(
                    vectors.find(&words, !0, last),
                    words.iter().position(|&word| word == last),
                    "{vectors:?}"
                );
            }
        }
        assert!(
            (1000..18_000).contains(&total),
            "the sieves should pass some formulas and stop others: {total}"
        );
    }
}
