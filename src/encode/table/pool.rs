//! The candidates of all sides and kinds, for the traces added so far.
//!
//! Each listing narrows the next. The assumptions come first, as they say which positives a
//! guarantee may fail on. The safety guarantee, which has by far the most formulas, comes last: it
//! must reject the negatives that the others cannot, and so must a lone justice guarantee. So the candidate guarantees are good only for
//! the template that they were listed for and those within it, and the assumptions for any.
//!
//! The guarantees of a slim template are listed for it alone. So they need not be told apart on the
//! positives that all its cases excuse, and far fewer of them are undominated.

use super::context::FilledContext;
use super::coverage::{Coverage, SlotGroup};
use super::filter::Request;
use super::layout::Layout;
use super::listing::{Candidates, LISTING_ORDER, Lister};
use super::signature::{Signature, traces_where};
use crate::budget::{Budget, Stop};
use crate::encode::{Problem, Template};
use crate::logic::{Kind, Side};
use crate::trace::{Class, TraceId};
use std::rc::Rc;

/// From this many signals on, two literals make thousands of undominated guarantees. With fewer, they
/// are told apart on all positives, which favours those that need no assumption.
const SIGNALS_TO_WAIVE: usize = 32;

/// One value for each kind, in the order of [`Kind::ALL`].
pub(super) type ByKind<T> = [T; Kind::ALL.len()];

/// For which sets of positives that the assumptions can excuse the guarantees are listed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cases {
    All,
    /// Only so many of the largest. That may find an answer, but refutes nothing.
    Largest(usize),
}

/// The traces of a table, and the candidates that have been listed for them.
pub(super) struct Pool<'a> {
    pub problem: &'a Problem<'a>,
    pub depth: usize,
    /// In the order of the bits of a signature.
    pub traces: Vec<TraceId>,
    /// The pool holds all that this template can use.
    listed_for: Option<Template>,
    /// By side and kind.
    candidates: [ByKind<Option<Candidates>>; Side::ALL.len()],
    /// Likewise. They serve all depths and templates.
    layouts: [ByKind<Option<Rc<Layout>>>; Side::ALL.len()],
}

impl<'a> Pool<'a> {
    pub fn new(problem: &'a Problem<'a>, depth: usize) -> Self {
        Pool {
            problem,
            depth,
            traces: Vec::new(),
            listed_for: None,
            candidates: Default::default(),
            layouts: Default::default(),
        }
    }

    /// Adds traces, and drops all candidates, whose signatures do not have them.
    pub fn add_traces(&mut self, traces: &[TraceId]) {
        self.traces.extend(traces);
        self.layouts = Default::default();
        self.set_depth(self.depth);
    }

    /// Drops all candidates, and goes on with the same traces at `depth`.
    pub fn set_depth(&mut self, depth: usize) {
        self.depth = depth;
        self.listed_for = None;
        self.candidates = Default::default();
    }

    fn layout(&mut self, side: Side, kind: Kind, budget: &Budget) -> Result<Rc<Layout>, Stop> {
        if let Some(layout) = &self.layouts[side as usize][kind as usize] {
            return Ok(Rc::clone(layout));
        }
        let scope = self.problem.scope(side, kind);
        let budget = budget.holding(self.bytes())?;
        let layout = Rc::new(Layout::new(
            self.problem.sample,
            &self.traces,
            scope,
            &budget,
        )?);
        self.layouts[side as usize][kind as usize] = Some(Rc::clone(&layout));
        Ok(layout)
    }

    /// Whether the pool holds all that `template` can use.
    pub fn serves(&self, template: Template) -> bool {
        self.listed_for.is_some_and(|listed| {
            listed == template || (!listed.is_slim() && listed.contains(template))
        })
    }

    pub fn bytes(&self) -> usize {
        let listed = self.candidates.as_flattened().iter().flatten();
        let layouts = self.layouts.as_flattened().iter().flatten();
        listed
            .map(Candidates::bytes)
            .chain(layouts.map(|layout| layout.bytes()))
            .sum()
    }

    /// How many guarantees are listed.
    pub fn guarantees(&self) -> usize {
        let listed = self.candidates[Side::Sys as usize].iter().flatten();
        listed.map(|candidates| candidates.front.count()).sum()
    }

