//! Finishes the answers of the searches, and keeps the best.

pub(super) mod best_answers;
pub(super) mod evidence;
pub(super) mod judge;
pub(super) mod support;
pub(super) mod tidy;
