//! The two budgets under which a step of the search runs.
//!
//! Both count on the same counter, and have the same deadline and interrupt flag. So a step that
//! has used up its share can still finish the answers that it has found.

use crate::budget::Budget;

/// The caller's budget, and one step's share of it.
pub(super) struct Budgets<'a> {
    /// The caller's own limits. Tidying and ranking an answer run on these.
    pub caller: &'a Budget,
    /// The limits of the step's own searching.
    pub share: Budget,
}
