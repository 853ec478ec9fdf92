//! Chooses one entry per slot.
//!
//! The assumptions matter only through the positives that they excuse together, and the largest
//! such sets are few. Each is a *case*. In a case a guarantee has to hold on the other positives,
//! and among those that do, only the negatives count: thousands of entries shrink to a handful.
//! Counting refutes most cases, and the solver gets the guarantees of the rest as one-hot choices. If the cases are
//! too many to list, or errors are tolerated, it gets all the candidates at once.

use super::coverage::{Coverage, Picks};
use super::front::Front;
use super::listing::Candidates;
use super::pool::{ByKind, Pool};
use super::signature::{Signature, traces_where};
use crate::budget::{Budget, Stop};
use crate::encode::consistency::Consistency;
use crate::encode::{Slot, Template, options_where};
use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::solver::{Backend, Choice, Lit, Solver};
use std::cmp::Reverse;

/// The memory allowed for the clause between one entry and one trace. A native choice has a bit.
const CLAUSE_BYTES: usize = 40;
/// The ticks charged for a slot and a trace, beyond one for each entry.
const TICKS_PER_AGREEMENT: usize = 10;
/// The ticks charged for starting a scan of a front.
const TICKS_PER_SCAN: usize = 10;
/// The entries of a front that are scanned in one tick.
const ENTRIES_PER_TICK: usize = 50;
/// The ticks charged for each entry that a scan finds.
const TICKS_PER_MATCH: usize = 2;

