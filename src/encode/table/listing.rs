//! Lists the undominated signatures of one side and kind: decides what to store, and shares out the
//! [`walk`](super::walk).
//!
//! A justice formula fails when its negation is true all along the loop. So it is the negations
//! that are listed, and all three kinds ask the same of a table: on which traces is it true at all
//! points?

use super::front::{Front, Signature};
use super::kernel::Sieve;
use super::layout::{Layout, mask};
use super::levels::{Levels, Recipes};
use super::reach::Reach;
use super::walk::{Context, Filled, Ground, Siblings, TICK, Walk};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::trace::TraceId;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Row operations in one task. Tasks and waves are cut without regard to the thread count, so it
/// cannot change the result.
const GRAIN: f64 = 4e6;
/// Tasks in a full wave.
const WAVE: usize = 128;
/// What making a context costs, in formulas tried.
const CONTEXT_COST: f64 = 64.0;
/// What storing a table costs, in formulas tried.
const STORE_COST: f64 = 3000.0;

/// The undominated signatures of one side and kind.
pub(super) struct Catalogue {
    pub front: Front<Filled>,
    kind: Kind,
    recipes: Recipes,
}

impl Catalogue {
    pub fn bytes(&self) -> usize {
        self.front.bytes() + self.recipes.bytes()
    }

    pub fn formula(&self, entry: usize) -> Formula {
        listed(self.kind, self.front.item(entry).formula(&self.recipes))
    }
}

/// The formula of a conjunct, given the formula that was listed for it.
fn listed(kind: Kind, formula: Formula) -> Formula {
    if kind == Kind::Justice {
        !formula
    } else {
        formula
    }
}

/// What to list.
pub(super) struct Order<'a> {
    pub side: Side,
    pub kind: Kind,
    pub depth: usize,
    /// For a guarantee, the positives that it may fail on.
    pub excused: Option<&'a Reach>,
    /// For the last guarantee, the negatives that it may leave to the others, and those that some
    /// has to reject.
    pub rejected: Option<(&'a Reach, Signature)>,
}

/// Lists the formulas of at most the depth that may be of use.
pub(super) fn list(
    problem: &Problem,
    traces: &[TraceId],
    targets: &Signature,
    order: &Order,
    budget: &Budget,
) -> Result<Catalogue, Stop> {
    let &Order {
        side, kind, depth, ..
    } = order;
    let layout = Layout::new(problem.sample, traces, problem.scope(side, kind), budget)?;
    // Besides the literals, a wave holds two tables for each of its tasks.
    let budget =
        &budget.holding((layout.literals.len() + 2 * WAVE) * layout.rows * size_of::<u64>())?;
    let mut levels = Levels::new(&layout, problem.admit.is_some());
    while levels.top() < depth / 2 || worth_growing(&levels, depth, budget) {
        levels.grow(budget)?;
    }
    let kept = mask(traces, |_| true).without(targets);
    let others = [
        order.excused.map(|reach| (reach, &kept)),
        order.rejected.as_ref().map(|(reach, due)| (*reach, due)),
    ];
    let sieve = |block: usize| {
        let excusable = order.excused.map_or(0, |reach| reach.traces[block]);
        let left = order
            .rejected
            .as_ref()
            .map_or(0, |(reach, due)| due[block] & !reach.traces[block]);
        Sieve {
            flip: if kind == Kind::Justice {
                kept[block]
            } else {
                targets[block]
            },
            all: if problem.tolerate == 0 {
                kept[block] & !excusable | left
            } else {
                0
            },
            // At depth 1 no formula is `true`, so one that does nothing may be needed to fill a
            // slot.
            any: if depth > 1 && targets.len() == 1 {
                targets[block]
            } else {
                0
            },
            most: kept[block],
            slack: order.excused.map_or(0, |reach| reach.count) + problem.tolerate as u32,
        }
    };
    // With errors tolerated any trace may be the one given up, so only counts bound a signature.
    let others = others
        .into_iter()
        .flatten()
        .filter(|_| problem.tolerate == 0)
        .collect();
    let admit = |filled: &Filled| {
        problem.admit.is_none_or(|admit| {
            admit(&Conjunct {
                side,
                kind,
                formula: listed(kind, filled.formula(levels.recipes())),
            })
        })
    };
    let (sieves, vectors) = (
        (0..targets.len()).map(sieve).collect(),
        problem.tuning.vectors,
    );
    let ground = Ground {
        layout: &layout,
        levels: &levels,
        sieves,
        others,
        admit: &admit,
        vectors,
        budget,
        wave_work: AtomicUsize::new(0),
    };
    let (front, costs) = (Front::new(targets.len(), vectors), costs(&levels, depth));
    let mut plan = Plan {
        problem,
        budget,
        ground: &ground,
        costs,
        front,
        tasks: Vec::new(),
        wave: 2,
    };
    for size in 1..=depth {
        plan.add(&Context::empty(&layout), size)?;
        plan.run()?;
    }
    let front = plan.front;
    Ok(Catalogue {
        front,
        kind,
        recipes: levels.into_recipes(),
    })
}

