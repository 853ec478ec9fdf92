//! The test for any conjunct, on the traces that have to keep it.
//!
//! A justice goal is tested as it is. An init or safety formula is put into conjunctive normal
//! form, and each clause is tested by itself, so the verdict does not depend on how it is factored.

use super::clause::Clause;
use super::clause_test::{ClauseTest, LONGEST_PREMISE};
use super::goal_test::GoalTest;
use super::history::{Conjunctions, Parts};
use super::start::fixed_inputs;
use super::statistics::charge;
use crate::encode::Vectors;
use crate::logic::{Formula, Kind, Literal, Signal, Signals};
use crate::trace::{Listing, StepTable, Trace};

/// The blocks of 64 rows that one pass over a table is taken to read in a tick.
const BLOCKS_PER_TICK: usize = 8;
/// The ticks of a pass that do not grow with the table: its allocation and its logarithms.
const TICKS_PER_PASS: usize = 4;

/// Some traces, made ready for testing the conjuncts that they keep.
pub(in crate::search) struct Witnesses<'a> {
    /// The first steps, for init clauses.
    starts: StepTable,
    /// Each step with its successor, for safety clauses.
    transitions: StepTable,
    pub goals: GoalTest<'a>,
    conjunctions: Conjunctions,
    /// The inputs that start alike in every run, as one claim.
    fixed_inputs: Vec<Signal>,
    vectors: Vectors,
}

impl<'a> Witnesses<'a> {
    pub fn new(signals: &Signals, traces: &[&'a Trace], vectors: Vectors) -> Self {
        let Parts {
            conjunctions,
            responses,
        } = Parts::of(signals);
        let starts = StepTable::new(Listing::Starts, signals.count(), traces);
        let transitions = StepTable::new(Listing::Transitions, signals.count(), traces);
        Witnesses {
            fixed_inputs: fixed_inputs(signals, &starts, &transitions),
            starts,
            transitions,
            goals: GoalTest::new(signals.count(), traces, responses),
            conjunctions,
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
    pub fn clause_test(&self, kind: Kind) -> ClauseTest<'_> {
        let (table, unchosen) = if kind == Kind::Init {
            (&self.starts, &self.fixed_inputs[..])
        } else {
            (&self.transitions, &[][..])
        };
        ClauseTest {
            table,
            vectors: self.vectors,
            unchosen,
        }
    }

    /// About the ticks that testing a clause or goal of `size` literals takes: a pass for each
    /// subset of them.
    pub fn work(&self, size: usize) -> u64 {
        let pass = self.transitions.blocks() / BLOCKS_PER_TICK + TICKS_PER_PASS;
        (pass << size.min(LONGEST_PREMISE)) as u64
    }

    /// Whether every clause of a conjunct passes the test.
    pub fn supports(&self, kind: Kind, formula: &Formula) -> bool {
        self.charge(kind, formula) == 0.0
    }

    /// The [`charge`] for the evidence that a conjunct lacks. Those of its clauses add up, however
    /// they are factored.
    pub fn charge(&self, kind: Kind, formula: &Formula) -> f64 {
        if kind == Kind::Justice {
            return charge(self.goals.doubt(formula));
        }
        let Some(clauses) = self.conjunctions.expanded(formula).clauses() else {
            // It has too many clauses to be tested, so it has no evidence.
            return charge(self.clause_test(kind).price(formula.size()));
        };
        clauses
            .into_iter()
            .map(|literals| charge(self.clause_doubt(kind, literals)))
            .sum()
    }

    /// The bits of evidence that the disjunction of `literals` lacks.
    fn clause_doubt(&self, kind: Kind, literals: Vec<Literal>) -> f64 {
        let test = self.clause_test(kind);
        let Some(clause) = Clause::of(literals) else {
            // The empty clause is `false`, for which nothing speaks.
            return test.price(0);
        };
        if kind == Kind::Safety && !clause.conclusion.next {
            // Each step but the first is the next step of another. Read there, its predecessor is
            // known, and the test can be stratified.
            test.doubt(&clause.at_next_step())
        } else {
            test.doubt(&clause)
        }
    }
}
