//! The levels below an answer as plain CNF, for a solver to refute with a proof.

use crate::budget::{Budget, Stop};
use crate::encode::{Dag, Paper, Problem, Slots, Template};
use crate::search::{Encoding, Level, Options};
use crate::solver::{Backend, Lit, Var, Verdict};
use crate::trace::{Sample, TraceId};

/// The fewest levels whose refutation shows that no answer has less than `depth`, or has that depth
/// and fewer than `components`. Without a component count, they cover all of `depth`.
///
/// Repeating a justice conjunct changes nothing, and from depth 2 on a slot can hold `true`. So a
/// level that is refuted refutes the templates with fewer justice slots, and from depth 2 on all
/// templates that it contains.
pub fn levels_below(options: &Options, depth: usize, components: Option<usize>) -> Vec<Level> {
    let mut levels = Vec::new();
    for own in 1..=depth {
        let mut templates = options.largest().up_to();
        templates.retain(|template| {
            own < depth || components.is_none_or(|count| template.components() < count)
        });
        let implies = |large: Template, small: Template| {
            large != small
                && large.contains(small)
                && (own > 1 || (large.init, large.safety) == (small.init, small.safety))
        };
        let maximal = templates
            .iter()
            .filter(|&&small| !templates.iter().any(|&large| implies(large, small)));
        levels.extend(maximal.map(|&template| Level {
            depth: own,
            template,
        }));
    }
    levels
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
    let (recorder, traces) = (
        Recorder {
            clause,
            variables: 0,
            literals: 0,
        },
        problem.traces().iter().collect::<Vec<TraceId>>(),
    );
    let mut slots: Box<dyn Slots> = match options.encoding {
        Encoding::Paper => Box::new(Paper::new(&problem, level.depth, recorder)),
        _ => Box::new(Dag::new(&problem, level.depth, recorder)),
    };
    slots.add_traces(&traces, budget)?;
    slots.solve(level.template, budget).map(drop)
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
        assumptions.iter().for_each(|&lit| self.add_clause(&[lit]));
        Verdict::Unsat
    }

    fn value(&self, _: Lit) -> bool {
        unreachable!("a recorder never reports a model")
    }

    fn core(&self) -> &[Lit] {
        &[]
    }

    fn bytes(&self) -> usize {
        // Each literal is kept as a number, then as text, then by a solver.
        32 * self.literals
    }
}
