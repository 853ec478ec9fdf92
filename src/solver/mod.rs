//! An incremental CDCL solver. It knows no temporal logic.
//!
//! ```
//! use gr1mine::solver::{Backend, Budget, Solver, Verdict};
//!
//! let mut solver = Solver::default();
//! let red = solver.new_lit();
//! let amber = solver.new_lit();
//! let green = solver.new_lit();
//! solver.add_one_hot(&[red, amber, green]);
//! solver.add_clause(&[!red, amber]);
//!
//! assert_eq!(solver.solve(&[!amber], &Budget::default()), Verdict::Sat);
//! assert!(solver.value(green));
//! assert_eq!(solver.solve(&[!amber, !green], &Budget::default()), Verdict::Unsat);
//! assert_eq!(solver.core(), [!amber, !green]);
//! ```

// The files form four layers, and none imports from a later layer. To follow a call, start at
// `calls.rs` and go on to `search.rs`.

// The types that callers see.
mod backend;
mod config;
mod lit;

// The data structures. None of them knows `Solver`.
mod analysis;
mod arena;
mod batch;
mod domain;
mod map;
mod one_hot;
mod order;
mod proof;
mod reason;
mod restart;
mod retention;
mod trail;
mod watch;

// The struct `Solver`, which holds one of each.
mod state;

// The algorithms, as methods of `Solver`.
mod add;
mod calls;
mod factor;
mod learn;
mod minimize;
mod propagate;
mod reduce;
mod search;

pub use crate::budget::{Budget, Stop};
pub use backend::{Backend, Choice, Verdict};
pub use config::{Config, Stats};
pub use lit::{Lit, Var};
pub use state::Solver;
