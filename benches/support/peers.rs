//! Other people's solvers behind our [`Backend`] trait.
//!
//! They stop on the budget's deadline and interrupt flag, but know nothing of its work and memory
//! limits. Scopes are built on selectors, as ours are, and one-hot groups are pairwise clauses.

use batsat::{SolverInterface, lbool};
use gr1mine::solver::{Backend, Budget, Lit, Stop, Var, Verdict};

/// The little that [`Peer`] needs of a solver.
pub trait Engine {
    /// Creates `var`, which follows the last one.
    fn declare(&mut self, var: Var);
    /// Says that later calls will use `lit`, or that they no longer will.
    fn set_frozen(&mut self, _lit: Lit, _frozen: bool) {}
    fn add(&mut self, lits: impl Iterator<Item = Lit>);
    /// Whether there is a model, or `None` if the budget ran out.
    fn run(&mut self, assumptions: &[Lit], budget: &Budget) -> Option<bool>;
    fn is_true(&mut self, lit: Lit) -> bool;
    fn has_failed(&mut self, assumption: Lit) -> bool;
}

/// Adds scopes and a lasting model to an [`Engine`].
#[derive(Default)]
pub struct Peer<E> {
    engine: E,
    vars: usize,
    selectors: Vec<Lit>,
    model: Vec<bool>,
    core: Vec<Lit>,
}

impl<E: Engine> Backend for Peer<E> {
    fn new_lit(&mut self) -> Lit {
        let var = Var::from_index(self.vars);
        self.vars += 1;
        self.engine.declare(var);
        var.lit(true)
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.engine.add(
            lits.iter()
                .copied()
                .chain(self.selectors.last().map(|&selector| !selector)),
        );
    }

    fn push(&mut self) {
        let selector = self.new_lit();
        self.engine.set_frozen(selector, true);
        self.selectors.push(selector);
    }

    fn pop(&mut self) {
        if let Some(selector) = self.selectors.pop() {
            self.engine.add([!selector].into_iter());
            self.engine.set_frozen(selector, false);
        }
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Verdict {
        if let Err(stop) = budget.poll() {
            return Verdict::Stopped(stop);
        }
        match self
            .engine
            .run(&[&self.selectors, assumptions].concat(), budget)
        {
            Some(true) => {
                self.model = (0..self.vars)
                    .map(|index| self.engine.is_true(Var::from_index(index).lit(true)))
                    .collect();
                Verdict::Sat
            }
            Some(false) => {
                self.core = assumptions
                    .iter()
                    .copied()
                    .filter(|&lit| self.engine.has_failed(lit))
                    .collect();
                Verdict::Unsat
            }
            None => Verdict::Stopped(budget.poll().err().unwrap_or(Stop::Interrupt)),
        }
    }

    fn value(&self, lit: Lit) -> bool {
        self.model[lit.var().index()] == lit.is_positive()
    }

    fn core(&self) -> &[Lit] {
        &self.core
    }
}

/// batsat, a port of MiniSat. Make one with `Batsat::default()`.
pub type Batsat = Peer<BatsatEngine>;

#[derive(Default)]
pub struct BatsatEngine {
    solver: batsat::BasicSolver,
    clause: Vec<batsat::Lit>,
}

fn to_batsat(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(
        batsat::Var::unsafe_from_idx(lit.var().index() as u32),
        lit.is_positive(),
    )
}

impl Engine for BatsatEngine {
    fn declare(&mut self, _var: Var) {
        self.solver.new_var_default();
    }

    fn add(&mut self, lits: impl Iterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(lits.map(to_batsat));
        self.solver.add_clause_reuse(&mut self.clause);
    }

    fn run(&mut self, assumptions: &[Lit], budget: &Budget) -> Option<bool> {
        let budget = budget.clone();
        self.solver
            .cb_mut()
            .set_stop(move || budget.poll().is_err());
        let answer = self.solver.solve_limited(
            &assumptions
                .iter()
                .copied()
                .map(to_batsat)
                .collect::<Vec<_>>(),
        );
        (answer != lbool::UNDEF).then_some(answer == lbool::TRUE)
    }

    fn is_true(&mut self, lit: Lit) -> bool {
        self.solver.value_lit(to_batsat(lit)) == lbool::TRUE
    }

    fn has_failed(&mut self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_lit(to_batsat(!assumption))
    }
}

/// CaDiCaL. `Cadical::default()` has its default options.
#[cfg(feature = "cadical")]
pub type Cadical = Peer<cadical_sys::CaDiCal>;

#[cfg(feature = "cadical")]
mod cadical {
    use cadical_sys::{CaDiCal, Status, Terminator};

    use super::{Budget, Cadical, Engine, Lit, Var};

    impl Cadical {
        /// CaDiCaL that keeps as much of its trail between calls as it can (`ilb=2`).
        pub fn reusing_trail() -> Cadical {
            let mut peer = Cadical::default();
            assert!(peer.engine.set("ilb", 2));
            peer
        }
    }

    struct Deadline(Budget);

    impl Terminator for Deadline {
        fn terminated(&mut self) -> bool {
            self.0.poll().is_err()
        }
    }

    impl Engine for CaDiCal {
        fn declare(&mut self, var: Var) {
            assert_eq!(self.declare_one_more_variable(), var.lit(true).to_dimacs());
        }

        fn set_frozen(&mut self, lit: Lit, frozen: bool) {
            if frozen {
                self.freeze(lit.to_dimacs())
            } else {
                self.melt(lit.to_dimacs())
            }
        }

        fn add(&mut self, lits: impl Iterator<Item = Lit>) {
            self.clause6(
                &lits
                    .map(Lit::to_dimacs)
                    .collect::<smallvec::SmallVec<[i32; 16]>>(),
            );
        }

        fn run(&mut self, assumptions: &[Lit], budget: &Budget) -> Option<bool> {
            self.connect_terminator(Deadline(budget.clone()));
            for lit in assumptions {
                self.assume(lit.to_dimacs());
            }
            match self.solve() {
                Status::SATISFIABLE => Some(true),
                Status::UNSATISFIABLE => Some(false),
                Status::UNKNOWN => None,
            }
        }

        fn is_true(&mut self, lit: Lit) -> bool {
            self.val(lit.to_dimacs()) == lit.to_dimacs()
        }

        fn has_failed(&mut self, assumption: Lit) -> bool {
            self.failed(assumption.to_dimacs())
        }
    }
}
