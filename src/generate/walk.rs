//! Random walks: finite good runs, such as a testbench with random stimuli would log.
//!
//! A walk only takes steps after which it could go on for ever, so it never has to turn back.

use super::recipe::Recipe;
use super::successor::Successors;
use crate::budget::{Budget, Stop};
use crate::game;
use crate::game::{Codes, Steps};
use crate::logic::{Signal, Spec};
use crate::trace::{Ending, Sample, Trace};
use bitvec::vec::BitVec;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// Finite runs that keep every assumption and every guarantee of `spec`, or none if no infinite run
/// does.
///
/// Each state is drawn uniformly among those after which the run can go on for ever within `spec`,
/// justice included. The runs are independent, so one may come twice. Of `recipe`, only
/// `positives`, `length` and `seed` are read.
pub fn walk(spec: &Spec, recipe: &Recipe, budget: &Budget) -> Result<Option<Sample>, Stop> {
    let length = recipe.length.max(1);
    let signals = spec.signals().plain();
    let width = signals.count();
    let run_bytes = size_of::<Trace>() + length.saturating_mul(width) / 8;
    let budget = budget.holding(recipe.positives.saturating_mul(run_bytes))?;

    let Some(steps) = game::lasting_steps(spec, &budget)? else {
        return Ok(None);
    };
    let bdd_bytes = Successors::bytes(&steps.start)
        + Successors::bytes(&steps.first)
        + Successors::bytes(&steps.later);
    budget.hold(bdd_bytes)?;

    let mut walker = Walker::new(&steps, width, recipe.seed);
    let runs = (0..recipe.positives)
        .map(|_| walker.run(length, &budget))
        .collect::<Result<_, _>>()?;
    let sample = Sample::new(signals.clone(), runs, Vec::new())
        .expect("every state has a value for each signal");
    Ok(Some(sample))
}

struct Walker<'a> {
    /// Draws the first state.
    start: Successors<'a>,
    /// Draws the first step, which leads to the second state.
    first: Successors<'a>,
    /// Draws every step after that.
    later: Successors<'a>,
    codes: &'a Codes,
    /// The number of signals in a state.
    width: usize,
    /// How many of those are recorded.
    recorded: usize,
    rng: Xoshiro256PlusPlus,
}

impl<'a> Walker<'a> {
    fn new(steps: &'a Steps, recorded: usize, seed: u64) -> Self {
        Walker {
            start: Successors::new(&steps.start, &steps.order),
            first: Successors::new(&steps.first, &steps.order),
            later: Successors::new(&steps.later, &steps.order),
            codes: &steps.codes,
            width: steps.width,
            recorded,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    fn run(&mut self, length: usize, budget: &Budget) -> Result<Trace, Stop> {
        let mut bits = BitVec::new();
        // The draw of the first state does not look at this one.
        let mut state = vec![false; self.width];
        for step in 0..length {
            let successors = match step {
                0 => &mut self.start,
                1 => &mut self.first,
                _ => &mut self.later,
            };
            state = successors.draw(&state, &mut self.rng);
            budget.spend(1 + self.width as u64 + successors.take_work())?;
            let recorded = (0..self.recorded).map(Signal::new);
            bits.extend(recorded.map(|signal| self.codes.decode(signal, &state)));
        }
        bits.shrink_to_fit();
        Ok(Trace::from_bits(bits, length, Ending::Finite).expect("a walk has at least one step"))
    }
}
