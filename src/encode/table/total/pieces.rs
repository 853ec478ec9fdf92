//! The pieces of one side, size by size.
//!
//! The first sizes are *general*: they serve every bound on the literals. The later ones are
//! *narrowed* to what can be of use under one bound, and are listed anew for the next.

use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::encode::table::context::FilledContext;
use crate::encode::table::coverage::Coverage;
use crate::encode::table::filter::Request;
use crate::encode::table::front::Front;
use crate::encode::table::layout::Layout;
use crate::encode::table::listing::{LISTING_ORDER, Lister};
use crate::encode::table::signature::{Signature, traces_where};
use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::trace::{Class, TraceId};
use std::rc::Rc;

/// A conjunct in short form.
pub(super) enum Piece {
    False(Kind),
    /// With the position of its lister.
    Listed(usize, FilledContext),
}

/// What the rest of a specification can do for a piece.
pub(super) struct Helpers<'a> {
    /// The targets of its side that it need not cover. None if it need cover none.
    pub own: Option<&'a Coverage>,
    /// For a guarantee, the positives on which it may fail.
    pub excused: Option<&'a Coverage>,
}

impl<'a> Helpers<'a> {
    pub fn own(coverage: &'a Coverage) -> Self {
        Helpers {
            own: Some(coverage),
            excused: None,
        }
    }
}

pub(super) struct Pieces<'a> {
    problem: &'a Problem<'a>,
    side: Side,
    traces: Vec<TraceId>,
    /// One for each kind that may read a signal.
    listers: Vec<Lister>,
    /// The signature of `true`, which no piece needs to have.
    idle: Signature,
    by_size: Vec<Front<Piece>>,
    /// How many of the sizes are general.
    general: usize,
}

impl<'a> Pieces<'a> {
    /// The pieces of size 0.
    pub fn new(
        problem: &'a Problem<'a>,
        side: Side,
        traces: &[TraceId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut pieces = Pieces {
            problem,
            side,
            traces: traces.to_vec(),
            listers: Vec::new(),
            idle: traces_where(traces, |id| {
                problem.sample.class(id) != Class::target_of(side)
            }),
            by_size: Vec::new(),
            general: 1,
        };
        for kind in LISTING_ORDER {
            if !problem.scope(side, kind).is_empty() {
                let budget = budget.holding(pieces.bytes())?;
                let layout =
                    Layout::new(problem.sample, traces, problem.scope(side, kind), &budget)?;
                pieces
                    .listers
                    .push(Lister::new(problem, kind, Rc::new(layout)));
            }
        }
        pieces.by_size.push(pieces.constants());
        Ok(pieces)
    }

    fn empty_front<T>(&self) -> Front<T> {
        Front::new(self.idle.words().len(), self.problem.tuning.vectors)
    }

    /// `false` of each kind that may read a signal. They differ on finite runs, and on those that begin in a gap.
    fn constants(&self) -> Front<Piece> {
        let problem = self.problem;
        let mut front = self.empty_front();
        for kind in self.listers.iter().map(Lister::kind) {
            let failures = problem.packed.failures(kind, &Formula::Const(false));
            let signature = traces_where(&self.traces, |id| {
                failures.contains(id) == (problem.sample.class(id) == Class::target_of(self.side))
            });
            let must_hold = self.side == Side::Env;
            let lost = self.idle.difference(&signature).count();
            let conjunct = self.conjunct_of(&Piece::False(kind));
            let is_admitted = problem.admit.is_none_or(|admit| admit(&conjunct));
            if is_admitted && (!must_hold || lost <= problem.tolerate) {
                front.offer(&signature, || Piece::False(kind));
            }
        }
        front
    }

    /// How many sizes are listed, from 0 on.
    pub fn sizes(&self) -> usize {
        self.by_size.len()
    }

    pub fn of_size(&self, size: usize) -> &Front<Piece> {
        &self.by_size[size]
    }

    pub fn conjunct_of(&self, piece: &Piece) -> Conjunct {
        let (kind, formula) = match piece {
            Piece::False(kind) => (*kind, Formula::Const(false)),
            Piece::Listed(lister, filled) => {
                let lister = &self.listers[*lister];
                (lister.kind(), lister.formula(filled))
            }
        };
        Conjunct {
            side: self.side,
            kind,
            formula,
        }
    }

    pub fn bytes(&self) -> usize {
        let listers: usize = self.listers.iter().map(Lister::bytes).sum();
        listers + self.by_size.iter().map(Front::bytes).sum::<usize>()
    }

    /// Drops the narrowed sizes.
    pub fn keep_general(&mut self) {
        self.by_size.truncate(self.general);
    }

    /// Lists the next size for every bound. Those before it have to be general too.
    pub fn list_general(
        &mut self,
        excused: Option<&Coverage>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.list_narrowed(Helpers { own: None, excused }, budget)?;
        self.general = self.sizes();
        Ok(())
    }

    /// Lists the pieces of the next size that `helpers` can make up for.
    pub fn list_narrowed(&mut self, helpers: Helpers, budget: &Budget) -> Result<(), Stop> {
        let mut smaller = self.empty_front();
        smaller.insert(&self.idle, ());
        for front in &self.by_size {
            smaller.extend(front);
        }
        let mut front = self.empty_front();
        for position in 0..self.listers.len() {
            let held = self.bytes() - self.listers[position].bytes() + smaller.bytes();
            let lister = &mut self.listers[position];
            let request = Request {
                side: self.side,
                kind: lister.kind(),
                depth: self.by_size.len(),
                traces: &self.traces,
                excused: helpers.excused,
                covered: helpers.own,
                waived: None,
            };
            let found =
                lister.list_size(self.problem, &request, &smaller, &budget.holding(held)?)?;
            smaller.extend(&found);
            for (signature, filled) in found.into_entries() {
                front.insert(&signature, Piece::Listed(position, filled));
            }
        }
        self.by_size.push(front);
        Ok(())
    }
}
