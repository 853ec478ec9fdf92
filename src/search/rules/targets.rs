//! What the rule miner tries to explain, by the roles of the columns.
//!
//! A flag has two targets, one for each value. A word is first explained as a whole. Its bits, and
//! the values that it does not take, are targets only at the rows where that has failed.

use crate::logic::{Kind, Literal, Scope, Signal};
use crate::search::terms::{Role, Stage, Vocabulary};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nature {
    /// One value of a signal.
    Flag,
    /// A word, or a term about one.
    Word,
    /// One value of a bit of a word that holds data.
    DataBit,
}

/// What one covering explains.
#[derive(Clone)]
pub(super) struct Target {
    /// Any of these explains a row.
    pub conclusions: Vec<Literal>,
    pub nature: Nature,
    /// A premise reads only what this allows, and what is decided before `first`.
    pub scope: Scope,
    pub first: Literal,
    /// The rows that need no explanation. It may be empty.
    pub settled: Vec<u64>,
}

/// Lists the targets of one side and kind.
pub(super) struct Targets<'a> {
    pub vocabulary: &'a Vocabulary,
    /// The positions of the signals of the side.
    pub signals: Range<usize>,
    pub scope: Scope,
}

impl Targets<'_> {
    /// A signal at the first step for init, and at the next step for safety.
    fn literal(&self, signal: usize, positive: bool) -> Literal {
        Literal {
            next: self.scope.kind == Kind::Safety,
            signal: Signal::new(signal),
            positive,
        }
    }

    /// The terms of a word say the same thing in many ways, so none of them may explain another.
    /// Nor may one bit of data explain another of its word.
    fn target(&self, conclusions: Vec<Literal>, nature: Nature) -> Target {
        let signal = conclusions[0].signal;
        let first = match self.vocabulary.word_of(signal) {
            Some(word) if nature != Nature::Flag => word.start,
            _ => signal.index(),
        };
        Target {
            conclusions,
            nature,
            scope: self.scope.clone(),
            first: self.literal(first, false),
            settled: Vec::new(),
        }
    }

    /// Nothing comes before a first step.
    fn can_conclude(&self, signal: usize) -> bool {
        let expression = self.vocabulary.signals.expression(Signal::new(signal));
        self.scope.kind == Kind::Safety || !expression.looks_back()
    }

    fn equates_words(&self, signal: usize) -> bool {
        self.vocabulary
            .signals
            .expression(Signal::new(signal))
            .equates_words()
    }

    /// The flags, the facts, and each word as a whole.
    pub fn whole(&self) -> Vec<Target> {
        let mut targets = Vec::new();
        for signal in self
            .signals
            .clone()
            .filter(|&signal| self.can_conclude(signal))
        {
            let values: &[bool] = match self.vocabulary.roles[signal] {
                Role::Flag => &[false, true],
                Role::Fact => &[true],
                _ => &[],
            };
            let nature = if values.len() == 2 {
                Nature::Flag
            } else {
                Nature::Word
            };
            for &positive in values {
                targets.push(self.target(vec![self.literal(signal, positive)], nature));
            }
        }
        for word in self
            .vocabulary
            .words
            .iter()
            .filter(|word| self.signals.contains(&word.start))
        {
            let conclusions: Vec<Literal> = word
                .clone()
                .filter(|&signal| {
                    self.vocabulary.roles[signal].gives_value() && self.can_conclude(signal)
                })
                .map(|signal| self.literal(signal, true))
                .collect();
            if !conclusions.is_empty() {
                targets.push(self.target(conclusions, Nature::Word));
            }
        }
        targets
    }

    /// The details of words. `settled` gives the rows at which a word is explained: the bit at some
    /// position, or with none all of it.
    pub fn details(
        &self,
        settled: impl Fn(&Range<usize>, Option<usize>) -> Vec<u64>,
    ) -> Vec<Target> {
        let mut targets = Vec::new();
        for word in self
            .vocabulary
            .words
            .iter()
            .filter(|word| self.signals.contains(&word.start))
        {
            for signal in word.clone() {
                let (values, nature, position): (&[bool], _, _) = match self.vocabulary.roles
                    [signal]
                {
                    Role::Bit {
                        position,
                        from,
                        is_concluded: true,
                    } => {
                        let nature = if from == Stage::Words {
                            Nature::Flag
                        } else {
                            Nature::DataBit
                        };
                        (&[false, true], nature, Some(position))
                    }
                    Role::Value { by_value: true } => (&[false], Nature::Word, None),
                    // That two pieces of data differ is usual, and seldom a rule.
                    Role::Condition if self.equates_words(signal) => (&[true], Nature::Word, None),
                    Role::Condition => (&[false, true], Nature::Word, None),
                    _ => continue,
                };
                for &positive in values {
                    let target = self.target(vec![self.literal(signal, positive)], nature);
                    targets.push(Target {
                        settled: settled(word, position),
                        ..target
                    });
                }
            }
        }
        targets
    }
}
