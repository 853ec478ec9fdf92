//! The rule miner: what the good runs of a system show about it.
//!
//! The steps of all runs form a table. A *row* is one step with its successor, and there is a
//! *column* for each signal now and one for each signal next. The table lists equal rows only a
//! bounded number of times, so its counts are not those of the runs.
//!
//! A rule is a clause, read as `premise -> conclusion`. The *conclusion* is one value of one
//! signal, such as `X(grant)`. The *premise* is a conjunction of values that are decided before it,
//! such as `request & !busy`. That order is the order of the columns: the present step before the
//! next, and within a step by signal, inputs first. An input as conclusion makes an assumption, and
//! an output a guarantee. Init rules are found in the same way, on a table of first steps.
//!
//! | | step | file |
//! |---|---|---|
//! | 1 | take every value of every signal, and every word, as a conclusion | [`learn`], with [`targets`] |
//! | 2 | sequential covering: find premises that force it, set their rows aside, and repeat | [`covering`] |
//! | 2a | find those premises by beam search | [`beam`], which counts on [`blocks`] and starts from [`parity`] |
//! | 2b | keep only those that are unlikely to be chance | [`super::chance`] |
//! | 2c | add the proposed rules over several steps that say more | [`patterns`] |
//! | 3 | find the justice goals that every loop meets | [`goals`] |
//! | 4 | remove the rules that the others imply, and swap long ones for shorter ones | [`reduce`], which asks [`implied`] |
//! | 5 | remove the guarantees that only avoid a contradiction one step later | [`dead_ends`] |
//! | 6 | merge clauses into equivalences and factored implications | [`merge`] |
//! | 7 | learn again from half of the runs, to say how complete the rules are | [`completeness`] |
//!
//! Steps 4, 5 and 7 put their questions to the SAT solver through [`selectors`]. From step 2 on,
//! every [`rule`] holds on all the runs, so a search that is stopped still has a valid answer. It
//! is reported unless learning was stopped before it had any safety rule.
//!
//! A [`covering`] explains rows, and has nothing to do with the [cover](super::cover), which
//! rejects traces. Likewise an *exact* premise is one that no row refutes, and has nothing to do
//! with the exact search.
//!
//! Start reading at [`answer`], which takes all the steps. [`separate`] is for a sample that has
//! bad runs too, and keeps only the rules that those break.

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
mod parity;
mod patterns;
mod reduce;
mod rule;
mod selectors;
mod separate;
mod targets;

pub(super) use answer::mine;
pub(super) use learn::Learner;
pub(super) use separate::{Separation, separate};
