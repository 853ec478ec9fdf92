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
use std::sync::atomic::AtomicUsize;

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

/// Lists the formulas of at most the depth that may be of use.
pub(super) fn list(
    problem: &Problem,
    request: &Request,
    budget: &Budget,
) -> Result<Candidates, Stop> {
    let scope = problem.scope(request.side, request.kind);
    let layout = Layout::new(problem.sample, request.traces, scope, budget)?;
    // Besides the tables of the literals, each task of a batch holds the two of its context.
    let tables = layout.literals.len() + 2 * MAX_BATCH;
    let budget = budget.holding(tables * layout.rows * size_of::<u64>())?;
    let store = build_store(problem, &layout, request.depth, &budget)?;
    let shared = Shared {
        layout: &layout,
        store: &store,
        filter: Filter::new(problem, request),
        vectors: problem.tuning.vectors,
        budget: &budget,
        batch_work: AtomicUsize::new(0),
    };
    let front = walk_all(&shared, &problem.workers, request.depth)?;
    Ok(Candidates {
        front,
        kind: request.kind,
        definitions: store.into_definitions(),
    })
}

/// Stores the formulas of up to half the depth, which the walk needs as siblings, and larger ones
/// as far as that pays.
fn build_store(
    problem: &Problem,
    layout: &Layout,
    depth: usize,
    budget: &Budget,
) -> Result<Store, Stop> {
    let equal_literals = match problem.admit {
        Some(_) => EqualLiterals::Keep,
        None => EqualLiterals::Drop,
    };
    let mut store = Store::new(layout, equal_literals);
    while store.max_size() < depth / 2 || worth_growing(&store, depth, budget) {
        store.grow(budget)?;
    }
    Ok(store)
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
