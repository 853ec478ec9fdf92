//! The solver against batsat on random call sequences, and its proofs against an independent checker.

#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../benches/support/peers.rs"]
mod peers;

use std::io::{self, Read, Seek, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use gr1mine::solver::{Backend, Budget, Config, Lit, Solver, Stop, Var, Verdict};
use peers::Batsat;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

#[derive(Clone, Debug)]
enum Constraint {
    Clause(Vec<Lit>),
    OneHot(Vec<Lit>),
}

impl Constraint {
    fn add_to(&self, backend: &mut impl Backend) {
        match self {
            Constraint::Clause(lits) => backend.add_clause(lits),
            Constraint::OneHot(lits) => backend.add_one_hot(lits),
        }
    }

    fn holds_in(&self, solver: &Solver) -> bool {
        match self {
            Constraint::Clause(lits) => lits.iter().any(|&lit| solver.value(lit)),
            Constraint::OneHot(lits) => lits.iter().filter(|&&lit| solver.value(lit)).count() == 1,
        }
    }

    fn clauses(&self) -> Vec<Vec<Lit>> {
        match self {
            Constraint::Clause(lits) => vec![lits.clone()],
            Constraint::OneHot(lits) => {
                let pairs = (0..lits.len()).flat_map(|i| (0..i).map(move |j| vec![!lits[i], !lits[j]]));
                pairs.chain([lits.clone()]).collect()
            }
        }
    }
}

fn random_config(rng: &mut Rng) -> Config {
    let (native_one_hot, keep_learnt) = (rng.random_bool(0.8), rng.random_bool(0.9));
    if rng.random_bool(0.2) {
        return Config { native_one_hot, keep_learnt, ..Config::default() };
    }
    let mut tiny = || rng.random_range(0..3);
    let (restart_interval, reduce_interval, sweep_interval) = (tiny(), tiny(), tiny());
    let (factor_uses, strict_structure) = (rng.random_range(0..6), rng.random());
    Config {
        native_one_hot,
        keep_learnt,
        restart_interval,
        reduce_interval,
        sweep_interval,
        factor_uses,
        strict_structure,
    }
}

/// Literals are drawn with replacement, so some repeat and some clash.
fn random_lits(rng: &mut Rng, vars: &[Var], len: usize, positive: f64) -> Vec<Lit> {
    (0..len).map(|_| vars.choose(rng).unwrap().lit(rng.random_bool(positive))).collect()
}

/// Mostly single clauses; now and then a group, or many clauses that share literals.
fn random_constraints(rng: &mut Rng, vars: &[Var]) -> Vec<Constraint> {
    match rng.random_range(0..200) {
        0..4 => {
            let len = rng.random_range(2..9);
            vec![Constraint::OneHot(random_lits(rng, vars, len, 0.9))]
        }
        4..8 => {
            let (shared, own) = (rng.random_range(2..4), rng.random_range(1..4));
            let shared = random_lits(rng, vars, shared, 0.5);
            let clause =
                |rng: &mut Rng| Constraint::Clause([shared.clone(), random_lits(rng, vars, own, 0.5)].concat());
            (0..rng.random_range(2..40)).map(|_| clause(rng)).collect()
        }
        kind => {
            let len = if kind < 12 { rng.random_range(1..3) } else { rng.random_range(3..6) };
            vec![Constraint::Clause(random_lits(rng, vars, len, 0.5))]
        }
    }
}

/// Our solver and batsat, given the same calls.
struct Pair {
    ours: Solver,
    peer: Batsat,
    vars: Vec<Var>,
    scopes: Vec<Vec<Constraint>>,
    ever_added: Vec<Constraint>,
}

impl Pair {
    fn new_var(&mut self) -> Var {
        let lit = self.ours.new_lit();
        // The two solvers take different numbers of variables for themselves.
        while self.peer.new_lit() != lit {}
        lit.var()
    }

    fn add(&mut self, constraint: Constraint) {
        constraint.add_to(&mut self.ours);
        constraint.add_to(&mut self.peer);
        self.scopes.last_mut().unwrap().push(constraint.clone());
        self.ever_added.push(constraint);
    }

    fn push(&mut self) {
        // The peer first catches up, so that its selector is not one of ours.
        self.new_var();
        self.ours.push();
        self.peer.push();
        self.scopes.push(Vec::new());
    }

    fn pop(&mut self) {
        self.ours.pop();
        self.peer.pop();
        self.scopes.pop();
    }

    /// Solves after `stops` calls with hardly any budget, and checks the answer.
    fn solve(&mut self, assumptions: &[Lit], stops: u32) -> Verdict {
        let expected = self.peer.solve(assumptions, &Budget::default());
        for _ in 0..stops {
            let verdict = self.ours.solve(assumptions, &Budget::default().with_work(1));
            assert!(verdict == expected || verdict == Verdict::Stopped(Stop::Work));
        }
        assert_eq!(self.ours.solve(assumptions, &Budget::default()), expected);
        if expected == Verdict::Sat {
            assert!(assumptions.iter().all(|&lit| self.ours.value(lit)));
            assert!(self.scopes.iter().flatten().all(|constraint| constraint.holds_in(&self.ours)));
        } else {
            assert!(self.ours.core().iter().all(|lit| assumptions.contains(lit)));
            assert_eq!(self.peer.solve(self.ours.core(), &Budget::default()), Verdict::Unsat);
        }
        expected
    }
}

/// Makes random calls until the constraints are refuted for good. Returns all that were added, and the proof.
fn random_calls(seed: u64, vars: usize) -> (Vec<Constraint>, String) {
    let rng = &mut Rng::seed_from_u64(seed);
    let ours = Solver::new(random_config(rng));
    let mut pair = Pair { ours, peer: Batsat::default(), vars: vec![], scopes: vec![vec![]], ever_added: vec![] };
    let proof = record_proof(&mut pair.ours);
    pair.vars = (0..vars).map(|_| pair.new_var()).collect();
    loop {
        match rng.random_range(0..20) {
            0 if pair.vars.len() < vars + 5 => {
                let var = pair.new_var();
                pair.vars.push(var);
            }
            1 => pair.ours.decide_first(random_lits(rng, &pair.vars, 1, 0.5)[0]),
            2 | 3 if pair.scopes.len() < 4 => pair.push(),
            2..7 if pair.scopes.len() > 1 => pair.pop(),
            2..12 => {
                for _ in 0..rng.random_range(0..vars) {
                    random_constraints(rng, &pair.vars).into_iter().for_each(|constraint| pair.add(constraint));
                }
            }
            _ => {
                let len = rng.random_range(0..6);
                let mut assumptions = random_lits(rng, &pair.vars, len, 0.5);
                pair.solve(&assumptions, rng.random_range(0..3));
                assumptions.truncate(rng.random_range(0..=len));
                assumptions.extend(random_lits(rng, &pair.vars, 1, 0.5));
                pair.solve(&assumptions, 0);
                if pair.scopes.len() == 1 && pair.solve(&[], 0) == Verdict::Unsat {
                    return (pair.ever_added, proof(&mut pair.ours));
                }
            }
        }
    }
}

/// Starts a proof, and returns the function that ends it and gives its text.
fn record_proof(solver: &mut Solver) -> impl FnOnce(&mut Solver) -> String + use<> {
    let mut file = tempfile::tempfile().unwrap();
    solver.write_proof(Box::new(file.try_clone().unwrap()));
    move |solver| {
        solver.finish_proof().unwrap();
        let mut text = String::new();
        file.rewind().and_then(|()| file.read_to_string(&mut text)).unwrap();
        text
    }
}

/// Whether dratify accepts every step of `proof`, and finds the empty clause among them.
fn refutes(constraints: &[Constraint], proof: &str) -> bool {
    let code = |lit: Lit| 2 * lit.var().index() as u32 + u32::from(!lit.is_positive());
    let clauses = constraints.iter().flat_map(Constraint::clauses);
    let clauses: Vec<Vec<u32>> = clauses.map(|lits| lits.into_iter().map(code).collect()).collect();
    let step = |line: &str| {
        let numbers = line.trim_start_matches("d ").strip_suffix('0').unwrap().split_whitespace();
        (line.starts_with('d'), numbers.map(|number| code(Lit::from_dimacs(number.parse().unwrap()))).collect())
    };
    let steps: Vec<(bool, Vec<u32>)> = proof.lines().map(step).collect();
    let vars = clauses.iter().chain(steps.iter().map(|step| &step.1)).flatten().max().map_or(0, |code| code / 2 + 1);
    proof.lines().any(|line| line == "0") && dratify::Checker::new(vars, &clauses, true, true).check(&steps).ok
}

/// One more pigeon than holes. The last of each hole's literals stands for "empty".
fn pigeonhole(solver: &mut Solver, holes: usize) -> Vec<Constraint> {
    let table: Vec<Vec<Lit>> = (0..holes).map(|_| (0..holes + 2).map(|_| solver.new_lit()).collect()).collect();
    let pigeons = (0..=holes).map(|pigeon| Constraint::Clause(table.iter().map(|hole| hole[pigeon]).collect()));
    let constraints: Vec<_> = table.iter().cloned().map(Constraint::OneHot).chain(pigeons).collect();
    constraints.iter().for_each(|constraint| constraint.add_to(solver));
    constraints
}

#[test]
fn random_calls_agree_with_batsat_and_end_in_a_valid_proof() {
    for (seeds, vars) in [(0..1000, 5), (1000..1600, 16), (1600..1800, 45), (1800..1820, 90)] {
        for seed in seeds {
            println!("seed {seed}");
            let (constraints, proof) = random_calls(seed, vars);
            assert!(refutes(&constraints, &proof));
        }
    }
}

#[test]
fn the_search_ends_however_often_clauses_are_deleted() {
    let mut solver = Solver::new(Config { restart_interval: 0, reduce_interval: 0, ..Config::default() });
    pigeonhole(&mut solver, 6);
    assert_eq!(solver.solve(&[], &Budget::default().with_work(100_000_000)), Verdict::Unsat);
    // This sequence once went round in circles.
    random_calls(21_599, 16);
}

#[test]
fn one_hot_reasoning_is_proved_and_a_damaged_proof_is_rejected() {
    let mut solver = Solver::new(Config { reduce_interval: 1, ..Config::default() });
    let proof = record_proof(&mut solver);
    let constraints = pigeonhole(&mut solver, 6);
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Unsat);
    let proof = proof(&mut solver);
    assert!(proof.contains("d ") && refutes(&constraints, &proof));
    let second_half: Vec<_> = proof.lines().skip(proof.lines().count() / 2).collect();
    assert!(!refutes(&constraints, &second_half.join("\n")));
    assert!(!refutes(&constraints[1..], &proof));
}

