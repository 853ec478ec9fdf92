//! The rule miner: what the good runs of a system show about it.
//!
//! | step | module |
//! |---|---|
//! | for each value of each signal, find premises that force it | [`covering`], by [`beam`] search on [`blocks`] |
//! | find the goals that every loop meets | [`goals`] |
//! | keep only what is no chance | [`super::chance`] |
//! | remove what the rest implies | [`reduce`] by [`implied`], and [`dead_ends`]; both on [`selectors`] |
//! | write clauses as equivalences and factored implications | [`merge`] |
//! | say how complete the result is likely to be | [`completeness`] |
//!
//! [`learn`] runs these steps. [`answer`] makes an answer of all the rules, and [`separate`] of
//! those that bad runs break.

mod answer;
mod beam;
mod blocks;
mod completeness;
mod covering;
mod dead_ends;
mod goals;
mod implied;
mod learn;
mod merge;
mod reduce;
mod selectors;
mod separate;

pub(super) use answer::mine;
pub(super) use learn::Learner;
pub(super) use separate::separate;
