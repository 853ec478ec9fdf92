//! What a search reports.

use crate::encode::Template;
use crate::game::Realizability;
use crate::logic::Spec;
use crate::solver::Stop;
use crate::trace::TraceId;

/// A place in the order of the exact search: least depth first, then fewest components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The number of literals that each component may have, the paper's D.
    pub depth: usize,
    /// The shape of the specification.
    pub template: Template,
}

/// A specification that separates the sample, but for the traces given up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The given conjuncts and the new ones: tidied, and then checked against the whole sample.
    pub spec: Spec,
    /// Where the exact search found it, before tidying. None for a cover.
    pub level: Option<Level>,
    /// Whether every earlier level is proven to hold no answer.
    pub minimal: bool,
    /// The verdict of its game, unless that passed its budget.
    pub realizability: Option<Realizability>,
    /// For a bad verdict, the positions in [`Spec::conjuncts`] of the conjuncts to blame, if they were found in time.
    pub blame: Vec<usize>,
    /// The traces that it misclassifies: at most [`Options::tolerate`](super::Options::tolerate).
    pub given_up: Vec<TraceId>,
    /// What cut the search short, if anything did.
    pub stopped: Option<Stop>,
    /// The next best answers, if [`Options::count`](super::Options::count) asks for more. No two mean the same.
    pub others: Vec<Answer>,
}

/// Why no specification exists: whichever accepts these positives and rejects the other negatives accepts this one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// A negative that no guarantee can reject.
    pub negative: TraceId,
    /// Positives that no assumption can excuse. Together they have its start, its steps, and a loop within its loop.
    pub positives: Vec<TraceId>,
    /// Whether the one positive is the very same run as the negative.
    pub same_run: bool,
    /// How many other negatives cannot be rejected either.
    pub others: usize,
    /// Whether the search was under the split contract, and the full one does separate the sample.
    pub full_contract_helps: bool,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A specification separates the sample.
    Found(Answer),
    /// No GR(1) specification of any size does, under the contract and with the errors tolerated.
    Impossible(Clash),
    /// None that has the given conjuncts does.
    Contradicted {
        /// A negative that breaks a given assumption, or a positive that breaks a given guarantee and cannot be excused.
        trace: TraceId,
    },
    /// It is proven that none within the bounds does.
    Exhausted {
        /// The depth bound; none if no depth at all helps with so few justice conjuncts.
        depth: Option<usize>,
    },
    /// The budget ended the search.
    Stopped {
        /// Which limit it met.
        reason: Stop,
        /// No answer exists up to this depth.
        depth: usize,
    },
}

/// What a search is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The exact search is trying a level.
    Trying(Level),
    /// The cover search is making its best cover smaller.
    Covering {
        /// The size of that cover.
        literals: usize,
    },
}
