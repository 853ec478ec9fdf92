//! The solver against batsat on random call sequences, and its proofs against an independent
//! checker.

mod support;

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use gr1mine::solver::{Backend, Budget, Config, Lit, Solver, Stop, Verdict};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::{RngExt, SeedableRng};
use support::pair::{Constraint, Pair, Proof, random_lits, refutes};

fn random_config(rng: &mut Rng) -> Config {
    let mut config = Config {
        native_one_hot: rng.random_bool(0.8),
        keep_learnt: rng.random_bool(0.9),
        ..Config::default()
    };
    // Tiny intervals make small inputs reach restarts and clause deletion.
    if !rng.random_bool(0.2) {
        config.restart_interval = rng.random_range(0..3);
        config.reduce_interval = rng.random_range(0..3);
        config.sweep_interval = rng.random_range(0..3);
        config.factor_uses = rng.random_range(0..6);
        config.strict_structure = rng.random();
    }
    config
}

/// Makes random calls until the constraints are refuted for good. Returns all that were added, and
/// the proof.
fn random_calls(seed: u64, vars: usize) -> (Vec<Constraint>, String) {
    let rng = &mut Rng::seed_from_u64(seed);
    let mut pair = Pair::new(random_config(rng), vars);
    loop {
        match rng.random_range(0..20) {
            0 if pair.vars.len() < vars + 5 => pair.add_var(),
            1 => pair
                .ours
                .decide_first(random_lits(rng, &pair.vars, 1, 0.5)[0]),
            2 | 3 if pair.scopes.len() < 4 => pair.push(),
            2..7 if pair.scopes.len() > 1 => pair.pop(),
            2..12 => {
                for _ in 0..rng.random_range(0..vars) {
                    pair.add_random(rng);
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
                    return pair.finish();
                }
            }
        }
    }
}

/// One more pigeon than holes. The last of each hole's literals stands for "empty".
fn pigeonhole(solver: &mut Solver, holes: usize) -> Vec<Constraint> {
    let table: Vec<Vec<Lit>> = (0..holes)
        .map(|_| (0..holes + 2).map(|_| solver.new_lit()).collect())
        .collect();
    let pigeons = (0..=holes)
        .map(|pigeon| Constraint::Clause(table.iter().map(|hole| hole[pigeon]).collect()));
    let constraints: Vec<_> = table
        .iter()
        .cloned()
        .map(Constraint::OneHot)
        .chain(pigeons)
        .collect();
    for constraint in &constraints {
        constraint.add_to(solver);
    }
    constraints
}

#[test]
fn random_calls_agree_with_batsat_and_end_in_a_valid_proof() {
    for (seeds, vars) in [
        (0..1000, 5),
        (1000..1600, 16),
        (1600..1800, 45),
        (1800..1820, 90),
    ] {
        for seed in seeds {
            println!("seed {seed}");
            let (constraints, proof) = random_calls(seed, vars);
            assert!(refutes(&constraints, &proof));
        }
    }
}

#[test]
fn the_search_ends_however_often_clauses_are_deleted() {
    let mut solver = Solver::new(Config {
        restart_interval: 0,
        reduce_interval: 0,
        ..Config::default()
    });
    pigeonhole(&mut solver, 6);
    assert_eq!(
        solver.solve(&[], &Budget::default().with_work(100_000_000)),
        Verdict::Unsat
    );
    // This sequence goes round in circles unless the intervals grow.
    random_calls(21_599, 16);
}

#[test]
fn one_hot_reasoning_is_proved_and_a_damaged_proof_is_rejected() {
    let mut solver = Solver::new(Config {
        reduce_interval: 1,
        ..Config::default()
    });
    let proof = Proof::of(&mut solver);
    let constraints = pigeonhole(&mut solver, 6);
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Unsat);
    let proof = proof.finish(&mut solver);
    assert!(proof.contains("d ") && refutes(&constraints, &proof));
    let second_half: Vec<_> = proof.lines().skip(proof.lines().count() / 2).collect();
    assert!(!refutes(&constraints, &second_half.join("\n")));
    assert!(!refutes(&constraints[1..], &proof));
}

