//! Lists the undominated signatures of one side and kind: lays out the traces, stores the small
//! formulas, and walks the large ones.
//!
//! A justice formula fails when its negation is true all along the loop. So it is the negations
//! that are listed, and all three kinds ask the same of a table: on which traces is it true at all
//! points?

use super::context::FilledContext;
use super::filter::{Filter, Request};
use super::front::Front;
use super::layout::Layout;
use super::schedule::{MAX_BATCH, hole_costs, walk_all};
use super::store::{Definitions, EqualLiterals, Store};
use super::walk::Shared;
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Formula, Kind};
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::atomic::AtomicUsize;

/// The order in which the kinds of a side are listed: those with the fewest formulas first.
pub(super) const LISTING_ORDER: [Kind; 3] = [Kind::Init, Kind::Justice, Kind::Safety];
/// About what storing a table costs, in formulas tried. A lower value stores more sizes.
const STORE_COST: f64 = 3000.0;
/// A size that is stored only for speed must fit into the memory cap this many times, which leaves
/// the rest to the fronts and the solver.
const STORE_MEMORY_DIVISOR: usize = 8;

/// The formulas that the slots of one side and kind choose from: one for each undominated
/// signature.
pub(super) struct Candidates {
    pub front: Front<FilledContext>,
    kind: Kind,
    definitions: Definitions,
}

impl Candidates {
    pub fn bytes(&self) -> usize {
        self.front.bytes() + self.definitions.bytes()
    }

    pub fn formula(&self, entry: usize) -> Formula {
        self.front.item(entry).formula(self.kind, &self.definitions)
    }
}

/// The traces as one side and kind sees them, and the small formulas on them.
pub(super) struct Lister {
    kind: Kind,
    layout: Rc<Layout>,
    store: Store,
}

impl Lister {
    pub fn new(problem: &Problem, kind: Kind, layout: Rc<Layout>) -> Self {
        let equal_literals = match problem.admit {
            Some(_) => EqualLiterals::Keep,
            None => EqualLiterals::Drop,
        };
        Lister {
            kind,
            store: Store::new(&layout, equal_literals),
            layout,
        }
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn formula(&self, filled: &FilledContext) -> Formula {
        filled.formula(self.kind, self.store.definitions())
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes_with(self.layout.literals.len())
    }

    /// Lists the formulas of at most the depth that may be of use.
    pub fn list(
        mut self,
        problem: &Problem,
        request: &Request,
        budget: &Budget,
    ) -> Result<Candidates, Stop> {
        let none = Front::new(self.layout.blocks.len(), problem.tuning.vectors);
        Ok(Candidates {
            front: self.walk(problem, request, 1..=request.depth, &none, budget)?,
            kind: self.kind,
            definitions: self.store.into_definitions(),
        })
    }

    /// Lists the formulas of just the depth that may be of use, and that `known` does not dominate.
    pub fn list_size(
        &mut self,
        problem: &Problem,
        request: &Request,
        known: &Front<()>,
        budget: &Budget,
    ) -> Result<Front<FilledContext>, Stop> {
        self.walk(
            problem,
            request,
            request.depth..=request.depth,
            known,
            budget,
        )
    }

    fn walk(
        &mut self,
        problem: &Problem,
        request: &Request,
        sizes: RangeInclusive<usize>,
        known: &Front<()>,
        budget: &Budget,
    ) -> Result<Front<FilledContext>, Stop> {
        // Each task of a batch holds the two tables of its context.
        let tables = 2 * MAX_BATCH;
        let budget = &budget.holding(tables * self.layout.rows * size_of::<u64>())?;
        // The walk needs the formulas of up to half the depth as siblings.
        let depth = request.depth;
        while self.store.max_size() < depth / 2 || worth_growing(&self.store, depth, budget) {
            self.store.grow(budget)?;
        }
        let shared = Shared {
            layout: &self.layout,
            store: &self.store,
            filter: Filter::new(problem, request),
            known,
            vectors: problem.tuning.vectors,
            budget,
            batch_work: AtomicUsize::new(0),
        };
        walk_all(&shared, &problem.workers, sizes)
    }
}

/// Stored formulas are tried without repeats, but storing them is slow: that pays only if they are
/// tried many times.
fn worth_growing(store: &Store, depth: usize, budget: &Budget) -> bool {
    // Formulas of the full depth are tried only once, in the empty context.
    if store.max_size() + 1 >= depth {
        return false;
    }
    let joins = store.joins_to_grow();
    let cheaper_than_walk = joins as f64 * STORE_COST < hole_costs(store, depth)[depth];
    cheaper_than_walk && store.bytes_with(joins) < budget.memory() / STORE_MEMORY_DIVISOR
}
