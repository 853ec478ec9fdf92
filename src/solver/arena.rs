//! Clauses of three or more literals, end to end in one vector.
//!
//! A clause is two header words, its length and its [`Meta`], followed by its literals. The header
//! words are stored as `Lit`s so that the literals can be lent as a slice. A [`ClauseRef`] is an
//! offset, good until the next compaction.

use super::Lit;
use super::map::bytes;

/// The words before the literals of a clause: its length, then its [`Meta`].
const HEADER: usize = 2;

/// Where a clause starts in the [`Arena`]. Older clauses come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClauseRef(pub(super) u32);

impl ClauseRef {
    pub const FIRST: ClauseRef = ClauseRef(0);
}

/// What deletion needs to know about a clause.
#[derive(Clone, Copy, Default)]
pub struct Meta {
    /// The least [glue](super::learn) that it was seen to have, but at least 1, or else
    /// [`Meta::GIVEN_GLUE`].
    pub glue: u8,
    /// How many more reductions it survives without being used.
    pub life: u8,
    /// Whether the next compaction drops it.
    pub garbage: bool,
}

impl Meta {
    /// The glue that marks a clause as given and not learnt.
    pub const GIVEN_GLUE: u8 = 0;

    pub fn is_learnt(self) -> bool {
        self.glue != Meta::GIVEN_GLUE
    }

    fn pack(self) -> Lit {
        let bytes = [self.glue, self.life, self.garbage.into(), 0];
        Lit::from_code(u32::from_le_bytes(bytes))
    }

    fn unpack(word: Lit) -> Meta {
        let [glue, life, garbage, _] = word.code().to_le_bytes();
        Meta {
            glue,
            life,
            garbage: garbage != 0,
        }
    }
}

#[derive(Default)]
pub struct Arena {
    words: Vec<Lit>,
    /// The oldest learnt clause, if there is one.
    first_learnt: Option<ClauseRef>,
}

impl Arena {
    /// Offsets stay below this, which leaves the top bit to the watches.
    pub const LIMIT: usize = 1 << 31;

    /// Stores a clause, unless the arena has run out of offsets.
    #[inline]
    pub fn add(&mut self, lits: &[Lit], meta: Meta) -> Option<ClauseRef> {
        let clause = self.end();
        if self.words.len() + HEADER + lits.len() >= Arena::LIMIT {
            return None;
        }
        let header = [Lit::from_code(lits.len() as u32), meta.pack()];
        self.words.extend(header);
        self.words.extend_from_slice(lits);
        if meta.is_learnt() {
            self.first_learnt.get_or_insert(clause);
        }
        Some(clause)
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        let at = clause.0 as usize;
        let len = self.words[at].code() as usize;
        &self.words[at + HEADER..at + HEADER + len]
    }

    #[inline]
    pub fn lits_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let at = clause.0 as usize;
        let len = self.words[at].code() as usize;
        &mut self.words[at + HEADER..at + HEADER + len]
    }

    pub fn meta(&self, clause: ClauseRef) -> Meta {
        Meta::unpack(self.words[clause.0 as usize + 1])
    }

    pub fn set_meta(&mut self, clause: ClauseRef, meta: Meta) {
        self.words[clause.0 as usize + 1] = meta.pack();
    }

    /// Has the next compaction drop `clause`.
    pub fn mark_garbage(&mut self, clause: ClauseRef) {
        let mut meta = self.meta(clause);
        meta.garbage = true;
        self.set_meta(clause, meta);
    }

    /// Where the next clause will go.
    fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    /// The clause after `clause`, or [`Arena::end`].
    fn next(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + HEADER as u32 + self.words[clause.0 as usize].code())
    }

    /// The clauses from `first` on.
    pub fn iter_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let inside = |clause: ClauseRef| (clause < self.end()).then_some(clause);
        std::iter::successors(inside(first), move |&clause| inside(self.next(clause)))
    }

    /// The oldest learnt clause, or the end of the arena if there is none.
    pub fn first_learnt(&self) -> ClauseRef {
        self.first_learnt.unwrap_or(self.end())
    }

    pub fn learnt_clauses(&self) -> Vec<ClauseRef> {
        self.iter_from(self.first_learnt())
            .filter(|&clause| self.meta(clause).is_learnt())
            .collect()
    }

    /// Drops the garbage from `first` on, and slides the other clauses down in order.
    pub fn compact(&mut self, first: ClauseRef) {
        // If the oldest learnt clause may move or go, it is found again on the way.
        self.first_learnt = self.first_learnt.filter(|&learnt| learnt < first);
        let mut clause = first;
        let mut free = first.0 as usize;
        while clause < self.end() {
            let next = self.next(clause);
            let meta = self.meta(clause);
            if !meta.garbage {
                if meta.is_learnt() {
                    self.first_learnt.get_or_insert(ClauseRef(free as u32));
                }
                let span = clause.0 as usize..next.0 as usize;
                self.words.copy_within(span.clone(), free);
                free += span.len();
            }
            clause = next;
        }
        self.words.truncate(free);
    }

    /// How many words the clauses from `first` on take.
    pub fn words_from(&self, first: ClauseRef) -> u64 {
        u64::from(self.end().0 - first.0)
    }

    pub fn words(&self) -> usize {
        self.words.len()
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.words)
    }
}
