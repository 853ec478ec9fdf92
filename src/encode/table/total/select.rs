//! Selects pieces that classify the traces and keep to the bound on their literals.
//!
//! As in [`choice`](crate::encode::table::choice), each largest set of positives that assumptions
//! can excuse is a *case*, in which few guarantees are left. Counting refutes most cases, and the
//! solver gets the others. It has a variable for each piece, and a counter for their sizes.

use super::pieces::Pieces;
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::encode::cardinality::Counter;
use crate::encode::table::coverage::{Coverage, Pick};
use crate::encode::table::front::Front;
use crate::encode::table::signature::Signature;
use crate::encode::tolerance::Tolerance;
use crate::logic::{Conjunct, Side};
use crate::solver::{Backend, Lit, Solver, Verdict};
use crate::trace::{Class, TraceId};
use std::cmp::Reverse;

/// The ticks charged for starting on the guarantees of one size in a case.
const TICKS_PER_SCAN: usize = 10;
/// The pieces that are scanned in one tick.
const PIECES_PER_TICK: usize = 50;
/// The ticks charged for each piece that a scan finds.
const TICKS_PER_MATCH: usize = 4;
/// The ticks charged for a variable of the counter, with its clauses.
const TICKS_PER_COUNT: usize = 10;
/// The memory allowed for each tick that is charged for the clauses.
const BYTES_PER_TICK: usize = 40;

pub(super) struct Selection<'a> {
    pub problem: &'a Problem<'a>,
    pub traces: &'a [TraceId],
    pub positives: &'a Signature,
    /// Those that no given guarantee rejects.
    pub negatives: &'a Signature,
    pub assumptions: &'a Pieces<'a>,
    pub guarantees: &'a Pieces<'a>,
    /// The bound.
    pub literals: usize,
    pub budget: &'a Budget,
}

/// A piece that the solver may select. The group of its pick is its size.
struct Offered {
    pick: Pick,
    selector: Lit,
}

