//! The miner against brute force, across encodings and contracts: the same level, and `impossible`
//! exactly when no formula exists.
#![no_main]

mod inputs;
#[path = "../../tests/support/mod.rs"]
mod support;

use arbitrary::Arbitrary;
use gr1mine::{Budget, Contract, Encoding, Options, Outcome, mine};
use support::{oracle, random};

#[derive(Arbitrary, Debug)]
struct Input {
    shape: u8,
    full: bool,
    bounds: [u8; 2],
    break_symmetry: bool,
    traces_on_demand: bool,
    planted: Option<Vec<inputs::Part>>,
    runs: Vec<inputs::Run>,
}

fn run(input: Input) {
    if input.runs.is_empty() {
        return;
    }
    let (env, sys) =
        [(1, 1), (2, 1), (1, 2), (0, 2), (2, 0), (0, 1), (1, 0)][usize::from(input.shape % 7)];
    let (signals, contract) = (
        random::signals(env, sys),
        if input.full {
            Contract::Full
        } else {
            Contract::Split
        },
    );
    let planted = input
        .planted
        .map(|parts| inputs::spec(&signals, contract, &parts));
    // Brute force takes many traces only at a low depth.
    let runs = &input.runs[..input
        .runs
        .len()
        .min(if planted.is_some() { 80 } else { 12 })];
    let (depth, most) = if runs.len() > 12 { (2, 1) } else { (3, 3) };
    let bounds = input.bounds.map(|bound| 1 + usize::from(bound) % most);
    let sample = inputs::sample(&signals, runs, planted.as_ref());

    let level_of = |encoding: Encoding, depth: usize| {
        let mut options = Options::paper();
        (options.contract, options.encoding, options.max_depth) = (contract, encoding, Some(depth));
        [options.max_justice, options.max_guarantees] = bounds;
        (
            options.tuning.break_symmetry,
            options.tuning.traces_on_demand,
        ) = (input.break_symmetry, input.traces_on_demand);
        let outcome = mine(&sample, &options, &Budget::default());
        if env + sys <= 2 && encoding == Encoding::Auto {
            assert_eq!(
                matches!(outcome, Outcome::Impossible(_)),
                !oracle::separable(&sample, contract)
            );
        }
        match outcome {
            Outcome::Found(answer) => {
                assert_eq!(oracle::misses(answer.spec.conjuncts(), &sample), []);
                Some((
                    answer.level.unwrap().depth,
                    answer.level.unwrap().template.components(),
                ))
            }
            Outcome::Stopped { reason, .. } => panic!("stopped by the {reason}"),
            _ => None,
        }
    };
    let expected = oracle::least_level(&sample, contract, bounds, depth);
    for encoding in [Encoding::Auto, Encoding::Dag, Encoding::Paper] {
        assert_eq!(level_of(encoding, depth), expected, "{encoding:?}");
    }
    if expected.is_none() {
        assert_eq!(
            level_of(Encoding::Table, depth + 3),
            level_of(Encoding::Dag, depth + 3)
        );
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
