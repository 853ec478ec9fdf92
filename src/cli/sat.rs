//! `gr1mine sat`: the solver alone, with the output and exit codes of the SAT competition.

use super::limits::Limits;
use super::output::Output;
use super::{Exit, Failure};
use gr1mine::format::{Source, dimacs};
use gr1mine::solver::{Backend, Lit, Solver, Verdict};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Exit codes: 10 satisfiable, 20 unsatisfiable, 2 bad input, 3 stopped.\n\nExample:\n  gr1mine sat problem.cnf"
)]
pub struct Args {
    /// The formula in DIMACS CNF, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    args.output.probe()?;
    let (cnf, budget) = args.limits.start(|| dimacs::read(&Source::open(&args.file)?))?;
    let mut solver = Solver::default();
    let (mut used, mut lits) = (0, Vec::new());
    for clause in cnf.clauses() {
        while clause.iter().any(|literal| literal.abs() > used) {
            solver.new_lit();
            used += 1;
        }
        lits.clear();
        lits.extend(clause.iter().map(|&literal| Lit::from_dimacs(literal)));
        solver.add_clause(&lits);
    }
    let (text, exit) = match solver.solve(&[], &budget) {
        Verdict::Sat => {
            let value = |variable: i32| variable <= used && solver.value(Lit::from_dimacs(variable));
            (model((1..=cnf.variables() as i32).map(|v| if value(v) { v } else { -v })), Exit::Satisfiable)
        }
        Verdict::Unsat => ("s UNSATISFIABLE\n".to_owned(), Exit::Unsatisfiable),
        Verdict::Stopped(stop) => (format!("c stopped by the {stop}\ns UNKNOWN\n"), Exit::Stopped),
    };
    args.output.write(&text)?;
    Ok(exit)
}

fn model(literals: impl Iterator<Item = i32>) -> String {
    let mut text = "s SATISFIABLE".to_owned();
    for (index, literal) in literals.chain([0]).enumerate() {
        text += if index % 10 == 0 { "\nv " } else { " " };
        text += &literal.to_string();
    }
    text + "\n"
}
