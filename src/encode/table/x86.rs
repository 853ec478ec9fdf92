//! The loops of the [`kernel`](super::kernel) in AVX2 and AVX-512. Each gives what the portable
//! loop there gives.
//!
//! This is safe code. Only calling it is not, as the processor must have the features that a
//! function enables, and the kernel sees to that.

use super::sieve::{Hit, LANES, Lanes, Sieve};
use crate::trace::ones;
use bytemuck::must_cast;
use std::arch::x86_64::*;

/// The words in an AVX2 vector.
const AVX2_WORDS: usize = 4;
/// The words in an AVX-512 vector.
const AVX512_WORDS: usize = 8;

/// One word per lane, as AVX2 vectors.
type Avx2Lanes = [__m256i; LANES / AVX2_WORDS];
/// One word per lane, as AVX-512 vectors.
type Avx512Lanes = [__m512i; LANES / AVX512_WORDS];

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn run_avx2(job: impl FnOnce()) {
    job();
}

#[target_feature(enable = "avx512f,avx512vpopcntdq,popcnt")]
pub(super) fn run_avx512(job: impl FnOnce()) {
    job();
}

/// The position of the first match among at least [`LANES`] words. `matches` tests that many at
/// once, and gives one bit for each.
#[inline(always)]
fn find(words: &[u64], matches: impl Fn([u64; LANES]) -> u64) -> Option<usize> {
    let (chunks, _) = words.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        if let Some(lane) = ones(matches(chunk)).next() {
            return Some(index * LANES + lane);
        }
    }
    // The words that are left over are tested in a chunk that overlaps the one before it.
    let lane = ones(matches(*words.last_chunk()?)).next()?;
    Some(words.len() - LANES + lane)
}

#[target_feature(enable = "avx2")]
pub(super) fn find_avx2(words: &[u64], mask: u64, value: u64) -> Option<usize> {
    let mask = splat_avx2(mask);
    let value = splat_avx2(value);
    find(words, |chunk| {
        let vectors: Avx2Lanes = must_cast(chunk);
        let mut matches = 0;
        for (part, &vector) in vectors.iter().enumerate() {
            let masked = _mm256_and_si256(vector, mask);
            matches |= equal_avx2(masked, value) << (AVX2_WORDS * part);
        }
        matches
    })
}

