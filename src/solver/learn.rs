//! Learning a clause from a conflict.
//!
//! The conflict is resolved with reasons, newest first, until one literal of the current level is
//! left: the first unique implication point (UIP). The clause is then [minimised](super::minimize).
//! After the jump back, all its literals are false but the negated UIP, the *asserting* literal.
//!
//! The *glue* of a clause, also known as its literal block distance, is the number of levels that
//! it spans beside that of the conflict. Clauses of low glue tend to be used again.

use super::analysis::{Analysis, Graph, Mark};
use super::arena::ClauseRef;
use super::reason::{Conflict, Reason};
use super::retention::lifetime;
use super::trail::Trail;
use super::{Lit, Solver};

/// The work counted for each variable that the analysis of a conflict marks.
const TICKS_PER_MARK: u64 = 2;

impl Solver {
    /// Learns a clause from a conflict above the root, jumps back to where it is unit, and returns
    /// its glue.
    pub(super) fn learn(&mut self, conflict: Conflict) -> u32 {
        self.analysis.grow_levels(self.trail.level());
        let mut clause = std::mem::take(&mut self.analysis.clause);
        self.resolve_to_first_uip(conflict, &mut clause);
        // Only the variables met in resolution are bumped. Adding those of their reasons gains
        // nothing on the `paper` encoding.
        self.order.bump(&self.analysis.marked);
        let glue = self.minimize(&mut clause);
        self.stats.ticks += TICKS_PER_MARK * self.analysis.marked.len() as u64;
        self.analysis.clear_marks();

        let jump_level = clause.get(1).map_or(0, |&lit| self.trail.level_of(lit));
        self.backtrack(jump_level);
        self.proof.add(&clause);
        // A stored glue of 0 would mean a given clause.
        let stored_glue = glue.clamp(1, u8::MAX.into()) as u8;
        let reason = self.store(&clause, stored_glue);
        self.trail.assign(clause[0], reason);
        self.analysis.clause = clause;
        glue
    }

    /// Leaves the first-UIP clause in `clause`, and every variable met on the way marked.
    fn resolve_to_first_uip(&mut self, conflict: Conflict, clause: &mut Vec<Lit>) {
        clause.clear();
        // This holds the first place for the asserting literal.
        clause.push(conflict.lit);
        let mut unresolved = self.analysis.gather(&[conflict.lit], &self.trail, clause);
        let mut reason = conflict.reason;
        let mut at = self.trail.lits().len();
        loop {
            unresolved += self.gather_causes(reason, clause);
            let trail = &self.trail;

            // The newest marked literal is the next to be resolved away, unless it is the last.
            at -= 1;
            while self.analysis.marks[trail.lits()[at].var()] == Mark::None {
                at -= 1;
            }
            let pivot = trail.lits()[at];
            unresolved -= 1;
            if unresolved == 0 {
                clause[0] = !pivot;
                return;
            }
            reason = trail.reason(pivot);
        }
    }

    /// [Gathers](Analysis::gather) the false literals of a reason that is resolved on.
    #[inline]
    fn gather_causes(&mut self, reason: Reason, clause: &mut Vec<Lit>) -> u32 {
        match reason {
            Reason::Restriction(restriction) => {
                let mut needed = std::mem::take(&mut self.analysis.needed);
                self.domains.needed_causes(restriction, &mut needed);
                let unresolved = self.analysis.gather(&needed, &self.trail, clause);
                needed.clear();
                self.analysis.needed = needed;
                return unresolved;
            }
            Reason::Long(used) => self.note_use(used),
            Reason::None | Reason::Binary(_) | Reason::Group(_) => {}
        }
        let trail = &self.trail;
        let graph = Graph::new(trail, &self.arena, &self.groups, &self.domains);
        self.analysis.gather(graph.causes(&reason), trail, clause)
    }

    /// Notes that a clause took part in a conflict, which may lower its glue and prolongs its life.
    fn note_use(&mut self, clause: ClauseRef) {
        let mut meta = self.arena.meta(clause);
        if meta.is_learnt() {
            let lits = self.arena.lits(clause);
            // The level of the conflict does not count.
            let glue = self.analysis.count_levels(lits, &self.trail) - 1;
            meta.glue = glue.clamp(1, meta.glue.into()) as u8;
            meta.life = lifetime(meta.glue);
            self.arena.set_meta(clause, meta);
        }
    }
}

impl Analysis {
    /// Marks those of `lits` that are new. The ones of lower levels join `clause`. The ones of the
    /// current level are left to be resolved away, and their number is returned.
    #[inline(always)]
    fn gather(&mut self, lits: &[Lit], trail: &Trail, clause: &mut Vec<Lit>) -> u32 {
        let current_level = trail.level();
        let mut unresolved = 0;
        for &lit in lits {
            if self.see(lit, trail) {
                if trail.level_of(lit) == current_level {
                    unresolved += 1;
                } else {
                    clause.push(lit);
                }
            }
        }
        unresolved
    }
}
