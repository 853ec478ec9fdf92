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
//! | [`total`] | bounds the literals of all conjuncts together, in place of each slot's |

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
mod total;
mod walk;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use kernel::Vectors;
pub(crate) use total::Total;

use super::{Problem, Slots, Template};
use crate::budget::{Budget, Stop};
use crate::logic::Conjunct;
use crate::trace::TraceId;
use pool::{Cases, Pool};

/// From this many signals on, two literals make tens of thousands of formulas. Few of those dominate
/// each other as guarantees, so listing them for all cases at once takes quadratic time.
const WIDE_SIGNALS: usize = 64;
/// There the guarantees are first listed for only so many of the largest cases.
const LARGEST_CASES: [usize; 3] = [1, 4, 16];
/// If some cases have fewer guarantees than this, listing them for all cases is quick enough.
const CROWDED_GUARANTEES: usize = 1000;

/// The table encoding. Adding traces changes every signature, so the candidates are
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

    /// Goes on with the same traces at another depth.
    pub fn set_depth(&mut self, depth: usize) {
        self.pool.set_depth(depth);
    }

    /// Whether so many formulas fit by chance that a few cases alone are likely to hold an answer.
    fn is_wide(&self) -> bool {
        let problem = self.pool.problem;
        problem.tolerate == 0
            && self.pool.depth > 1
            && problem.sample.signals().count() >= WIDE_SIGNALS
    }

    fn choose(&self, template: Template, budget: &Budget) -> Result<Option<Vec<Conjunct>>, Stop> {
        choice::choose(&self.pool, template, &budget.holding(self.pool.bytes())?)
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
        if self.pool.serves(template) {
            return self.choose(template, budget);
        }
        // A slim template has a listing of its own, which is short. One listing serves all others.
        let listed = if template.is_slim() {
            template
        } else {
            self.pool.problem.largest
        };
        let is_wide = self.is_wide();
        for count in LARGEST_CASES.into_iter().filter(|_| is_wide) {
            self.pool.list(listed, Cases::Largest(count), budget)?;
            if let Some(conjuncts) = self.choose(template, budget)? {
                return Ok(Some(conjuncts));
            }
            if self.pool.guarantees() < CROWDED_GUARANTEES {
                break;
            }
        }
        self.pool.list(listed, Cases::All, budget)?;
        self.choose(template, budget)
    }
}
