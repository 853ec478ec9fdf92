//! Seeded random signals, traces, specifications and samples.

use super::oracle;
use gr1mine::{
    Break, Cause, Conjunct, Contract, Ending, Formula, Kind, Literal, Sample, Side, Signals, Spec,
    Trace,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub type Random = Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn signals(env: usize, sys: usize) -> Signals {
    Signals::new::<String>(
        (0..env).map(|i| format!("i{i}")),
        (0..sys).map(|i| format!("o{i}")),
    )
    .unwrap()
}

/// A trace of 1 to `longest` steps that is finite with probability `finite`.
pub fn trace(rng: &mut Random, width: usize, longest: usize, finite: f64) -> Trace {
    let steps = rng.random_range(1..=longest);
    let ending = if rng.random_bool(finite) {
        Ending::Finite
    } else {
        Ending::Loop(rng.random_range(0..steps))
    };
    Trace::new(
        (0..steps).map(|_| (0..width).map(|_| rng.random()).collect::<Vec<bool>>()),
        ending,
    )
    .unwrap()
}

/// `trace` with a reset or a gap before about every third step up to its loop.
pub fn interrupted(rng: &mut Random, trace: Trace) -> Trace {
    let last = if let Ending::Loop(start) = trace.ending() {
        start
    } else {
        trace.steps() - 1
    };
    let breaks = (0..=last).filter_map(|step| match rng.random_range(0..6) {
        0 => Some(Break {
            step,
            cause: Cause::Reset,
        }),
        1 => Some(Break {
            step,
            cause: Cause::Gap,
        }),
        _ => None,
    });
    trace.with_breaks(breaks.collect()).unwrap()
}

pub fn formula(rng: &mut Random, literals: &[Literal], size: usize) -> Formula {
    if literals.is_empty() {
        return Formula::Const(true);
    } else if size == 1 {
        return Formula::Lit(literals[rng.random_range(0..literals.len())]);
    }
    let left = rng.random_range(1..size);
    let parts = [
        formula(rng, literals, left),
        formula(rng, literals, size - left),
    ];
    if rng.random_bool(0.35) {
        Formula::and(parts)
    } else {
        Formula::or(parts)
    }
}

/// Up to `most` conjuncts of each side and kind, each of at most `depth` literals.
pub fn spec(
    rng: &mut Random,
    signals: &Signals,
    contract: Contract,
    most: usize,
    depth: usize,
) -> Spec {
    let mut conjuncts = Vec::new();
    for side in Side::ALL {
        for kind in Kind::ALL {
            for _ in 0..rng.random_range(0..=most) {
                let size = rng.random_range(1..=depth).max(rng.random_range(1..=depth));
                conjuncts.push(Conjunct {
                    side,
                    kind,
                    formula: formula(rng, &oracle::literals(signals, contract, side, kind), size),
                });
            }
        }
    }
    Spec::new(signals.clone(), conjuncts)
}

/// Which traces to draw.
#[derive(Clone, Copy)]
pub struct Traces {
    pub count: usize,
    /// The most steps of one.
    pub longest: usize,
    /// The probability that one is a finite run.
    pub finite: f64,
}

/// Random traces, labelled by `spec` or, without one, by a coin.
pub fn sample(rng: &mut Random, signals: &Signals, spec: Option<&Spec>, traces: Traces) -> Sample {
    let width = signals.names().len();
    let drawn: Vec<Trace> = (0..traces.count)
        .map(|_| trace(rng, width, traces.longest, traces.finite))
        .collect();
    let (positives, negatives) = drawn.into_iter().partition(|trace| match spec {
        Some(spec) => oracle::accepts(spec.conjuncts(), trace),
        None => rng.random(),
    });
    Sample::new(signals.clone(), positives, negatives).unwrap()
}

/// The choice whose turn it is at `seed`, so that consecutive seeds try them all.
pub fn in_turn<T: Copy>(seed: u64, choices: &[T]) -> T {
    choices[seed as usize % choices.len()]
}

/// Each contract in turn.
pub fn contract(seed: u64) -> Contract {
    in_turn(seed, &[Contract::Split, Contract::Full])
}

/// A sample that is small enough for [`separable`](super::brute_force::separable), labelled by a
/// coin. It has fewer than `count` traces.
pub fn tiny_sample(seed: u64, count: usize, longest: usize) -> Sample {
    let rng = &mut seeded(seed);
    let (env, sys) = in_turn(seed, &[(1, 1), (1, 1), (0, 2), (2, 0), (1, 0)]);
    let traces = Traces {
        count: rng.random_range(1..count),
        longest,
        finite: in_turn(seed, &[0.0, 0.4, 1.0]),
    };
    sample(rng, &signals(env, sys), None, traces)
}
