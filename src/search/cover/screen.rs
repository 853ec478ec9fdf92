//! A quick estimate of the [test for chance](crate::search::chance), for choosing among more
//! clauses than can be tested.
//!
//! It takes all other literals of a clause out at once, and takes steps to be independent. A clause
//! that is chosen gets the real test when it enters the pool.

use crate::logic::Kind;
use crate::search::chance::{Witnesses, charge};

/// Estimates the evidence for clauses of one kind.
pub(super) struct Screen {
    /// By literal, the evidence in one kept step at which it is true.
    evidence: Vec<f32>,
    /// By the length of the premise.
    prices: Vec<f32>,
}

impl Screen {
    /// From the number of kept `steps`, and at how many of them each literal is false.
    pub fn new(
        false_at: &[u64],
        steps: u64,
        kind: Kind,
        longest: usize,
        witnesses: &Witnesses,
    ) -> Self {
        let evidence = |&count: &u64| -libm::log2f(1.0 - count as f32 / (steps + 1) as f32);
        let price = |premise: usize| match kind {
            Kind::Justice => witnesses.goals.price(premise) as f32,
            Kind::Init | Kind::Safety => witnesses.clauses(kind).price(premise) as f32,
        };
        Screen {
            evidence: false_at.iter().map(evidence).collect(),
            prices: (0..longest).map(price).collect(),
        }
    }

    /// The evidence for a clause of `size` literals, of which all but `pick` are false at so many
    /// kept `steps`.
    pub fn evidence(&self, size: usize, pick: u32, steps: u64) -> f32 {
        // A lone literal is tested against a fair coin.
        steps as f32
            * if size == 1 {
                1.0
            } else {
                self.evidence[pick as usize]
            }
    }

    /// The charge for such a clause, in literals.
    pub fn charge(&self, size: usize, pick: u32, steps: u64) -> f32 {
        charge(f64::from(
            (self.prices[size - 1] - self.evidence(size, pick, steps)).max(0.0),
        )) as f32
    }

    /// The evidence that makes a clause of `size` literals worth listing: half its price. A cover
    /// has to reject every negative, so it needs the best of the unsupported clauses too.
    pub fn promising(&self, size: usize) -> f32 {
        self.prices[size - 1] / 2.0
    }
}
