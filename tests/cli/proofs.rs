//! DRAT proofs and certificates, before an independent checker.

use super::{ARBITER, Desk, hard, pigeonhole};
use crate::support::pair::{Constraint, refutes};
use gr1mine::solver::Lit;

/// Whether dratify accepts `proof` as a refutation of `cnf`.
fn verified(cnf: &str, proof: &str) -> bool {
    let clause = |line: &str| {
        line.split_whitespace()
            .map(|n| n.parse().unwrap())
            .take_while(|&n| n != 0)
            .map(Lit::from_dimacs)
            .collect()
    };
    let clauses: Vec<Constraint> = cnf
        .lines()
        .skip(1)
        .map(clause)
        .map(Constraint::Clause)
        .collect();
    refutes(&clauses, proof)
}

fn proofs_in(desk: &Desk, folder: &str) -> Vec<String> {
    let script = desk.get(&format!("{folder}/check.sh"));
    let names: Vec<String> = script
        .lines()
        .filter_map(|line| line.strip_prefix("check "))
        .map(str::to_owned)
        .collect();
    for name in &names {
        let [cnf, proof] =
            ["cnf", "drat"].map(|ending| desk.get(&format!("{folder}/{name}.{ending}")));
        assert!(verified(&cnf, &proof), "{name}");
    }
    assert_eq!(
        std::fs::read_dir(desk.path(folder)).unwrap().count(),
        2 * names.len() + 1
    );
    names
}

#[test]
fn sat_writes_a_proof_that_holds_for_its_formula_only() {
    let desk = Desk::with(&[("p.cnf", &pigeonhole(6))]);
    desk.run("sat p.cnf --proof p.drat")
        .says(20, &["UNSATISFIABLE"]);
    assert!(verified(&pigeonhole(6), &desk.get("p.drat")));
    assert!(!verified(
        &pigeonhole(6).replacen("1 2 3 4 5 6 0\n", "", 1),
        &desk.get("p.drat")
    ));
}

#[test]
fn a_stopped_solver_leaves_the_old_proof_alone() {
    let desk = Desk::with(&[("p.cnf", &pigeonhole(15)), ("p.drat", "old")]);
    desk.run("sat p.cnf --proof p.drat --timeout 0.05")
        .says(3, &["s UNKNOWN"]);
    assert_eq!((desk.get("p.drat"), desk.files()), ("old".into(), 2));
}

#[test]
fn a_certificate_refutes_every_level_below_the_answer() {
    let desk = Desk::with(&[("a.trace", ARBITER)]);
    let depth_one = [
        "depth1-m3-k3",
        "depth1-m3-k3-safety",
        "depth1-m3-k3-init",
        "depth1-m3-k3-init-safety",
    ];
    for encoding in ["auto", "dag", "paper"] {
        let ran = desk.run(&format!(
            "mine a.trace --paper --encoding {encoding} --certificate {encoding}"
        ));
        ran.says(0, &["depth 2 with 4 components"]);
        assert!(ran.err.contains("check.sh"));
        assert_eq!(
            proofs_in(&desk, encoding),
            [&depth_one[..], &["depth2-m1-k2", "depth2-m2-k1"]].concat()
        );
    }
    desk.run("mine a.trace --paper --certificate dag")
        .refuses(&["not an empty folder"]);
}

#[test]
fn a_certificate_covers_an_exhausted_search_and_is_whole_or_absent() {
    let desk = Desk::with(&[("s.trace", &hard())]);
    desk.run("mine s.trace --paper --max-depth 2 --certificate c")
        .says(1, &["Exhausted"]);
    assert_eq!(
        proofs_in(&desk, "c").last().unwrap(),
        "depth2-m3-k3-init-safety"
    );
    assert_eq!(
        desk.run(
            "mine s.trace --paper --max-depth 6 --encoding table --timeout 0.3 --certificate d"
        )
        .code,
        3
    );
    assert_eq!(desk.files(), 2);
}
