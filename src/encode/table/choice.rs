//! Chooses one entry per slot.
//!
//! The assumptions matter only through the positives that they excuse together, and the largest
//! such sets are few. Each is a *case*. In a case a guarantee has to hold on the other positives,
//! and among those that do, only the negatives count: thousands of entries shrink to a handful.
//! Counting refutes most cases, and the solver gets the rest as one-hot choices. If the cases are
//! too many to list, or errors are tolerated, it gets the whole tables at once.

use super::Table;
use super::front::{Front, Signature};
use super::listing::Catalogue;
use super::reach::Reach;
use crate::budget::{Budget, Stop};
use crate::encode::consistency::Consistency;
use crate::encode::{Template, chosen, one_of};
use crate::logic::{Conjunct, Kind, Side};
use crate::solver::{Backend, Lit};

use std::cmp::Reverse;

/// What a clause between a choice and a duty costs in memory.
const CLAUSE_BYTES: usize = 40;

/// By side and kind, the entries that a slot may hold.
type Menu = [[Vec<usize>; 3]; 2];

pub(super) struct Chooser<'a> {
    pub table: &'a Table<'a>,
    pub template: Template,
    pub budget: &'a Budget,
}

impl Chooser<'_> {
    pub fn choose(&self) -> Result<Option<Vec<Conjunct>>, Stop> {
        let all = |side: Side, kind: Kind| {
            (0..self.catalogue(side, kind).map_or(0, |c| c.front.count())).collect()
        };
        let whole = || self.solve(&Side::ALL.map(|side| Kind::ALL.map(|kind| all(side, kind))));
        let (positives, negatives) = (self.table.targets(Side::Env), self.table.unrejected());
        if self.table.problem.tolerate > 0 {
            return whole();
        } else if !Reach::bound(&self.table.stocks(Side::Sys, self.template), &negatives)
            .may_cover(&negatives)
        {
            return Ok(None);
        }
        let Some(cases) = self
            .table
            .reach(Side::Env, self.template, self.budget)?
            .sets
        else {
            return whole();
        };
        let mut order: Vec<usize> = (0..cases.count()).collect();
        order.sort_by_cached_key(|&case| Reverse(cases.signature(case).count()));
        for case in order {
            let Some(guarantees) =
                self.guarantees(&positives.without(&cases.signature(case)), &negatives)?
            else {
                continue;
            };
            let assumed = |kind: Kind| {
                cases
                    .item(case)
                    .iter()
                    .filter(|a| a.0 == kind)
                    .map(|a| a.1 as usize)
                    .collect()
            };
            if let Some(conjuncts) = self.solve(&[Kind::ALL.map(assumed), guarantees])? {
                return Ok(Some(conjuncts));
            }
        }
        Ok(None)
    }

    fn catalogue(&self, side: Side, kind: Kind) -> Option<&Catalogue> {
        self.table.catalogues[side as usize][kind as usize]
            .as_ref()
            .filter(|_| self.template.count(side, kind) > 0)
    }

    /// Of the guarantees that hold on `bound`, the best at rejecting `negatives`; none if they
    /// cannot reject them all.
    fn guarantees(
        &self,
        bound: &Signature,
        negatives: &Signature,
    ) -> Result<Option<[Vec<usize>; 3]>, Stop> {
        let mut work = 0;
        let narrowed = Kind::ALL.map(|kind| {
            let mut best = Front::new(negatives.len(), self.table.problem.tuning.vectors);
            if let Some(Catalogue { front, .. }) = self.catalogue(Side::Sys, kind) {
                work += 10 + front.count() / 50;
                for entry in front.supersets(bound) {
                    work += 2;
                    best.offer(&front.signature(entry).and(negatives), || entry);
                }
            }
            best
        });
        self.budget.spend(work as u64)?;
        let stocks = Kind::ALL.map(|kind| {
            (
                kind,
                &narrowed[kind as usize],
                self.template.count(Side::Sys, kind),
            )
        });
        Ok(Reach::bound(&stocks, negatives)
            .may_cover(negatives)
            .then(|| narrowed.map(Front::into_items)))
    }

    /// The solver's choice from `menu`.
    fn solve(&self, menu: &Menu) -> Result<Option<Vec<Conjunct>>, Stop> {
        let Table {
            problem,
            depth,
            traces,
            ..
        } = self.table;
        let mut consistency = Consistency::new(problem, self.template, *depth, problem.solver());
        let duties: Vec<Vec<Lit>> = traces
            .iter()
            .map(|&id| consistency.add_trace(problem, id))
            .collect();
        let mut groups = Vec::new();
        for (index, slot) in consistency.slots.clone().into_iter().enumerate() {
            let (entries, active) = (
                &menu[slot.side as usize][slot.kind as usize],
                consistency.active(index),
            );
            let solver = &mut consistency.solver;
            let Some(catalogue) = self
                .catalogue(slot.side, slot.kind)
                .filter(|_| !entries.is_empty())
            else {
                solver.add_clause(&[!active]);
                groups.push(None);
                continue;
            };
            self.budget
                .hold(solver.bytes() + entries.len() * traces.len() * CLAUSE_BYTES)?;
            self.budget
                .spend(((10 + entries.len()) * traces.len()) as u64)?;
            let choices = one_of(solver, entries.len());
            for (bit, duty) in duties.iter().map(|duties| duties[index]).enumerate() {
                let mut able = vec![!duty];
                for (&entry, &choice) in entries.iter().zip(&choices) {
                    match catalogue.front.has(entry, bit) {
                        true => able.push(choice),
                        false => solver.add_clause(&[!duty, !choice]),
                    }
                }
                if able.len() <= choices.len() {
                    solver.add_clause(&able);
                }
            }
            groups.push(Some((catalogue, entries, choices)));
        }
        let Some(used) = consistency.solve(self.template, self.budget)? else {
            return Ok(None);
        };
        let conjunct = |slot: usize| {
            let (catalogue, entries, choices) = groups[slot].as_ref()?;
            Some(
                consistency.slots[slot]
                    .holding(catalogue.formula(entries[chosen(&consistency.solver, choices)])),
            )
        };
        Ok(Some(used.into_iter().filter_map(conjunct).collect()))
    }
}
