//! Clauses of three or more literals, end to end in one vector.
//!
//! A clause is two header words, its length and its [`Meta`], followed by its literals. The header
//! words are stored as `Lit`s so that the literals can be lent as a slice. A [`ClauseRef`] is an
//! offset, good until the next compaction.

use super::Lit;
use super::map::bytes;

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
    /// The least number of decision levels it was seen to span, or 0 if the clause was given and
    /// not learnt.
    pub glue: u8,
    /// How many more reductions it survives without being used.
    pub life: u8,
    /// Whether the next compaction drops it.
    pub garbage: bool,
}

impl Meta {
    pub fn is_learnt(self) -> bool {
        self.glue > 0
    }

    fn pack(self) -> Lit {
        Lit::from_code(u32::from_le_bytes([
            self.glue,
            self.life,
            self.garbage.into(),
            0,
        ]))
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
        self.words
            .extend([Lit::from_code(lits.len() as u32), meta.pack()]);
        self.words.extend_from_slice(lits);
        Some(clause)
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        let at = clause.0 as usize;
        &self.words[at + HEADER..at + HEADER + self.words[at].code() as usize]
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

    /// Where the next clause will go.
    pub fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    /// The clause after `clause`, or [`Arena::end`].
    pub fn next(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + HEADER as u32 + self.words[clause.0 as usize].code())
    }

    /// The clauses from `first` on.
    pub fn iter_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let inside = |clause: ClauseRef| (clause < self.end()).then_some(clause);
        std::iter::successors(inside(first), move |&clause| inside(self.next(clause)))
    }

    /// Drops the garbage from `first` on, and slides the other clauses down in order.
    pub fn compact(&mut self, first: ClauseRef) {
        let (mut clause, mut free) = (first, first.0 as usize);
        while clause < self.end() {
            let next = self.next(clause);
            if !self.meta(clause).garbage {
                self.words
                    .copy_within(clause.0 as usize..next.0 as usize, free);
                free += (next.0 - clause.0) as usize;
            }
            clause = next;
        }
        self.words.truncate(free);
    }

    pub fn words(&self) -> usize {
        self.words.len()
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.words)
    }
}
