//! Signature tables: list what formulas can do to the traces, then let the solver choose one entry
//! per slot.
//!
//! A component matters only through the set of traces on which it holds. A *signature* stores that
//! set with one bit per trace, set where the component does its duty: an assumption fails on a
//! positive or holds on a negative, a guarantee holds on a positive or fails on a negative. So more
//! bits are always better, and a signature that is a subset of another is *dominated* and never
//! needed.
//!
//! | module | job |
//! |---|---|
//! | [`layout`] | packs the traces into value tables |
//! | [`levels`] | stores the small formulas |
//! | [`listing`], [`walk`], [`kernel`] | combine them into all formulas of the depth |
//! | [`front`] | keeps the undominated signatures |
//! | [`reach`] | bounds what several slots can do together |
//! | [`choice`] | narrows those to a template, and has the solver choose |

mod choice;
mod front;
mod kernel;
mod layout;
mod levels;
mod listing;
mod reach;
mod walk;

pub use kernel::Vectors;

use super::{Problem, Slots, Template};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Kind, Side};
use crate::trace::{Class, TraceId};
use choice::Chooser;
use front::{Front, Signature};
use listing::{Catalogue, Order};
use reach::{Reach, Stock};
use walk::Filled;

/// The table encoding of one depth. Adding traces changes every signature, so the tables are then
/// listed anew.
pub(crate) struct Table<'a> {
    problem: &'a Problem<'a>,
    depth: usize,
    traces: Vec<TraceId>,
    /// The catalogues hold all that this template can use, and so all that the templates within it
    /// can.
    listed: Option<Template>,
    /// By side and kind.
    catalogues: [[Option<Catalogue>; 3]; 2],
}

impl<'a> Table<'a> {
    pub fn new(problem: &'a Problem<'a>, depth: usize) -> Self {
        Table {
            problem,
            depth,
            traces: Vec::new(),
            listed: None,
            catalogues: Default::default(),
        }
    }

    fn bytes(&self) -> usize {
        self.catalogues
            .iter()
            .flatten()
            .flatten()
            .map(Catalogue::bytes)
            .sum()
    }

    fn targets(&self, side: Side) -> Signature {
        layout::mask(&self.traces, |id| {
            self.problem.sample.class(id) == Class::target_of(side)
        })
    }

    /// The negatives that no given guarantee rejects.
    fn unrejected(&self) -> Signature {
        self.targets(Side::Sys)
            .without(&layout::mask(&self.traces, |id| {
                self.problem.packed.given(Side::Sys).contains(id)
            }))
    }

    /// The listed fronts of one side that `template` has slots for.
    fn stocks(&self, side: Side, template: Template) -> Vec<Stock<'_, Filled>> {
        let listed = Kind::ALL.into_iter().zip(&self.catalogues[side as usize]);
        let stocks = listed.filter_map(|(kind, listed)| {
            Some((kind, &listed.as_ref()?.front, template.count(side, kind)))
        });
        stocks.filter(|&(_, _, slots)| slots > 0).collect()
    }

    /// What the listed entries of one side can do together to its targets, in the slots of
    /// `template`.
    fn reach(&self, side: Side, template: Template, budget: &Budget) -> Result<Reach, Stop> {
        let targets = if side == Side::Env {
            self.targets(side)
        } else {
            self.unrejected()
        };
        Reach::exact(
            &self.stocks(side, template),
            &targets,
            Front::new(targets.len(), self.problem.tuning.vectors),
            budget,
        )
    }

    /// Each listing narrows the next. The assumptions say which positives a guarantee may fail on.
    /// The safety guarantee, which has by far the most formulas, comes last: it must reject the
    /// negatives that the others cannot.
    fn list(&mut self, template: Template, budget: &Budget) -> Result<(), Stop> {
        (self.listed, self.catalogues[Side::Sys as usize]) = (None, Default::default());
        for side in Side::ALL {
            let excused = (side == Side::Sys)
                .then(|| self.reach(Side::Env, template, budget))
                .transpose()?;
            for kind in [Kind::Init, Kind::Justice, Kind::Safety] {
                let wanted =
                    template.count(side, kind) > 0 && !self.problem.scope(side, kind).is_empty();
                if wanted && self.catalogues[side as usize][kind as usize].is_none() {
                    let last = side == Side::Sys && kind == Kind::Safety;
                    let rejected = last
                        .then(|| self.reach(side, template, budget))
                        .transpose()?;
                    let order = Order {
                        side,
                        kind,
                        depth: self.depth,
                        excused: excused.as_ref(),
                        rejected: rejected.as_ref().map(|reach| (reach, self.unrejected())),
                    };
                    let left = budget.holding(self.bytes())?;
                    let catalogue = listing::list(
                        self.problem,
                        &self.traces,
                        &self.targets(side),
                        &order,
                        &left,
                    )?;
                    self.catalogues[side as usize][kind as usize] = Some(catalogue);
                }
            }
        }
        self.listed = Some(template);
        Ok(())
    }
}

impl Slots for Table<'_> {
    fn add_traces(&mut self, traces: &[TraceId], _: &Budget) -> Result<(), Stop> {
        self.traces.extend(traces);
        (self.listed, self.catalogues) = Default::default();
        Ok(())
    }

    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        if !self.listed.is_some_and(|listed| listed.contains(template)) {
            let small = Template::AROUND_SMALL;
            self.list(
                if small.contains(template) {
                    small
                } else {
                    self.problem.largest
                },
                budget,
            )?;
        }
        Chooser {
            table: self,
            template,
            budget: &budget.holding(self.bytes())?,
        }
        .choose()
    }
}