#[target_feature(enable = "avx512f")]
pub(super) fn find_avx512(words: &[u64], mask: u64, value: u64) -> Option<usize> {
    let mask = splat_avx512(mask);
    let value = splat_avx512(value);
    find(words, |chunk| {
        let vectors: Avx512Lanes = must_cast(chunk);
        let mut matches = 0;
        for (part, &vector) in vectors.iter().enumerate() {
            let masked = _mm512_and_si512(vector, mask);
            matches |= u64::from(_mm512_cmpeq_epi64_mask(masked, value)) << (AVX512_WORDS * part);
        }
        matches
    })
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn scan_avx2(
    formulas: &[Lanes],
    low: &[u64],
    high: &[u64],
    sieve: &Sieve,
    hits: &mut Vec<Hit>,
) {
    let zero = splat_avx2(0);
    let flip = splat_avx2(sieve.flip);
    let all = splat_avx2(sieve.all);
    let any = splat_avx2(sieve.any);
    let any_waived = if sieve.any == 0 { !0 } else { 0 };
    for (chunk, rows) in formulas.chunks_exact(low.len()).enumerate() {
        // The traces on which `low | (high & formula)` is true in every row.
        let mut vectors: Avx2Lanes = [splat_avx2(!0); LANES / AVX2_WORDS];
        for ((row, &low), &high) in rows.iter().zip(low).zip(high) {
            let row: Avx2Lanes = must_cast(row.0);
            for (always, formula) in vectors.iter_mut().zip(row) {
                let through_hole = _mm256_and_si256(splat_avx2(high), formula);
                let value = _mm256_or_si256(splat_avx2(low), through_hole);
                *always = _mm256_and_si256(*always, value);
            }
        }
        // Those become the heads of the signatures, and go through the sieve.
        let mut passed = 0;
        for (part, head) in vectors.iter_mut().enumerate() {
            *head = _mm256_xor_si256(*head, flip);
            let has_all = equal_avx2(_mm256_andnot_si256(*head, all), zero);
            let has_any = !equal_avx2(_mm256_and_si256(*head, any), zero) | any_waived;
            passed |= (has_all & has_any) << (AVX2_WORDS * part);
        }
        if passed != 0 {
            let heads: [u64; LANES] = must_cast(vectors);
            // AVX2 cannot count the bits of a vector, so the slack is tested lane by lane.
            for lane in ones(passed).filter(|&lane| sieve.within_slack(heads[lane])) {
                hits.push(Hit {
                    position: chunk * LANES + lane,
                    head: heads[lane],
                });
            }
        }
    }
}

#[target_feature(enable = "avx512f,avx512vpopcntdq")]
pub(super) fn scan_avx512(
    formulas: &[Lanes],
    low: &[u64],
    high: &[u64],
    sieve: &Sieve,
    hits: &mut Vec<Hit>,
) {
    let flip = splat_avx512(sieve.flip);
    let all = splat_avx512(sieve.all);
    let any = splat_avx512(sieve.any);
    let most = splat_avx512(sieve.most);
    let slack = splat_avx512(sieve.slack.into());
    let any_waived = if sieve.any == 0 { !0 } else { 0 };
    for (chunk, rows) in formulas.chunks_exact(low.len()).enumerate() {
        // The traces on which `low | (high & formula)` is true in every row.
        let mut vectors: Avx512Lanes = [splat_avx512(!0); LANES / AVX512_WORDS];
        for ((row, &low), &high) in rows.iter().zip(low).zip(high) {
            let row: Avx512Lanes = must_cast(row.0);
            for (always, formula) in vectors.iter_mut().zip(row) {
                let through_hole = _mm512_and_si512(splat_avx512(high), formula);
                let value = _mm512_or_si512(splat_avx512(low), through_hole);
                *always = _mm512_and_si512(*always, value);
            }
        }
        // Those become the heads of the signatures, and go through the sieve.
        let mut passed = 0;
        for (part, head) in vectors.iter_mut().enumerate() {
            *head = _mm512_xor_si512(*head, flip);
            let has_all = _mm512_cmpeq_epi64_mask(_mm512_and_si512(*head, all), all);
            let has_any = _mm512_test_epi64_mask(*head, any) | any_waived;
            let lacking = _mm512_popcnt_epi64(_mm512_andnot_si512(*head, most));
            let within_slack = _mm512_cmple_epu64_mask(lacking, slack);
            passed |= u64::from(has_all & has_any & within_slack) << (AVX512_WORDS * part);
        }
        if passed != 0 {
            let heads: [u64; LANES] = must_cast(vectors);
            for lane in ones(passed) {
                hits.push(Hit {
                    position: chunk * LANES + lane,
                    head: heads[lane],
                });
            }
        }
    }
}

/// A vector of copies of `word`.
#[inline]
#[target_feature(enable = "avx2")]
fn splat_avx2(word: u64) -> __m256i {
    _mm256_set1_epi64x(word as i64)
}

/// A vector of copies of `word`.
#[inline]
#[target_feature(enable = "avx512f")]
fn splat_avx512(word: u64) -> __m512i {
    _mm512_set1_epi64(word as i64)
}

/// One bit for each word, set where the two vectors are equal.
#[inline]
#[target_feature(enable = "avx2")]
fn equal_avx2(left: __m256i, right: __m256i) -> u64 {
    let equal = _mm256_cmpeq_epi64(left, right);
    _mm256_movemask_pd(_mm256_castsi256_pd(equal)) as u64
}
