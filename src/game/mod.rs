//! GR(1) games on BDDs: realizability, vacuity, blame and controllers; and the runs that keep a specification.
//!
//! The semantics is that of slugs. The environment picks its next inputs, and the system answers knowing them (Mealy).
//! The game is strict: the system may not break its safety before the environment has broken its own. An environment
//! with no legal move loses.

mod blame;
mod comparison;
mod controller;
mod lasting;
mod meter;
pub(crate) mod objective;
mod order;
mod partition;
mod premise;
mod runs;
mod sift;
mod solve;
mod space;
mod witness;

pub(crate) use blame::{Fault, fault};
pub(crate) use comparison::compare_rules;
pub use comparison::{RuleComparison, RuleVerdict};
pub(crate) use controller::controller;
pub use controller::{Controller, State, Transition};
pub(crate) use lasting::{LastingSteps, lasting_steps};
pub(crate) use meter::{Halted, Meter, metered};
pub(crate) use solve::Game;
pub use solve::Realizability;
pub(crate) use witness::tells_apart;
