//! Signals, propositional formulas and GR(1) specifications. Nothing here knows about traces.

mod clauses;
mod connective;
mod contract;
mod formula;
mod ltl;
mod objective;
mod obligation;
mod reading;
mod reduction;
mod shape;
mod signal;
mod spec;

pub(crate) use connective::Connective;
pub use contract::Contract;
pub(crate) use contract::Scope;
pub use formula::{Formula, Literal};
pub use ltl::Ltl;
pub(crate) use ltl::{Graph, Node, Rule, Term};
pub use objective::{Objective, Semantics};
pub(crate) use obligation::Obligation;
pub(crate) use reading::{Equivalence, Reading};
pub(crate) use shape::{Misshapen, Shaper};
pub use signal::{NameError, Side, Signal, Signals};
pub use spec::{Conjunct, Kind, Spec};
