//! One test for "could this be chance?". `docs/chance.md` derives it.
//!
//! A rule that no step breaks is *supported* if luck would produce so clean a rule, among all those
//! that could have been tried, in less than one sample of a hundred. Everything is counted in bits:
//!
//! - the *evidence* is -log2 of the probability that this one rule is unbroken by luck;
//! - the *price* is log2 of the number of such rules, plus log2(100), plus a bit for each literal,
//!   which shares the one sample of a hundred out over the lengths;
//! - the *doubt* is how far the evidence falls short of the price. A supported rule has none.
//!
//! The *charge* is the doubt converted into literals, so that the cover and the ranking can add it
//! to the size of a conjunct.
//!
//! The searches ask [`Witnesses`], which holds the traces that have to keep a conjunct, and hands
//! the conjunct to the test for its kind:
//!
//! | module | rules | luck is |
//! |---|---|---|
//! | [`clause_test`] | init and safety, one [`Clause`] at a time | that the premise picks its steps without regard to the conclusion |
//! | [`goal_test`] | justice | that a loop is made of steps like any others |
//!
//! [`history`] takes response patterns apart for those, and [`start`] tests the first inputs as one.
//! [`statistics`] has the formulas, and [`row_set`] the operations on sets of steps.

mod clause;
mod clause_test;
mod goal_test;
mod history;
pub(super) mod row_set;
mod start;
mod statistics;
mod witnesses;

pub(super) use clause::{Clause, Premise};
pub(super) use clause_test::{ClauseTest, LONGEST_PREMISE};
pub(super) use goal_test::GoalTest;
pub(super) use history::columns_to_test;
pub(super) use statistics::charge;
pub(super) use witnesses::Witnesses;
