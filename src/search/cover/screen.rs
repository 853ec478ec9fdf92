//! A quick estimate of the [test for chance](crate::search::chance), for choosing among more
//! clauses than can be tested.
//!
//! It takes all other literals of a clause out at once, and takes steps to be independent. A clause
//! that is chosen gets the real test when it enters the pool.

use super::matrix::{Column, Matrix, Steps, count_steps};
use crate::logic::Kind;
use crate::search::chance::{Witnesses, charge};

/// The share of its price that the evidence for a clause has to reach for it to be listed. A cover
/// has to reject every negative, so it needs the best of the unsupported clauses too.
const PROMISING_SHARE: f32 = 0.5;

/// Estimates the evidence for the clauses of one matrix, in bits.
pub(super) struct Screen {
    /// By literal, the evidence in one kept step at which it is true.
    evidence_per_step: Vec<f32>,
    /// The evidence that it takes to support a clause, by the number of its literals less one.
    prices: Vec<f32>,
}

impl Screen {
    /// For clauses of up to `max_literals` literals that hold at the `kept` steps.
    pub fn new(matrix: &Matrix, kept: &Steps, max_literals: usize, witnesses: &Witnesses) -> Self {
        let mut false_at = Vec::new();
        matrix.count_false(kept, &mut false_at);
        // One step more is counted, so that no literal is certain to be false.
        let steps = (count_steps(kept) + 1) as f32;
        let evidence = |&count: &u64| -libm::log2f(1.0 - count as f32 / steps);
        let price = |premise: usize| match matrix.kind {
            Kind::Justice => witnesses.goals.price(premise) as f32,
            Kind::Init | Kind::Safety => witnesses.clause_test(matrix.kind).price(premise) as f32,
        };
        Screen {
            evidence_per_step: false_at.iter().map(evidence).collect(),
            prices: (0..max_literals).map(price).collect(),
        }
    }

    /// The evidence for a clause of `size` literals, of which all but `column` are false at so many
    /// kept `steps`.
    pub fn evidence(&self, size: usize, column: Column, steps: u64) -> f32 {
        if size == 1 {
            // A lone literal is tested against a fair coin: one bit a step.
            steps as f32
        } else {
            steps as f32 * self.evidence_per_step[column as usize]
        }
    }

    /// The charge for such a clause, in literals.
    pub fn charge(&self, size: usize, column: Column, steps: u64) -> f32 {
        let doubt = (self.prices[size - 1] - self.evidence(size, column, steps)).max(0.0);
        charge(f64::from(doubt)) as f32
    }

    /// The evidence that makes a clause of `size` literals worth listing.
    pub fn promising(&self, size: usize) -> f32 {
        self.prices[size - 1] * PROMISING_SHARE
    }
}
