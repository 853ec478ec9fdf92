//! The paper's Algorithm 1: depth by depth, and within a depth template by template, fewest
//! components first.

use crate::budget::{Budget, Stop};
use crate::encode::{Dag, Paper, Problem, Slots, Table, Template, fits_at_some_depth};
use crate::logic::Conjunct;
use crate::search::{Encoding, Level, Options, Progress};
use crate::solver::Backend;
use crate::trace::{Class, Sample, TraceId, TraceSet};
use std::ops::RangeInclusive;

/// The depth from which the search asks whether going deeper can help at all.
const DEEP: usize = 5;

/// Conjuncts that fit the sample, and the level that holds them.
pub(in crate::search) struct Found {
    pub conjuncts: Vec<Conjunct>,
    pub level: Level,
    /// If the search was stopped, the depth is the least one but a smaller template may do.
    pub stopped: Option<Stop>,
}

/// How the exact search ended.
pub(in crate::search) enum Least {
    Found(Found),
    Exhausted { depth: Option<usize> },
    Stopped { reason: Stop, depth: usize },
}

/// Finds the first level of the search order that holds a separating specification.
pub(in crate::search) fn least_level(
    problem: &Problem,
    encoding: Encoding,
    depths: RangeInclusive<usize>,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Least {
    // Errors leave so little to prune tables by that trees are faster.
    let encoding = if encoding == Encoding::Auto && problem.tolerate > 0 {
        Encoding::Dag
    } else {
        encoding
    };
    let mut search = Search {
        problem,
        budget,
        progress,
        encoding,
        traces: Vec::new(),
    };
    let (mut hope, before) = (None, budget.spent());
    for depth in depths.clone() {
        if depth >= DEEP && hope.is_none() {
            hope = fits_at_some_depth(
                problem,
                &budget
                    .clone()
                    .with_work((budget.spent() - before).max(100_000)),
            )
            .ok();
            if hope == Some(false) {
                return Least::Exhausted { depth: None };
            }
        }
        match search.depth(depth) {
            Ok(Some(found)) => return Least::Found(found),
            Ok(None) => {}
            Err(reason) => {
                return Least::Stopped {
                    reason,
                    depth: depth - 1,
                };
            }
        }
    }
    Least::Exhausted {
        depth: Some(*depths.end()),
    }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    progress: &'a mut dyn FnMut(Progress),
    encoding: Encoding,
    /// The traces that the encodings hold. If no specification classifies these, none classifies
    /// the sample.
    traces: Vec<TraceId>,
}

impl Search<'_> {
    fn depth(&mut self, depth: usize) -> Result<Option<Found>, Stop> {
        let problem = self.problem;
        let result = match self.encoding {
            Encoding::Auto | Encoding::Table => {
                self.templates(&mut Table::new(problem, depth), depth)
            }
            Encoding::Dag => self.templates(&mut Dag::new(problem, depth, problem.solver()), depth),
            Encoding::Paper => {
                self.templates(&mut Paper::new(problem, depth, problem.solver()), depth)
            }
        };
        if self.encoding == Encoding::Auto && matches!(result, Err(Stop::Memory)) {
            (self.encoding, self.traces) = (Encoding::Dag, Vec::new());
            return self.depth(depth);
        }
        result
    }

    /// Tries the templates of one depth on one encoding.
    fn templates(&mut self, slots: &mut impl Slots, depth: usize) -> Result<Option<Found>, Stop> {
        if self.traces.is_empty() {
            self.traces = self.first_traces();
        }
        slots.add_traces(&self.traces, self.budget)?;
        let largest = Level {
            depth,
            template: self.problem.largest,
        };
        let mut fallback: Option<Found> = None;
        for template in largest.template.up_to() {
            // From depth 2 on a slot can hold `true`, so a depth has an answer exactly if its
            // largest template has one. The smallest templates go before that call, as they cost
            // next to nothing and spare it if they fit.
            if depth > 1
                && template.components() > 3
                && fallback.is_none()
                && self.encoding != Encoding::Paper
            {
                let Some(conjuncts) = self.fill(slots, largest)? else {
                    return Ok(None);
                };
                fallback = Some(Found {
                    level: Level {
                        depth,
                        template: Template::around(&conjuncts),
                    },
                    conjuncts,
                    stopped: None,
                });
            }
            if fallback
                .as_ref()
                .is_some_and(|found| found.level.template.components() == template.components())
            {
                return Ok(fallback);
            }
            let level = Level { depth, template };
            match self.fill(slots, level) {
                Ok(Some(conjuncts)) => {
                    return Ok(Some(Found {
                        conjuncts,
                        level,
                        stopped: None,
                    }));
                }
                Ok(None) => {}
                Err(stop) => {
                    return fallback
                        .map(|found| {
                            Some(Found {
                                stopped: Some(stop),
                                ..found
                            })
                        })
                        .ok_or(stop);
                }
            }
        }
        Ok(None)
    }

    /// Conjuncts that fit `level` and classify the whole sample. Traces are encoded as candidates
    /// miss them.
    fn fill(
        &mut self,
        slots: &mut impl Slots,
        level: Level,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        (self.progress)(Progress::Trying(level));
        while let Some(conjuncts) = slots.solve(level.template, self.budget)? {
            let misses = self.problem.packed.misses(&conjuncts);
            if misses.count() <= self.problem.tolerate {
                return Ok(Some(conjuncts));
            }
            let misses = &misses
                - &TraceSet::of(self.problem.sample.ids().len(), self.traces.iter().copied());
            assert!(
                !misses.is_empty(),
                "bug: a model misses more of the traces that it encodes than it may"
            );
            self.budget
                .spend((self.problem.packed.rows() * conjuncts.len() * level.depth) as u64 / 4)?;
            // Tables are listed anew for each batch, so theirs start larger. Growing batches bound
            // the rounds.
            let count = if self.encoding == Encoding::Dag {
                1 + self.traces.len() / 4
            } else {
                4 + self.traces.len() / 16
            };
            let batch = spread(self.problem.sample, &misses, count);
            slots.add_traces(&batch, self.budget)?;
            self.traces.extend(batch);
        }
        Ok(None)
    }

    fn first_traces(&self) -> Vec<TraceId> {
        let (sample, all) = (self.problem.sample, self.problem.traces());
        match self.encoding {
            _ if !self.problem.tuning.traces_on_demand => all.iter().collect(),
            Encoding::Dag => spread(sample, &all, 1),
            // One word holds 64 traces at the price of one.
            Encoding::Auto | Encoding::Table if all.count() > 64 => spread(sample, &all, 16),
            _ => all.iter().collect(),
        }
    }
}

/// Up to `count` traces of each class, evenly spaced among `traces`: neighbours in a file tend to
/// be alike.
fn spread(sample: &Sample, traces: &TraceSet, count: usize) -> Vec<TraceId> {
    let mut picked = Vec::new();
    for class in [Class::Negative, Class::Positive] {
        let members: Vec<TraceId> = traces
            .iter()
            .filter(|&id| sample.class(id) == class)
            .collect();
        let count = count.min(members.len());
        picked.extend((0..count).map(|index| members[index * members.len() / count]));
    }
    picked
}

/// Algorithm 1 as printed, on the paper's encoding and a new `solver` for each depth: the baseline
/// of the benchmarks.
pub fn algorithm_one<B: Backend>(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    mut solver: impl FnMut() -> B,
) -> Result<Option<Level>, Stop> {
    let problem = options.problem(sample);
    for depth in 1..=options.max_depth.unwrap_or(usize::MAX) {
        let mut slots = Paper::new(&problem, depth, solver());
        slots.add_traces(&problem.traces().iter().collect::<Vec<_>>(), budget)?;
        for template in problem.largest.up_to() {
            if slots.solve(template, budget)?.is_some() {
                return Ok(Some(Level { depth, template }));
            }
        }
    }
    Ok(None)
}
