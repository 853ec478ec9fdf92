//! Signature tables: list what formulas can do to the traces, then let the solver choose one entry per slot.
//!
//! A component matters only through the set of traces on which it holds. A *signature* stores that set with one bit
//! per trace, set where the component does its duty: an assumption fails on a positive or holds on a negative, a
//! guarantee holds on a positive or fails on a negative. So more bits are always better, and a signature that is a
//! subset of another is *dominated* and never needed.
//!
//! [`layout`] packs the traces, [`levels`] stores the small formulas, [`listing`] combines them into all formulas of
//! the depth through the [`kernel`], and [`front`] keeps the undominated signatures.

mod front;
mod kernel;
mod layout;
mod levels;
mod listing;

pub use kernel::Vectors;

use super::consistency::Consistency;
use super::{Problem, Slots, Template, chosen, one_of};
use crate::logic::{Conjunct, Formula, Kind, Side};
use crate::solver::{Backend, Budget, Lit, Stop};
use crate::trace::TraceId;
use listing::{Catalogue, Excuses};

/// What a clause between a choice and a duty costs in memory.
const CLAUSE_BYTES: usize = 40;

/// The table encoding of one depth. Adding traces changes every signature, so the tables are then listed anew.
pub(crate) struct Table<'a> {
    problem: &'a Problem<'a>,
    depth: usize,
    traces: Vec<TraceId>,
    choice: Option<Choice>,
}

/// The listed signatures as constraints.
struct Choice {
    consistency: Consistency,
    catalogues: Vec<Catalogue>,
    /// Per slot, the position of its catalogue and one literal per entry.
    entries: Vec<(usize, Vec<Lit>)>,
}

impl<'a> Table<'a> {
    pub fn new(problem: &'a Problem<'a>, depth: usize) -> Self {
        Table { problem, depth, traces: Vec::new(), choice: None }
    }

    /// One catalogue per side and kind. The assumptions come first, as they say what a guarantee may fail on.
    fn list(&self, budget: &Budget) -> Result<Vec<Catalogue>, Stop> {
        let mut catalogues: Vec<Catalogue> = Vec::new();
        let mut excuses = Excuses::none(self.traces.len());
        for side in Side::ALL {
            for kind in Kind::ALL {
                let catalogue = listing::list(self.problem, &self.traces, (side, kind), self.depth, &excuses, budget)?;
                catalogues.push(catalogue);
            }
            if side == Side::Env {
                excuses = Excuses::of(&catalogues, self.problem.largest);
            }
        }
        Ok(catalogues)
    }

    fn encode(&self, catalogues: Vec<Catalogue>, budget: &Budget) -> Result<Choice, Stop> {
        let mut consistency = Consistency::new(self.problem, self.depth);
        let duties: Vec<Vec<Lit>> =
            self.traces.iter().map(|&id| consistency.add_trace(self.problem.sample.class(id))).collect();
        let mut entries = Vec::new();
        for (index, slot) in consistency.slots.clone().into_iter().enumerate() {
            let position = slot.side as usize * Kind::ALL.len() + slot.kind as usize;
            let (front, active) = (&catalogues[position].front, consistency.active(index));
            let solver = &mut consistency.solver;
            if front.count() == 0 {
                solver.add_clause(&[!active]);
                entries.push((position, Vec::new()));
                continue;
            }
            budget.hold(solver.bytes() + front.count() * duties.len() * CLAUSE_BYTES)?;
            let choices = one_of(solver, front.count());
            for (bit, duty) in duties.iter().map(|duties| duties[index]).enumerate() {
                budget.spend(choices.len() as u64)?;
                let (able, unable): (Vec<_>, Vec<_>) = (0..choices.len()).partition(|&entry| front.has(entry, bit));
                if !unable.is_empty() {
                    solver.add_clause(&able.iter().map(|&entry| choices[entry]).chain([!duty]).collect::<Vec<_>>());
                    unable.iter().for_each(|&entry| solver.add_clause(&[!duty, !choices[entry]]));
                }
            }
            entries.push((position, choices));
        }
        Ok(Choice { consistency, catalogues, entries })
    }
}

impl Slots for Table<'_> {
    fn add_traces(&mut self, traces: &[TraceId], _: &Budget) -> Result<(), Stop> {
        self.traces.extend(traces);
        self.choice = None;
        Ok(())
    }

    fn solve(&mut self, template: Template, budget: &Budget) -> Result<Option<Vec<Conjunct>>, Stop> {
        let choice = match &mut self.choice {
            Some(choice) => choice,
            None => {
                let t = std::time::Instant::now();
                let l = self.list(budget)?;
                let t1 = t.elapsed();
                if std::env::var("DBG").is_ok() {
                    eprintln!(
                        "d{} list {:?} {:?}",
                        self.depth,
                        t1,
                        l.iter().map(|c| c.front.count()).collect::<Vec<_>>()
                    );
                }
                let choice = self.encode(l, budget)?;
                self.choice.insert(choice)
            }
        };
        let used = choice.consistency.solve(template, budget)?;
        let conjunct = |slot: usize| {
            let (position, choices) = &choice.entries[slot];
            let formula: Formula = choice.catalogues[*position].formula(chosen(&choice.consistency.solver, choices));
            choice.consistency.slots[slot].holding(formula)
        };
        Ok(used.map(|used| used.into_iter().map(conjunct).collect()))
    }
}
