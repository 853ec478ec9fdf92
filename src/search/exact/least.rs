//! The paper's Algorithm 1: depth by depth, and within a depth template by template, fewest
//! components first.
//!
//! When the search is at some depth, all lesser ones are proven to hold no answer.

use super::refinement::Refinement;
use crate::budget::{Budget, Stop};
use crate::encode::{Dag, Guards, Paper, Problem, Slots, Table, Template, fits_at_some_depth};
use crate::logic::Conjunct;
use crate::search::{Encoding, Level, Progress};
use std::ops::RangeInclusive;

/// The depth from which the search asks whether going deeper can help at all. The depths before it
/// are too quick to be worth the question.
const FIRST_DEEP_DEPTH: usize = 5;
/// That question may take as much work as the search has so far, and at least this much.
const MIN_WORK_TO_ASK: u64 = 100_000;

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
    /// That of the last depth, which has the traces so far.
    table: Option<Table<'a>>,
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
            table: None,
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
            Encoding::Auto | Encoding::Table => self.try_table(depth),
            Encoding::Dag => self.try_trees(Dag::new(problem, depth, problem.solver()), depth),
            Encoding::Paper => {
                let trees = Paper::new(problem, depth, problem.solver(), Guards::Lasting);
                self.try_trees(trees, depth)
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

    fn try_table(&mut self, depth: usize) -> Result<Option<Found>, Stop> {
        let mut table = match self.table.take() {
            Some(table) => table,
            None => {
                let mut table = Table::new(self.problem, depth);
                self.refinement.start(&mut table)?;
                table
            }
        };
        table.set_depth(depth);
        let found = self.try_templates(&mut table, depth)?;
        self.table = Some(table);
        Ok(found)
    }

    fn try_trees(&mut self, mut trees: impl Slots, depth: usize) -> Result<Option<Found>, Stop> {
        self.refinement.start(&mut trees)?;
        self.try_templates(&mut trees, depth)
    }

    /// Finds a template with the fewest components that holds an answer at this depth.
    fn try_templates(
        &mut self,
        slots: &mut impl Slots,
        depth: usize,
    ) -> Result<Option<Found>, Stop> {
        let templates = self.problem.largest.up_to();
        if self.encoding == Encoding::Paper {
            return self.try_in_order(slots, depth, &templates);
        }
        // The slim templates cost little, and spare the call on a larger one if they fit. No other
        // has fewer components.
        let (slim, others): (Vec<Template>, Vec<Template>) = templates
            .into_iter()
            .partition(|template| template.is_slim());
        if let Some(found) = self.try_in_order(slots, depth, &slim)? {
            Ok(Some(found))
        } else if depth == 1 {
            self.try_by_shape(slots, &others)
        } else {
            self.try_largest_first(slots, depth, &others)
        }
    }

    fn try_in_order(
        &mut self,
        slots: &mut impl Slots,
        depth: usize,
        templates: &[Template],
    ) -> Result<Option<Found>, Stop> {
        for &template in templates {
            if let Some(found) = self.try_level(slots, Level { depth, template })? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Tries `templates` at depth 1, where no slot can hold `true`. A justice slot can still repeat
    /// another, so the one with the most justice slots decides whether any of its shape fits.
    fn try_by_shape(
        &mut self,
        slots: &mut impl Slots,
        templates: &[Template],
    ) -> Result<Option<Found>, Stop> {
        let mut possible = templates.to_vec();
        for &shape in templates {
            let widest = Template {
                init: shape.init,
                safety: shape.safety,
                ..self.problem.largest
            };
            if shape == widest && self.try_in_order(slots, 1, &[widest])?.is_none() {
                possible.retain(|other| other.init != shape.init || other.safety != shape.safety);
            }
        }
        self.try_in_order(slots, 1, &possible)
    }

    /// Tries the largest template, and only if it holds an answer, those of the `untried` ones that
    /// have fewer components than that answer. From depth 2 on a slot can hold `true`, as `a | !a`,
    /// so a depth has an answer exactly if its largest template has one.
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
        let conjuncts = self.refinement.solve(slots, level.template)?;
        Ok(conjuncts.map(|conjuncts| Found {
            conjuncts,
            level,
            stopped: None,
        }))
    }
}
