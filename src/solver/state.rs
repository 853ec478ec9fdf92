//! The state of the solver: one of each data structure, and what the last call left behind.
//!
//! The parts are separate fields, so that an algorithm can borrow several of them at once. Every
//! part that has an entry for each variable or literal has one for all `vars` variables.

use std::io::{self, Write};

use super::analysis::Analysis;
use super::arena::Arena;
use super::batch::Batch;
use super::domain::Domains;
use super::map::{Map, bytes};
use super::one_hot::Groups;
use super::order::Order;
use super::proof::Proof;
use super::restart::Restarts;
use super::retention::Schedule;
use super::trail::{DecisionLevel, Trail};
use super::watch::Watches;
use super::{Config, Lit, Stats, Var};

/// Undoing this many assignments counts as one tick.
const UNDONE_PER_TICK: u64 = 2;

/// The solver. Most of its methods are those of [`Backend`](super::Backend).
///
/// It is deterministic, and allocates nothing until it is used. A literal need not come from
/// [`new_lit`](super::Backend::new_lit): naming a variable creates it and all before it. But
/// [`push`](super::Backend::push) and [`solve`](super::Backend::solve) take unused variables for
/// the solver itself, and naming one of those panics. So a caller who numbers variables by hand
/// must name the highest before either.
#[derive(Default)]
pub struct Solver {
    pub(super) config: Config,
    pub(super) stats: Stats,
    /// The number of variables.
    pub(super) vars: usize,
    pub(super) trail: Trail,
    pub(super) arena: Arena,
    pub(super) watches: Watches,
    pub(super) groups: Groups,
    pub(super) domains: Domains,
    pub(super) batch: Batch,
    pub(super) order: Order,
    pub(super) analysis: Analysis,
    pub(super) restarts: Restarts,
    pub(super) deletions: Schedule,
    pub(super) proof: Proof,
    /// Whether the solver took a variable for itself, as a selector or as the name of a factor.
    pub(super) internal: Map<Var, bool>,
    /// Scratch flags that say which literals are in the list being built. All are false between
    /// uses.
    pub(super) listed: Map<Lit, bool>,
    /// One for each open scope, outermost first. A scope's constraints bind only while its selector
    /// is true.
    pub(super) selectors: Vec<Lit>,
    /// Those of the latest call: the selectors, then the caller's.
    pub(super) assumptions: Vec<Lit>,
    /// The last model, by index of the variable.
    pub(super) model: Vec<bool>,
    pub(super) core: Vec<Lit>,
    /// The constraints have no model, whatever is assumed.
    pub(super) refuted: bool,
    /// A clause did not fit in the arena, so no further call can answer.
    pub(super) arena_overflowed: bool,
}

impl Solver {
    /// A solver with no constraints.
    pub fn new(config: Config) -> Solver {
        Solver {
            config,
            ..Solver::default()
        }
    }

    /// The counters of all calls so far.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Writes a text DRAT proof to `sink`, through a buffer. Call this before the first constraint
    /// is added.
    ///
    /// The proof holds against all clauses ever added, with each one-hot group written as its
    /// at-least-one clause and its pairwise clauses, and each choice as
    /// [its clauses](super::Choice::in_clauses). It ends in the empty clause once they are
    /// refuted without assumptions or open scopes.
    pub fn write_proof(&mut self, sink: Box<dyn Write + Send>) {
        self.proof = Proof::to(sink);
    }

    /// Flushes and drops the proof's sink.
    ///
    /// # Errors
    /// The first error that writing the proof met.
    pub fn finish_proof(&mut self) -> io::Result<()> {
        std::mem::take(&mut self.proof).finish()
    }

    /// Raises the number of variables to `vars`.
    #[cold]
    pub(super) fn grow(&mut self, vars: usize) {
        self.trail.grow(vars);
        self.watches.grow(vars);
        self.order.grow(vars);
        self.analysis.grow(vars);
        self.listed.grow(vars, false);
        self.internal.grow(vars, false);
        self.batch.grow(vars);
        self.vars = vars;
    }

    /// Undoes the levels above `level`, if there are any.
    #[inline]
    pub(super) fn backtrack(&mut self, level: DecisionLevel) {
        if level < self.trail.level() {
            self.stats.ticks += self.trail.above(level).len() as u64 / UNDONE_PER_TICK;
            self.trail.backtrack(level, |lit| self.order.release(lit));
            self.domains.backtrack(level);
        }
    }

    /// Notes that the empty clause follows.
    pub(super) fn refute(&mut self) {
        self.proof.add(&[]);
        self.refuted = true;
    }

    /// The memory that the parts have allocated.
    pub(super) fn allocated_bytes(&self) -> usize {
        let constraints =
            self.arena.bytes() + self.watches.bytes() + self.groups.bytes() + self.batch.bytes();
        let search =
            self.trail.bytes() + self.order.bytes() + self.analysis.bytes() + self.listed.bytes();
        let calls = self.internal.bytes() + bytes(&self.assumptions) + bytes(&self.model);
        constraints + self.domains.bytes() + search + calls
    }
}
