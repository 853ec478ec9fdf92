//! Samples of any size for one planted specification of depth 2:
//! `G(i0 -> X i1) & GF(i2 & i3)  ->  G(i4 -> X o0) & GF(o1 & o2)`. All other signals are noise.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::io::{self, Write};

/// The size of a planted sample.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub traces: usize,
    pub steps: usize,
    /// At least 10. Half are inputs.
    pub signals: usize,
}

/// Like the stored samples.
pub const USUAL: Size = Size {
    traces: 40,
    steps: 6,
    signals: 20,
};

/// Writes the sample as a `.trace` file, one trace at a time.
pub fn write(size: Size, seed: u64, out: &mut impl Write) -> io::Result<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let inputs = size.signals / 2;
    let names = |letter: char, count: usize| {
        (0..count)
            .map(|i| format!(" {letter}{i}"))
            .collect::<String>()
    };
    writeln!(
        out,
        "env:{}\nsys:{}",
        names('i', inputs),
        names('o', size.signals - inputs)
    )?;
    for index in 0..size.traces {
        let negative = index >= size.traces / 2;
        if index == size.traces / 2 {
            writeln!(out, "---")?;
        }
        // Negatives break a guarantee. So do half the positives, which break an assumption too.
        let mut broken = [false; 4];
        if negative || index % 2 == 1 {
            broken[rng.random_range(2..4)] = true;
            broken[rng.random_range(0..2)] = !negative;
        }
        let mut steps: Vec<Vec<bool>> = (0..size.steps)
            .map(|_| (0..size.signals).map(|_| rng.random()).collect())
            .collect();
        let start = rng.random_range(0..size.steps);
        let next = |step: usize| {
            if step + 1 < size.steps {
                step + 1
            } else {
                start
            }
        };
        for (cause, effect, broken) in [(0, 1, broken[0]), (4, inputs, broken[2])] {
            let fault = broken.then(|| rng.random_range(0..size.steps));
            fault
                .into_iter()
                .for_each(|step| steps[next(step)][effect] = false);
            for step in 0..size.steps {
                steps[step][cause] =
                    fault == Some(step) || steps[step][cause] && steps[next(step)][effect];
            }
        }
        for (a, b, broken) in [(2, 3, broken[1]), (inputs + 1, inputs + 2, broken[3])] {
            if broken {
                let met = steps[start..].iter_mut().filter(|step| step[a] && step[b]);
                met.for_each(|step| step[if rng.random() { a } else { b }] = false);
            } else {
                let step = &mut steps[rng.random_range(start..size.steps)];
                (step[a], step[b]) = (true, true);
            }
        }
        let text = |step: &Vec<bool>| {
            step.iter()
                .map(|&bit| if bit { "1" } else { "0" })
                .collect::<Vec<_>>()
                .join(",")
        };
        writeln!(
            out,
            "{}::{start}",
            steps.iter().map(text).collect::<Vec<_>>().join(";")
        )?;
    }
    Ok(())
}

pub fn sample(size: Size, seed: u64) -> gr1mine::Sample {
    let mut bytes = Vec::new();
    write(size, seed, &mut bytes).expect("memory takes any write");
    super::parse(gr1mine::format::Source::decode("planted", bytes))
}
