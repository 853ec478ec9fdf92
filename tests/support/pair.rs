//! Our solver beside batsat, and its proofs before an independent checker.

#[path = "../../benches/support/peers.rs"]
pub mod peers;

use super::random::Random as Rng;
use gr1mine::solver::{Backend, Budget, Config, Lit, Solver, Stop, Var, Verdict};
use peers::Batsat;
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug)]
pub enum Constraint {
    Clause(Vec<Lit>),
    OneHot(Vec<Lit>),
}

impl Constraint {
    pub fn add_to(&self, backend: &mut impl Backend) {
        match self {
            Constraint::Clause(lits) => backend.add_clause(lits),
            Constraint::OneHot(lits) => backend.add_one_hot(lits),
        }
    }

    pub fn holds_in(&self, solver: &Solver) -> bool {
        match self {
            Constraint::Clause(lits) => lits.iter().any(|&lit| solver.value(lit)),
            Constraint::OneHot(lits) => lits.iter().filter(|&&lit| solver.value(lit)).count() == 1,
        }
    }

    pub fn clauses(&self) -> Vec<Vec<Lit>> {
        match self {
            Constraint::Clause(lits) => vec![lits.clone()],
            Constraint::OneHot(lits) => {
                let pairs =
                    (0..lits.len()).flat_map(|i| (0..i).map(move |j| vec![!lits[i], !lits[j]]));
                pairs.chain([lits.clone()]).collect()
            }
        }
    }
}

/// Literals are drawn with replacement, so some repeat and some clash.
pub fn random_lits(rng: &mut Rng, vars: &[Var], len: usize, positive: f64) -> Vec<Lit> {
    (0..len)
        .map(|_| vars.choose(rng).unwrap().lit(rng.random_bool(positive)))
        .collect()
}

/// Mostly single clauses; now and then a group, or many clauses that share literals.
fn random_constraints(rng: &mut Rng, vars: &[Var]) -> Vec<Constraint> {
    match rng.random_range(0..200) {
        0..4 => {
            let len = rng.random_range(2..9);
            vec![Constraint::OneHot(random_lits(rng, vars, len, 0.9))]
        }
        4..8 => {
            let shared = rng.random_range(2..4);
            let own = rng.random_range(1..4);
            let shared = random_lits(rng, vars, shared, 0.5);
            let clause = |rng: &mut Rng| {
                Constraint::Clause([shared.clone(), random_lits(rng, vars, own, 0.5)].concat())
            };
            (0..rng.random_range(2..40)).map(|_| clause(rng)).collect()
        }
        kind => {
            let len = if kind < 12 {
                rng.random_range(1..3)
            } else {
                rng.random_range(3..6)
            };
            vec![Constraint::Clause(random_lits(rng, vars, len, 0.5))]
        }
    }
}

/// Our solver and batsat, given the same calls.
pub struct Pair {
    pub ours: Solver,
    peer: Batsat,
    pub vars: Vec<Var>,
    pub scopes: Vec<Vec<Constraint>>,
    ever_added: Vec<Constraint>,
    proof: Proof,
}

impl Pair {
    pub fn new(config: Config, vars: usize) -> Pair {
        let mut ours = Solver::new(config);
        let proof = Proof::of(&mut ours);
        let mut pair = Pair {
            ours,
            peer: Batsat::default(),
            vars: vec![],
            scopes: vec![vec![]],
            ever_added: vec![],
            proof,
        };
        for _ in 0..vars {
            pair.add_var();
        }
        pair
    }

    /// All constraints ever added, and our proof.
    pub fn finish(mut self) -> (Vec<Constraint>, String) {
        (self.ever_added, self.proof.finish(&mut self.ours))
    }

    pub fn add_var(&mut self) {
        let var = self.new_var();
        self.vars.push(var);
    }

    fn new_var(&mut self) -> Var {
        let lit = self.ours.new_lit();
        // The two solvers take different numbers of variables for themselves.
        while self.peer.new_lit() != lit {}
        lit.var()
    }

    pub fn add(&mut self, constraint: Constraint) {
        constraint.add_to(&mut self.ours);
        constraint.add_to(&mut self.peer);
        self.scopes.last_mut().unwrap().push(constraint.clone());
        self.ever_added.push(constraint);
    }

    /// Adds what [`random_constraints`] draws.
    pub fn add_random(&mut self, rng: &mut Rng) {
        for constraint in random_constraints(rng, &self.vars) {
            self.add(constraint);
        }
    }

    pub fn push(&mut self) {
        // The peer first catches up, so that its selector is not one of ours.
        self.new_var();
        self.ours.push();
        self.peer.push();
        self.scopes.push(Vec::new());
    }

    pub fn pop(&mut self) {
        self.ours.pop();
        self.peer.pop();
        self.scopes.pop();
    }

    /// Solves after `stops` calls with hardly any budget, and checks the answer.
    pub fn solve(&mut self, assumptions: &[Lit], stops: u32) -> Verdict {
        let expected = self.peer.solve(assumptions, &Budget::default());
        for _ in 0..stops {
            let verdict = self
                .ours
                .solve(assumptions, &Budget::default().with_work(1));
            assert!(verdict == expected || verdict == Verdict::Stopped(Stop::Work));
        }
        assert_eq!(self.ours.solve(assumptions, &Budget::default()), expected);
        if expected == Verdict::Sat {
            assert!(assumptions.iter().all(|&lit| self.ours.value(lit)));
            assert!(
                self.scopes
                    .iter()
                    .flatten()
                    .all(|constraint| constraint.holds_in(&self.ours))
            );
        } else {
            assert!(self.ours.core().iter().all(|lit| assumptions.contains(lit)));
            assert_eq!(
                self.peer.solve(self.ours.core(), &Budget::default()),
                Verdict::Unsat
            );
        }
        expected
    }
}

/// A proof in memory.
#[derive(Clone, Default)]
pub struct Proof(Arc<Mutex<Vec<u8>>>);

impl Proof {
    pub fn of(solver: &mut Solver) -> Proof {
        let proof = Proof::default();
        solver.write_proof(Box::new(proof.clone()));
        proof
    }

    pub fn finish(&self, solver: &mut Solver) -> String {
        solver.finish_proof().unwrap();
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl Write for Proof {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether dratify accepts every step of `proof`, and finds the empty clause among them.
pub fn refutes(constraints: &[Constraint], proof: &str) -> bool {
    let code = |lit: Lit| 2 * lit.var().index() as u32 + u32::from(!lit.is_positive());
    let clauses = constraints.iter().flat_map(Constraint::clauses);
    let clauses: Vec<Vec<u32>> = clauses
        .map(|lits| lits.into_iter().map(code).collect())
        .collect();
    let step = |line: &str| {
        let numbers = line
            .trim_start_matches("d ")
            .strip_suffix('0')
            .unwrap()
            .split_whitespace();
        (
            line.starts_with('d'),
            numbers
                .map(|number| code(Lit::from_dimacs(number.parse().unwrap())))
                .collect(),
        )
    };
    let steps: Vec<(bool, Vec<u32>)> = proof.lines().map(step).collect();
    let vars = clauses
        .iter()
        .chain(steps.iter().map(|step| &step.1))
        .flatten()
        .max()
        .map_or(0, |code| code / 2 + 1);
    proof.lines().any(|line| line == "0")
        && dratify::Checker::new(vars, &clauses, true, true)
            .check(&steps)
            .ok
}
