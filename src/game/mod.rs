//! GR(1) games on BDDs: realizability, vacuity, blame and controllers.
//!
//! The semantics is that of slugs. The environment picks its next inputs, and the system answers knowing them (Mealy).
//! The game is strict: the system may not break its safety before the environment has broken its own. An environment
//! with no legal move loses.

mod blame;
mod controller;
mod order;
mod solve;
mod space;
mod witness;

pub(crate) use blame::{Fault, fault};
pub(crate) use controller::controller;
pub use controller::{Controller, State, Transition};
pub(crate) use solve::Game;
pub use solve::Realizability;
pub(crate) use space::{Halted, Meter};
pub(crate) use witness::tells_apart;