#[test]
fn shared_literals_are_named_and_the_proof_still_holds() {
    let mut solver = Solver::default();
    let proof = record_proof(&mut solver);
    let [a, b] = [(); 2].map(|()| solver.new_lit());
    let chain: Vec<_> = (0..100).map(|_| solver.new_lit()).collect();
    let mut clauses = vec![vec![chain[0]], vec![!chain[99]]];
    for (a, b) in [(a, b), (a, !b), (!a, b), (!a, !b)] {
        clauses.extend(chain.windows(2).map(|link| vec![!link[0], a, link[1], b]));
    }
    clauses.iter().for_each(|clause| solver.add_clause(clause));
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Unsat);
    assert_eq!(solver.new_lit().var().index(), 102 + 4);
    assert!(refutes(&clauses.into_iter().map(Constraint::Clause).collect::<Vec<_>>(), &proof(&mut solver)));
}

#[test]
#[should_panic(expected = "uses variable 1 itself")]
fn naming_one_of_the_solvers_own_variables_is_refused() {
    let mut solver = Solver::default();
    solver.push();
    solver.add_clause(&[Lit::from_dimacs(1)]);
}

#[test]
fn a_failed_write_is_reported_and_leaves_the_verdict_alone() {
    struct FullDisk;
    impl Write for FullDisk {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::StorageFull.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for holes in [2, 7] {
        let mut solver = Solver::default();
        solver.write_proof(Box::new(FullDisk));
        pigeonhole(&mut solver, holes);
        assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Unsat);
        assert_eq!(solver.finish_proof().unwrap_err().kind(), io::ErrorKind::StorageFull);
    }
}

