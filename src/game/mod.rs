//! GR(1) games on BDDs: realizability, vacuity, blame and controllers; and the runs that keep a
//! specification.
//!
//! The semantics is that of slugs. The environment picks its next inputs, and the system answers
//! knowing them (Mealy). The game is strict: the system may not break its safety before the
//! environment has broken its own. An environment with no legal move loses.
//!
//! Start with `decide`, which has the questions that users ask. `symbolic` turns conjuncts into
//! BDDs, and `solve` has the fixed points. Every operation that joins two BDDs goes through `bdd`
//! and is counted on the budget, so changing their sequence changes where a work budget runs out.

mod bdd;
mod blame;
mod codes;
mod comparison;
mod controller;
mod decide;
mod interleave;
mod order;
mod pair;
mod partition;
mod premise;
mod runs;
mod solve;
mod space;
mod steps;
mod symbolic;
mod witness;

pub(crate) use bdd::Snapshot;
pub(crate) use blame::{Fault, fault};
pub(crate) use codes::Codes;
pub use comparison::{RuleComparison, RuleVerdict, compare_rules};
pub use controller::{Controller, State, Transition};
pub use decide::{blame, equivalent, realizability, synthesize};
pub(crate) use steps::{Steps, lasting_steps, legal_steps};
pub(crate) use symbolic::Game;
pub use symbolic::Realizability;
