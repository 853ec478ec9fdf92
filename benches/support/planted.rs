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

/// One conjunct of the specification, with the columns that it reads.
#[derive(Clone, Copy)]
enum Planted {
    /// `G(cause -> X effect)`
    Safety { cause: usize, effect: usize },
    /// `GF(one & other)`
    Justice { one: usize, other: usize },
}

struct Lasso {
    steps: Vec<Vec<bool>>,
    loop_start: usize,
}

impl Lasso {
    fn random(size: Size, rng: &mut Xoshiro256PlusPlus) -> Lasso {
        let mut steps = Vec::new();
        for _ in 0..size.steps {
            steps.push((0..size.signals).map(|_| rng.random()).collect());
        }
        Lasso {
            steps,
            loop_start: rng.random_range(0..size.steps),
        }
    }

    fn successor(&self, step: usize) -> usize {
        if step + 1 < self.steps.len() {
            step + 1
        } else {
            self.loop_start
        }
    }

    /// Changes a few values so that the lasso keeps `conjunct`, unless it `is_broken`.
    fn plant(&mut self, conjunct: Planted, is_broken: bool, rng: &mut Xoshiro256PlusPlus) {
        let length = self.steps.len();
        match conjunct {
            Planted::Safety { cause, effect } => {
                let fault = is_broken.then(|| rng.random_range(0..length));
                if let Some(after) = fault.map(|step| self.successor(step)) {
                    self.steps[after][effect] = false;
                }
                for step in 0..length {
                    let is_answered = self.steps[self.successor(step)][effect];
                    self.steps[step][cause] =
                        fault == Some(step) || self.steps[step][cause] && is_answered;
                }
            }
            Planted::Justice { one, other } if is_broken => {
                for step in &mut self.steps[self.loop_start..] {
                    if step[one] && step[other] {
                        step[if rng.random() { one } else { other }] = false;
                    }
                }
            }
            Planted::Justice { one, other } => {
                let step = &mut self.steps[rng.random_range(self.loop_start..length)];
                step[one] = true;
                step[other] = true;
            }
        }
    }

    fn line(&self) -> String {
        let digit = |&bit: &bool| if bit { "1" } else { "0" };
        let step = |step: &Vec<bool>| step.iter().map(digit).collect::<Vec<_>>().join(",");
        let steps: Vec<String> = self.steps.iter().map(step).collect();
        format!("{}::{}", steps.join(";"), self.loop_start)
    }
}

/// Writes the sample as a `.trace` file, one trace at a time.
pub fn write(size: Size, seed: u64, out: &mut impl Write) -> io::Result<()> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let inputs = size.signals / 2;
    let names = |letter: char, count: usize| -> String {
        (0..count)
            .map(|number| format!(" {letter}{number}"))
            .collect()
    };
    writeln!(out, "env:{}", names('i', inputs))?;
    writeln!(out, "sys:{}", names('o', size.signals - inputs))?;
    let assumptions = [
        Planted::Safety {
            cause: 0,
            effect: 1,
        },
        Planted::Justice { one: 2, other: 3 },
    ];
    let guarantees = [
        Planted::Safety {
            cause: 4,
            effect: inputs,
        },
        Planted::Justice {
            one: inputs + 1,
            other: inputs + 2,
        },
    ];
    for index in 0..size.traces {
        let is_negative = index >= size.traces / 2;
        if index == size.traces / 2 {
            writeln!(out, "---")?;
        }
        // Negatives break a guarantee. So do half the positives, which break an assumption too.
        let mut broken_guarantee = None;
        let mut broken_assumption = None;
        if is_negative || index % 2 == 1 {
            broken_guarantee = Some(rng.random_range(0..2));
            broken_assumption = Some(rng.random_range(0..2)).filter(|_| !is_negative);
        }
        let mut lasso = Lasso::random(size, rng);
        for kind in 0..2 {
            lasso.plant(assumptions[kind], broken_assumption == Some(kind), rng);
            lasso.plant(guarantees[kind], broken_guarantee == Some(kind), rng);
        }
        writeln!(out, "{}", lasso.line())?;
    }
    Ok(())
}

pub fn sample(size: Size, seed: u64) -> gr1mine::Sample {
    let mut bytes = Vec::new();
    write(size, seed, &mut bytes).expect("memory takes any write");
    super::parse(gr1mine::format::Source::decode("planted", bytes))
}
