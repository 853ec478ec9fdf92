//! Signals, propositional formulas and GR(1) specifications. Nothing here knows about traces.
//!
//! A [`Formula`] over [`Signals`] becomes a [`Conjunct`] by taking a [`Side`] and a [`Kind`]. A
//! [`Spec`] is a list of conjuncts, and an [`Objective`] adds which assumptions excuse which
//! guarantees. Specifications from files arrive as [`Ltl`], in which a [`Shaper`] finds the
//! conjuncts.

mod clauses;
mod connective;
mod contract;
mod formula;
mod graph;
mod kind;
mod ltl;
mod monitor;
mod objective;
mod obligation;
mod reading;
mod reduction;
mod shape;
mod signal;
mod simplify;
mod spec;

pub(crate) use connective::Connective;
pub use contract::Contract;
pub(crate) use contract::Scope;
pub use formula::{Formula, Literal};
pub(crate) use graph::{Graph, Node, Subformula};
pub use kind::Kind;
pub use ltl::Ltl;
pub(crate) use ltl::Rule;
pub use objective::{Objective, Semantics};
pub(crate) use obligation::Obligation;
pub(crate) use reading::{Equivalence, Reading};
pub(crate) use shape::{Misshapen, Shaper};
pub use signal::{NameError, Side, Signal, Signals};
pub use spec::{Conjunct, Spec};
