//! The columns that a search may read, in the order in which they are decided, and what the rule
//! miner does with each.

use crate::logic::{Conjunct, Literal, Signal, Signals};
use std::ops::Range;

/// The stages of learning. Each only explains what the earlier ones have left open, so a rule reads
/// a bit of data, or history, only where states and words do not do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search) enum Stage {
    Words,
    Bits,
    History,
}

/// What a column is to the rule miner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::search) enum Role {
    /// A signal of its own, or a term of the user's. Both its values are concluded.
    Flag,
    /// A word has some value. If the word is `by_value`, rules may also conclude that it does not.
    Value { by_value: bool },
    /// A word keeps its value. If that `is_remembered`, a premise may read that it just did.
    Held { is_remembered: bool },
    /// These bits of a word come from somewhere. Only that is concluded, and never the opposite.
    Update { bits: Range<usize> },
    /// It is true throughout.
    Fact,
    /// A comparison. It is concluded only where its word is unexplained.
    Condition,
    /// A word of flags has this value. It stands for a premise that names every bit.
    Code(i128),
    /// The bit at this position of a word. A premise may read it from this stage on.
    Bit {
        position: usize,
        from: Stage,
        is_concluded: bool,
    },
    /// What was so at an earlier step.
    History,
    /// It is read only by a given conjunct or a pattern.
    Auxiliary,
}

impl Role {
    /// Whether the column, where it is true, says what some bits of its word are.
    pub fn gives_value(&self) -> bool {
        matches!(
            self,
            Role::Value { .. } | Role::Held { .. } | Role::Update { .. }
        )
    }

    /// Whether it says what the bit at this position is; or with none, what any are.
    pub fn gives_bit(&self, position: Option<usize>) -> bool {
        match (self, position) {
            (Role::Update { bits }, Some(position)) => bits.contains(&position),
            _ => self.gives_value(),
        }
    }
}

/// A rule over several steps that holds on the probe.
pub(in crate::search) struct Pattern {
    pub conjunct: Conjunct,
    /// The conclusion that it says something about.
    pub subject: Literal,
}

pub(in crate::search) struct Vocabulary {
    pub signals: Signals,
    /// By signal.
    pub roles: Vec<Role>,
    /// The positions of the signals of each word, with its terms.
    pub words: Vec<Range<usize>>,
    pub patterns: Vec<Pattern>,
}

impl Vocabulary {
    /// Each of `signals` as a flag.
    pub fn of_flags(signals: &Signals) -> Self {
        Vocabulary {
            signals: signals.clone(),
            roles: vec![Role::Flag; signals.count()],
            words: Vec::new(),
            patterns: Vec::new(),
        }
    }

    pub fn role(&self, signal: Signal) -> &Role {
        &self.roles[signal.index()]
    }

    /// The stages that have anything to add.
    pub fn stages(&self) -> Vec<Stage> {
        let mut stages = vec![Stage::Words];
        if !self.words.is_empty() {
            stages.push(Stage::Bits);
        }
        if self.roles.contains(&Role::History) {
            stages.push(Stage::History);
        }
        stages
    }

    pub fn is_data_bit(&self, signal: Signal) -> bool {
        matches!(
            self.role(signal),
            Role::Bit {
                from: Stage::Bits,
                ..
            }
        )
    }

    /// A clause, with `op != 2` in place of a literal for each bit of `op` at one step.
    pub fn with_codes(&self, mut clause: Vec<Literal>) -> Vec<Literal> {
        let conclusion = clause.iter().max().copied();
        for literal in clause.clone() {
            let Some(word) = self
                .word_of(literal.signal)
                .filter(|_| clause.contains(&literal))
            else {
                continue;
            };
            let at = |signal: usize, positive: bool| Literal {
                signal: Signal::new(signal),
                positive,
                ..literal
            };
            let mut bits = Vec::new();
            let mut code = 0;
            for signal in word.clone() {
                if let Role::Bit {
                    position,
                    from: Stage::Words,
                    ..
                } = self.roles[signal]
                {
                    let is_high = clause.contains(&at(signal, false));
                    code |= i128::from(is_high) << position;
                    bits.push(at(signal, !is_high));
                }
            }
            let names_all = bits
                .iter()
                .all(|bit| clause.contains(bit) && Some(*bit) != conclusion);
            if names_all
                && let Some(term) = word
                    .clone()
                    .find(|&signal| self.roles[signal] == Role::Code(code))
            {
                clause.retain(|own| !bits.contains(own));
                clause.push(at(term, false));
            }
        }
        clause
    }

    /// The stage at which a premise may read `literal`, if any. What the first reads, all do.
    pub fn readable_from(&self, literal: Literal) -> Option<Stage> {
        let looks_back = || self.signals.expression(literal.signal).looks_back();
        match *self.role(literal.signal) {
            Role::Flag | Role::Value { .. } | Role::Condition => Some(Stage::Words),
            Role::Bit { from, .. } => Some(from),
            Role::Update { .. } if !looks_back() => Some(Stage::Words),
            Role::History if !literal.next => Some(Stage::History),
            Role::Held {
                is_remembered: true,
            } if !literal.next => Some(Stage::History),
            Role::Held { .. }
            | Role::Update { .. }
            | Role::History
            | Role::Fact
            | Role::Code(_)
            | Role::Auxiliary => None,
        }
    }

    /// The word that `signal` belongs to.
    pub fn word_of(&self, signal: Signal) -> Option<&Range<usize>> {
        let position = self
            .words
            .partition_point(|word| word.end <= signal.index());
        self.words
            .get(position)
            .filter(|word| word.contains(&signal.index()))
    }
}
