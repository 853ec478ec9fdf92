//! Justice rules: goals of one or two literals that every loop meets, and not by chance.
//!
//! All such goals are tried, but the loops that miss each literal rule most pairs out unseen:
//!
//! | goal | is tried if |
//! |---|---|
//! | `a` | no loop misses `a` |
//! | `a & b` | no loop misses `a`, and none misses `b` |
//! | `a \| b` | some loops miss `a` and some miss `b`, but none misses both; and they are enough for support |
//! | a proposed response | always |

use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Contract, Formula, Kind, Literal, Side, Signals};
use crate::search::chance::GoalTest;
use crate::search::terms::{Stage, Vocabulary};

/// What testing a goal for chance costs, in evaluations of it: one for each part, and the
/// logarithms.
const EVALUATIONS_PER_TEST: u64 = 6;

/// Adds the supported goals to `found`. One that reads only inputs is an assumption, and any other
/// a guarantee.
pub(super) fn find(
    test: &GoalTest,
    vocabulary: &Vocabulary,
    contract: Contract,
    budget: &Budget,
    found: &mut Vec<Conjunct>,
) -> Result<(), Stop> {
    if test.lassos.traces().is_empty() {
        return Ok(());
    }
    let signals = &vocabulary.signals;
    // The widest scope has every literal. The real contract is asked about each goal.
    let literals: Vec<GoalLiteral> = Contract::Full
        .scope(signals, Side::Sys, Kind::Justice)
        .literals()
        .into_iter()
        .filter(|&literal| vocabulary.readable_from(literal) == Some(Stage::Words))
        .map(|literal| GoalLiteral::new(literal, test))
        .collect();

    let mut search = GoalSearch {
        test,
        signals,
        contract,
        budget,
        found,
    };
    for later in &literals {
        budget.poll()?;
        if later.is_always_met() {
            search.consider(Formula::Lit(later.literal))?;
        }
        let is_earlier = |other: &&GoalLiteral| other.literal.signal < later.literal.signal;
        for earlier in literals.iter().take_while(is_earlier) {
            if let Some(goal) = pair_goal(earlier, later) {
                search.consider(goal)?;
            }
        }
    }
    for pattern in vocabulary
        .patterns
        .iter()
        .filter(|own| own.conjunct.kind == Kind::Justice)
    {
        search.consider(pattern.conjunct.formula.clone())?;
    }
    Ok(())
}

/// A literal with the loops in which it is never true.
struct GoalLiteral {
    literal: Literal,
    /// The positions of those lassos, in ascending order.
    missed_by: Vec<usize>,
    /// Whether they are enough to support another literal that saves them.
    is_missed_often: bool,
}

impl GoalLiteral {
    fn new(literal: Literal, test: &GoalTest) -> Self {
        let lassos = &test.lassos;
        let truth = lassos.truth(&Formula::Lit(literal));
        let missed_by: Vec<usize> = (0..lassos.traces().len())
            .filter(|&lasso| !truth.is_met_in_loop(lasso))
            .collect();
        GoalLiteral {
            literal,
            is_missed_often: test.may_support_saving(missed_by.len()),
            missed_by,
        }
    }

    fn is_always_met(&self) -> bool {
        self.missed_by.is_empty()
    }

    fn is_missed_by(&self, lasso: usize) -> bool {
        self.missed_by.binary_search(&lasso).is_ok()
    }
}

/// The goal of these two literals that is worth trying, if there is one.
fn pair_goal(one: &GoalLiteral, other: &GoalLiteral) -> Option<Formula> {
    let parts = || [Formula::Lit(one.literal), Formula::Lit(other.literal)];
    if one.is_always_met() && other.is_always_met() {
        return Some(Formula::and(parts()));
    }
    if one.is_always_met() || other.is_always_met() {
        // The conjunction fails, and the disjunction says less than one of its literals.
        return None;
    }
    if !one.is_missed_often || !other.is_missed_often {
        return None;
    }
    let a_loop_misses_both = one.missed_by.iter().any(|&lasso| other.is_missed_by(lasso));
    (!a_loop_misses_both).then(|| Formula::or(parts()))
}

/// What trying a goal needs.
struct GoalSearch<'a> {
    test: &'a GoalTest<'a>,
    signals: &'a Signals,
    contract: Contract,
    budget: &'a Budget,
    found: &'a mut Vec<Conjunct>,
}

impl GoalSearch<'_> {
    /// Keeps `goal` if the contract allows it, every loop meets it, and that is no chance.
    fn consider(&mut self, goal: Formula) -> Result<(), Stop> {
        let lassos = &self.test.lassos;
        // An evaluation reads one bit for each step, and looks at each loop.
        let words = lassos.steps() / u64::BITS as usize;
        let evaluation_work = (words + lassos.traces().len()) as u64;
        self.budget.spend(evaluation_work)?;

        let literals = goal.literals();
        let side = literals
            .iter()
            .map(|literal| self.signals.side(literal.signal))
            .max()
            .unwrap_or(Side::Env);
        let scope = self.contract.scope(self.signals, side, Kind::Justice);
        if !literals.iter().all(|&literal| scope.allows(literal)) {
            return Ok(());
        }
        let truth = lassos.truth(&goal);
        if !(0..lassos.traces().len()).all(|lasso| truth.is_met_in_loop(lasso)) {
            return Ok(());
        }

        self.budget.spend(EVALUATIONS_PER_TEST * evaluation_work)?;
        if self.test.doubt(&goal) == 0.0 {
            self.found.push(Conjunct {
                side,
                kind: Kind::Justice,
                formula: goal,
            });
        }
        Ok(())
    }
}
