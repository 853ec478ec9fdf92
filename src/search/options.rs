//! What the caller asks of a search.

use crate::encode::{Problem, Template, Tuning, Workers};
use crate::logic::Contract;
use crate::trace::Sample;

/// How the exact search reaches the solver. It changes the time, never the level found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Tables while they fit the memory cap, trees beyond it.
    #[default]
    Auto,
    /// Undominated signatures, listed by bit-packed enumeration.
    Table,
    /// Syntax trees in tuned clauses.
    Dag,
    /// Syntax trees in the paper's own clauses.
    Paper,
}

/// The options of [`mine`](super::mine). Start from [`Options::default`] or [`Options::paper`] and set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// Which signals each part may read.
    pub contract: Contract,
    /// How the exact search reaches the solver.
    pub encoding: Encoding,
    /// The most literals in one component, if there is a bound.
    pub max_depth: Option<usize>,
    /// The most justice assumptions, the paper's M. At least 1.
    pub max_justice: usize,
    /// The most justice guarantees, the paper's K. At least 1.
    pub max_guarantees: usize,
    /// The threads that build tables; 0 for one per core. The answer does not depend on it.
    pub threads: usize,
    #[doc(hidden)]
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            contract: Contract::Full,
            encoding: Encoding::Auto,
            max_depth: None,
            max_justice: 3,
            max_guarantees: 3,
            threads: 0,
            tuning: Tuning::default(),
        }
    }
}

impl Options {
    /// Exactly the paper's question: the split contract, least depth, then fewest components.
    pub fn paper() -> Self {
        Options { contract: Contract::Split, ..Options::default() }
    }

    /// The template that contains all others.
    pub(super) fn largest(&self) -> Template {
        Template { justice: self.max_justice.max(1), guarantees: self.max_guarantees.max(1), init: true, safety: true }
    }

    pub(super) fn problem<'a>(&'a self, sample: &'a Sample) -> Problem<'a> {
        let (largest, workers) = (self.largest(), Workers::new(self.threads));
        Problem { sample, contract: self.contract, largest, tuning: &self.tuning, workers }
    }
}
