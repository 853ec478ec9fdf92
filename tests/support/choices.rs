//! Native choices beside their clausal twins in batsat.

use super::pair::{peers::Batsat, random_lits};
use super::random::Random;
use gr1mine::solver::{Backend, Budget, Choice, Config, Lit, Solver, Var, Verdict};
use rand::RngExt;

/// One solver, with its own names for the variables and choices of a test.
#[derive(Default)]
struct Named<B> {
    solver: B,
    vars: Vec<Var>,
    choices: Vec<Choice>,
}

impl<B: Backend> Named<B> {
    fn declare(&mut self, vars: usize, options: &[usize]) {
        self.vars = (0..vars).map(|_| self.solver.new_lit().var()).collect();
        self.choices = options
            .iter()
            .map(|&count| self.solver.new_choice(count))
            .collect();
    }

    /// The variables are made first, so both solvers number them alike.
    fn add(&mut self, constraint: &Constraint) {
        match constraint {
            Constraint::Clause(lits) => self.solver.add_clause(lits),
            Constraint::Restriction {
                choice,
                condition,
                allowed,
            } => {
                self.solver
                    .restrict(&self.choices[*choice], *condition, allowed);
            }
        }
    }

    fn keeps(&self, constraint: &Constraint) -> bool {
        match constraint {
            Constraint::Clause(lits) => lits.iter().any(|&lit| self.solver.value(lit)),
            Constraint::Restriction {
                choice,
                condition,
                allowed,
            } => {
                let option = self.solver.chosen(&self.choices[*choice]);
                !self.solver.value(*condition) || allowed[option / 64] >> (option % 64) & 1 == 1
            }
        }
    }
}

enum Constraint {
    Clause(Vec<Lit>),
    Restriction {
        choice: usize,
        condition: Lit,
        allowed: Vec<u64>,
    },
}

fn random_constraint(rng: &mut Random, vars: &[Var], options: &[usize]) -> Constraint {
    if rng.random_bool(0.45) {
        let length = if rng.random_bool(0.03) { 1 } else { 3 };
        return Constraint::Clause(random_lits(rng, vars, length, 0.5));
    }
    let choice = rng.random_range(0..options.len());
    let density = rng.random_range(1..4);
    let mut word = |_| (0..density).fold(0, |union, _| union | rng.random::<u64>());
    Constraint::Restriction {
        choice,
        allowed: (0..options[choice].div_ceil(64)).map(&mut word).collect(),
        condition: random_lits(rng, vars, 1, 0.5)[0],
    }
}

/// Makes random calls with scopes and stops until the constraints are refuted for good, and checks
/// every verdict, model and core. Returns the conflicts that it took.
pub fn check_random_calls(rng: &mut Random, config: Config, vars: usize) -> u64 {
    let options: Vec<usize> = (0..1 + vars / 8)
        .map(|_| rng.random_range(1..150))
        .collect();
    let mut ours = Named {
        solver: Solver::new(config),
        ..Named::default()
    };
    let mut peer: Named<Batsat> = Named::default();
    ours.declare(vars, &options);
    peer.declare(vars, &options);
    let mut scopes: Vec<Vec<Constraint>> = vec![Vec::new()];
    loop {
        match rng.random_range(0..8) {
            0 if scopes.len() < 3 => {
                ours.solver.push();
                peer.solver.push();
                scopes.push(Vec::new());
            }
            1 | 2 if scopes.len() > 1 => {
                ours.solver.pop();
                peer.solver.pop();
                scopes.pop();
            }
            _ => {}
        }
        for _ in 0..rng.random_range(0..=vars / 2) {
            let constraint = random_constraint(rng, &ours.vars, &options);
            ours.add(&constraint);
            peer.add(&constraint);
            scopes.last_mut().unwrap().push(constraint);
        }

        let count = rng.random_range(0..4);
        let assumptions = random_lits(rng, &ours.vars, count, 0.5);
        let expected = peer.solver.solve(&assumptions, &Budget::default());
        if rng.random() {
            ours.solver
                .solve(&assumptions, &Budget::default().with_work(1));
        }
        assert_eq!(
            ours.solver.solve(&assumptions, &Budget::default()),
            expected
        );
        if expected == Verdict::Sat {
            assert!(assumptions.iter().all(|&lit| ours.solver.value(lit)));
            assert!(scopes.iter().flatten().all(|own| ours.keeps(own)));
            assert!(
                ours.choices
                    .iter()
                    .zip(&options)
                    .all(|(own, &count)| ours.solver.chosen(own) < count)
            );
            continue;
        }
        let core = ours.solver.core();
        assert!(core.iter().all(|lit| assumptions.contains(lit)));
        assert_eq!(peer.solver.solve(core, &Budget::default()), Verdict::Unsat);
        if core.is_empty() && scopes.len() == 1 {
            return ours.solver.stats().conflicts;
        }
    }
}
