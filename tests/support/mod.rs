//! What the tests and fuzz targets share: oracles that use none of the crate's evaluation or
//! search, and random inputs.
#![allow(dead_code, reason = "each program uses a part of this")]

pub mod brute_force;
pub mod choices;
pub mod designs;
pub mod oracle;
pub mod pair;
pub mod random;
pub mod spell;
pub mod terms;
pub mod verify;

use gr1mine::format::{self, Source, Split};
use gr1mine::{Conjunct, Literal, Sample, Signal, Trace};

/// The sample that `text` holds in the `.trace` format.
pub fn sample(text: &str) -> Sample {
    format::trace::read(&Source::new("test", text))
        .unwrap()
        .into_sample(&Split::default())
        .unwrap()
}

/// The value of one signal at one step.
pub fn bit(trace: &Trace, step: usize, column: usize) -> bool {
    let literal = Literal {
        next: false,
        signal: Signal::new(column),
        positive: true,
    };
    trace.value(step, literal)
}

/// The values of all signals, step by step.
pub fn steps(trace: &Trace) -> Vec<Vec<bool>> {
    let state = |step| {
        (0..trace.width())
            .map(|column| bit(trace, step, column))
            .collect()
    };
    (0..trace.steps()).map(state).collect()
}

/// All conjuncts but the one at `position`.
pub fn without(conjuncts: &[Conjunct], position: usize) -> Vec<Conjunct> {
    [&conjuncts[..position], &conjuncts[position + 1..]].concat()
}
