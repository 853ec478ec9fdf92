//! Grows short conjuncts that hold on the kept traces and fail on many targets, by beam search on
//! packed bits.
//!
//! A clause fails where all its literals are false, so each literal added shrinks the set of steps
//! on which it fails. It is *valid* once no kept step is left. One vector pass over that set
//! counts, for every literal at once, the kept steps and the target steps that adding it would
//! leave.

use super::matrix::{Matrix, Picks, Steps, count_steps};
use super::screen::Screen;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Kind, Literal};
use crate::search::chance::Witnesses;
use crate::trace::TraceSet;
use hashbrown::HashSet;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The most literals in a grown conjunct.
const LONGEST: usize = 12;
/// The valid conjuncts of each length that are kept.
const HARVEST: usize = 6;

/// What a grown conjunct has to do.
pub(super) struct Wish<'a> {
    /// It holds on all of these,
    pub kept: &'a TraceSet,
    /// fails on one of these,
    pub seeds: &'a TraceSet,
    /// and on as many of these as it can.
    pub targets: &'a TraceSet,
    /// It may fail on so many kept traces, if that buys much.
    pub slack: usize,
    /// It is true whenever the literals that pass this test for its kind are.
    pub anchor: &'a dyn Fn(Kind, Literal) -> bool,
    /// How many partial conjuncts of each length are grown further.
    pub width: usize,
}

/// A clause that is not yet valid, with the steps on which it fails.
struct Partial {
    picks: Picks,
    kept: Steps,
    targets: Steps,
    seeds: Steps,
}

