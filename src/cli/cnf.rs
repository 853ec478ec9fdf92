//! Solving a CNF formula, for `sat` and for `mine --certificate`. A proof file is left only by a
//! run that came to a verdict.

use super::failure::Failure;
use super::output::Draft;
use gr1mine::format::dimacs::Cnf;
use gr1mine::solver::{Backend, Lit, Solver, Verdict};
use gr1mine::{Budget, Stop};
use std::path::Path;

/// The budget is consulted once for this many clauses loaded: seldom enough to cost nothing, and
/// often enough for a limit to take effect soon.
const CLAUSES_PER_POLL: usize = 1024;
/// The solver's vectors grow by doubling, so there has to be room for this many times its size.
const GROWTH_FACTOR: usize = 2;

pub struct Solved {
    pub verdict: Verdict,
    /// It holds the model, if there is one.
    pub solver: Solver,
}

/// Solves `cnf`, and writes a DRAT proof to `proof` if that is given.
pub fn solve(cnf: &Cnf, proof: Option<&Path>, budget: &Budget) -> Result<Solved, Failure> {
    let mut solver = Solver::default();
    let mut proof_draft = None;
    if let Some(path) = proof {
        let (draft, file) = Draft::new(path)?;
        solver.write_proof(Box::new(file));
        proof_draft = Some(draft);
    }
    let verdict = match load(cnf, &mut solver, budget) {
        Ok(remaining) => solver.solve(&[], &remaining),
        Err(reason) => Verdict::Stopped(reason),
    };
    if let Some(draft) = proof_draft
        && !matches!(verdict, Verdict::Stopped(_))
    {
        draft.finish(solver.finish_proof())?;
    }
    Ok(Solved { verdict, solver })
}

/// Adds the clauses to `solver`. Returns the budget that remains while `cnf` stays in memory.
fn load(cnf: &Cnf, solver: &mut Solver, budget: &Budget) -> Result<Budget, Stop> {
    let remaining = budget.holding(cnf.bytes())?;
    let mut lits = Vec::new();
    for (index, clause) in cnf.clauses().enumerate() {
        if index % CLAUSES_PER_POLL == 0 {
            remaining.poll()?;
            remaining.hold(GROWTH_FACTOR * solver.bytes())?;
        }
        lits.clear();
        lits.extend(clause.iter().map(|&literal| Lit::from_dimacs(literal)));
        solver.add_clause(&lits);
    }
    Ok(remaining)
}
