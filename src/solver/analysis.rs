//! What conflict analysis works with: the implication graph, marks on its variables, and buffers.
//!
//! Between conflicts no variable is marked. The buffers are kept from one conflict to the next, so
//! that learning seldom allocates.

use super::arena::Arena;
use super::domain::Domains;
use super::map::{Map, bytes};
use super::one_hot::Groups;
use super::reason::Reason;
use super::trail::{DecisionLevel, Trail};
use super::{Lit, Var};

/// The implication graph, for reading.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    pub trail: &'a Trail,
    arena: &'a Arena,
    groups: &'a Groups,
    domains: &'a Domains,
}

impl<'a> Graph<'a> {
    #[inline]
    pub fn new(
        trail: &'a Trail,
        arena: &'a Arena,
        groups: &'a Groups,
        domains: &'a Domains,
    ) -> Self {
        Graph {
            trail,
            arena,
            groups,
            domains,
        }
    }

    /// The false literals of `reason`. Those of a long clause come with the literal that it
    /// implies.
    #[inline]
    pub fn causes(self, reason: &'a Reason) -> &'a [Lit] {
        match reason {
            Reason::None => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Long(clause) => self.arena.lits(*clause),
            Reason::Group(group) => self.groups.causes(*group),
            Reason::Restriction(restriction) => self.domains.causes(*restriction),
        }
    }
}

/// How a variable stands to the clause being learnt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    None,
    /// In the clause, resolved away, or implied by the clause's literals.
    Seen,
    /// Not implied by the clause's literals.
    NotImplied,
}

#[derive(Default)]
pub struct Analysis {
    pub marks: Map<Var, Mark>,
    /// The variables that have a mark.
    pub marked: Vec<Var>,
    /// The clause being learnt. The asserting literal is first, and one of the highest level among
    /// the rest second.
    pub clause: Vec<Lit>,
    /// While minimising, the literals after the asserting one. Empty between uses.
    pub tail: Vec<Lit>,
    /// While shrinking a level, the literals of that level met so far. Empty between uses.
    pub met: Vec<Lit>,
    /// The causes that a restriction needs. Empty between uses.
    pub needed: Vec<Lit>,
    /// For each level, the last `stamp` under which it was counted.
    level_stamps: Vec<u64>,
    /// The number of calls of [`Analysis::count_levels`]. Raising it clears all levels at once.
    stamp: u64,
}

impl Analysis {
    pub fn grow(&mut self, vars: usize) {
        self.marks.grow(vars, Mark::None);
    }

    /// Makes room to count the levels up to `highest`.
    pub fn grow_levels(&mut self, highest: DecisionLevel) {
        let levels = highest as usize + 1;
        if self.level_stamps.len() < levels {
            self.level_stamps.resize(levels, 0);
        }
    }

    /// Marks the variable of `lit` as seen, and says whether it had no mark before. Root literals
    /// are never marked.
    #[inline]
    pub fn see(&mut self, lit: Lit, trail: &Trail) -> bool {
        let new = self.marks[lit.var()] == Mark::None && trail.level_of(lit) > 0;
        if new {
            self.mark(lit.var(), Mark::Seen);
        }
        new
    }

    /// Marks a variable that has no mark yet.
    #[inline]
    pub fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var] = mark;
        self.marked.push(var);
    }

    pub fn clear_marks(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var] = Mark::None;
        }
    }

    /// The number of distinct levels among `lits`.
    pub fn count_levels(&mut self, lits: &[Lit], trail: &Trail) -> u32 {
        self.stamp += 1;
        let mut count = 0;
        for &lit in lits {
            let level_stamp = &mut self.level_stamps[trail.level_of(lit) as usize];
            count += u32::from(*level_stamp != self.stamp);
            *level_stamp = self.stamp;
        }
        count
    }

    /// Whether the last call of [`Analysis::count_levels`] met `level`.
    pub fn is_counted(&self, level: DecisionLevel) -> bool {
        self.level_stamps[level as usize] == self.stamp
    }

    pub fn bytes(&self) -> usize {
        let lits = bytes(&self.clause) + bytes(&self.tail) + bytes(&self.met);
        lits + self.marks.bytes() + bytes(&self.marked) + bytes(&self.level_stamps)
    }
}
