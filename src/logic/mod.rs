//! Signals, propositional formulas and GR(1) specifications. Nothing here knows about traces.
//!
//! A [`Formula`] over [`Signals`] becomes a [`Conjunct`] by taking a [`Side`] and a [`Kind`]. A
//! [`Spec`] is a list of conjuncts, and an [`Objective`] adds which assumptions excuse which
//! guarantees. Specifications from files arrive as [`Ltl`], in which a [`Shaper`] finds the
//! conjuncts. A signal may be a [`Term`], which is computed from the others.

mod clauses;
mod connective;
mod contract;
mod formula;
mod graph;
mod kind;
mod ltl;
mod monitor;
mod names;
mod objective;
mod obligation;
mod reading;
mod reduction;
mod shape;
mod signal;
mod simplify;
mod spec;
mod terms;

pub(crate) use connective::Connective;
pub use contract::Contract;
pub(crate) use contract::Scope;
pub use formula::{Formula, Literal};
pub(crate) use graph::{Graph, Node, Subformula};
pub use kind::Kind;
pub use ltl::Ltl;
pub(crate) use ltl::Rule;
pub use names::NameError;
pub(crate) use names::{is_identifier, quote, written};
pub use objective::{Objective, Semantics};
pub(crate) use obligation::Obligation;
pub(crate) use reading::{Equivalence, Reading};
pub(crate) use shape::{Misshapen, Shaper};
pub use signal::{Side, Signal, Signals};
pub use spec::{Conjunct, Spec};
pub(crate) use terms::{
    Circuit, Compiler, Expression, Gate, Lowering, Notation, Operator, Wire, Word, WordKind, Words,
};
pub use terms::{MAX_HISTORY, MAX_WORD_BITS, Term, TermError};
