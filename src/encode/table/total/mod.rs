//! Tables for another question: does a specification with at most so many literals *in all*
//! classify the traces? It may have any number of conjuncts.
//!
//! A *piece* is a conjunct with its signature, and its *size* is its number of literals. The
//! conjunct `false` is a piece of size 0. A piece is left out if one that is no larger dominates
//! it. The larger a piece is, the fewer literals it leaves to the others, and the more it has to do
//! by itself. That is what keeps the longest listings short.
//!
//! | module | job |
//! |---|---|
//! | [`pieces`] | lists the pieces of one side, size by size |
//! | [`sums`] | what pieces can cover together with so many literals |
//! | [`select`] | has the solver select pieces under a cardinality bound |

mod pieces;
mod select;
mod sums;

use super::coverage::{Coverage, Picks};
use super::front::Front;
use super::pool::open_targets;
use super::signature::Signature;
use crate::budget::{Budget, Stop};
use crate::encode::{Problem, Slots};
use crate::logic::{Conjunct, Side};
use crate::trace::TraceId;
use pieces::{Helpers, Pieces};
use select::Selection;

/// A piece of at most this size is listed whatever the others can do, as there are few.
const ALWAYS_LISTED: usize = 1;

/// The table encoding of bounds on the literals in all.
pub(crate) struct Total<'a> {
    problem: &'a Problem<'a>,
    /// In the order of the bits of a signature.
    traces: Vec<TraceId>,
    /// None until the first call after traces were added.
    listed: Option<Listed<'a>>,
}

impl<'a> Total<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Total {
            problem,
            traces: Vec::new(),
            listed: None,
        }
    }
}

impl Slots<usize> for Total<'_> {
    fn add_traces(&mut self, traces: &[TraceId], _: &Budget) -> Result<(), Stop> {
        self.traces.extend(traces);
        self.listed = None;
        Ok(())
    }

    fn solve(&mut self, literals: usize, budget: &Budget) -> Result<Option<Vec<Conjunct>>, Stop> {
        let listed = match &mut self.listed {
            Some(listed) => listed,
            none => none.insert(Listed::new(self.problem, &self.traces, budget)?),
        };
        let excused = listed.list_assumptions(literals, budget)?;
        listed.list_guarantees(literals, &excused, budget)?;
        let selection = Selection {
            problem: self.problem,
            traces: &self.traces,
            positives: &listed.positives,
            negatives: &listed.negatives,
            assumptions: &listed.assumptions,
            guarantees: &listed.guarantees,
            literals,
            budget: &budget.holding(listed.bytes())?,
        };
        selection.solve(&excused)
    }
}

/// The pieces for some traces.
struct Listed<'a> {
    problem: &'a Problem<'a>,
    positives: Signature,
    /// Those that no given guarantee rejects.
    negatives: Signature,
    assumptions: Pieces<'a>,
    guarantees: Pieces<'a>,
}

impl<'a> Listed<'a> {
    fn new(problem: &'a Problem<'a>, traces: &[TraceId], budget: &Budget) -> Result<Self, Stop> {
        let assumptions = Pieces::new(problem, Side::Env, traces, budget)?;
        let budget = budget.holding(assumptions.bytes())?;
        Ok(Listed {
            problem,
            positives: open_targets(problem, traces, Side::Env),
            negatives: open_targets(problem, traces, Side::Sys),
            assumptions,
            guarantees: Pieces::new(problem, Side::Sys, traces, &budget)?,
        })
    }

    fn bytes(&self) -> usize {
        self.assumptions.bytes() + self.guarantees.bytes()
    }

    /// Lists the assumptions for a specification of so many `literals`. Returns what they can
    /// excuse with each number of literals up to that.
    fn list_assumptions(
        &mut self,
        literals: usize,
        budget: &Budget,
    ) -> Result<Vec<Coverage>, Stop> {
        let anything = Coverage::of_all(&self.positives);
        self.guarantees.keep_general();
        if self.guarantees.sizes() <= ALWAYS_LISTED.min(literals) {
            let budget = budget.holding(self.assumptions.bytes())?;
            self.guarantees.list_general(Some(&anything), &budget)?;
        }

        self.assumptions.keep_general();
        let budget = &budget.holding(self.guarantees.bytes())?;
        let mut excused = Vec::new();
        for size in 0..=literals {
            let spare = literals - size;
            let is_narrowed =
                size > ALWAYS_LISTED && spare <= ALWAYS_LISTED && self.problem.tolerate == 0;
            let others = is_narrowed.then(|| self.spared_positives(spare, &excused));
            if size == self.assumptions.sizes() {
                match &others {
                    Some(others) => self
                        .assumptions
                        .list_narrowed(Helpers::own(others), budget)?,
                    None => self.assumptions.list_general(None, budget)?,
                }
            }
            let sum = sums::Sum {
                pieces: &self.assumptions,
                targets: &self.positives,
                is_usable: &|_, _| true,
                others: others.as_ref(),
            };
            excused.push(sum.next(&excused, budget)?);
        }
        Ok(excused)
    }

    /// The positives that a large assumption need not excuse, if it leaves at most one literal
    /// `spare`. Either one guarantee rejects all negatives, or `false` is among the guarantees.
    fn spared_positives(&self, spare: usize, excused: &[Coverage]) -> Coverage {
        if self.negatives.is_empty() {
            return Coverage::of_all(&self.positives);
        }
        let mut spared = Front::new(self.positives.words().len(), self.problem.tuning.vectors);
        for size in 0..=spare {
            let Some(cases) = &excused[spare - size].unions else {
                return Coverage::of_all(&self.positives);
            };
            for guarantee in self.guarantees.of_size(size).signatures() {
                if size == 0 || self.negatives.difference(&guarantee).is_empty() {
                    let kept = guarantee.intersection(&self.positives);
                    for case in cases.signatures() {
                        spared.offer(&case.into_union(&kept), Picks::new);
                    }
                }
            }
        }
        Coverage::of_unions(spared, &self.positives)
    }

    /// Lists the guarantees for a specification of so many `literals`.
    fn list_guarantees(
        &mut self,
        literals: usize,
        excused: &[Coverage],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let budget = &budget.holding(self.assumptions.bytes())?;
        for size in self.guarantees.sizes()..=literals {
            let spare = literals - size;
            let rejected = if spare < size && self.problem.tolerate == 0 {
                Some(self.rejected_with(spare, excused, budget)?)
            } else {
                None
            };
            let helpers = Helpers {
                own: rejected.as_ref(),
                excused: Some(&excused[spare]),
            };
            self.guarantees.list_narrowed(helpers, budget)?;
        }
        Ok(())
    }

    /// The negatives that guarantees can reject, if they and the assumptions have `spare` literals.
    fn rejected_with(
        &self,
        spare: usize,
        excused: &[Coverage],
        budget: &Budget,
    ) -> Result<Coverage, Stop> {
        let sum = sums::Sum {
            pieces: &self.guarantees,
            targets: &self.negatives,
            is_usable: &|size, signature| excused[spare - size].may_make_up_for(signature),
            others: None,
        };
        let mut rejected = Vec::new();
        for _ in 0..spare {
            rejected.push(sum.next(&rejected, budget)?);
        }
        sum.next(&rejected, budget)
    }
}
