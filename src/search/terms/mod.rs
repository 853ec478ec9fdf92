//! Proposes terms from the data, with no hints. Only those that the data supports reach a search.
//!
//! | step | file |
//! |---|---|
//! | take a bounded number of steps from the sample | [`probe`] |
//! | read each word on them, and see whether it holds a state or data | [`series`] |
//! | the constants that a word is compared with, and what always holds of it | [`values`] |
//! | where its next value comes from | [`updates`], among [`sources`] |
//! | comparisons that some event of the design is tied to | [`relations`], with [`events`] |
//! | delays, responses and precedence | [`history`] |
//! | put all in the order in which they are decided, each with its role | [`propose`](mod@propose), [`columns`], [`vocabulary`] |
//!
//! A proposal is only a column. Whether a rule reads it is up to the search and its test for
//! chance, on the whole sample. Pairs of words are tried among [`neighbours`] only, plain copies aside,
//! so the time grows about in proportion to the number of words.

mod columns;
mod events;
mod history;
mod neighbours;
mod probe;
mod propose;
mod relations;
mod series;
mod sources;
mod updates;
mod values;
mod vocabulary;

pub(super) use propose::{Purpose, propose};
pub(super) use vocabulary::{Role, Stage, Vocabulary};