#[test]
fn stopping_and_resuming_changes_nothing() {
    let (mut whole, mut pieces) = (Solver::default(), Solver::default());
    pigeonhole(&mut whole, 7);
    pigeonhole(&mut pieces, 7);
    let budget = Budget::default();
    assert_eq!(whole.solve(&[], &budget), Verdict::Unsat);
    assert_eq!(budget.spent(), whole.stats().ticks);
    let calls = (1..).find(|_| pieces.solve(&[], &Budget::default().with_work(1)) == Verdict::Unsat);
    assert!(calls > Some(10));
    assert_eq!(pieces.stats(), whole.stats());
}

#[test]
fn each_limit_stops_a_hopeless_call() {
    let mut solver = Solver::default();
    pigeonhole(&mut solver, 20);
    let start = Instant::now();
    let mut stop = |budget: Budget| solver.solve(&[], &budget);
    assert_eq!(stop(Budget::default().with_memory(200_000)), Verdict::Stopped(Stop::Memory));
    assert_eq!(stop(Budget::default().with_work(100_000)), Verdict::Stopped(Stop::Work));
    assert_eq!(stop(Budget::default().with_timeout(Duration::from_millis(20))), Verdict::Stopped(Stop::Time));
    let flag = Arc::new(AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(20));
            flag.store(true, Ordering::Relaxed);
        });
        assert_eq!(stop(Budget::default().with_interrupt(flag.clone())), Verdict::Stopped(Stop::Interrupt));
    });
    assert!(start.elapsed() < Duration::from_secs(5));
}

