//! What all steps of the search for a cover share, and what they measure a cover by.
//!
//! All random choices come from one generator, so a seed fixes the whole search.

use super::beam::Query;
use super::exclusions::Exclusions;
use super::merge::merge;
use super::pool::{Candidate, CandidateId, Pool};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Side};
use crate::search::ranking::best_answers::BestAnswers;
use crate::search::ranking::judged::Judged;
use crate::search::separable::Separable;
use crate::search::{Options, Progress};
use crate::trace::{Class, TraceSet};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// The conjuncts of a cover, or of a partial one.
pub(super) type Cover = Vec<CandidateId>;

/// The state of the search. The file of each step, such as `repair.rs`, adds its own methods.
pub(super) struct CoverSearch<'a, 'p> {
    pub problem: &'p Problem<'p>,
    pub separable: &'a Separable<'a>,
    pub options: &'a Options,
    pub best: &'a mut BestAnswers<'p>,
    pub progress: &'a mut dyn FnMut(Progress),
    pub positives: TraceSet,
    pub negatives: TraceSet,
    pub pool: Pool<'p>,
    pub exclusions: Exclusions,
    pub rng: Xoshiro256PlusPlus,
}

impl<'a, 'p> CoverSearch<'a, 'p> {
    /// Fails if there is no memory for the pool.
    pub fn new(
        problem: &'p Problem<'p>,
        separable: &'a Separable<'a>,
        options: &'a Options,
        best: &'a mut BestAnswers<'p>,
        budget: &Budget,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Result<Self, Stop> {
        let pool = Pool::new(problem, &best.judge.evidence, budget)?;
        Ok(CoverSearch {
            problem,
            separable,
            options,
            best,
            progress,
            positives: problem.sample.set_of(Class::Positive),
            negatives: problem.sample.set_of(Class::Negative),
            pool,
            exclusions: Exclusions::new(problem.sample.signals()),
            rng: Xoshiro256PlusPlus::seed_from_u64(options.seed),
        })
    }

    pub fn candidates(&self, cover: &Cover) -> impl Iterator<Item = &Candidate> {
        cover.iter().map(|&id| &self.pool[id])
    }

    pub fn conjuncts(&self, cover: &Cover) -> Vec<Conjunct> {
        self.candidates(cover)
            .map(|candidate| candidate.conjunct.clone())
            .collect()
    }

    pub fn literals(&self, cover: &Cover) -> usize {
        self.candidates(cover).map(|candidate| candidate.size).sum()
    }

    /// What the search makes small: the literals, and the charge for the evidence that is lacking.
    pub fn cost(&self, cover: &Cover) -> f32 {
        self.candidates(cover).map(|candidate| candidate.cost).sum()
    }

    /// The number of traces that are misclassified.
    pub fn errors(&self, cover: &Cover) -> usize {
        let failures = self
            .candidates(cover)
            .map(|candidate| (candidate.side(), &candidate.failures));
        self.problem.packed.misses_of(failures).count()
    }

    /// The traces on which a conjunct of this side fails, be it given or in `cover`.
    pub fn failures(&self, cover: &Cover, side: Side) -> TraceSet {
        let mut failures = self.problem.packed.given(side).clone();
        for candidate in self.candidates(cover) {
            if candidate.side() == side {
                failures = failures.into_union(&candidate.failures);
            }
        }
        failures
    }

    /// The positives that keep all assumptions, and so have to keep the guarantees.
    pub fn unexcused(&self, cover: &Cover) -> TraceSet {
        &self.positives - &self.failures(cover, Side::Env)
    }

    /// Adds to the pool what beam search finds for `query`.
    pub fn grow(&mut self, query: &Query, budget: &Budget) -> Result<(), Stop> {
        self.pool
            .grow(query, &self.exclusions.anchors, &mut self.rng, budget)
    }

    /// Offers a finished cover as an answer, and says whether it is among the best.
    pub fn offer(&mut self, mut answer: Judged, budget: &Budget) -> bool {
        answer.conjuncts = merge(answer.conjuncts);
        self.best.offer(answer, budget)
    }
}
