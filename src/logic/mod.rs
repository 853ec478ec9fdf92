//! Signals, propositional formulas and GR(1) specifications. Nothing here knows about traces.

mod clauses;
mod contract;
mod formula;
mod ltl;
mod reading;
mod shape;
mod signal;
mod spec;

pub use contract::Contract;
pub(crate) use contract::Scope;
pub use formula::{Formula, Literal};
pub use ltl::Ltl;
pub(crate) use ltl::{Graph, Node, Rule, Term};
pub(crate) use reading::{Equivalence, Reading};
pub(crate) use shape::Shaper;
pub use signal::{NameError, Side, Signal, Signals};
pub use spec::{Conjunct, Kind, Spec};
