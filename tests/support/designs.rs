//! Small simulated designs with random inputs, whose true rules are known.

use super::random::Random;
use gr1mine::{Ending, Sample, Signals, Trace};
use rand::RngExt;

pub fn finite(steps: Vec<Vec<bool>>) -> Trace {
    Trace::new(steps, Ending::Finite).unwrap()
}

pub fn coins(rng: &mut Random, count: usize) -> Vec<bool> {
    (0..count).map(|_| rng.random()).collect()
}

/// Signals from two lists of names with blanks between them. `name:n` is a bus of n bits.
pub fn signals(env: &str, sys: &str) -> Signals {
    let names = |list: &str| -> Vec<String> {
        let bits = |name: &str| match name.split_once(':') {
            Some((bus, width)) => (0..width.parse().unwrap())
                .map(|bit: usize| format!("{bus}[{bit}]"))
                .collect(),
            None => vec![name.to_owned()],
        };
        list.split_whitespace().flat_map(bits).collect()
    };
    Signals::new(names(env), names(sys)).unwrap()
}

pub fn sample(signals: Signals, good: Vec<Trace>, bad: Vec<Trace>) -> Sample {
    Sample::new(signals, good, bad).unwrap()
}

pub fn register_signals() -> Signals {
    signals("iv rdy d:8", "v q:8")
}

/// A pipeline register that holds its word while it is stalled. A `faulty` one overwrites a stalled
/// word once.
pub fn register(rng: &mut Random, steps: usize, mut faulty: bool) -> Trace {
    let strike = rng.random_range(0..steps / 2);
    let mut outputs = vec![false; 9];
    let mut run = Vec::new();
    for step in 0..steps {
        let inputs = coins(rng, 10);
        run.push([&inputs[..], &outputs].concat());
        let stalled = outputs[0] && !inputs[1];
        if !stalled {
            outputs = [&inputs[..1], &inputs[2..]].concat();
        } else if faulty && step >= strike && outputs[1..] != inputs[2..] {
            outputs[1..].copy_from_slice(&inputs[2..]);
            faulty = false;
        }
    }
    finite(run)
}

pub fn arbiter_signals() -> Signals {
    signals("r0 r1", "g0 g1 last")
}

/// A round-robin arbiter with registered grants. A client keeps its request up until it is granted.
pub fn arbiter(rng: &mut Random, steps: usize) -> Trace {
    let mut run = vec![vec![false; 5]];
    while run.len() < steps {
        let [r0, r1, g0, g1, last] = run[run.len() - 1][..] else {
            unreachable!()
        };
        let last = g1 || last && !g0;
        let mut request = |waiting: bool| waiting || rng.random_bool(0.4);
        run.push(vec![
            request(r0 && !g0),
            request(r1 && !g1),
            r0 && (!r1 || last),
            r1 && (!r0 || !last),
            last,
        ]);
    }
    finite(run)
}