#[test]
fn a_huge_group_takes_linear_space() {
    let mut solver = Solver::default();
    let lits: Vec<_> = (0..100_000).map(|_| solver.new_lit()).collect();
    solver.add_one_hot(&lits);
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Sat);
    assert_eq!(lits.iter().filter(|&&lit| solver.value(lit)).count(), 1);
    assert_eq!(solver.solve(&[lits[7], !lits[8], lits[99_999]], &Budget::default()), Verdict::Unsat);
    assert_eq!(solver.core(), [lits[7], lits[99_999]]);
    assert!(solver.bytes() < 400 * lits.len());
}

#[test]
fn structure_is_decided_first_and_the_model_outlives_changes() {
    for first in 0..3 {
        let mut solver = Solver::default();
        let lits = [(); 3].map(|()| solver.new_lit());
        solver.push();
        solver.add_one_hot(&lits);
        solver.decide_first(lits[first]);
        assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Sat);
        solver.pop();
        solver.add_clause(&[!lits[first]]);
        assert!(solver.value(lits[first]));
    }
}

#[test]
fn naming_a_variable_creates_it() {
    let mut solver = Solver::default();
    assert_eq!(solver.bytes(), 0);
    solver.pop();
    solver.add_one_hot(&[3, 5, -9].map(Lit::from_dimacs));
    solver.decide_first(Lit::from_dimacs(20));
    assert_eq!(solver.solve(&[Lit::from_dimacs(40)], &Budget::default()), Verdict::Sat);
    assert!(solver.value(Lit::from_dimacs(40)) && !solver.value(Lit::from_dimacs(1000)));
    assert_eq!(solver.new_lit().to_dimacs(), 41);
}
