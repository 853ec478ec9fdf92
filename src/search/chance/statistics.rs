//! The arithmetic that the tests share: the evidence of Fisher's exact test, the price of having
//! tried many rules, and what doubt costs an answer.
//!
//! Probabilities are handled as bits, that is as -log2, so those of independent events add up.

use std::f64::consts::{LN_2, LOG2_10};

/// The one threshold: luck may pass the test in one sample of a hundred. This is log2(100).
const THRESHOLD_BITS: f64 = 2.0 * LOG2_10;

/// What a bit of doubt costs a rule that is more likely an accident than not, in literals. The
/// price already counts a rule's length, so this only has to let evidence outweigh brevity: from 1
/// to 4 it moves accuracy by less than noise.
const LITERALS_PER_BIT: f64 = 4.0;

/// The evidence that it takes to single out a conclusion or goal among `conclusions`, and `chosen`
/// further literals among `literals`. This is the Bonferroni correction for that many tests.
pub(super) fn price(conclusions: usize, literals: usize, chosen: usize) -> f64 {
    let conclusion_bits = libm::log2(conclusions.max(1) as f64);
    let literal_bits = log2_binomial(literals.max(chosen) as u64, chosen as u64);
    // The threshold is shared out over the lengths, half of what is left to each.
    let length_bits = (chosen + 1) as f64;
    THRESHOLD_BITS + conclusion_bits + literal_bits + length_bits
}

/// What `doubt` costs a clause when answers are compared, in literals.
///
/// With less doubt than the threshold, luck would produce less than one rule as good. Such a rule
/// is marked, but it is more likely real than not, and costs one literal more at most. Past that it
/// is probably an accident.
pub(in crate::search) fn charge(doubt: f64) -> f64 {
    let up_to_threshold = (doubt / THRESHOLD_BITS).min(1.0);
    let past_threshold = LITERALS_PER_BIT * (doubt - THRESHOLD_BITS).max(0.0);
    up_to_threshold + past_threshold
}

/// The evidence in drawing `drawn` of `all` steps at random, and getting none of the
/// `counterexamples` among them. This is Fisher's exact test for a table with an empty cell.
pub(super) fn fisher(all: u64, counterexamples: u64, drawn: u64) -> f64 {
    if counterexamples == 0 || drawn == 0 {
        0.0
    } else {
        log2_binomial(all, drawn) - log2_binomial(all - counterexamples, drawn)
    }
}

fn log2_binomial(all: u64, chosen: u64) -> f64 {
    let ln_factorial = |number: u64| libm::lgamma(number as f64 + 1.0);
    (ln_factorial(all) - ln_factorial(chosen) - ln_factorial(all - chosen)) / LN_2
}

#[cfg(test)]
mod tests {
    #[test]
    fn fishers_test_is_the_share_of_draws_that_miss_every_counterexample() {
        for against in 0..=5 {
            for drawn in 0..=5 {
                let draws: Vec<u32> = (0..1 << 10)
                    .filter(|draw: &u32| draw.count_ones() == drawn)
                    .collect();
                let clean = draws
                    .iter()
                    .filter(|&draw| draw & ((1 << against) - 1) == 0)
                    .count();
                let expected = (draws.len() as f64 / clean as f64).log2();
                assert!((super::fisher(10, against, drawn.into()) - expected).abs() < 1e-9);
            }
        }
    }
}
