//! A sample as a search sees it: with the proposed terms among its columns.
//!
//! The search knows nothing of where a column comes from. Its answer is then *restored*: put over
//! the signals of the caller's sample, with just the terms that it reads.

use super::terms::{Purpose, Vocabulary, propose};
use super::{Answer, Options};
use crate::budget::{Budget, Stop};
use crate::logic::Spec;
use crate::trace::Sample;
use std::borrow::Cow;

pub(super) struct View<'a> {
    pub original: &'a Sample,
    /// Its signals are those of the vocabulary.
    pub sample: Cow<'a, Sample>,
    pub vocabulary: Vocabulary,
    /// The caller's, with the given conjuncts over those signals.
    pub options: Options,
}

impl<'a> View<'a> {
    pub fn new(
        original: &'a Sample,
        options: &Options,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let vocabulary = propose(original, options, purpose, budget)?;
        let signals = &vocabulary.signals;
        let mut options = options.clone();
        if signals != original.signals() {
            budget.hold(
                original.bytes() * (1 + signals.count() / original.signals().count().max(1)),
            )?;
            for conjunct in &mut options.given {
                let alone = Spec::new(original.signals().clone(), vec![conjunct.clone()]);
                let moved = alone
                    .over(signals)
                    .expect("the vocabulary has what is given");
                conjunct.clone_from(&moved.conjuncts()[0]);
            }
        }
        Ok(View {
            original,
            sample: original.over(signals),
            vocabulary,
            options,
        })
    }

    /// Whether some plain signal is no column.
    pub fn hides_signals(&self) -> bool {
        let by_name = self.vocabulary.signals.by_name();
        let mut plain = self.original.signals().plain().names().iter();
        plain.any(|name| !by_name.contains_key(name.as_str()))
    }

    pub fn restored(&self, spec: &Spec) -> Spec {
        spec.over(self.original.signals())
            .expect("the columns come from its signals")
    }

    /// A separator, restored. Bits that the search did not see might make a smaller one.
    pub fn restored_answer(&self, answer: Answer) -> Answer {
        let others = answer.others.into_iter();
        let sees_all = !self.hides_signals();
        Answer {
            spec: self.restored(&answer.spec),
            minimal: answer.minimal && sees_all,
            smallest: answer.smallest && sees_all,
            fewest_literals: if sees_all { answer.fewest_literals } else { 0 },
            others: others.map(|other| self.restored_answer(other)).collect(),
            ..answer
        }
    }
}
