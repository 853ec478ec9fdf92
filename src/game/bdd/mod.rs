//! BDDs over pairs of variables, with every operation counted on a budget.
//!
//! Mining plays thousands of games that take microseconds, and `synth` plays one that may take a
//! minute. No one package suits both, so a [`Store`] starts with *separate* BDDs, which cost nothing
//! to set up. Once it has worked for a millisecond or two, it moves them all into a *shared table*,
//! and from then on it reorders their variables as they grow. A [`Bdd`] stays valid through all that.
//!
//! | file | job |
//! |---|---|
//! | [`variable`] | names the variables, whatever their order |
//! | [`handle`] | is a BDD as its user holds it |
//! | [`store`] | runs the operations, and decides when to collect, grow and reorder |
//! | [`separate`], [`lookups`] | operate on separate BDDs, those of biodivine-lib-bdd |
//! | [`table`], [`apply`] | operate on the shared node table and cache of OxiDD |
//! | [`diagram`], [`sift`] | copy a table in order to sift it |

mod apply;
mod diagram;
mod handle;
mod lookups;
mod separate;
mod sift;
mod store;
mod table;
mod variable;

pub(super) use handle::Bdd;
pub(super) use store::Store;
pub(super) use variable::{Pair, Time, Variable, Variables};

/// A copy of a BDD that needs no store. Its variables are the *levels* of the order that the store
/// had: the pair at place p has the levels 2p and 2p + 1.
pub(crate) type Snapshot = biodivine_lib_bdd::Bdd;
