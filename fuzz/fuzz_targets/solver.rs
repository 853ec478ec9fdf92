//! Sequences of solver calls against batsat: the same verdict, every model satisfies, every core is
//! unsatisfiable, and a refutation has a proof that an independent checker accepts.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use arbitrary::Arbitrary;
use gr1mine::solver::{Backend, Config, Lit, Verdict};
use support::pair::{Constraint, Pair, refutes};
use support::random;

/// A variable, by its number modulo the count, and a sign.
type Pick = (u8, bool);

#[derive(Arbitrary, Debug)]
enum Call {
    NewVariable,
    Clause(Vec<Pick>),
    Ternary([Pick; 3]),
    OneHot(Vec<Pick>),
    /// Many random constraints at once, so that short inputs reach real search.
    Bulk {
        seed: u16,
        count: u8,
    },
    DecideFirst(Pick),
    Push,
    Pop,
    /// The call is interrupted `stops` times before it runs to its end.
    Solve {
        assumptions: Vec<Pick>,
        stops: u8,
    },
}

#[derive(Arbitrary, Debug)]
struct Input {
    variables: u8,
    switches: [bool; 3],
    intervals: [u8; 4],
    calls: Vec<Call>,
    /// The seed of a sequence with choices, which has no proof.
    choices: Option<u32>,
}

fn config(input: &Input) -> Config {
    let [native_one_hot, keep_learnt, strict_structure] = input.switches;
    let [
        restart_interval,
        reduce_interval,
        sweep_interval,
        factor_uses,
    ] = input.intervals.map(|n| u64::from(n % 4));
    let factor_uses = factor_uses as _;
    Config {
        native_one_hot,
        keep_learnt,
        strict_structure,
        restart_interval,
        reduce_interval,
        sweep_interval,
        factor_uses,
    }
}

fn run(input: Input) {
    let config = config(&input);
    let vars = 1 + usize::from(input.variables % 60);
    if let Some(seed) = input.choices {
        support::choices::check_random_calls(&mut random::seeded(seed.into()), config, vars + 1);
        return;
    }
    let mut pair = Pair::new(config, vars);
    for call in input.calls.iter().take(60) {
        let lits = |picks: &[Pick]| -> Vec<Lit> {
            picks
                .iter()
                .take(12)
                .map(|&(var, sign)| pair.vars[usize::from(var) % pair.vars.len()].lit(sign))
                .collect()
        };
        match call {
            Call::NewVariable => pair.add_var(),
            Call::Clause(picks) => pair.add(Constraint::Clause(lits(picks))),
            Call::Ternary(picks) => pair.add(Constraint::Clause(lits(picks))),
            Call::OneHot(picks) => pair.add(Constraint::OneHot(lits(picks))),
            Call::Bulk { seed, count } => {
                let rng = &mut random::seeded((*seed).into());
                for _ in 0..*count % 128 {
                    pair.add_random(rng);
                }
            }
            Call::DecideFirst(pick) => {
                let lit = lits(&[*pick])[0];
                pair.ours.decide_first(lit);
            }
            Call::Push => pair.push(),
            Call::Pop if pair.scopes.len() > 1 => pair.pop(),
            Call::Pop => {}
            Call::Solve { assumptions, stops } => {
                _ = pair.solve(&lits(assumptions), u32::from(stops % 4))
            }
        }
    }
    while pair.scopes.len() > 1 {
        pair.solve(&[], 0);
        pair.pop();
    }
    if pair.solve(&[], 0) == Verdict::Unsat {
        let (constraints, proof) = pair.finish();
        assert!(refutes(&constraints, &proof), "the proof is rejected");
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
