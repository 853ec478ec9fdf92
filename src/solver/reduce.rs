//! Deleting clauses: learnt ones that have stopped being useful, and any that a unit satisfies.
//!
//! A learnt clause that is used gets a life that depends on its tier of glue, and each reduction
//! takes one off. Of the clauses with none left, the worst go. Learnt binary clauses stay.
//!
//! All of this happens at the root, where no reason is needed any more, so clauses may move freely.
//! Only the part of the arena after the first deleted clause is touched, and given clauses mostly
//! lie before it.

use std::cmp::Reverse;

use super::arena::{ClauseRef, Meta};
use super::watch::Watched;
use super::{Lit, Solver, Var};

/// A sweep cannot pause, so in an arena of more words than this it skips what lies before the first
/// learnt clause.
const FULL_SWEEP: usize = 1 << 20;

/// How many reductions a learnt clause of this glue survives unused.
pub fn life(glue: u8) -> u8 {
    match glue {
        ..=2 => 8,
        3..=6 => 2,
        _ => 1,
    }
}

#[derive(Default)]
pub struct Reductions {
    /// The conflict count at the last reduction.
    conflicts: u64,
    /// The tick count and the number of units at the last sweep.
    ticks: u64,
    units: usize,
    /// No learnt clause comes before this one.
    pub first_learnt: Option<ClauseRef>,
}

impl Solver {
    pub(super) fn reduce_is_due(&self) -> bool {
        let Reductions { conflicts, .. } = self.reductions;
        let interval = self
            .config
            .reduce_interval
            .saturating_mul(conflicts.isqrt().max(12));
        // The interval must grow whatever the setting, or the search could learn and delete the
        // same clauses for ever.
        self.stats.conflicts - conflicts > interval.max(conflicts.isqrt())
    }

    pub(super) fn reduce(&mut self) {
        self.backtrack(0);
        self.reductions.conflicts = self.stats.conflicts;
        let mut idle = Vec::new();
        for clause in self.learnt_clauses() {
            let meta = self.arena.meta(clause);
            match meta.life.checked_sub(1) {
                Some(life) => self.arena.set_meta(clause, Meta { life, ..meta }),
                None => idle.push(clause),
            }
        }
        idle.sort_by_cached_key(|&clause| {
            Reverse((self.arena.meta(clause).glue, self.arena.lits(clause).len()))
        });
        idle.truncate((idle.len() * 3).div_ceil(4));
        self.delete(&idle);
    }

    /// Whether the solver is at the root with new units, and has searched long enough to pay for a
    /// sweep.
    pub(super) fn sweep_is_due(&self) -> bool {
        let Reductions { ticks, units, .. } = self.reductions;
        self.trail.level() == 0
            && self.trail.lits().len() > units
            && self.stats.ticks - ticks
                >= self
                    .config
                    .sweep_interval
                    .saturating_mul(self.arena.words() as u64)
    }

    /// Deletes the long clauses that units satisfy, among them those of closed scopes.
    pub(super) fn sweep(&mut self) {
        let satisfied = |&clause: &ClauseRef| {
            self.arena
                .lits(clause)
                .iter()
                .any(|&lit| self.trail.is_true(lit))
        };
        let first = if self.arena.words() <= FULL_SWEEP {
            ClauseRef::FIRST
        } else {
            self.first_learnt()
        };
        let satisfied: Vec<_> = self.arena.iter_from(first).filter(satisfied).collect();
        self.stats.ticks += u64::from(self.arena.end().0 - first.0) / 8;
        self.delete(&satisfied);
        self.reductions.ticks = self.stats.ticks;
        self.reductions.units = self.trail.lits().len();
    }

    /// Deletes all learnt clauses but the units.
    pub(super) fn forget(&mut self) {
        self.backtrack(0);
        self.delete(&self.learnt_clauses());
        for var in (0..self.vars).map(Var::from_index) {
            for lit in [var.lit(true), var.lit(false)] {
                self.watches.retain(lit, |watch| {
                    !matches!(watch.watched(), Watched::Binary { learnt: true })
                });
            }
        }
    }

    fn first_learnt(&self) -> ClauseRef {
        self.reductions.first_learnt.unwrap_or(self.arena.end())
    }

    fn learnt_clauses(&self) -> Vec<ClauseRef> {
        self.arena
            .iter_from(self.first_learnt())
            .filter(|&clause| self.arena.meta(clause).is_learnt())
            .collect()
    }

    fn delete(&mut self, clauses: &[ClauseRef]) {
        let Some(&first) = clauses.iter().min() else {
            return;
        };
        let Solver {
            arena,
            watches,
            proof,
            trail,
            ..
        } = self;
        for &clause in clauses {
            arena.set_meta(
                clause,
                Meta {
                    garbage: true,
                    ..arena.meta(clause)
                },
            );
            // The reason of a unit stays in the proof, because checkers disagree on what deleting
            // it means.
            if arena
                .lits(clause)
                .iter()
                .filter(|&&lit| !trail.is_false(lit))
                .nth(1)
                .is_some()
            {
                proof.delete(arena.lits(clause));
            }
        }
        let mut watched: Vec<Lit> = Vec::new();
        for clause in arena.iter_from(first) {
            let new = arena.lits(clause)[..2]
                .iter()
                .filter(|&&lit| !std::mem::replace(&mut self.listed[lit], true));
            watched.extend(new);
        }
        for lit in watched {
            self.listed[lit] = false;
            watches.retain(
                lit,
                |watch| !matches!(watch.watched(), Watched::Long(clause) if clause >= first),
            );
        }
        self.stats.ticks += (arena.end().0 - first.0) as u64 / 4;
        arena.compact(first);
        let mut first_learnt = self
            .reductions
            .first_learnt
            .filter(|&clause| clause < first);
        for clause in arena.iter_from(first) {
            watches.attach(arena.lits(clause), Watched::Long(clause));
            first_learnt = first_learnt.or(arena.meta(clause).is_learnt().then_some(clause));
        }
        self.reductions.first_learnt = first_learnt;
    }
}
