//! The test for any conjunct, on the traces that have to keep it.

use super::{Clause, ClauseTest, GoalTest, LONGEST_PREMISE, charge};
use crate::encode::Vectors;
use crate::logic::{Formula, Kind};
use crate::trace::{Listing, StepTable, Trace};

/// Some traces, made ready for testing the conjuncts that they keep.
pub(in crate::search) struct Witnesses<'a> {
    starts: StepTable,
    transitions: StepTable,
    pub goals: GoalTest<'a>,
    vectors: Vectors,
}

impl<'a> Witnesses<'a> {
    pub fn new(signals: usize, traces: &[&'a Trace], vectors: Vectors) -> Self {
        Witnesses {
            starts: StepTable::new(Listing::Starts, signals, traces),
            transitions: StepTable::new(Listing::Transitions, signals, traces),
            goals: GoalTest::new(signals, traces),
            vectors,
        }
    }

    /// The most memory that [`Witnesses::new`] takes.
    pub fn bytes_to_make(signals: usize, traces: &[&Trace]) -> usize {
        StepTable::bytes_to_make(signals, traces)
    }

    pub fn bytes(&self) -> usize {
        self.starts.bytes() + self.transitions.bytes()
    }

    /// The test for clauses of this kind.
    pub fn clauses(&self, kind: Kind) -> ClauseTest<'_> {
        let table = if kind == Kind::Init {
            &self.starts
        } else {
            &self.transitions
        };
        ClauseTest {
            table,
            vectors: self.vectors,
        }
    }

    /// About the ticks that testing a clause or goal of `size` literals takes: a pass for each
    /// subset of them.
    pub fn work(&self, size: usize) -> u64 {
        ((self.transitions.blocks() / 8 + 4) << size.min(LONGEST_PREMISE)) as u64
    }

    /// Whether every clause of a conjunct passes the test.
    pub fn support(&self, kind: Kind, formula: &Formula) -> bool {
        self.charge(kind, formula) == 0.0
    }

    /// The [`charge`] for the evidence that a conjunct lacks. Those of its clauses add up, however
    /// they are factored.
    pub fn charge(&self, kind: Kind, formula: &Formula) -> f64 {
        if kind == Kind::Justice {
            return charge(self.goals.doubt(formula));
        }
        let test = self.clauses(kind);
        let Some(clauses) = formula.clauses() else {
            return charge(test.price(formula.size()));
        };
        let doubt = |literals| match Clause::of(literals) {
            // Each step but the first is the next step of another, and there its predecessor is
            // known.
            Some(clause) if kind == Kind::Safety && !clause.conclusion.next => {
                test.doubt(&clause.read_at(true))
            }
            Some(clause) => test.doubt(&clause),
            None => test.price(0),
        };
        clauses.into_iter().map(doubt).map(charge).sum()
    }
}