impl Selection<'_> {
    /// `excused` says what the assumptions can excuse with each number of literals. Answers with
    /// fewer literals in their assumptions are tried first.
    pub fn solve(&self, excused: &[Coverage]) -> Result<Option<Vec<Conjunct>>, Stop> {
        if self.problem.tolerate > 0 {
            return self.select_among_all();
        }
        for (spent, coverage) in excused.iter().enumerate() {
            let Some(cases) = &coverage.unions else {
                return self.select_among_all();
            };
            // The cases with fewer literals were tried before.
            let mut order: Vec<usize> = (0..cases.count()).collect();
            order.retain(|&case| cases.item(case).iter().map(Pick::group).sum::<usize>() == spent);
            order.sort_by_cached_key(|&case| Reverse(cases.signature(case).count()));
            for case in order {
                let unexcused = self.positives.difference(&cases.signature(case));
                if let Some(guarantees) =
                    self.shortlist(&unexcused, self.negatives, self.literals - spent)?
                    && let Some(conjuncts) = self.select(cases.item(case), &guarantees)?
                {
                    return Ok(Some(conjuncts));
                }
            }
        }
        Ok(None)
    }

    /// Of the guarantees that hold on the `unexcused` positives, the best of each size at rejecting
    /// `negatives`. None if counting shows that they cannot reject all with `spare` literals.
    fn shortlist(
        &self,
        unexcused: &Signature,
        negatives: &Signature,
        spare: usize,
    ) -> Result<Option<Vec<Pick>>, Stop> {
        let mut seen: Front<()> = self.guarantees.of_size(0).emptied();
        let mut picks = Vec::new();
        let mut rejectable = negatives.emptied();
        // By literals, the most negatives that so many can reject.
        let mut most = vec![0; spare + 1];
        let mut ticks = 0;
        for size in 0..=spare {
            let pieces = self.guarantees.of_size(size);
            ticks += TICKS_PER_SCAN + pieces.count() / PIECES_PER_TICK;
            let mut best = pieces.emptied();
            let mut most_by_one = 0;
            for entry in pieces.supersets(unexcused) {
                ticks += TICKS_PER_MATCH;
                let rejected = pieces.signature(entry).intersection(negatives);
                if !seen.dominates(&rejected) {
                    most_by_one = most_by_one.max(rejected.count());
                    rejectable = rejectable.into_union(&rejected);
                    best.offer(&rejected, || Pick::new(size, entry));
                }
            }
            for literals in size..=spare {
                most[literals] = match size {
                    0 => rejectable.count(),
                    _ => most[literals].max(most[literals - size] + most_by_one),
                };
            }
            seen.extend(&best);
            picks.extend(best.into_items());
        }
        self.budget.spend(ticks as u64)?;
        let may_suffice = rejectable == *negatives && most[spare] >= negatives.count();
        Ok(may_suffice.then_some(picks))
    }

    fn select_among_all(&self) -> Result<Option<Vec<Conjunct>>, Stop> {
        let all = |pieces: &Pieces| -> Vec<Pick> {
            let of_size =
                |size| (0..pieces.of_size(size).count()).map(move |entry| Pick::new(size, entry));
            (0..=self.literals).flat_map(of_size).collect()
        };
        self.select(&all(self.assumptions), &all(self.guarantees))
    }

    /// The solver's selection among these pieces.
    fn select(
        &self,
        assumptions: &[Pick],
        guarantees: &[Pick],
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        let ticks_per_piece = self.traces.len() + TICKS_PER_COUNT * self.literals;
        let ticks = (assumptions.len() + guarantees.len()) * ticks_per_piece;
        self.budget.charge(ticks as u64, ticks * BYTES_PER_TICK)?;

        let mut solver = self.problem.solver();
        let mut sizes = Counter::new(self.literals);
        let assumptions = offer(assumptions, &mut solver, &mut sizes);
        let guarantees = offer(guarantees, &mut solver, &mut sizes);
        self.require_consistency(&mut solver, &assumptions, &guarantees);
        match solver.solve(sizes.at_most(self.literals).as_slice(), self.budget) {
            Verdict::Sat => {
                let mut conjuncts = selected(self.assumptions, &assumptions, &solver);
                conjuncts.extend(selected(self.guarantees, &guarantees, &solver));
                Ok(Some(conjuncts))
            }
            Verdict::Unsat => Ok(None),
            Verdict::Stopped(stop) => Err(stop),
        }
    }

    /// A positive that breaks a guarantee breaks an assumption. A negative breaks a guarantee, and
    /// no assumption. Or else the trace is given up.
    fn require_consistency(
        &self,
        solver: &mut Solver,
        assumptions: &[Offered],
        guarantees: &[Offered],
    ) {
        let problem = self.problem;
        let mut tolerance = Tolerance::new(problem.tolerate);
        for (position, &id) in self.traces.iter().enumerate() {
            let class = problem.sample.class(id);
            let failing = |pieces: &Pieces, offered: &[Offered], side: Side| -> Vec<Lit> {
                let fails = |own: &&Offered| {
                    let agrees = pieces
                        .of_size(own.pick.group())
                        .has(own.pick.entry(), position);
                    agrees == (class == Class::target_of(side))
                };
                offered
                    .iter()
                    .filter(fails)
                    .map(|own| own.selector)
                    .collect()
            };
            let assumptions = failing(self.assumptions, assumptions, Side::Env);
            let guarantees = failing(self.guarantees, guarantees, Side::Sys);
            let given_up = Vec::from_iter(tolerance.give_up(solver));
            let breaks_given_guarantee = problem.given_fails(Side::Sys, id);
            if class == Class::Positive {
                let is_broken = solver.new_lit();
                for guarantee in guarantees {
                    solver.add_clause(&[!guarantee, is_broken]);
                }
                if breaks_given_guarantee {
                    solver.add_clause(&[is_broken]);
                }
                solver.add_clause(&[assumptions, given_up, vec![!is_broken]].concat());
                continue;
            }
            for assumption in assumptions {
                solver.add_clause(&[&given_up[..], &[!assumption]].concat());
            }
            if problem.given_fails(Side::Env, id) {
                solver.add_clause(&given_up);
            }
            if !breaks_given_guarantee {
                solver.add_clause(&[guarantees, given_up].concat());
            }
        }
    }
}

/// Gives each of `picks` a selector that counts its size.
fn offer(picks: &[Pick], solver: &mut Solver, sizes: &mut Counter) -> Vec<Offered> {
    let mut offered = Vec::new();
    for &pick in picks {
        let selector = solver.new_lit();
        sizes.add(solver, selector, pick.group());
        offered.push(Offered { pick, selector });
    }
    offered
}

fn selected(pieces: &Pieces, offered: &[Offered], solver: &Solver) -> Vec<Conjunct> {
    let selected = offered.iter().filter(|own| solver.value(own.selector));
    selected
        .map(|own| pieces.conjunct_of(pieces.of_size(own.pick.group()).item(own.pick.entry())))
        .collect()
}