    /// The candidates of one side and kind, if they are listed and `template` has a slot for them.
    pub fn candidates(&self, template: Template, side: Side, kind: Kind) -> Option<&Candidates> {
        if template.count(side, kind) == 0 {
            return None;
        }
        self.candidates[side as usize][kind as usize].as_ref()
    }

    pub fn open_targets(&self, side: Side) -> Signature {
        open_targets(self.problem, &self.traces, side)
    }

    /// The slots of `template` on one side, as far as their candidates are listed.
    pub fn slot_groups(&self, template: Template, side: Side) -> Vec<SlotGroup<'_, FilledContext>> {
        let mut groups = Vec::new();
        for kind in Kind::ALL {
            if let Some(candidates) = self.candidates(template, side, kind) {
                groups.push(SlotGroup {
                    kind,
                    front: &candidates.front,
                    slots: template.count(side, kind),
                });
            }
        }
        groups
    }

    /// What the listed candidates of one side can cover together, in the slots of `template`.
    pub fn coverage(
        &self,
        template: Template,
        side: Side,
        budget: &Budget,
    ) -> Result<Coverage, Stop> {
        let groups = self.slot_groups(template, side);
        let targets = self.open_targets(side);
        Coverage::exact(&groups, &targets, self.problem.tuning.vectors, budget)
    }

    /// Lists all that `template` can use in these `cases`.
    pub fn list(&mut self, template: Template, cases: Cases, budget: &Budget) -> Result<(), Stop> {
        self.listed_for = None;
        self.candidates[Side::Sys as usize] = Default::default();
        self.list_side(template, Side::Env, None, None, budget)?;
        let mut excused = self.coverage(template, Side::Env, budget)?;
        let may_waive = template.is_slim()
            && self.problem.tolerate == 0
            && self.problem.sample.signals().count() >= SIGNALS_TO_WAIVE;
        let waived = excused.common().filter(|_| may_waive);
        if let Cases::Largest(count) = cases {
            excused = excused.largest(count).unwrap_or_else(|| {
                let groups = self.slot_groups(template, Side::Env);
                Coverage::greedy(
                    &groups,
                    &self.open_targets(Side::Env),
                    self.problem.tuning.vectors,
                )
            });
        }
        self.list_side(template, Side::Sys, Some(&excused), waived.as_ref(), budget)?;
        self.listed_for = (cases == Cases::All).then_some(template);
        Ok(())
    }

    /// Lists the candidates of one side that `template` needs and the pool lacks.
    fn list_side(
        &mut self,
        template: Template,
        side: Side,
        excused: Option<&Coverage>,
        waived: Option<&Signature>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for kind in LISTING_ORDER {
            let needed =
                template.count(side, kind) > 0 && !self.problem.scope(side, kind).is_empty();
            if !needed || self.candidates(template, side, kind).is_some() {
                continue;
            }
            let lister = Lister::new(self.problem, kind, self.layout(side, kind, budget)?);
            let is_last = match kind {
                Kind::Init => false,
                Kind::Justice => !template.safety && template.guarantees == 1,
                Kind::Safety => true,
            };
            let rejected = if side == Side::Sys && is_last {
                Some(self.coverage(template, side, budget)?)
            } else {
                None
            };
            let request = Request {
                side,
                kind,
                depth: self.depth,
                traces: &self.traces,
                excused,
                covered: rejected.as_ref(),
                waived,
            };
            let budget = budget.holding(self.bytes())?;
            let candidates = lister.list(self.problem, &request, &budget)?;
            self.candidates[side as usize][kind as usize] = Some(candidates);
        }
        Ok(())
    }
}

/// The targets among `traces` that are left to the new conjuncts of `side`: all positives, or the
/// negatives that no given guarantee rejects.
pub(super) fn open_targets(problem: &Problem, traces: &[TraceId], side: Side) -> Signature {
    traces_where(traces, |id| {
        let class = problem.sample.class(id);
        match side {
            Side::Env => class == Class::Positive,
            Side::Sys => class == Class::Negative && !problem.given_fails(Side::Sys, id),
        }
    })
}
