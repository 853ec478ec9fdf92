//! The values of a gate or a formula on an unknown lasso, in each round of its loop.
//!
//! What looks back need not have the same value in every round. The lasso is therefore *virtually
//! unrolled*, as in bounded model checking with past operators (Latvala, Biere, Heljanko and
//! Junttila, "Simple is better", 2005): each round has values of its own, over the same signals.

use crate::solver::Lit;

/// By round and step. The first round is the way from step 0 to the last step. Each later one runs
/// from the start of the loop, and its values before that step mean nothing. The last round repeats
/// for ever.
#[derive(Clone)]
pub(super) struct Rounds(Vec<Vec<Lit>>);

impl Rounds {
    /// There has to be at least one round.
    pub fn new(by_round: Vec<Vec<Lit>>) -> Self {
        Rounds(by_round)
    }

    /// Values that are the same in every round.
    pub fn repeating(by_step: Vec<Lit>) -> Self {
        Rounds(vec![by_step])
    }

    /// How many rounds may differ.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The values in any round, by step.
    pub fn round(&self, round: usize) -> &[Lit] {
        &self.0[round.min(self.count() - 1)]
    }

    pub fn negated(&self) -> Rounds {
        let by_round = self.0.iter();
        Rounds(
            by_round
                .map(|by_step| by_step.iter().map(|&value| !value).collect())
                .collect(),
        )
    }
}
