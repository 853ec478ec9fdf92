//! The best answers so far, of which no two mean the same.

use super::judge::{Judge, Judged};
use crate::budget::Budget;

pub(in crate::search) struct BestAnswers<'a> {
    pub judge: &'a Judge<'a>,
    room: usize,
    /// The best first.
    answers: Vec<Judged>,
}

impl<'a> BestAnswers<'a> {
    pub fn new(judge: &'a Judge<'a>, room: usize) -> Self {
        BestAnswers {
            judge,
            room,
            answers: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.answers.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.answers.len() == self.room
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
        let place = self
            .answers
            .partition_point(|old| self.judge.rank(old) <= self.judge.rank(&new));
        let same = |old: &Judged| {
            self.room > 1 && !self.judge.differ(&old.conjuncts, &new.conjuncts, budget)
        };
        if place == self.room || self.answers[..place].iter().any(same) {
            return false;
        }
        let worse: Vec<Judged> = self.answers[place..]
            .iter()
            .filter(|old| !same(old))
            .cloned()
            .collect();
        self.answers
            .splice(place.., std::iter::once(new).chain(worse));
        self.answers.truncate(self.room);
        true
    }

    /// Adds to what is known of each answer, in a way that leaves their order as it is.
    pub fn revise(&mut self, change: impl Fn(&mut Judged)) {
        self.answers.iter_mut().for_each(change);
    }

    pub fn into_answers(self) -> Vec<Judged> {
        self.answers
    }
}
