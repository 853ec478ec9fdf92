//! Writes the levels below an answer as plain CNF, for another solver to refute with a proof.
//!
//! The clauses of a level have a model exactly if the level holds an answer. So once all of
//! [`levels_below`] are refuted, the answer is proven minimal without trusting our search.

use crate::budget::{Budget, Stop};
use crate::encode::{Dag, Guards, Paper, Problem, Slots, Template};
use crate::search::{Encoding, Level, Options};
use crate::solver::{Backend, Lit, Var, Verdict};
use crate::trace::{Sample, TraceId};

/// The memory that one recorded literal takes: it is kept as a number, then as text, then by a
/// solver.
const BYTES_PER_LITERAL: usize = 32;

/// The fewest levels whose refutation shows that no answer has less than `depth`, or has that depth
/// and fewer than `components`. Without a component count, they cover all of `depth`.
///
/// Repeating a justice conjunct changes nothing, and from depth 2 on a slot can hold `true`. So a
/// level that is refuted refutes the templates with fewer justice slots, and from depth 2 on all
/// templates that it contains.
pub fn levels_below(options: &Options, depth: usize, components: Option<usize>) -> Vec<Level> {
    let mut levels = Vec::new();
    for level_depth in 1..=depth {
        let mut templates = options.largest().up_to();
        if level_depth == depth {
            templates
                .retain(|template| components.is_none_or(|count| template.components() < count));
        }
        for &template in &templates {
            let is_implied = templates
                .iter()
                .any(|&other| refutes(other, template, level_depth));
            if !is_implied {
                levels.push(Level {
                    depth: level_depth,
                    template,
                });
            }
        }
    }
    levels
}

/// Whether refuting `large` at this depth also refutes another template, `small`.
fn refutes(large: Template, small: Template, depth: usize) -> bool {
    let differs_only_in_justice = large.init == small.init && large.safety == small.safety;
    large != small && large.contains(small) && (depth > 1 || differs_only_in_justice)
}

/// Gives `clause` the clauses of the tree encoding of `level`, which have a model exactly if the
/// level holds an answer. They are the paper's if the options say so, and otherwise the tuned ones.
pub fn encode_level(
    sample: &Sample,
    options: &Options,
    level: Level,
    budget: &Budget,
    clause: &mut dyn FnMut(&[Lit]),
) -> Result<(), Stop> {
    let problem = Problem {
        largest: level.template,
        ..options.problem(sample)
    };
    let recorder = Recorder {
        clause,
        variables: 0,
        literals: 0,
    };
    let traces: Vec<TraceId> = problem.traces().iter().collect();
    let mut slots: Box<dyn Slots> = match options.encoding {
        Encoding::Paper => Box::new(Paper::new(&problem, level.depth, recorder, Guards::None)),
        _ => Box::new(Dag::new(&problem, level.depth, recorder)),
    };
    slots.add_traces(&traces, budget)?;
    // Solving is what hands the template to the recorder. Its verdict means nothing.
    slots.solve(level.template, budget)?;
    Ok(())
}

/// Takes down one call: its constraints as clauses, and its assumptions as units.
struct Recorder<'a> {
    clause: &'a mut dyn FnMut(&[Lit]),
    variables: usize,
    literals: usize,
}

impl Backend for Recorder<'_> {
    fn new_lit(&mut self) -> Lit {
        self.variables += 1;
        Var::from_index(self.variables - 1).lit(true)
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.literals += lits.len();
        (self.clause)(lits);
    }

    fn push(&mut self) {}

    fn pop(&mut self) {}

    fn solve(&mut self, assumptions: &[Lit], _: &Budget) -> Verdict {
        for &lit in assumptions {
            self.add_clause(&[lit]);
        }
        Verdict::Unsat
    }

    fn value(&self, _: Lit) -> bool {
        unreachable!("a recorder never reports a model")
    }

    fn core(&self) -> &[Lit] {
        &[]
    }

    fn bytes(&self) -> usize {
        BYTES_PER_LITERAL * self.literals
    }
}
