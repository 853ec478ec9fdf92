//! What the caller asks of a search, and the bounds and budgets that follow from it.

use crate::budget::Budget;
use crate::encode::{Problem, Template, Tuning, Workers};
use crate::logic::{Conjunct, Contract};
use crate::trace::{Class, Packed, Sample};
use std::sync::Arc;

/// Which search looks for the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// A smallest answer if it is soon found and is good enough. Otherwise supported rules if they
    /// separate the sample, or the best that any search finds. On a sample with no negatives,
    /// [`Strategy::Rules`].
    #[default]
    Auto,
    /// The paper's templates, in the paper's order.
    Exact,
    /// Supported rules if they separate the sample, and otherwise a cover: any number of short
    /// conjuncts, with few literals in all. The exact search does not run.
    Cover,
    /// Every rule that the positives support. The negatives are only checked.
    Rules,
    /// The fewest literals in all, with no work budget. Among such answers it looks for one that is
    /// realizable.
    Smallest,
}

/// How the exact search reaches the solver. It changes the time, never the least level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Tables while they fit the memory cap, trees beyond it. If errors are tolerated, trees from
    /// the start.
    #[default]
    Auto,
    /// Undominated signatures, listed by bit-packed enumeration.
    Table,
    /// Syntax trees in tuned clauses.
    Dag,
    /// Syntax trees in the paper's own clauses.
    Paper,
}

/// Which kinds of [term](crate::Term) are proposed from the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terms {
    /// Terms that compare, hold, count and shift words, such as `X(count) == count + 1`.
    pub words: bool,
    /// Terms that look back, such as `past(req, 2)` or `pending(req, grant)`.
    pub history: bool,
}

impl Terms {
    /// Rules read only the sample's own columns.
    pub const NONE: Terms = Terms {
        words: false,
        history: false,
    };
    /// Both kinds.
    pub const ALL: Terms = Terms {
        words: true,
        history: true,
    };
}

/// The options of [`mine`](super::mine). Start from [`Options::default`] or [`Options::paper`] and
/// set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to stop at the first level that separates: the exact search, with no work budget and
    /// no regard for realizability.
    pub paper: bool,
    /// Which search looks for the answer, unless `paper` is set.
    pub strategy: Strategy,
    /// Which signals each new conjunct may read.
    pub contract: Contract,
    /// How the exact search reaches the solver.
    pub encoding: Encoding,
    /// The most literals in one component of the exact search, if there is a bound.
    pub max_depth: Option<usize>,
    /// The most justice assumptions of the exact search, the paper's M. At least 1.
    pub max_justice: usize,
    /// The most justice guarantees of the exact search, the paper's K. At least 1.
    pub max_guarantees: usize,
    /// Conjuncts over the sample's signals that every answer has.
    pub given: Vec<Conjunct>,
    /// How many traces an answer may misclassify.
    pub tolerate: usize,
    /// How many answers are wanted.
    pub count: usize,
    /// Whether a rule about a bus is cut down to the bits that the negatives break.
    pub lean: bool,
    /// The terms that are proposed. If none are named, all are for the rules of good runs, and none
    /// otherwise. There are none if `paper` is set. The terms that the sample has are read anyway.
    pub terms: Option<Terms>,
    /// How many steps back a proposed delay or bound may look.
    pub history: usize,
    /// A factor on every work budget.
    pub effort: f64,
    /// The seed of the cover's random choices.
    pub seed: u64,
    /// The threads that build tables and learn rules; 0 for one per core. The answer does not
    /// depend on it.
    pub threads: usize,
    /// Off, no verdict is decided and no support counted: the benchmarks time the search alone.
    #[doc(hidden)]
    pub play_games: bool,
    #[doc(hidden)]
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            paper: false,
            strategy: Strategy::Auto,
            contract: Contract::Full,
            encoding: Encoding::Auto,
            max_depth: None,
            max_justice: 3,
            max_guarantees: 3,
            given: Vec::new(),
            tolerate: 0,
            count: 1,
            lean: false,
            terms: None,
            history: 8,
            effort: 1.0,
            seed: 0,
            threads: 0,
            play_games: true,
            tuning: Tuning::default(),
        }
    }
}

impl Options {
    /// Exactly the paper's question: the split contract, least depth, then fewest components.
    pub fn paper() -> Self {
        Options {
            paper: true,
            strategy: Strategy::Exact,
            contract: Contract::Split,
            ..Options::default()
        }
    }

    /// Whether the answer for `sample` is to be all the rules of its positives.
    pub fn mines_rules(&self, sample: &Sample) -> bool {
        let has_only_positives =
            sample.traces(Class::Negative).is_empty() && !sample.traces(Class::Positive).is_empty();
        match self.strategy {
            Strategy::Rules => !self.paper,
            Strategy::Auto => !self.paper && has_only_positives,
            Strategy::Exact | Strategy::Cover | Strategy::Smallest => false,
        }
    }

    /// The terms that are proposed for `sample`.
    pub fn terms_for(&self, sample: &Sample) -> Terms {
        match self.terms {
            _ if self.paper => Terms::NONE,
            Some(terms) => terms,
            None if self.mines_rules(sample) => Terms::ALL,
            None => Terms::NONE,
        }
    }

    /// `work` ticks, times the effort.
    pub(super) fn scaled(&self, work: u64) -> u64 {
        (work as f64 * self.effort) as u64
    }

    /// The share of `budget` for a step that starts now and may take `work` ticks at the default
    /// effort. The paper's question has no limit on work but the caller's.
    pub(super) fn share(&self, budget: &Budget, work: u64) -> Budget {
        if self.paper {
            budget.clone()
        } else {
            budget.clone().with_work(self.scaled(work))
        }
    }

    /// How many answers are wanted: at least one.
    pub(super) fn answers_wanted(&self) -> usize {
        self.count.max(1)
    }

    /// The greatest depth that the exact search may try.
    pub(super) fn depth_bound(&self) -> usize {
        self.max_depth.unwrap_or(usize::MAX)
    }

    /// The template that contains all others.
    pub(super) fn largest(&self) -> Template {
        Template {
            justice: self.max_justice.max(1),
            guarantees: self.max_guarantees.max(1),
            init: true,
            safety: true,
        }
    }

    /// `sample`, packed for evaluation, with all that the encodings have to know of the options.
    pub(super) fn problem<'a>(&'a self, sample: &'a Sample) -> Problem<'a> {
        Problem {
            sample,
            packed: Arc::new(Packed::new(sample).with_given(&self.given)),
            contract: self.contract,
            largest: self.largest(),
            tolerate: self.tolerate.min(sample.ids().len()),
            admit: None,
            tuning: &self.tuning,
            workers: Arc::new(Workers::new(self.threads)),
        }
    }
}
