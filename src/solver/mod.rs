//! An incremental CDCL solver. It knows no temporal logic.
//!
//! ```
//! use gr1mine::solver::{Backend, Budget, Solver, Verdict};
//!
//! let mut solver = Solver::default();
//! let [a, b, c] = [(); 3].map(|()| solver.new_lit());
//! solver.add_one_hot(&[a, b, c]);
//! solver.add_clause(&[!a, b]);
//!
//! assert_eq!(solver.solve(&[!b], &Budget::default()), Verdict::Sat);
//! assert!(solver.value(c));
//! assert_eq!(solver.solve(&[!b, !c], &Budget::default()), Verdict::Unsat);
//! assert_eq!(solver.core(), [!b, !c]);
//! ```

mod add;
mod analyze;
mod arena;
mod backend;
mod config;
mod factor;
mod lit;
mod map;
mod minimize;
mod one_hot;
mod order;
mod proof;
mod propagate;
mod reduce;
mod restart;
mod search;
mod trail;
mod watch;

use std::io::{self, Write};

pub use crate::budget::{Budget, Stop};
pub use backend::{Backend, Verdict};
pub use config::{Config, Stats};
pub use lit::{Lit, Var};

use map::{Map, bytes};

/// The solver. Most of its methods are those of [`Backend`].
///
/// It is deterministic, and allocates nothing until it is used. A literal need not come from
/// [`Backend::new_lit`]: naming a variable creates it and all before it. But [`Backend::push`] and
/// [`Backend::solve`] take unused variables for the solver itself, and naming one of those panics.
/// So a caller who numbers variables by hand must name the highest before either.
#[derive(Default)]
pub struct Solver {
    config: Config,
    stats: Stats,
    vars: usize,
    trail: trail::Trail,
    arena: arena::Arena,
    watches: watch::Watches,
    groups: one_hot::Groups,
    batch: factor::Batch,
    order: order::Order,
    analysis: analyze::Analysis,
    restarts: restart::Restarts,
    reductions: reduce::Reductions,
    proof: proof::Proof,
    /// The selectors and the names of factors.
    own: Map<Var, bool>,
    /// Scratch flags, all false between uses.
    listed: Map<Lit, bool>,
    /// One for each open scope, outermost first. A scope's constraints bind only while its selector
    /// is true.
    selectors: Vec<Lit>,
    assumptions: Vec<Lit>,
    model: Vec<bool>,
    core: Vec<Lit>,
    /// The constraints have no model, whatever is assumed.
    refuted: bool,
    /// A clause did not fit in the arena, so no further call can answer.
    full: bool,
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
    /// at-least-one clause and its pairwise clauses. It ends in the empty clause once they are
    /// refuted without assumptions or open scopes.
    pub fn write_proof(&mut self, sink: Box<dyn Write + Send>) {
        self.proof = proof::Proof::to(sink);
    }

    /// Flushes and drops the proof's sink.
    ///
    /// # Errors
    /// The first error that writing the proof met.
    pub fn finish_proof(&mut self) -> io::Result<()> {
        std::mem::take(&mut self.proof).finish()
    }
}

impl Backend for Solver {
    fn new_lit(&mut self) -> Lit {
        let lit = Var::from_index(self.vars).lit(true);
        self.admit(&[lit]);
        lit
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.admit(lits);
        if self.selectors.is_empty() && (3..=factor::MAX_CLAUSE).contains(&lits.len()) {
            self.backtrack(0);
            self.batch.push(lits);
        } else {
            self.add(lits, self.selectors.last().copied(), false);
        }
    }

    fn add_one_hot(&mut self, lits: &[Lit]) {
        if self.config.native_one_hot && lits.len() > 2 {
            self.add_clause(lits);
            self.add_at_most_one(lits);
        } else {
            backend::add_pairwise(self, lits);
        }
    }

    fn decide_first(&mut self, lit: Lit) {
        self.admit(&[lit]);
        self.backtrack(0);
        self.order.put_first(lit, self.config.strict_structure);
    }

    fn bytes(&self) -> usize {
        let constraints =
            self.arena.bytes() + self.watches.bytes() + self.groups.bytes() + self.batch.bytes();
        let search =
            self.trail.bytes() + self.order.bytes() + self.analysis.bytes() + self.listed.bytes();
        constraints + search + self.own.bytes() + bytes(&self.assumptions) + bytes(&self.model)
    }

    fn push(&mut self) {
        let selector = self.own_var().lit(true);
        self.selectors.push(selector);
    }

    /// Does nothing if no scope is open.
    fn pop(&mut self) {
        if let Some(selector) = self.selectors.pop() {
            self.add(&[!selector], None, true);
        }
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Verdict {
        self.admit(assumptions);
        self.core.clear();
        if !self.config.keep_learnt {
            self.forget();
        }
        self.assume(assumptions);
        self.search(budget).unwrap_or_else(Verdict::Stopped)
    }

    /// A variable that the last model does not cover is false.
    fn value(&self, lit: Lit) -> bool {
        self.model
            .get(lit.var().index())
            .is_some_and(|&value| value)
            == lit.is_positive()
    }

    fn core(&self) -> &[Lit] {
        &self.core
    }
}
