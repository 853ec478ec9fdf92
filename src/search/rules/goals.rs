//! Justice rules: goals of one or two literals that every loop meets, and not by chance.

use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Contract, Formula, Kind, Literal, Side, Signals};
use crate::search::chance::GoalTest;

/// What testing a goal for chance costs, in evaluations of it: one for each part, and the
/// logarithms.
const TEST_WORK: u64 = 6;

/// Adds the supported goals to `found`. One that reads only inputs is an assumption, and any other
/// a guarantee.
pub(super) fn find(
    test: &GoalTest,
    signals: &Signals,
    contract: Contract,
    budget: &Budget,
    found: &mut Vec<Conjunct>,
) -> Result<(), Stop> {
    let lassos = &test.lassos;
    if lassos.traces().is_empty() {
        return Ok(());
    }
    let literals = Contract::Full
        .scope(signals, Side::Sys, Kind::Justice)
        .literals();
    let missing_loops = |&literal: &Literal| {
        let truth = lassos.truth(&Formula::Lit(literal));
        (0..lassos.traces().len())
            .filter(|&lasso| !truth.is_met_in_loop(lasso))
            .collect()
    };
    let missing: Vec<Vec<usize>> = literals.iter().map(missing_loops).collect();

    let mut consider = |goal: Formula| {
        budget.spend((lassos.steps() / 64 + lassos.traces().len()) as u64)?;
        let read = goal.literals();
        let side = read
            .iter()
            .map(|literal| signals.side(literal.signal))
            .max()
            .unwrap_or(Side::Env);
        let scope = contract.scope(signals, side, Kind::Justice);
        let truth = lassos.truth(&goal);
        if read.iter().all(|&literal| scope.allows(literal))
            && (0..lassos.traces().len()).all(|lasso| truth.is_met_in_loop(lasso))
        {
            budget.spend(TEST_WORK * (lassos.steps() / 64 + lassos.traces().len()) as u64)?;
            if test.doubt(&goal) == 0.0 {
                found.push(Conjunct {
                    side,
                    kind: Kind::Justice,
                    formula: goal,
                });
            }
        }
        Ok(())
    };
    for (second, &later) in literals.iter().enumerate() {
        budget.poll()?;
        if missing[second].is_empty() {
            consider(Formula::Lit(later))?;
        }
        for (first, &earlier) in literals
            .iter()
            .enumerate()
            .take_while(|(_, earlier)| earlier.signal < later.signal)
        {
            let pair = [earlier, later].map(Formula::Lit);
            let is_missed_by_both = |lasso: &usize| missing[second].binary_search(lasso).is_ok();
            match (missing[first].is_empty(), missing[second].is_empty()) {
                (true, true) => consider(Formula::and(pair))?,
                (false, false) if !missing[first].iter().any(is_missed_by_both) => {
                    consider(Formula::or(pair))?
                }
                _ => {}
            }
        }
    }
    Ok(())
}
