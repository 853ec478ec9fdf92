//! Finishes the answers of the searches, and keeps the best.
//!
//! A search hands over conjuncts that fit the sample. They still fit it after every step here.
//!
//! Answers are compared by their verdict first, or for the paper's question by their level. Next,
//! one whose conjuncts are all supported beats any other, however long it is. Then come the
//! literals plus the charge, the literals alone, the errors, and whether it is proven minimal.
//! Support and charge do not count when the exact search runs alone.
//!
//! | module | job |
//! |---|---|
//! | [`judge`] | finishes an answer: tidies it, plays its game, and weighs its evidence |
//! | [`tidy`] | leaves out all that the sample does not need |
//! | [`evidence`] | tests each conjunct for chance, on the traces that have to keep it |
//! | [`support`] | counts the steps and runs at which a conjunct applies |
//! | [`judged`] | a finished answer, and the order among such answers |
//! | [`best_answers`] | keeps the best few, of which no two mean the same |
//! | [`report`] | makes the [`Answer`](super::Answer) that the caller sees |

pub(super) mod best_answers;
pub(super) mod evidence;
pub(super) mod judge;
pub(super) mod judged;
pub(super) mod report;
pub(super) mod support;
pub(super) mod tidy;
