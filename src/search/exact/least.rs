//! The paper's Algorithm 1: depth by depth, and within a depth template by template, fewest
//! components first.
//!
//! When the search is at some depth, all lesser ones are proven to hold no answer.

use super::refinement::Refinement;
use crate::budget::{Budget, Stop};
use crate::encode::{Dag, Paper, Problem, Slots, Table, Template, fits_at_some_depth};
use crate::logic::Conjunct;
use crate::search::{Encoding, Level, Progress};
use std::ops::RangeInclusive;

/// The depth from which the search asks whether going deeper can help at all. The depths before it
/// are too quick to be worth the question.
const FIRST_DEEP_DEPTH: usize = 5;
/// That question may take as much work as the search has so far, and at least this much.
const MIN_WORK_TO_ASK: u64 = 100_000;
/// Templates of up to this many components have only justice slots, and cost next to nothing.
const CHEAP_COMPONENTS: usize = 3;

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
    /// No level up to `depth` holds an answer, or with none, no level at all.
    Exhausted {
        depth: Option<usize>,
    },
    /// The budget ran out when no level up to `depth` had held an answer.
    Stopped {
        reason: Stop,
        depth: usize,
    },
}

impl Least {
    /// The answer if there is one, or else what stopped the search.
    pub fn into_found(self) -> Result<Option<Found>, Stop> {
        match self {
            Least::Found(found) => Ok(Some(found)),
            Least::Exhausted { .. } => Ok(None),
            Least::Stopped { reason, .. } => Err(reason),
        }
    }
}

/// Finds the first level of the search order that holds a separating specification.
pub(in crate::search) fn least_level(
    problem: &Problem,
    encoding: Encoding,
    depths: RangeInclusive<usize>,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Least {
    let mut search = Search::new(problem, encoding, budget, progress);
    for depth in depths.clone() {
        if depth >= FIRST_DEEP_DEPTH && search.no_depth_helps() {
            return Least::Exhausted { depth: None };
        }
        match search.try_depth(depth) {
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

/// What is carried from one depth to the next.
struct Search<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget,
    progress: &'a mut dyn FnMut(Progress),
    encoding: Encoding,
    refinement: Refinement<'a>,
    /// What the budget had counted before this search.
    spent_before: u64,
    /// Whether any depth at all holds an answer, once that is known.
    some_depth_fits: Option<bool>,
}

impl<'a> Search<'a> {
    fn new(
        problem: &'a Problem<'a>,
        mut encoding: Encoding,
        budget: &'a Budget,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Self {
        // Errors leave so little to prune tables by that trees are faster.
        if encoding == Encoding::Auto && problem.tolerate > 0 {
            encoding = Encoding::Dag;
        }
        Search {
            problem,
            budget,
            progress,
            encoding,
            refinement: Refinement::new(problem, encoding, budget),
            spent_before: budget.spent(),
            some_depth_fits: None,
        }
    }

    /// Whether it is proven that the largest template holds no answer at any depth. If the proof
    /// runs out of work, the next call tries again with more.
    fn no_depth_helps(&mut self) -> bool {
        if self.some_depth_fits.is_none() {
            let work = (self.budget.spent() - self.spent_before).max(MIN_WORK_TO_ASK);
            let share = self.budget.clone().with_work(work);
            self.some_depth_fits = fits_at_some_depth(self.problem, &share).ok();
        }
        self.some_depth_fits == Some(false)
    }

    /// Encodes the slots for formulas of `depth` literals, and tries the templates on them.
    fn try_depth(&mut self, depth: usize) -> Result<Option<Found>, Stop> {
        let problem = self.problem;
        let result = match self.encoding {
            Encoding::Auto | Encoding::Table => {
                self.try_templates(&mut Table::new(problem, depth), depth)
            }
            Encoding::Dag => {
                self.try_templates(&mut Dag::new(problem, depth, problem.solver()), depth)
            }
            Encoding::Paper => {
                self.try_templates(&mut Paper::new(problem, depth, problem.solver()), depth)
            }
        };
        // When the tables outgrow the memory cap, trees take over from this depth on.
        if self.encoding == Encoding::Auto && matches!(result, Err(Stop::Memory)) {
            self.encoding = Encoding::Dag;
            self.refinement = Refinement::new(problem, Encoding::Dag, self.budget);
            return self.try_depth(depth);
        }
        result
    }

    /// Finds a template with the fewest components that holds an answer at this depth.
    fn try_templates(
        &mut self,
        slots: &mut impl Slots,
        depth: usize,
    ) -> Result<Option<Found>, Stop> {
        self.refinement.start(slots)?;
        // From depth 2 on a slot can hold `true`, as `a | !a`, so a depth has an answer exactly if
        // its largest template has one. The cheap templates go before that call, and spare it if
        // they fit.
        let largest_decides = depth > 1 && self.encoding != Encoding::Paper;
        let templates = self.problem.largest.up_to();
        for (position, &template) in templates.iter().enumerate() {
            if largest_decides && template.components() > CHEAP_COMPONENTS {
                return self.try_largest_first(slots, depth, &templates[position..]);
            }
            if let Some(found) = self.try_level(slots, Level { depth, template })? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Tries the largest template, and only if it holds an answer, those of the `untried` ones that
    /// have fewer components than that answer.
    fn try_largest_first(
        &mut self,
        slots: &mut impl Slots,
        depth: usize,
        untried: &[Template],
    ) -> Result<Option<Found>, Stop> {
        let largest = Level {
            depth,
            template: self.problem.largest,
        };
        let Some(mut fallback) = self.try_level(slots, largest)? else {
            return Ok(None);
        };
        // The answer need not use every slot.
        fallback.level.template = Template::around(&fallback.conjuncts);
        for &template in untried {
            if template.components() >= fallback.level.template.components() {
                break;
            }
            match self.try_level(slots, Level { depth, template }) {
                Ok(Some(found)) => return Ok(Some(found)),
                Ok(None) => {}
                Err(stop) => {
                    fallback.stopped = Some(stop);
                    break;
                }
            }
        }
        Ok(Some(fallback))
    }

    fn try_level(&mut self, slots: &mut impl Slots, level: Level) -> Result<Option<Found>, Stop> {
        (self.progress)(Progress::Trying(level));
        let conjuncts = self.refinement.solve(slots, level)?;
        Ok(conjuncts.map(|conjuncts| Found {
            conjuncts,
            level,
            stopped: None,
        }))
    }
}
