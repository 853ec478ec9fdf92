//! Learning a clause from a conflict.
//!
//! The conflict is resolved with reasons, newest first, until one literal of the current level is
//! left: the first unique implication point. The clause is then [minimised](super::minimize).
//! Between conflicts no variable is marked.

use super::arena::{Arena, ClauseRef};
use super::map::{Map, bytes};
use super::one_hot::Groups;
use super::propagate::Conflict;
use super::reduce::life;
use super::trail::{DecisionLevel, Reason, Trail};
use super::{Lit, Solver, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    None,
    /// In the clause, resolved away, or implied by the clause's literals.
    Seen,
    /// Not implied by the clause's literals.
    Needed,
}

#[derive(Default)]
pub struct Analysis {
    pub marks: Map<Var, Mark>,
    pub marked: Vec<Var>,
    /// The clause being learnt. The asserting literal is first, and one of the highest level among
    /// the rest second.
    pub clause: Vec<Lit>,
    /// Scratch space for minimising, empty between uses.
    pub rest: Vec<Lit>,
    pub met: Vec<Lit>,
    /// For each level, the last `stamp` under which it was counted.
    levels: Vec<u64>,
    stamp: u64,
}

/// The implication graph, for reading.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    pub trail: &'a Trail,
    pub arena: &'a Arena,
    pub groups: &'a Groups,
}

impl<'a> Graph<'a> {
    /// The false literals of `reason`. Those of a long clause come with the literal that it
    /// implies.
    #[inline]
    pub fn causes(self, reason: &'a Reason) -> &'a [Lit] {
        match reason {
            Reason::None => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Long(clause) => self.arena.lits(*clause),
            Reason::Group(group) => self.groups.cause(*group),
        }
    }
}

impl Analysis {
    /// Marks the variable of `lit` as seen, and says whether that is news. Root literals are never
    /// marked.
    #[inline]
    pub fn see(&mut self, lit: Lit, trail: &Trail) -> bool {
        let new = self.marks[lit.var()] == Mark::None && trail.level_of(lit) > 0;
        if new {
            self.marks[lit.var()] = Mark::Seen;
            self.marked.push(lit.var());
        }
        new
    }

    pub fn unmark(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var] = Mark::None;
        }
    }

    /// Counts the levels of `lits`, and leaves them stamped.
    pub fn glue(&mut self, lits: &[Lit], trail: &Trail) -> u32 {
        self.stamp += 1;
        let levels = lits.iter().map(|&lit| trail.level_of(lit) as usize);
        levels
            .map(|level| {
                u32::from(std::mem::replace(&mut self.levels[level], self.stamp) != self.stamp)
            })
            .sum()
    }

    /// Whether the last call of [`Analysis::glue`] met `level`.
    pub fn is_counted(&self, level: DecisionLevel) -> bool {
        self.levels[level as usize] == self.stamp
    }

    pub fn bytes(&self) -> usize {
        let lits = bytes(&self.clause) + bytes(&self.rest) + bytes(&self.met);
        lits + self.marks.bytes() + bytes(&self.marked) + bytes(&self.levels)
    }
}

impl Solver {
    /// Learns a clause from a conflict above the root, jumps back to where it is unit, and returns
    /// its glue.
    pub(super) fn learn(&mut self, conflict: Conflict) -> u32 {
        let levels = self
            .analysis
            .levels
            .len()
            .max(self.trail.level() as usize + 1);
        self.analysis.levels.resize(levels, 0);
        let mut clause = std::mem::take(&mut self.analysis.clause);
        self.resolve(conflict, &mut clause);
        self.order.bump(&self.analysis.marked);
        let glue = self.minimize(&mut clause);
        self.stats.ticks += 2 * self.analysis.marked.len() as u64;
        self.analysis.unmark();

        self.backtrack(clause.get(1).map_or(0, |&lit| self.trail.level_of(lit)));
        self.proof.add(&clause);
        let reason = self.store(&clause, glue.clamp(1, u8::MAX.into()) as u8);
        self.trail.assign(clause[0], reason);
        self.analysis.clause = clause;
        glue
    }

    /// Leaves the first-UIP clause in `clause`, and every variable met on the way marked.
    fn resolve(&mut self, conflict: Conflict, clause: &mut Vec<Lit>) {
        let level = self.trail.level();
        let Conflict { lit, mut reason } = conflict;
        clause.clear();
        clause.push(lit);
        let mut open = 0;
        if self.analysis.see(lit, &self.trail) {
            if self.trail.level_of(lit) == level {
                open += 1
            } else {
                clause.push(lit)
            }
        }
        let mut at = self.trail.lits().len();
        loop {
            if let Reason::Long(used) = reason {
                self.refresh(used);
            }
            let Solver {
                trail,
                arena,
                groups,
                analysis,
                ..
            } = self;
            for &cause in (Graph {
                trail,
                arena,
                groups,
            })
            .causes(&reason)
            {
                if analysis.see(cause, trail) {
                    if trail.level_of(cause) == level {
                        open += 1
                    } else {
                        clause.push(cause)
                    }
                }
            }
            at -= 1;
            while analysis.marks[trail.lits()[at].var()] == Mark::None {
                at -= 1;
            }
            open -= 1;
            if open == 0 {
                clause[0] = !trail.lits()[at];
                return;
            }
            reason = trail.reason(trail.lits()[at]);
        }
    }

    /// Notes that a clause took part in a conflict, which may lower its glue and prolongs its life.
    fn refresh(&mut self, clause: ClauseRef) {
        let mut meta = self.arena.meta(clause);
        if meta.is_learnt() {
            let glue = self.analysis.glue(self.arena.lits(clause), &self.trail) - 1;
            meta.glue = glue.clamp(1, meta.glue.into()) as u8;
            meta.life = life(meta.glue);
            self.arena.set_meta(clause, meta);
        }
    }
}