/// How many slots are filled in every way before a case is judged by counting. Each refutes cases
/// that would cost a new solver, and multiplies the counts.
const LOOKAHEAD: usize = 2;
/// With more entries than this, looking ahead costs more than the solver does.
const MOST_ENTRIES_TO_LOOK_AHEAD: usize = 64;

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
        let shortlist = Shortlist {
            assumptions: Kind::ALL.map(|kind| self.all_entries(Side::Env, kind)),
            guarantees: Kind::ALL.map(|kind| self.all_entries(Side::Sys, kind)),
        };
        let slots = self.pool.problem.slots(self.template);
        let traces = traces_where(&self.pool.traces, |_| true);
        self.solve(slots, &traces, &shortlist)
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
        if self.lacks_an_assumption() {
            return Ok(None);
        }
        let positives = self.pool.open_targets(Side::Env);
        let negatives = self.pool.open_targets(Side::Sys);
        let all_negatives = traces_where(&self.pool.traces, |_| true).difference(&positives);
        let broken_by_given = self.breaking(&[]);
        let mut order: Vec<usize> = (0..cases.count()).collect();
        order.sort_by_cached_key(|&case| Reverse(cases.signature(case).count()));
        for case in order {
            let unexcused = positives.difference(&cases.signature(case));
            if unexcused.intersects(&broken_by_given) {
                continue;
            }
            let Some(guarantees) = self.best_guarantees(&unexcused, &negatives)? else {
                continue;
            };
            let mut slots = self.pool.problem.slots(self.template);
            slots.retain(|slot| slot.side == Side::Sys);
            let shortlist = Shortlist {
                assumptions: Default::default(),
                guarantees,
            };
            if let Some(guarantees) = self.solve(slots, &all_negatives, &shortlist)? {
                let mut conjuncts =
                    self.assumptions_of(cases.item(case), &self.breaking(&guarantees));
                conjuncts.extend(guarantees);
                return Ok(Some(conjuncts));
            }
        }
        Ok(None)
    }

    /// Whether some assumption slot has to be filled, and cannot be. At depth 1 no formula is `true`.
    fn lacks_an_assumption(&self) -> bool {
        let slots = self.pool.problem.slots(self.template);
        let mut assumptions = slots.iter().filter(|slot| slot.side == Side::Env);
        self.pool.depth == 1
            && assumptions.any(|slot| self.all_entries(slot.side, slot.kind).is_empty())
    }

    /// The traces that break one of `guarantees`, or a given one.
    fn breaking(&self, guarantees: &[Conjunct]) -> Signature {
        let packed = &self.pool.problem.packed;
        let mut broken = packed.given(Side::Sys).clone();
        for guarantee in guarantees {
            broken = broken.into_union(&packed.failures(guarantee.kind, &guarantee.formula));
        }
        traces_where(&self.pool.traces, |id| broken.contains(id))
    }

    /// Those assumptions of a case that it takes to excuse the positives among `broken`.
    fn assumptions_of(&self, picks: &Picks, broken: &Signature) -> Vec<Conjunct> {
        let mut unexcused = broken.intersection(&self.pool.open_targets(Side::Env));
        let mut assumptions = Vec::new();
        for pick in picks {
            let kind = Kind::ALL[pick.group()];
            let candidates = self.pool.candidates(self.template, Side::Env, kind);
            let candidates = candidates.expect("a case picks among listed candidates");
            let excused = candidates.front.signature(pick.entry());
            if self.pool.depth == 1 || unexcused.intersects(&excused) {
                unexcused = unexcused.difference(&excused);
                assumptions.push(Conjunct {
                    side: Side::Env,
                    kind,
                    formula: candidates.formula(pick.entry()),
                });
            }
        }
        assumptions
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
        let slots = Kind::ALL.map(|kind| self.template.count(Side::Sys, kind));
        let entries: usize = best.iter().map(Front::count).sum();
        let lookahead = if entries <= MOST_ENTRIES_TO_LOOK_AHEAD {
            LOOKAHEAD
        } else {
            0
        };
        if !may_reject(&best, slots, negatives, lookahead) {
            return Ok(None);
        }
        Ok(Some(best.map(Front::into_items)))
    }

    /// The solver's choice from `shortlist`, for these `slots`, that classifies these `traces`.
    fn solve(
        &self,
        slots: Vec<Slot>,
        traces: &Signature,
        shortlist: &Shortlist,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        let problem = self.pool.problem;
        let mut consistency = Consistency::new(problem, slots, self.pool.depth, problem.solver());
        let positions: Vec<usize> = traces.members().collect();
        // By trace and slot.
        let agreements: Vec<Vec<Lit>> = positions
            .iter()
            .map(|&position| consistency.add_trace(problem, self.pool.traces[position]))
            .collect();

        // By slot. One with nothing to choose from cannot be used.
        let mut choices: Vec<Option<EntryChoice>> = Vec::new();
        for (index, &slot) in consistency.slots.iter().enumerate() {
            let entries = shortlist.entries(slot);
            let candidates = self.pool.candidates(self.template, slot.side, slot.kind);
            if let Some(candidates) = candidates
                && !entries.is_empty()
            {
                let solver = &mut consistency.solver;
                self.charge_choice(solver, entries.len(), positions.len())?;
                let choice = EntryChoice {
                    candidates,
                    entries,
                    choice: problem.tuning.choice(solver, entries.len()),
                };
                for (&position, of_trace) in positions.iter().zip(&agreements) {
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

    /// Charges for the clauses of a choice among so many `entries`, on so many `traces`.
    fn charge_choice(&self, solver: &Solver, entries: usize, traces: usize) -> Result<(), Stop> {
        let is_native = self.pool.problem.tuning.native_choices && solver.has_native_choices();
        let bytes_each = if is_native { 1 } else { CLAUSE_BYTES };
        self.budget
            .hold(solver.bytes() + entries * traces * bytes_each)?;
        self.budget
            .spend(((TICKS_PER_AGREEMENT + entries) * traces) as u64)
    }
}

/// False only if so many `slots` of each kind cannot reject the negatives `left`, with entries of
/// `fronts`.
fn may_reject(
    fronts: &ByKind<Front<usize>>,
    slots: ByKind<usize>,
    left: &Signature,
    lookahead: usize,
) -> bool {
    let Some(first) = left.first() else {
        return true;
    };
    let most_by_one = |front: &Front<usize>| {
        let counts = front.signatures().map(|own| own.intersection_count(left));
        counts.max().unwrap_or(0)
    };
    let usable = fronts.iter().zip(slots).filter(|&(_, slots)| slots > 0);
    if usable
        .map(|(front, slots)| slots * most_by_one(front))
        .sum::<usize>()
        < left.count()
    {
        return false;
    }
    if lookahead == 0 {
        return true;
    }
    // Some slot has to reject the first of them.
    (0..fronts.len())
        .filter(|&kind| slots[kind] > 0)
        .any(|kind| {
            let front = &fronts[kind];
            let mut others = slots;
            others[kind] -= 1;
            (0..front.count())
                .filter(|&entry| front.has(entry, first))
                .any(|entry| {
                    may_reject(
                        fronts,
                        others,
                        &left.difference(&front.signature(entry)),
                        lookahead - 1,
                    )
                })
        })
}

/// The choice of an entry for one slot.
struct EntryChoice<'a> {
    candidates: &'a Candidates,
    entries: &'a [usize],
    /// Among the `entries`.
    choice: Choice,
}

impl EntryChoice<'_> {
    /// Makes `agrees` imply that the chosen entry agrees with the trace at `position`.
    fn require_agreement(&self, solver: &mut Solver, agrees: Lit, position: usize) {
        let front = &self.candidates.front;
        let agreeing = options_where(self.entries.len(), |option| {
            front.has(self.entries[option], position)
        });
        solver.restrict(&self.choice, agrees, &agreeing);
    }

    /// The formula that the model chooses.
    fn formula(&self, solver: &Solver) -> Formula {
        self.candidates
            .formula(self.entries[solver.chosen(&self.choice)])
    }
}
