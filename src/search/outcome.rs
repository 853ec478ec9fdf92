//! What a search reports.

use super::Clash;
use crate::encode::Template;
use crate::logic::Spec;
use crate::solver::Stop;

/// A place in the order of the exact search: least depth first, then fewest components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The number of literals that each component may have, the paper's D.
    pub depth: usize,
    /// The shape of the specification.
    pub template: Template,
}

/// A specification that separates the sample.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The specification: tidied, and then checked against the whole sample.
    pub spec: Spec,
    /// Where the exact search found it, before tidying.
    pub level: Level,
    /// Whether every earlier level is proven to hold no answer.
    pub minimal: bool,
    /// What cut the search short, if anything did.
    pub stopped: Option<Stop>,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A specification separates the sample.
    Found(Answer),
    /// No GR(1) specification of any size does, under the contract.
    Impossible(Clash),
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
}
