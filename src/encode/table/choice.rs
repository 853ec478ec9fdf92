//! Chooses one entry per slot.
//!
//! The assumptions matter only through the positives that they excuse together, and the largest
//! such sets are few. Each is a *case*. In a case a guarantee has to hold on the other positives,
//! and among those that do, only the negatives count: thousands of entries shrink to a handful.
//! Counting refutes most cases, and the solver gets the rest as one-hot choices. If the cases are
//! too many to list, or errors are tolerated, it gets all the candidates at once.

use super::coverage::{Coverage, Picks, SlotGroup};
use super::front::Front;
use super::listing::Candidates;
use super::pool::{ByKind, Pool};
use super::signature::Signature;
use crate::budget::{Budget, Stop};
use crate::encode::consistency::Consistency;
use crate::encode::{Slot, Template, chosen, one_of};
use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::solver::{Backend, Lit, Solver};
use std::cmp::Reverse;

/// The memory allowed for the clause between one entry and one trace.
const CLAUSE_BYTES: usize = 40;
/// The ticks charged for a slot and a trace, beyond one for each entry.
const TICKS_PER_AGREEMENT: usize = 10;
/// The ticks charged for starting a scan of a front.
const TICKS_PER_SCAN: usize = 10;
/// The entries of a front that are scanned in one tick.
const ENTRIES_PER_TICK: usize = 50;
/// The ticks charged for each entry that a scan finds.
const TICKS_PER_MATCH: usize = 2;

/// Conjuncts from `pool` that fit `template` and classify its traces, or none if there are none.
pub(super) fn choose(
    pool: &Pool,
    template: Template,
    budget: &Budget,
) -> Result<Option<Vec<Conjunct>>, Stop> {
    let chooser = Chooser {
        pool,
        template,
        budget,
    };
    if pool.problem.tolerate > 0 {
        return chooser.solve_with_all();
    }
    let guarantees = pool.slot_groups(template, Side::Sys);
    if !Coverage::bound(&guarantees, &pool.open_targets(Side::Sys)).may_cover_all() {
        return Ok(None);
    }
    match pool.coverage(template, Side::Env, budget)?.unions {
        Some(cases) => chooser.solve_by_cases(&cases),
        None => chooser.solve_with_all(),
    }
}

/// The entries that the solver may choose from.
struct Shortlist {
    assumptions: ByKind<Vec<usize>>,
    guarantees: ByKind<Vec<usize>>,
}

impl Shortlist {
    fn entries(&self, slot: Slot) -> &[usize] {
        match slot.side {
            Side::Env => &self.assumptions[slot.kind as usize],
            Side::Sys => &self.guarantees[slot.kind as usize],
        }
    }
}

struct Chooser<'a> {
    pool: &'a Pool<'a>,
    template: Template,
    budget: &'a Budget,
}

