//! GR(1) games on BDDs: realizability, vacuity, blame and controllers; and the runs that keep a
//! specification.
//!
//! The semantics is that of slugs. The environment picks its next inputs, and the system answers
//! knowing them (Mealy). The game is strict: the system may not break its safety before the
//! environment has broken its own. An environment with no legal move loses.

mod blame;
mod comparison;
mod controller;
mod decide;
mod lasting;
mod order;
mod partition;
mod premise;
mod runs;
mod sift;
mod solve;
mod space;
mod witness;

pub(crate) use blame::{Fault, fault};
pub use comparison::{RuleComparison, RuleVerdict, compare_rules};
pub use controller::{Controller, State, Transition};
pub use decide::{blame, equivalent, realizability, synthesize};
pub(crate) use lasting::{LastingSteps, lasting_steps};
pub(crate) use solve::Game;
pub use solve::Realizability;
