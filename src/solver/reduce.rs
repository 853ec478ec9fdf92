//! Deleting clauses. A *reduction* deletes learnt ones that have stopped being useful, and a
//! *sweep* any that a unit satisfies.
//!
//! A learnt clause that is used gets a [life](super::retention) that depends on its glue, and each
//! reduction takes one off. Of the clauses with none left, the worst go. Learnt binary clauses
//! stay.
//!
//! All of this happens at the root, where no reason is needed any more, so clauses may move freely.
//! Only the part of the arena after the first deleted clause is touched, and given clauses mostly
//! lie before it.

use std::cmp::Reverse;

use super::arena::ClauseRef;
use super::watch::Watched;
use super::{Lit, Solver, Var};

/// The share of the clauses with no life left that a reduction deletes. A larger one makes
/// propagation faster, and has more clauses learnt a second time.
const DELETED_PERCENT: u64 = 75;
/// A sweep cannot pause, so in an arena of more words than this it skips what lies before the first
/// learnt clause.
const MAX_FULL_SWEEP_WORDS: usize = 1 << 20;
/// Reading this many words of the arena in a sweep counts as one tick.
const SWEPT_WORDS_PER_TICK: u64 = 8;
/// Moving this many words of the arena, with their watches, counts as one tick.
const MOVED_WORDS_PER_TICK: u64 = 4;

impl Solver {
    pub(super) fn reduce_is_due(&self) -> bool {
        self.deletions.reduction_is_due(&self.stats, &self.config)
    }

    /// Ages the long learnt clauses, and deletes the worst of those with no life left.
    pub(super) fn reduce(&mut self) {
        self.backtrack(0);
        self.deletions.note_reduction(&self.stats);
        let mut expired = Vec::new();
        for clause in self.arena.learnt_clauses() {
            let mut meta = self.arena.meta(clause);
            if meta.life == 0 {
                expired.push(clause);
            } else {
                meta.life -= 1;
                self.arena.set_meta(clause, meta);
            }
        }
        // The worst have the most glue, and among those the most literals.
        expired.sort_by_cached_key(|&clause| {
            Reverse((self.arena.meta(clause).glue, self.arena.lits(clause).len()))
        });
        let count = (expired.len() as u64 * DELETED_PERCENT).div_ceil(100);
        self.delete(&expired[..count as usize]);
    }

    /// A sweep waits until the search comes to the root by itself, where the trail holds only
    /// units.
    pub(super) fn sweep_is_due(&self) -> bool {
        if self.trail.level() > 0 {
            return false;
        }
        let units = self.trail.lits().len();
        self.deletions
            .sweep_is_due(units, self.arena.words(), &self.stats, &self.config)
    }

    /// Deletes the long clauses that units satisfy, among them those of closed scopes.
    pub(super) fn sweep(&mut self) {
        let first = if self.arena.words() <= MAX_FULL_SWEEP_WORDS {
            ClauseRef::FIRST
        } else {
            self.arena.first_learnt()
        };
        let mut satisfied = Vec::new();
        for clause in self.arena.iter_from(first) {
            let lits = self.arena.lits(clause);
            if lits.iter().any(|&lit| self.trail.is_true(lit)) {
                satisfied.push(clause);
            }
        }
        self.stats.ticks += self.arena.words_from(first) / SWEPT_WORDS_PER_TICK;
        self.delete(&satisfied);
        let units = self.trail.lits().len();
        self.deletions.note_sweep(units, &self.stats);
    }

    /// Deletes all learnt clauses but the units.
    pub(super) fn forget_learnt(&mut self) {
        self.backtrack(0);
        self.delete(&self.arena.learnt_clauses());
        for var in (0..self.vars).map(Var::from_index) {
            for lit in [var.lit(true), var.lit(false)] {
                self.watches.retain(lit, |watch| {
                    !matches!(watch.watched(), Watched::Binary { learnt: true })
                });
            }
        }
    }

    /// Removes `clauses` from the arena. The clauses after them move, and so get new watches.
    fn delete(&mut self, clauses: &[ClauseRef]) {
        let Some(&first) = clauses.iter().min() else {
            return;
        };
        for &clause in clauses {
            self.arena.mark_garbage(clause);
            self.delete_from_proof(clause);
        }
        self.detach_from(first);
        self.stats.ticks += self.arena.words_from(first) / MOVED_WORDS_PER_TICK;
        self.arena.compact(first);
        for clause in self.arena.iter_from(first) {
            let lits = self.arena.lits(clause);
            self.watches.attach(lits, Watched::Long(clause));
        }
    }

    /// A clause that may be the reason of a unit stays in the proof, because checkers disagree on
    /// what deleting it means.
    fn delete_from_proof(&mut self, clause: ClauseRef) {
        let lits = self.arena.lits(clause);
        let not_false = lits.iter().filter(|&&lit| !self.trail.is_false(lit));
        let may_be_reason = not_false.take(2).count() < 2;
        if !may_be_reason {
            self.proof.delete(lits);
        }
    }

    /// Removes the watches of the long clauses from `first` on, going through each list only once.
    fn detach_from(&mut self, first: ClauseRef) {
        let mut watched_lits: Vec<Lit> = Vec::new();
        for clause in self.arena.iter_from(first) {
            for &lit in &self.arena.lits(clause)[..2] {
                if !self.listed[lit] {
                    self.listed[lit] = true;
                    watched_lits.push(lit);
                }
            }
        }
        for lit in watched_lits {
            self.listed[lit] = false;
            self.watches.retain(lit, |watch| match watch.watched() {
                Watched::Long(clause) => clause < first,
                Watched::Binary { .. } | Watched::Group(_) | Watched::Restriction(_) => true,
            });
        }
    }
}
