//! Switches for the benchmarks, and the threads that tables are built on.

use super::Vectors;
use crate::solver::{Backend, Choice, Config};
use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::OnceLock;

/// Turns single ideas off, so that benchmarks can price them. None changes the level found.
#[derive(Clone, Debug)]
pub struct Tuning {
    /// The solver's own switches.
    pub solver: Config,
    /// Give the solver a choice as one constraint, and not as a one-hot group with clauses.
    pub native_choices: bool,
    /// Order the leaves of a tree and the justice slots of a side.
    pub break_symmetry: bool,
    /// Encode a trace only when a candidate misclassifies it.
    pub traces_on_demand: bool,
    /// The instructions of the table kernel.
    pub vectors: Vectors,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            solver: Config::default(),
            native_choices: true,
            break_symmetry: true,
            traces_on_demand: true,
            vectors: Vectors::widest(),
        }
    }
}

impl Tuning {
    /// A new choice among so many `options`.
    pub(super) fn choice(&self, solver: &mut impl Backend, options: usize) -> Choice {
        if self.native_choices {
            solver.new_choice(options)
        } else {
            Choice::in_clauses(solver, options)
        }
    }
}

/// A thread pool that starts at its first use, so that small samples never pay for it.
pub(crate) struct Workers {
    /// Zero for one per core.
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub fn new(threads: usize) -> Self {
        Workers {
            threads,
            pool: OnceLock::new(),
        }
    }

    /// How many threads large work runs on.
    pub fn threads(&self) -> usize {
        if self.threads == 0 {
            std::thread::available_parallelism().map_or(1, usize::from)
        } else {
            self.threads
        }
    }

    /// The results of `job` in the order of `items`. Unless the work is `large`, it stays on this
    /// thread.
    pub fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        large: bool,
        job: impl Fn(&T) -> R + Sync,
    ) -> Vec<R> {
        if large && let Some(pool) = self.pool() {
            pool.install(|| items.par_iter().map(&job).collect())
        } else {
            items.iter().map(job).collect()
        }
    }

    /// The pool, or none if only one thread is wanted or the system will not start more.
    fn pool(&self) -> Option<&ThreadPool> {
        if self.threads == 1 {
            return None;
        }
        let builder = ThreadPoolBuilder::new().num_threads(self.threads);
        self.pool.get_or_init(|| builder.build().ok()).as_ref()
    }
}
