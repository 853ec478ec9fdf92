//! Signature tables: list what formulas can do to the traces, then let the solver choose one entry
//! per slot.
//!
//! A conjunct matters only through the traces on which it holds. Its *signature* stores that with
//! one bit per trace, set where the conjunct agrees with the trace: an assumption fails on a
//! positive or holds on a negative, a guarantee holds on a positive or fails on a negative. So more
//! bits are always better, and a signature that is a subset of another is *dominated* and never
//! needed.
//!
//! | module | job |
//! |---|---|
//! | [`signature`], [`front`] | signatures, and sets of undominated ones |
//! | [`coverage`] | bounds the targets that several slots can cover together |
//! | [`layout`] | packs the traces into value tables |
//! | [`store`] | stores the small formulas |
//! | [`context`], [`walk`], [`schedule`] | combine them into all formulas of the depth |
//! | [`filter`], [`sieve`] | say which of those may be of use |
//! | [`kernel`] | is the inner loop of the walk, in vector instructions |
//! | [`listing`] | lists the candidates of one side and kind, by all of the above |
//! | [`pool`] | holds the candidates of all sides and kinds |
//! | [`choice`] | narrows those to a template, and has the solver choose |

mod choice;
mod context;
mod coverage;
mod filter;
mod front;
mod kernel;
mod layout;
mod listing;
mod pool;
mod schedule;
mod sieve;
mod signature;
mod store;
mod walk;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use kernel::Vectors;

use super::{Problem, Slots, Template};
use crate::budget::{Budget, Stop};
use crate::logic::Conjunct;
use crate::trace::TraceId;
use pool::Pool;

/// The table encoding of one depth. Adding traces changes every signature, so the candidates are
/// then listed anew.
pub(crate) struct Table<'a> {
    pool: Pool<'a>,
}

impl<'a> Table<'a> {
    pub fn new(problem: &'a Problem<'a>, depth: usize) -> Self {
        Table {
            pool: Pool::new(problem, depth),
        }
    }
}

impl Slots for Table<'_> {
    fn add_traces(&mut self, traces: &[TraceId], _: &Budget) -> Result<(), Stop> {
        self.pool.add_traces(traces);
        Ok(())
    }

    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        if !self.pool.serves(template) {
            // The search starts with the small templates, which can do without the costly safety
            // formulas. After those, one listing serves all others.
            let listed = if Template::AROUND_SMALL.contains(template) {
                Template::AROUND_SMALL
            } else {
                self.pool.problem.largest
            };
            self.pool.list(listed, budget)?;
        }
        let budget = budget.holding(self.pool.bytes())?;
        choice::choose(&self.pool, template, &budget)
    }
}