impl Chooser<'_> {
    fn solve_with_all(&self) -> Result<Option<Vec<Conjunct>>, Stop> {
        self.solve(&Shortlist {
            assumptions: Kind::ALL.map(|kind| self.all_entries(Side::Env, kind)),
            guarantees: Kind::ALL.map(|kind| self.all_entries(Side::Sys, kind)),
        })
    }

    fn all_entries(&self, side: Side, kind: Kind) -> Vec<usize> {
        match self.pool.candidates(self.template, side, kind) {
            Some(candidates) => (0..candidates.front.count()).collect(),
            None => Vec::new(),
        }
    }

    /// Tries the cases in turn. Those that excuse most come first, as they leave the guarantees
    /// most freedom.
    fn solve_by_cases(&self, cases: &Front<Picks>) -> Result<Option<Vec<Conjunct>>, Stop> {
        let positives = self.pool.open_targets(Side::Env);
        let negatives = self.pool.open_targets(Side::Sys);
        let mut order: Vec<usize> = (0..cases.count()).collect();
        order.sort_by_cached_key(|&case| Reverse(cases.signature(case).count()));
        for case in order {
            let unexcused = positives.difference(&cases.signature(case));
            let Some(guarantees) = self.best_guarantees(&unexcused, &negatives)? else {
                continue;
            };
            let mut assumptions: ByKind<Vec<usize>> = Default::default();
            for pick in cases.item(case) {
                assumptions[pick.kind as usize].push(pick.entry as usize);
            }
            if let Some(conjuncts) = self.solve(&Shortlist {
                assumptions,
                guarantees,
            })? {
                return Ok(Some(conjuncts));
            }
        }
        Ok(None)
    }

    /// Of the guarantees that hold on the `unexcused` positives, the best at rejecting `negatives`;
    /// none if counting shows that they cannot reject them all.
    fn best_guarantees(
        &self,
        unexcused: &Signature,
        negatives: &Signature,
    ) -> Result<Option<ByKind<Vec<usize>>>, Stop> {
        let width = negatives.words().len();
        let mut best = Kind::ALL.map(|_| Front::new(width, self.pool.problem.tuning.vectors));
        let mut ticks = 0;
        for kind in Kind::ALL {
            let Some(candidates) = self.pool.candidates(self.template, Side::Sys, kind) else {
                continue;
            };
            ticks += TICKS_PER_SCAN + candidates.front.count() / ENTRIES_PER_TICK;
            for entry in candidates.front.supersets(unexcused) {
                ticks += TICKS_PER_MATCH;
                let rejected = candidates.front.signature(entry).intersection(negatives);
                best[kind as usize].offer(&rejected, || entry);
            }
        }
        self.budget.spend(ticks as u64)?;
        let groups = Kind::ALL.map(|kind| SlotGroup {
            kind,
            front: &best[kind as usize],
            slots: self.template.count(Side::Sys, kind),
        });
        if !Coverage::bound(&groups, negatives).may_cover_all() {
            return Ok(None);
        }
        Ok(Some(best.map(Front::into_items)))
    }

    /// The solver's choice from `shortlist`.
    fn solve(&self, shortlist: &Shortlist) -> Result<Option<Vec<Conjunct>>, Stop> {
        let Pool {
            problem,
            depth,
            traces,
            ..
        } = self.pool;
        let mut consistency = Consistency::new(problem, self.template, *depth, problem.solver());
        // By trace and slot.
        let agreements: Vec<Vec<Lit>> = traces
            .iter()
            .map(|&id| consistency.add_trace(problem, id))
            .collect();

        // By slot. One with nothing to choose from cannot be used.
        let mut choices: Vec<Option<Choice>> = Vec::new();
        for (index, &slot) in consistency.slots.iter().enumerate() {
            let entries = shortlist.entries(slot);
            let candidates = self.pool.candidates(self.template, slot.side, slot.kind);
            if let Some(candidates) = candidates
                && !entries.is_empty()
            {
                let solver = &mut consistency.solver;
                self.charge_choice(solver, entries.len())?;
                let choice = Choice {
                    candidates,
                    entries,
                    selectors: one_of(solver, entries.len()),
                };
                for (position, of_trace) in agreements.iter().enumerate() {
                    choice.require_agreement(solver, of_trace[index], position);
                }
                choices.push(Some(choice));
            } else {
                let active = consistency.active(index);
                consistency.solver.add_clause(&[!active]);
                choices.push(None);
            }
        }

        let Some(used) = consistency.solve(self.template, self.budget)? else {
            return Ok(None);
        };
        let mut conjuncts = Vec::new();
        for slot in used {
            if let Some(choice) = &choices[slot] {
                let formula = choice.formula(&consistency.solver);
                conjuncts.push(consistency.slots[slot].holding(formula));
            }
        }
        Ok(Some(conjuncts))
    }

    /// Charges for the clauses of a choice among so many `entries`.
    fn charge_choice(&self, solver: &Solver, entries: usize) -> Result<(), Stop> {
        let traces = self.pool.traces.len();
        self.budget
            .hold(solver.bytes() + entries * traces * CLAUSE_BYTES)?;
        self.budget
            .spend(((TICKS_PER_AGREEMENT + entries) * traces) as u64)
    }
}

/// The one-hot choice of an entry for one slot.
struct Choice<'a> {
    candidates: &'a Candidates,
    entries: &'a [usize],
    /// For each of the entries, the literal that selects it.
    selectors: Vec<Lit>,
}

impl Choice<'_> {
    /// Makes `agrees` imply that the selected entry agrees with the trace at `position`.
    fn require_agreement(&self, solver: &mut Solver, agrees: Lit, position: usize) {
        let mut some_agreeing = vec![!agrees];
        let mut all_agree = true;
        for (&entry, &selector) in self.entries.iter().zip(&self.selectors) {
            if self.candidates.front.has(entry, position) {
                some_agreeing.push(selector);
            } else {
                solver.add_clause(&[!agrees, !selector]);
                all_agree = false;
            }
        }
        // The binary clauses imply this one, but it propagates sooner.
        if !all_agree {
            solver.add_clause(&some_agreeing);
        }
    }

    /// The formula that the model selects.
    fn formula(&self, solver: &Solver) -> Formula {
        let entry = self.entries[chosen(solver, &self.selectors)];
        self.candidates.formula(entry)
    }
}
