//! Cuts the [`walk`](super::walk) into tasks, and runs them in batches on the worker threads.
//!
//! Each task sees the front as it was before its batch, and what the tasks find is merged in their
//! order. Tasks and batches are cut without regard to the thread count, so that cannot change the
//! result.

use super::context::{Context, FilledContext, Siblings};
use super::front::Front;
use super::store::Store;
use super::walk::{Shared, WORK_PER_TICK, Walk};
use crate::budget::Stop;
use crate::encode::Workers;
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::Relaxed;

/// The row operations that a task is cut to. Smaller tasks share out more evenly, and larger ones
/// spend less on starting and merging.
const TASK_WORK: f64 = 4e6;
/// A listing of fewer row operations is not worth starting threads for.
const PARALLEL_WORK: f64 = 8.0 * TASK_WORK;
/// The tasks in the first batch. Batches start small and double, since a task can prune only by
/// what earlier batches have found.
const FIRST_BATCH: usize = 2;
/// The tasks in a full batch. More would keep more threads busy, and prune by an older front.
pub(super) const MAX_BATCH: usize = 128;
/// About what making a context costs, in formulas tried.
const CONTEXT_COST: f64 = 64.0;

/// For each size of a hole up to `depth`, about how many formulas are tried in it if no context is
/// dropped.
pub(super) fn hole_costs(store: &Store, depth: usize) -> Vec<f64> {
    let stored = |size: usize| store.members(size).len() as f64;
    let mut costs = vec![0.0];
    for size in 1..=depth {
        if size <= store.max_size() {
            costs.push(stored(size));
            continue;
        }
        let mut cost = 0.0;
        for sibling_size in 1..=size / 2 {
            // A sibling makes two contexts, one for each connective.
            cost += stored(sibling_size) * (costs[size - sibling_size] + 2.0 * CONTEXT_COST);
        }
        costs.push(cost);
    }
    costs
}

/// The undominated signatures of the formulas of these `sizes` that pass the filter.
/// Small formulas come first, so that they are the ones kept for a signature.
pub(super) fn walk_all(
    shared: &Shared,
    workers: &Workers,
    sizes: RangeInclusive<usize>,
) -> Result<Front<FilledContext>, Stop> {
    let depth = *sizes.end();
    let mut scheduler = Scheduler {
        shared,
        workers,
        depth,
        hole_costs: hole_costs(shared.store, depth),
        front: shared.empty_front(),
        batch: Vec::new(),
        batch_size: FIRST_BATCH,
    };
    let root = Context::empty(shared.layout);
    for size in sizes {
        scheduler.add_tasks(&root, size)?;
        scheduler.run_batch()?;
    }
    Ok(scheduler.front)
}

/// A part of the walk: some of the formulas of one size in the hole of one context.
struct Task {
    context: Context,
    hole_size: usize,
    /// The branches to walk, or none if the hole is filled from the store.
    siblings: Option<Siblings>,
}

/// What a task has found, and the row operations that it took.
struct TaskResult {
    found: Front<FilledContext>,
    work: usize,
}

impl Task {
    fn run(&self, shared: &Shared, known: &Front<FilledContext>) -> Result<TaskResult, Stop> {
        let mut walk = Walk::new(shared, known);
        // Do not start if the other tasks of the batch have used up the budget.
        walk.report_work()?;
        match &self.siblings {
            Some(siblings) => walk.branch(&self.context, self.hole_size, siblings)?,
            None => walk.scan(&self.context, self.hole_size)?,
        }
        walk.report_work()?;
        Ok(TaskResult {
            found: walk.found,
            work: walk.work,
        })
    }
}

struct Scheduler<'a> {
    shared: &'a Shared<'a>,
    workers: &'a Workers,
    depth: usize,
    /// See [`hole_costs`].
    hole_costs: Vec<f64>,
    /// What the batches so far have found.
    front: Front<FilledContext>,
    /// The tasks that wait to be run.
    batch: Vec<Task>,
    /// The number of tasks at which the batch is run.
    batch_size: usize,
}

impl Scheduler<'_> {
    /// About how many row operations a context with a hole of this size takes.
    fn work(&self, hole_size: usize) -> f64 {
        (self.hole_costs[hole_size] + CONTEXT_COST) * self.shared.layout.head_rows() as f64
    }

    /// Makes tasks of all formulas of `hole_size` literals in the hole of `context`.
    fn add_tasks(&mut self, context: &Context, hole_size: usize) -> Result<(), Stop> {
        let store = self.shared.store;
        if hole_size <= store.max_size() {
            return self.push(context, hole_size, None);
        }
        for siblings in context.branches(store, hole_size) {
            let work_per_sibling = self.work(hole_size - siblings.size);
            if work_per_sibling > TASK_WORK {
                self.add_tasks_below(context, hole_size, &siblings)?;
                continue;
            }
            let siblings_per_task = (TASK_WORK / work_per_sibling) as usize;
            for start in siblings.members.clone().step_by(siblings_per_task) {
                let members = start..siblings.members.end.min(start + siblings_per_task);
                self.push(
                    context,
                    hole_size,
                    Some(Siblings {
                        members,
                        ..siblings
                    }),
                )?;
            }
        }
        Ok(())
    }

    /// For siblings of which one is too much for a task: enters each, and cuts up what lies below.
    fn add_tasks_below(
        &mut self,
        context: &Context,
        hole_size: usize,
        siblings: &Siblings,
    ) -> Result<(), Stop> {
        let mut inner = context.clone();
        for sibling in siblings.iter() {
            self.shared.budget.poll()?;
            let mut walk = Walk::new(self.shared, &self.front);
            if walk.enter(context, sibling, siblings.size, &mut inner)? {
                self.add_tasks(&inner, hole_size - siblings.size)?;
            }
        }
        Ok(())
    }

    /// Adds a task to the batch, and runs the batch if it is full.
    fn push(
        &mut self,
        context: &Context,
        hole_size: usize,
        siblings: Option<Siblings>,
    ) -> Result<(), Stop> {
        self.batch.push(Task {
            context: context.clone(),
            hole_size,
            siblings,
        });
        if self.batch.len() >= self.batch_size {
            self.run_batch()?;
        }
        Ok(())
    }

    fn run_batch(&mut self) -> Result<(), Stop> {
        let large = self.work(self.depth) > PARALLEL_WORK;
        let results = self.workers.map(&self.batch, large, |task| {
            task.run(self.shared, &self.front)
        });
        // Which task meets the end of the budget depends on the threads, but whether one does
        // depends only on the sum. So nothing is merged or charged unless all have finished.
        let results: Vec<TaskResult> = results.into_iter().collect::<Result<_, Stop>>()?;
        self.shared.batch_work.store(0, Relaxed);
        for result in results {
            self.merge(result)?;
        }
        self.batch.clear();
        self.batch_size = MAX_BATCH.min(2 * self.batch_size);
        let bytes = self.front.bytes() + self.shared.store.bytes_with(0);
        self.shared.budget.hold(bytes)
    }

    /// Charges the work of a task, and adds what it has found to the front.
    fn merge(&mut self, result: TaskResult) -> Result<(), Stop> {
        let budget = self.shared.budget;
        budget.spend((result.work / WORK_PER_TICK) as u64)?;
        for (signature, filled) in result.found.into_entries() {
            budget.spend((self.front.count() / WORK_PER_TICK) as u64)?;
            self.front.offer(&signature, || filled);
        }
        Ok(())
    }
}
