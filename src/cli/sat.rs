//! `gr1mine sat`: the solver alone, with the output and exit codes of the SAT competition.

use super::draft::Draft;
use super::limits::Limits;
use super::output::Output;
use super::{Exit, Failure, input};
use gr1mine::Budget;
use gr1mine::format::dimacs::{self, Cnf};
use gr1mine::solver::{Backend, Lit, Solver, Verdict};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(
    after_help = "Exit codes: 10 satisfiable, 20 unsatisfiable, 2 bad input, 3 stopped.\n\nExample:\n  gr1mine sat problem.cnf --proof problem.drat"
)]
pub struct Args {
    /// The formula in DIMACS CNF, or - for standard input
    file: PathBuf,
    /// Write a DRAT proof to this file
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    args.output.probe()?;
    let (cnf, budget) = args
        .limits
        .start(|memory| Ok(dimacs::read(&input::open(&args.file, memory)?)?))?;
    let (verdict, solver) = solve(&cnf, args.proof.as_deref(), &budget)?;
    let (text, exit) = match verdict {
        Verdict::Sat => {
            let value = |variable: i32| solver.value(Lit::from_dimacs(variable));
            (
                model((1..=cnf.variables() as i32).map(|v| if value(v) { v } else { -v })),
                Exit::Satisfiable,
            )
        }
        Verdict::Unsat => ("s UNSATISFIABLE\n".to_owned(), Exit::Unsatisfiable),
        Verdict::Stopped(stop) => (
            format!("c stopped by the {stop}\ns UNKNOWN\n"),
            Exit::Stopped,
        ),
    };
    args.output.write(&text)?;
    Ok(exit)
}

/// Solves `cnf`. The proof is kept unless the solver was stopped.
pub fn solve(
    cnf: &Cnf,
    proof: Option<&Path>,
    budget: &Budget,
) -> Result<(Verdict, Solver), Failure> {
    let (draft, file) = proof.map(Draft::new).transpose()?.unzip();
    let mut solver = Solver::default();
    if let Some(file) = file {
        solver.write_proof(Box::new(file));
    }
    let mut load = || {
        let (budget, mut lits) = (budget.holding(cnf.bytes())?, Vec::new());
        for (index, clause) in cnf.clauses().enumerate() {
            if index % 1024 == 0 {
                budget
                    .poll()
                    .and_then(|()| budget.hold(2 * solver.bytes()))?;
            }
            lits.clear();
            lits.extend(clause.iter().map(|&literal| Lit::from_dimacs(literal)));
            solver.add_clause(&lits);
        }
        Ok(budget)
    };
    let verdict = load().map_or_else(Verdict::Stopped, |budget| solver.solve(&[], &budget));
    if let Some(draft) = draft.filter(|_| !matches!(verdict, Verdict::Stopped(_))) {
        draft.finish(solver.finish_proof())?;
    }
    Ok((verdict, solver))
}

fn model(literals: impl Iterator<Item = i32>) -> String {
    let mut text = "s SATISFIABLE".to_owned();
    for (index, literal) in literals.chain([0]).enumerate() {
        text += if index % 10 == 0 { "\nv " } else { " " };
        text += &literal.to_string();
    }
    text + "\n"
}
