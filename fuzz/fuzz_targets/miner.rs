//! The miner against brute force, across encodings and contracts: the same level, and `impossible`
//! exactly when no formula exists. The default strategy has to separate whatever can be.
#![no_main]

mod inputs;
#[path = "../../tests/support/mod.rs"]
mod support;

use arbitrary::Arbitrary;
use gr1mine::{Budget, Class, Contract, Encoding, Options, Outcome, Sample, mine};
use support::brute_force::{self, Level};
use support::{oracle, random};

/// How many inputs and outputs a sample may have.
const SHAPES: [(usize, usize); 7] = [(1, 1), (2, 1), (1, 2), (0, 2), (2, 0), (0, 1), (1, 0)];
/// Brute force takes this many traces at depth 3, and more only at depth 2 with one justice slot.
const FEW_RUNS: usize = 12;
/// More than a word has bits.
const MANY_RUNS: usize = 80;

#[derive(Arbitrary, Debug)]
struct Input {
    shape: u8,
    full: bool,
    max_justice: u8,
    max_guarantees: u8,
    break_symmetry: bool,
    traces_on_demand: bool,
    planted: Option<Vec<inputs::Part>>,
    runs: Vec<inputs::Run>,
}

fn level(sample: &Sample, options: &Options, encoding: Encoding) -> Option<Level> {
    let mut options = options.clone();
    options.encoding = encoding;
    match mine(sample, &options, &Budget::default()) {
        Outcome::Found(answer) => {
            assert_eq!(oracle::misses(answer.spec.conjuncts(), sample), []);
            Some(Level::of(&answer))
        }
        Outcome::Stopped { reason, .. } => panic!("stopped by the {reason}"),
        _ => None,
    }
}

fn check_exact_search(sample: &Sample, mut options: Options) {
    let expected = brute_force::least_level(sample, &options);
    for encoding in [Encoding::Auto, Encoding::Dag, Encoding::Paper] {
        assert_eq!(level(sample, &options, encoding), expected, "{encoding:?}");
    }
    // Past the reach of brute force, tables and trees check each other.
    if expected.is_none() {
        options.max_depth = options.max_depth.map(|depth| depth + 3);
        assert_eq!(
            level(sample, &options, Encoding::Table),
            level(sample, &options, Encoding::Dag)
        );
    }
}

/// Without negatives this runs the rule miner.
fn check_default(sample: &Sample, contract: Contract) {
    let mut options = Options::default();
    options.contract = contract;
    // Small budgets keep the runs quick, and end the searches at odd places.
    options.effort = 0.02;
    let is_separated = match mine(sample, &options, &Budget::default()) {
        Outcome::Found(answer) => {
            assert_eq!(oracle::misses(answer.spec.conjuncts(), sample), []);
            assert_eq!(answer.spec.outside(contract), None);
            if let Some(refuted) = answer.fewest_literals.min(4).checked_sub(1) {
                assert_eq!(
                    brute_force::fewest_literals(sample, &options, refuted),
                    None
                );
            }
            true
        }
        Outcome::Impossible(_) => false,
        other => panic!("{other:?}"),
    };
    if sample.traces(Class::Negative).is_empty() {
        assert!(is_separated);
    } else if sample.signals().names().len() <= 2 {
        assert_eq!(is_separated, brute_force::separable(sample, contract));
    }
}

fn run(input: Input) {
    if input.runs.is_empty() {
        return;
    }
    let (env, sys) = SHAPES[usize::from(input.shape) % SHAPES.len()];
    let signals = random::signals(env, sys);
    let contract = if input.full {
        Contract::Full
    } else {
        Contract::Split
    };
    let planted = input
        .planted
        .map(|parts| inputs::spec(&signals, contract, &parts));
    let most_runs = if planted.is_some() {
        MANY_RUNS
    } else {
        FEW_RUNS
    };
    let runs = &input.runs[..input.runs.len().min(most_runs)];
    let sample = inputs::sample(&signals, runs, planted.as_ref());

    let mut options = Options::paper();
    options.contract = contract;
    let are_few = runs.len() <= FEW_RUNS;
    let most_slots = if are_few { 3 } else { 1 };
    options.max_depth = Some(if are_few { 3 } else { 2 });
    options.max_justice = 1 + usize::from(input.max_justice) % most_slots;
    options.max_guarantees = 1 + usize::from(input.max_guarantees) % most_slots;
    options.tuning.break_symmetry = input.break_symmetry;
    options.tuning.traces_on_demand = input.traces_on_demand;
    check_exact_search(&sample, options);
    check_default(&sample, contract);
}

libfuzzer_sys::fuzz_target!(|input: Input| run(input));
