//! For each literal, the constraints to look at when it becomes false.
//!
//! A long clause is watched by its first two literals. Once propagation has settled, a watched
//! literal is false only if the clause has a true literal on the same level or a lower one.
//! Assigning breaks this and propagation repairs it. Backtracking keeps it for free, since the true
//! literal is never undone before the false one.
//!
//! A binary clause lives in its two watches and nowhere else. All lists share one pool, so that
//! adding a clause seldom allocates. A full list moves to the end of the pool with twice the room;
//! what it leaves behind adds up to less than the room it has.

use std::ops::Range;

use super::Lit;
use super::arena::{Arena, ClauseRef};
use super::map::{Map, bytes};
use super::reason::{GroupRef, RestrictionRef};

/// The room of a list when it gets its first watch. More would save moves, and waste memory on the
/// many literals that have few watches.
const MIN_ROOM: u32 = 4;

/// What a [`Watch`] stands for.
#[derive(Clone, Copy)]
pub enum Watched {
    Long(ClauseRef),
    /// The clause of the watched literal and the blocker.
    Binary {
        learnt: bool,
    },
    /// A group of which the negation of the watched literal is a member or the guard.
    Group(GroupRef),
    /// A restriction whose condition is the negation of the watched literal.
    Restriction(RestrictionRef),
}

#[derive(Clone, Copy)]
pub struct Watch {
    /// While this literal is true, the constraint needs no visit.
    pub blocker: Lit,
    /// A [`Watched`] in one word, which keeps a watch to eight bytes.
    tag: u32,
}

// A tag below `BINARY` is the offset of a long clause. The two tags for binary clauses follow, and
// then one for each group, and one for each restriction.
const BINARY: u32 = Arena::LIMIT as u32;
const LEARNT_BINARY: u32 = BINARY + 1;
const FIRST_GROUP: u32 = BINARY + 2;
const FIRST_RESTRICTION: u32 = BINARY + BINARY / 2;

impl Watch {
    #[inline]
    pub fn new(blocker: Lit, watched: Watched) -> Watch {
        let tag = match watched {
            Watched::Long(clause) => clause.0,
            Watched::Binary { learnt } => BINARY + u32::from(learnt),
            Watched::Group(group) => FIRST_GROUP + group.0,
            Watched::Restriction(restriction) => FIRST_RESTRICTION + restriction.0,
        };
        Watch { blocker, tag }
    }

    #[inline]
    pub fn watched(self) -> Watched {
        match self.tag {
            ..BINARY => Watched::Long(ClauseRef(self.tag)),
            BINARY | LEARNT_BINARY => Watched::Binary {
                learnt: self.tag == LEARNT_BINARY,
            },
            FIRST_GROUP..FIRST_RESTRICTION => Watched::Group(GroupRef(self.tag - FIRST_GROUP)),
            FIRST_RESTRICTION.. => {
                Watched::Restriction(RestrictionRef(self.tag - FIRST_RESTRICTION))
            }
        }
    }
}

/// Where the watches of one literal are in the pool.
#[derive(Clone, Copy, Default)]
struct List {
    start: usize,
    len: u32,
    room: u32,
}

#[derive(Default)]
pub struct Watches {
    lists: Map<Lit, List>,
    pool: Vec<Watch>,
}

impl Watches {
    pub fn grow(&mut self, vars: usize) {
        self.lists.grow(vars, List::default());
    }

    /// Where the watches of `lit` are. Pushing to other lists does not move them.
    #[inline]
    pub fn span(&self, lit: Lit) -> Range<usize> {
        let list = self.lists[lit];
        list.start..list.start + list.len as usize
    }

    #[inline]
    pub fn get(&self, at: usize) -> Watch {
        self.pool[at]
    }

    #[inline]
    pub fn set(&mut self, at: usize, watch: Watch) {
        self.pool[at] = watch;
    }

    /// Removes the watches at `gap` from the list of `lit`.
    #[inline]
    pub fn remove(&mut self, lit: Lit, gap: Range<usize>) {
        let end = self.span(lit).end;
        if gap.end < end {
            self.pool.copy_within(gap.end..end, gap.start);
        }
        self.lists[lit].len -= gap.len() as u32;
    }

    #[inline]
    pub fn push(&mut self, lit: Lit, watch: Watch) {
        if self.lists[lit].len == self.lists[lit].room {
            self.enlarge(lit, watch);
        }
        let at = self.span(lit).end;
        self.lists[lit].len += 1;
        self.set(at, watch);
    }

    /// Moves the list of `lit` to the end of the pool. `filler` pads the room that is not in use.
    #[cold]
    fn enlarge(&mut self, lit: Lit, filler: Watch) {
        let old = self.span(lit);
        let start = self.pool.len();
        let room = (2 * self.lists[lit].room).max(MIN_ROOM);
        self.pool.extend_from_within(old);
        self.pool.resize(start + room as usize, filler);
        self.lists[lit] = List {
            start,
            room,
            ..self.lists[lit]
        };
    }

    /// Watches a clause by its first two literals.
    #[inline]
    pub fn attach(&mut self, lits: &[Lit], watched: Watched) {
        self.push(lits[0], Watch::new(lits[1], watched));
        self.push(lits[1], Watch::new(lits[0], watched));
    }

    /// Filters the list of `lit`, keeping its order.
    pub fn retain(&mut self, lit: Lit, mut keep: impl FnMut(Watch) -> bool) {
        let span = self.span(lit);
        let mut kept = span.start;
        for at in span.clone() {
            let watch = self.get(at);
            self.set(kept, watch);
            kept += usize::from(keep(watch));
        }
        self.remove(lit, kept..span.end);
    }

    pub fn bytes(&self) -> usize {
        self.lists.bytes() + bytes(&self.pool)
    }
}
