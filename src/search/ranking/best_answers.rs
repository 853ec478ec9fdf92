//! The best answers so far, from whichever search.
//!
//! They are in the order of their rank, and it is proven that no two of them mean the same.

use super::judge::Judge;
use super::judged::Judged;
use crate::budget::Budget;
use crate::encode::Template;
use crate::search::Level;

/// Up to a fixed number of answers.
pub(in crate::search) struct BestAnswers<'a> {
    pub judge: &'a Judge<'a>,
    capacity: usize,
    /// The best first.
    answers: Vec<Judged>,
    /// It is proven that no answer has fewer new literals than this.
    fewest_literals: usize,
}

impl<'a> BestAnswers<'a> {
    pub fn new(judge: &'a Judge<'a>, capacity: usize) -> Self {
        BestAnswers {
            judge,
            capacity,
            answers: Vec::new(),
            fewest_literals: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.answers.is_empty()
    }

    pub fn first(&self) -> Option<&Judged> {
        self.answers.first()
    }

    pub fn fewest_literals(&self) -> usize {
        self.fewest_literals
    }

    /// Notes a proof that no answer has fewer new `literals`.
    pub fn note_fewest_literals(&mut self, literals: usize) {
        self.fewest_literals = literals;
    }

    /// Drops all answers, and keeps what is proven.
    pub fn clear(&mut self) {
        self.answers.clear();
    }

    pub fn is_full(&self) -> bool {
        self.answers.len() == self.capacity
    }

    /// Whether it is full, and holds no answer that is known to be unrealizable or vacuous.
    pub fn is_settled(&self) -> bool {
        self.is_full() && !self.answers.iter().any(Judged::is_flawed)
    }

    /// Whether a good answer with this many new literals would be kept for being smaller, or for
    /// filling a place.
    pub fn wants(&self, literals: usize) -> bool {
        !self.is_settled()
            || self
                .answers
                .iter()
                .any(|answer| literals < answer.literals())
    }

    /// Keeps `new` if it is among the best, and says whether it is. Of two that may mean the same,
    /// the better stays.
    pub fn offer(&mut self, new: Judged, budget: &Budget) -> bool {
        let rank = self.judge.rank(&new);
        let place = self
            .answers
            .partition_point(|old| self.judge.rank(old) <= rank);
        if place == self.capacity {
            return false;
        }
        let better = &self.answers[..place];
        if better
            .iter()
            .any(|old| self.is_duplicate(old, &new, budget))
        {
            return false;
        }
        let mut worse = self.answers.split_off(place);
        worse.retain(|old| !self.is_duplicate(old, &new, budget));
        self.answers.push(new);
        self.answers.extend(worse);
        self.answers.truncate(self.capacity);
        true
    }

    /// Whether the two may mean the same. With room for one answer it does not matter, which saves
    /// the proof.
    fn is_duplicate(&self, old: &Judged, new: &Judged, budget: &Budget) -> bool {
        self.capacity > 1 && !self.judge.differ(&old.conjuncts, &new.conjuncts, budget)
    }

    /// Marks as minimal the answers that fit the `least` level that holds any answer within the
    /// `largest` template. Their order stays as it is.
    pub fn mark_minimal(&mut self, least: Level, largest: Template) {
        for answer in &mut self.answers {
            answer.mark_if_minimal(least, largest);
        }
    }

    pub fn into_answers(self) -> Vec<Judged> {
        self.answers
    }
}
