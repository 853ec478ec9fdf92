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

/// Random traces, labelled by `spec` or, without one, by a coin.
pub fn sample(
    rng: &mut Random,
    signals: &Signals,
    spec: Option<&Spec>,
    count: usize,
    longest: usize,
    finite: f64,
) -> Sample {
    let traces: Vec<Trace> = (0..count)
        .map(|_| trace(rng, signals.names().len(), longest, finite))
        .collect();
    let good = |trace: &Trace| {
        spec.map_or_else(
            || rng.random(),
            |spec| oracle::accepts(spec.conjuncts(), trace),
        )
    };
    let (positives, negatives) = traces.into_iter().partition(good);
    Sample::new(signals.clone(), positives, negatives).unwrap()
}
