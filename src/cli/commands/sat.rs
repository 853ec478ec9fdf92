//! `gr1mine sat`: the solver alone, with the output and exit codes of the SAT competition.

use crate::cli::args::Limits;
use crate::cli::cnf::{self, Solved};
use crate::cli::exit::Exit;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::output::Output;
use gr1mine::format::dimacs::{self, Cnf};
use gr1mine::solver::{Backend, Lit, Solver, Verdict};
use std::path::PathBuf;

/// The literals on each `v` line of a model. It keeps the lines short enough to read.
const LITERALS_PER_LINE: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Exit codes: 10 satisfiable, 20 unsatisfiable, 2 bad input, 3 stopped.

Example:
  gr1mine sat problem.cnf --proof problem.drat"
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
    args.output.ensure_writable()?;
    let (formula, budget) = args.limits.start(|memory| {
        let source = input::open(&args.file, memory)?;
        Ok(dimacs::read(&source)?)
    })?;
    let Solved { verdict, solver } = cnf::solve(&formula, args.proof.as_deref(), &budget)?;
    let text = match verdict {
        Verdict::Sat => format!("s SATISFIABLE\n{}", model_lines(&formula, &solver)),
        Verdict::Unsat => "s UNSATISFIABLE\n".to_owned(),
        Verdict::Stopped(reason) => format!("c stopped by the {reason}\ns UNKNOWN\n"),
    };
    args.output.write(&text)?;
    Ok(match verdict {
        Verdict::Sat => Exit::Satisfiable,
        Verdict::Unsat => Exit::Unsatisfiable,
        Verdict::Stopped(_) => Exit::Stopped,
    })
}

/// The true literal of each variable, and a closing 0.
fn model_lines(formula: &Cnf, solver: &Solver) -> String {
    let true_literals = (1..=formula.variables() as i32).map(|variable| {
        let is_true = solver.value(Lit::from_dimacs(variable));
        if is_true { variable } else { -variable }
    });
    let mut text = "v".to_owned();
    for (index, literal) in true_literals.chain([0]).enumerate() {
        if index > 0 && index % LITERALS_PER_LINE == 0 {
            text += "\nv";
        }
        text += " ";
        text += &literal.to_string();
    }
    text + "\n"
}