#[test]
fn shared_literals_are_named_and_the_proof_still_holds() {
    let mut solver = Solver::default();
    let proof = Proof::of(&mut solver);
    let [a, b] = [(); 2].map(|()| solver.new_lit());
    let chain: Vec<_> = (0..100).map(|_| solver.new_lit()).collect();
    let mut clauses = vec![vec![chain[0]], vec![!chain[99]]];
    for (a, b) in [(a, b), (a, !b), (!a, b), (!a, !b)] {
        clauses.extend(chain.windows(2).map(|link| vec![!link[0], a, link[1], b]));
    }
    for clause in &clauses {
        solver.add_clause(clause);
    }
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Unsat);
    assert_eq!(solver.new_lit().var().index(), 102 + 4);
    assert!(refutes(
        &clauses
            .into_iter()
            .map(Constraint::Clause)
            .collect::<Vec<_>>(),
        &proof.finish(&mut solver)
    ));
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
        assert_eq!(
            solver.finish_proof().unwrap_err().kind(),
            io::ErrorKind::StorageFull
        );
    }
}

#[test]
fn stopping_and_resuming_changes_nothing() {
    let mut whole = Solver::default();
    let mut pieces = Solver::default();
    pigeonhole(&mut whole, 7);
    pigeonhole(&mut pieces, 7);
    let budget = Budget::default();
    assert_eq!(whole.solve(&[], &budget), Verdict::Unsat);
    assert_eq!(budget.spent(), whole.stats().ticks);
    let calls =
        (1..).find(|_| pieces.solve(&[], &Budget::default().with_work(1)) == Verdict::Unsat);
    assert!(calls > Some(10));
    assert_eq!(pieces.stats(), whole.stats());
}

#[test]
fn each_limit_stops_a_hopeless_call() {
    let mut solver = Solver::default();
    pigeonhole(&mut solver, 20);
    let mut stop = |budget: Budget| solver.solve(&[], &budget);
    assert_eq!(
        stop(Budget::default().with_memory(200_000)),
        Verdict::Stopped(Stop::Memory)
    );
    assert_eq!(
        stop(Budget::default().with_work(100_000)),
        Verdict::Stopped(Stop::Work)
    );
    assert_eq!(
        stop(Budget::default().with_timeout(Duration::from_millis(20))),
        Verdict::Stopped(Stop::Time)
    );
    let flag = Arc::new(AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(20));
            flag.store(true, Ordering::Relaxed);
        });
        assert_eq!(
            stop(Budget::default().with_interrupt(flag.clone())),
            Verdict::Stopped(Stop::Interrupt)
        );
    });
}

#[test]
fn a_huge_group_takes_linear_space() {
    let mut solver = Solver::default();
    let lits: Vec<_> = (0..100_000).map(|_| solver.new_lit()).collect();
    solver.add_one_hot(&lits);
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Sat);
    assert_eq!(lits.iter().filter(|&&lit| solver.value(lit)).count(), 1);
    assert_eq!(
        solver.solve(&[lits[7], !lits[8], lits[99_999]], &Budget::default()),
        Verdict::Unsat
    );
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
    assert_eq!(
        solver.solve(&[Lit::from_dimacs(40)], &Budget::default()),
        Verdict::Sat
    );
    assert!(solver.value(Lit::from_dimacs(40)) && !solver.value(Lit::from_dimacs(1000)));
    assert_eq!(solver.new_lit().to_dimacs(), 41);
}

#[test]
fn native_choices_agree_with_their_clauses_in_batsat() {
    let mut conflicts = 0;
    for seed in 0..400 {
        println!("seed {seed}");
        let rng = &mut Rng::seed_from_u64(seed);
        let config = random_config(rng);
        conflicts +=
            support::choices::check_random_calls(rng, config, [4, 12, 40, 70][seed as usize % 4]);
    }
    assert!(conflicts > 5000, "{conflicts}");
}

#[test]
fn a_choice_is_in_clauses_while_a_proof_is_written() {
    let mut solver = Solver::default();
    let proof = Proof::of(&mut solver);
    let choice = solver.new_choice(3);
    let condition = solver.new_lit();
    let selectors = [1, 2, 3].map(Lit::from_dimacs).to_vec();
    let mut constraints = vec![Constraint::OneHot(selectors.clone())];
    for lit in [condition, !condition] {
        for (option, &selector) in selectors.iter().enumerate() {
            solver.restrict(&choice, lit, &[!(1 << option)]);
            constraints.push(Constraint::Clause(vec![!lit, !selector]));
        }
    }
    assert_eq!(solver.solve(&[], &Budget::default()), Verdict::Unsat);
    assert!(refutes(&constraints, &proof.finish(&mut solver)));
}