/// For each size of a hole, about how many formulas are tried in it.
fn costs(levels: &Levels, depth: usize) -> Vec<f64> {
    let mut costs = vec![0.0];
    for size in 1..=depth {
        let count = |size: usize| levels.members(size).len() as f64;
        let split = |small: usize| count(small) * (costs[size - small] + 2.0 * CONTEXT_COST);
        costs.push(if size <= levels.top() {
            count(size)
        } else {
            (1..=size / 2).map(split).sum()
        });
    }
    costs
}

/// A stored level is tried without repeats, but storing it is slow: that pays only if it is tried
/// many times.
fn worth_growing(levels: &Levels, depth: usize, budget: &Budget) -> bool {
    levels.top() + 1 < depth
        && levels.candidates() as f64 * STORE_COST < costs(levels, depth)[depth]
        && levels.bytes_with(levels.candidates()) < budget.memory() / 8
}

/// Cuts the walk into tasks, and runs them in waves. Each task sees the front as it was before its
/// wave.
struct Plan<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    ground: &'a Ground<'a>,
    costs: Vec<f64>,
    front: Front<Filled>,
    /// A context, the size of its hole, and which of its branches to walk, unless the hole is a
    /// stored level.
    tasks: Vec<(Context, usize, Option<Siblings>)>,
    wave: usize,
}

impl Plan<'_> {
    /// About how many row operations a context with a hole of this size takes.
    fn work(&self, size: usize) -> f64 {
        (self.costs[size] + CONTEXT_COST) * self.ground.layout.blocks[0].len() as f64
    }

    fn add(&mut self, context: &Context, size: usize) -> Result<(), Stop> {
        if size <= self.ground.levels.top() {
            return self.push(context, size, None);
        }
        for siblings in self.ground.branches(context, size) {
            let each = self.work(size - siblings.size);
            if each > GRAIN {
                let mut inner = context.clone();
                for sibling in siblings.members.clone() {
                    self.budget.poll()?;
                    if Walk::new(self.ground, &self.front)
                        .enter(context, &siblings, sibling, &mut inner)?
                    {
                        self.add(&inner, size - siblings.size)?;
                    }
                }
            } else {
                let step = (GRAIN / each) as usize;
                for start in siblings.members.clone().step_by(step) {
                    let members = start..siblings.members.end.min(start + step);
                    self.push(
                        context,
                        size,
                        Some(Siblings {
                            members,
                            ..siblings
                        }),
                    )?;
                }
            }
        }
        Ok(())
    }

    fn push(
        &mut self,
        context: &Context,
        size: usize,
        siblings: Option<Siblings>,
    ) -> Result<(), Stop> {
        self.tasks.push((context.clone(), size, siblings));
        if self.tasks.len() < self.wave {
            Ok(())
        } else {
            self.run()
        }
    }

    fn run(&mut self) -> Result<(), Stop> {
        let large = self.work(self.costs.len() - 1) > 8.0 * GRAIN;
        let results = self
            .problem
            .workers
            .map(&self.tasks, large, |(context, size, siblings)| {
                let mut walk = Walk::new(self.ground, &self.front);
                walk.report_work()?;
                match siblings {
                    Some(siblings) => walk.branch(context, *size, siblings)?,
                    None => walk.scan(context, *size)?,
                }
                walk.report_work()?;
                Ok((walk.found, walk.work))
            });
        // Which task meets the end of the budget depends on the threads, but whether one does
        // depends only on the sum.
        let results: Vec<_> = results.into_iter().collect::<Result<_, Stop>>()?;
        self.ground.wave_work.store(0, Relaxed);
        for (found, work) in results {
            self.budget.spend((work / TICK) as u64)?;
            for (signature, filled) in found.into_entries() {
                self.budget.spend((self.front.count() / TICK) as u64)?;
                self.front.offer(&signature, || filled);
            }
        }
        self.tasks.clear();
        self.wave = WAVE.min(2 * self.wave);
        self.budget
            .hold(self.front.bytes() + self.ground.levels.bytes_with(0))
    }
}
