//! Runs, samples, and the evaluation of specifications on them.
//!
//! A [`Trace`] stores one step after the other, which suits reading and writing it. Evaluation
//! wants the values of one signal side by side, so that one word operation does the work of 64.
//! Which values share a word depends on the question that is asked:
//!
//! | layout | a bit is | a word is | why it differs |
//! |---|---|---|---|
//! | [`Packed`] | a trace | one signal at one step of 64 traces | Folding the steps gives the set of traces on which a conjunct fails. |
//! | [`LassoValues`] | a lasso | one LTL node at one step of 64 lassos | It keeps every node for `G` and `U`. Its lassos are of one length, so it needs no masks. |
//! | [`Timeline`] | a step | one signal at 64 steps in a row | A few long runs fill its words, and it tells at which step a formula fails. |
//! | [`StepTable`] | a start or a transition | one signal in 64 of them | It is for counting, so it sorts the steps, caps repeats and forgets their traces. |
//! | [`Points`] | a signal | 64 signals at one step | It is not transposed: its words are the hash keys that find equal steps. |
//! | `Layout` in `encode` | a trace | one literal at one distinct step of 64 traces | It has only the points of one scope, and repeats them in place of masks. |
//! | `Matrix` in `search::cover` | a trace | one literal in one row of [`Packed`], negated | The literals of a row are neighbours, so that one vector pass counts for all. |
//!
//! [`Packed`] and [`Timeline`] share one evaluator of propositional formulas, in [`words`]. A term is
//! one more column of a sample: [`terms`] adds those, and [`simulate`] computes them.

mod bits;
mod breaks;
mod check;
mod check_ltl;
mod doubt;
mod evidence;
mod finite;
mod id;
mod lassos;
mod observe;
mod packed;
mod points;
mod run;
mod sample;
mod set;
mod simulate;
mod steps;
mod stretches;
mod terms;
mod timeline;
mod words;

pub(crate) use bits::BitSet;
pub(crate) use bits::ones;
pub(crate) use breaks::Moments;
pub use breaks::{Break, Cause};
pub use check::{Breach, Miss, Violation, check, check_rules};
pub use check_ltl::{BrokenRule, check_ltl};
pub(crate) use evidence::decided_alone;
pub use evidence::{Evidence, evidence};
pub use id::TraceId;
pub(crate) use lassos::LassoValues;
pub use observe::{Observation, observe};
pub(crate) use observe::{Values, step_at};
pub(crate) use packed::Packed;
pub(crate) use points::{Point, Points};
pub(crate) use run::distinct;
pub use run::{Ending, Looping, Origin, Trace, TraceError};
pub use sample::{Class, Sample};
pub(crate) use set::TraceSet;
pub(crate) use steps::{Listing, StepTable};
pub(crate) use stretches::Stretches;
pub(crate) use terms::Aligned;
pub(crate) use timeline::Timeline;
pub(crate) use words::since_in_word;
