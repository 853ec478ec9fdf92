//! Draws labelled lassos. Each class is filled from its style's sources in turn, so that one makes
//! up for another.

use super::lasso::Lasso;
use super::recipe::{Recipe, Style};
use crate::budget::{Budget, Stop};
use crate::logic::{Ltl, Side};
use crate::solver::Lit;
use crate::trace::{Class, Ending, Sample, Trace, Values};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use std::collections::HashSet;

/// Random sampling ends after this many batches of 64 in a row without a new trace.
const BARREN_BATCHES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Random,
    /// The solver, with every assumption met.
    Assumed,
    /// The solver, with an assumption and a guarantee broken.
    Excused,
    /// The solver, with nothing asked but the label.
    Any,
}

/// Distinct lassos, labelled by `ltl`.
pub(super) fn lassos(ltl: &Ltl, recipe: &Recipe, budget: &Budget) -> Result<Sample, Stop> {
    let recipe = Recipe {
        length: recipe.length.max(1),
        ..*recipe
    };
    let mut lasso = Lasso::new(ltl.signals().count(), recipe.length, budget)?;
    let (values, mut rng) = (
        lasso.encode(ltl, budget)?,
        Xoshiro256PlusPlus::seed_from_u64(recipe.seed),
    );
    let rules = Side::ALL.map(|side| {
        ltl.rules
            .iter()
            .filter(|r| r.side == side)
            .map(|r| values[r.term.index()])
            .collect::<Vec<_>>()
    });
    lasso.shuffle(&mut rng);
    let (root, breakable) = (values[ltl.root.index()], rules.clone());
    let mut drawer = Drawer {
        ltl,
        recipe,
        budget,
        lasso,
        root,
        rules,
        breakable,
        rng,
        words: HashSet::new(),
        models: Vec::new(),
    };
    let mut classes = [Vec::new(), Vec::new()];
    for (traces, (class, count)) in classes.iter_mut().zip([
        (Class::Negative, recipe.negatives),
        (Class::Positive, recipe.positives),
    ]) {
        let second = match (recipe.style, class) {
            (Style::Dense, Class::Positive) => Source::Excused,
            (Style::Dense, Class::Negative) => Source::Assumed,
            _ => Source::Random,
        };
        for (source, up_to) in [
            (Source::Assumed, count.div_ceil(2)),
            (second, count),
            (Source::Assumed, count),
            (Source::Any, count),
        ] {
            drawer.fill(traces, up_to, class, source)?;
        }
        if recipe.style == Style::Dense {
            drawer.models = traces.clone();
        }
    }
    let [negatives, positives] = classes;
    Ok(Sample::new(ltl.signals().clone(), positives, negatives)
        .expect("every lasso has a value for each signal"))
}

struct Drawer<'a> {
    ltl: &'a Ltl,
    recipe: Recipe,
    budget: &'a Budget,
    lasso: Lasso,
    root: Lit,
    /// By side.
    rules: [Vec<Lit>; 2],
    /// By side, the rules that are not known to be unbreakable.
    breakable: [Vec<Lit>; 2],
    rng: Xoshiro256PlusPlus,
    /// The shortest form of each trace so far.
    words: HashSet<Trace>,
    /// Negatives that are yet to get a positive that resembles them.
    models: Vec<Trace>,
}

impl Drawer<'_> {
    /// Adds new traces until there are `up_to`, or the source has no more.
    fn fill(
        &mut self,
        traces: &mut Vec<Trace>,
        up_to: usize,
        class: Class,
        source: Source,
    ) -> Result<(), Stop> {
        let mut barren = 0;
        while traces.len() < up_to && barren < BARREN_BATCHES {
            let before = traces.len();
            let drawn = if source == Source::Random {
                self.random(class)?
            } else {
                Vec::from_iter(self.solved(class, source)?)
            };
            self.budget.hold(
                (self.words.len() + drawn.len())
                    * (400 + self.recipe.length * self.ltl.signals().count()),
            )?;
            if drawn.is_empty() && source != Source::Random {
                break;
            }
            traces.extend(
                drawn
                    .into_iter()
                    .filter(|trace| self.words.insert(trace.shortest()))
                    .take(up_to - before),
            );
            barren = if source == Source::Random && traces.len() == before {
                barren + 1
            } else {
                0
            };
        }
        Ok(())
    }

    /// Those of 64 random lassos that are of this class.
    fn random(&mut self, class: Class) -> Result<Vec<Trace>, Stop> {
        let (length, width) = (self.recipe.length, self.ltl.signals().count());
        self.budget
            .spend((length * (64 * width + self.ltl.graph.nodes().len())) as u64)?;
        let mut lasso = || {
            let steps: Vec<Vec<bool>> = (0..length)
                .map(|_| (0..width).map(|_| self.rng.random()).collect())
                .collect();
            Trace::new(steps, Ending::Loop(self.rng.random_range(0..length)))
                .expect("the loop starts at a step")
        };
        let batch: Vec<Trace> = (0..64).map(|_| lasso()).collect();
        let values = Values::new(self.ltl, &batch.iter().collect::<Vec<_>>());
        let fits = |index: usize| values.holds(self.ltl.root, index) == (class == Class::Positive);
        Ok(batch
            .into_iter()
            .enumerate()
            .filter(|&(index, _)| fits(index))
            .map(|(_, trace)| trace)
            .collect())
    }

    fn solved(&mut self, class: Class, source: Source) -> Result<Option<Trace>, Stop> {
        let mut required = vec![if class == Class::Positive {
            self.root
        } else {
            !self.root
        }];
        if source == Source::Assumed {
            required.extend(&self.rules[Side::Env as usize]);
        }
        if self.recipe.style == Style::Paper {
            return self.lasso.solve(&required, Vec::new(), self.budget);
        }
        let side = match (source, class) {
            (Source::Excused, _) => Some(Side::Env),
            (Source::Assumed, Class::Negative) => Some(Side::Sys),
            _ => None,
        };
        let model = self.models.pop();
        loop {
            match &model {
                Some(model) => self.lasso.resemble(model),
                None => self.lasso.shuffle(&mut self.rng),
            }
            let victim =
                side.map(|side| self.breakable[side as usize].choose(&mut self.rng).copied());
            if victim == Some(None) {
                return Ok(None);
            }
            let (victim, mut wished) = (victim.flatten(), Vec::new());
            if source == Source::Excused {
                wished.extend(
                    self.breakable[Side::Sys as usize]
                        .choose(&mut self.rng)
                        .map(|&guarantee| !guarantee),
                );
            }
            if self.recipe.style == Style::Dense && victim.is_some() {
                let mut others: Vec<Lit> = self
                    .rules
                    .concat()
                    .into_iter()
                    .filter(|&rule| Some(rule) != victim && !wished.contains(&!rule))
                    .collect();
                others.shuffle(&mut self.rng);
                wished.extend(others);
            }
            wished.extend(match model.as_ref().map(Trace::ending) {
                Some(Ending::Loop(start)) => self.lasso.starts.get(start),
                _ => self.lasso.starts.choose(&mut self.rng),
            });
            let trace = self.lasso.solve(
                &required
                    .iter()
                    .copied()
                    .chain(victim.map(|rule| !rule))
                    .collect::<Vec<_>>(),
                wished,
                self.budget,
            )?;
            match (trace, side) {
                (None, Some(side)) => {
                    self.breakable[side as usize].retain(|&rule| Some(rule) != victim)
                }
                (trace, _) => return Ok(trace),
            }
        }
    }
}