impl Matrix {
    /// Valid clauses, each with no literal to spare.
    pub fn clauses(
        &self,
        wish: &Wish,
        witnesses: &Witnesses,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Result<Vec<Formula>, Stop> {
        let [kept, targets, seeds] =
            [wish.kept, wish.targets, wish.seeds].map(|traces| self.steps_of(traces));
        let anchors: Vec<bool> = self
            .literals
            .iter()
            .map(|&literal| (wish.anchor)(self.kind, literal))
            .collect();
        let mut beam = vec![Partial {
            picks: Picks::new(),
            kept: kept.clone(),
            targets,
            seeds,
        }];
        let (mut found, mut best) = (Vec::new(), 0.0);
        let (mut in_kept, mut in_targets, mut in_seeds) = (Vec::new(), Vec::new(), Vec::new());
        self.tally(&kept, &mut in_kept);
        let screen = Screen::new(&in_kept, count_steps(&kept), self.kind, LONGEST, witnesses);
        for size in 1..=LONGEST {
            let (mut valid, mut open) = (Vec::new(), Vec::new());
            for (parent, partial) in beam.iter().enumerate() {
                let rows = 60 + partial.kept.len() + partial.targets.len() + partial.seeds.len();
                budget.spend((rows * (40 + self.literals.len()) / 80) as u64)?;
                self.tally(&partial.kept, &mut in_kept);
                self.tally(&partial.targets, &mut in_targets);
                self.tally(&partial.seeds, &mut in_seeds);
                let anchored = partial.picks.iter().any(|&pick| anchors[pick as usize]);
                let before: u64 = count_steps(&partial.kept);
                for pick in (0..self.literals.len()).filter(|&pick| in_seeds[pick] > 0) {
                    let (kept, targets) = (in_kept[pick] as f32, in_targets[pick] as f32);
                    // Steps bound traces, so this clause cannot beat the best rate of targets to
                    // literals.
                    if targets < best * size as f32 {
                        continue;
                    }
                    if kept == 0.0 && (anchored || anchors[pick]) {
                        let cost = size as f32 + screen.charge(size, pick as u32, before);
                        valid.push((
                            targets / cost * rng.random_range(1.0..1.3),
                            parent,
                            pick as u32,
                        ));
                    } else if in_kept[pick] < before || anchors[pick] && !anchored {
                        open.push((
                            targets / (kept + 0.5) * rng.random_range(1.0..1.3),
                            parent,
                            pick as u32,
                        ));
                    }
                }
            }
            for (parent, pick, picks) in fittest(valid, HARVEST, |parent| &beam[parent].picks) {
                let (targets, picks) = (
                    self.narrowed(&beam[parent].targets, pick, false),
                    self.pared(picks, &kept, &anchors),
                );
                let charge_for = |&pick: &u32| {
                    screen.charge(picks.len(), pick, self.rests_on(pick, &picks, &kept))
                };
                let charge = picks.iter().map(charge_for).fold(0.0, f32::max);
                best = f32::max(
                    best,
                    self.count_traces(&targets) as f32 / (picks.len() as f32 + charge),
                );
                found.push(self.formula(Connective::Or, &picks));
            }
            let child = |(parent, pick, picks): (usize, u32, Picks)| {
                let Partial {
                    kept,
                    targets,
                    seeds,
                    ..
                } = &beam[parent];
                let [kept, targets, seeds] =
                    [kept, targets, seeds].map(|steps| self.narrowed(steps, pick, false));
                Partial {
                    picks,
                    kept,
                    targets,
                    seeds,
                }
            };
            beam = fittest(open, wish.width, |parent| &beam[parent].picks)
                .into_iter()
                .map(child)
                .collect();
            let near = beam.iter().take(HARVEST).filter(|partial| {
                let [kept, targets] = [&partial.kept, &partial.targets]
                    .map(|steps| self.count_traces(steps) as usize);
                kept <= wish.slack && targets > 2 * kept
            });
            found.extend(near.map(|partial| self.formula(Connective::Or, &partial.picks)));
        }
        Ok(found)
    }

    /// A valid clause without the literals that it does not need.
    fn pared(&self, mut picks: Picks, kept: &Steps, anchors: &[bool]) -> Picks {
        for index in (0..picks.len()).rev() {
            let mut rest = picks.clone();
            rest.remove(index);
            let fails = |&(row, word): &(usize, u64)| {
                rest.iter()
                    .fold(word, |word, &pick| word & self.row(row)[pick as usize])
                    != 0
            };
            if rest.iter().any(|&pick| anchors[pick as usize]) && !kept.iter().any(fails) {
                picks = rest;
            }
        }
        picks
    }

    /// Conjunctions that are true somewhere in each kept loop and nowhere in that of a seed. Here
    /// each literal added shrinks the set of steps that *meet* the conjunct, so only valid ones are
    /// grown further.
    pub fn cubes(
        &self,
        wish: &Wish,
        rng: &mut Xoshiro256PlusPlus,
        budget: &Budget,
    ) -> Result<Vec<Formula>, Stop> {
        let [kept, targets, seeds] =
            [wish.kept, wish.targets, wish.seeds].map(|traces| self.steps_of(traces));
        let [all_kept, all_targets, all_seeds] =
            [&kept, &targets, &seeds].map(|steps| self.count_traces(steps));
        let mut usable: Vec<u32> = (0..self.literals.len() as u32)
            .filter(|&p| (wish.anchor)(self.kind, self.literals[p as usize]))
            .collect();
        let (mut beam, mut found) = (
            vec![Partial {
                picks: Picks::new(),
                kept,
                targets,
                seeds,
            }],
            Vec::new(),
        );
        for size in 1..=LONGEST / 3 {
            let (mut valid, mut open) = (Vec::new(), Vec::new());
            for (parent, partial) in beam.iter().enumerate() {
                budget.spend((usable.len() * (20 + partial.kept.len()) / 8) as u64)?;
                for &pick in usable.iter().filter(|pick| !partial.picks.contains(pick)) {
                    let meeting = |steps: &Steps| {
                        let blocks = steps.chunk_by(|a, b| self.rows[a.0].0 == self.rows[b.0].0);
                        let meets = |block: &[(usize, u64)]| {
                            block.iter().fold(0, |m, &(row, word)| {
                                m | word & !self.row(row)[pick as usize]
                            })
                        };
                        blocks.map(|block| meets(block).count_ones()).sum::<u32>()
                    };
                    if (all_kept - meeting(&partial.kept)) as usize <= wish.slack {
                        let score = (1 + all_targets - meeting(&partial.targets)) as f32
                            * rng.random_range(1.0..1.3);
                        open.push((score, parent, pick));
                        valid.extend(
                            (meeting(&partial.seeds) < all_seeds).then_some((score, parent, pick)),
                        );
                    }
                }
            }
            if size == 1 {
                usable = open.iter().map(|&(_, _, pick)| pick).collect();
            }
            found.extend(
                fittest(valid, HARVEST, |parent| &beam[parent].picks)
                    .iter()
                    .map(|(_, _, picks)| self.formula(Connective::And, picks)),
            );
            let child = |(parent, pick, picks): (usize, u32, Picks)| {
                let Partial {
                    kept,
                    targets,
                    seeds,
                    ..
                } = &beam[parent];
                let [kept, targets, seeds] =
                    [kept, targets, seeds].map(|steps| self.narrowed(steps, pick, true));
                Partial {
                    picks,
                    kept,
                    targets,
                    seeds,
                }
            };
            beam = fittest(open, wish.width, |parent| &beam[parent].picks)
                .into_iter()
                .map(child)
                .collect();
        }
        Ok(found)
    }
}

/// The `count` best distinct sets of literals among children given as score, parent and added
/// literal.
fn fittest<'a>(
    mut children: Vec<(f32, usize, u32)>,
    count: usize,
    picks_of: impl Fn(usize) -> &'a Picks,
) -> Vec<(usize, u32, Picks)> {
    let better = |a: &(f32, usize, u32), b: &(f32, usize, u32)| {
        b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2)))
    };
    if children.len() > 3 * count {
        children.select_nth_unstable_by(3 * count, better);
        children.truncate(3 * count);
    }
    children.sort_unstable_by(better);
    let mut seen = HashSet::new();
    let with_picks = children.into_iter().map(|(_, parent, pick)| {
        let mut picks = picks_of(parent).clone();
        picks.insert(picks.partition_point(|&own| own < pick), pick);
        (parent, pick, picks)
    });
    with_picks
        .filter(|(_, _, picks)| seen.insert(picks.clone()))
        .take(count)
        .collect()
}
