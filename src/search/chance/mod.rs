//! One test for "could this be chance?". `docs/chance.md` derives it.
//!
//! A rule that no step breaks is *supported* if luck would produce so clean a rule, among all those
//! that could have been tried, in less than one sample of a hundred. Everything is counted in bits:
//!
//! - the *evidence* is -log2 of the probability that this one rule is unbroken by luck;
//! - the *price* is log2 of the number of such rules, plus [`THRESHOLD_BITS`];
//! - the *doubt* is how far the evidence falls short of the price. A supported rule has none.
//!
//! | module | rules | luck is |
//! |---|---|---|
//! | [`clause`] | init and safety | that the premise picks its steps without regard to the conclusion |
//! | [`goal`] | justice | that a loop is made of steps like any others |
//! | [`witnesses`] | any conjunct, on the traces that have to keep it | |

mod clause;
mod goal;
mod witnesses;

pub(super) use clause::{Clause, ClauseTest, LONGEST_PREMISE, Premise};
pub(super) use goal::GoalTest;
pub(super) use witnesses::Witnesses;

use std::f64::consts::{LN_2, LOG2_10};

/// The one threshold: luck may pass the test in one sample of a hundred.
const THRESHOLD_BITS: f64 = 2.0 * LOG2_10;

/// The evidence that it takes to single out a conclusion or goal among `conclusions`, and `chosen`
/// further literals among `literals`.
///
/// The threshold is shared out over the lengths, half of what is left to each. That is the term
/// `chosen + 1`.
fn price(conclusions: usize, literals: usize, chosen: usize) -> f64 {
    let choices = log2_binomial(literals.max(chosen) as u64, chosen as u64);
    THRESHOLD_BITS + libm::log2(conclusions.max(1) as f64) + choices + (chosen + 1) as f64
}

/// What a bit of doubt costs a rule that is more likely an accident than not, in literals. The
/// price already counts a rule's length, so this only has to let evidence outweigh brevity: from 1
/// to 4 it moves accuracy by less than noise.
const LITERALS_A_BIT: f64 = 4.0;

/// What `doubt` costs a clause when answers are compared, in literals.
///
/// With less doubt than the threshold, luck would produce less than one rule as good. Such a rule
/// is marked, but it is more likely real than not, and costs one literal more at most. Past that it
/// is probably an accident.
pub(super) fn charge(doubt: f64) -> f64 {
    (doubt / THRESHOLD_BITS).min(1.0) + LITERALS_A_BIT * (doubt - THRESHOLD_BITS).max(0.0)
}

/// The evidence in drawing `drawn` of `all` steps at random, and getting none of the `against`
/// among them. This is Fisher's exact test for a table with an empty cell.
fn fisher(all: u64, against: u64, drawn: u64) -> f64 {
    if against == 0 || drawn == 0 {
        0.0
    } else {
        log2_binomial(all, drawn) - log2_binomial(all - against, drawn)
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
