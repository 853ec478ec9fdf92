//! Sets of traces, one bit each.

use super::TraceId;
use super::bits::BitSet;

/// A set of the traces of one sample. Bits past the last trace are zero.
pub(crate) type TraceSet = BitSet<TraceId>;

impl TraceSet {
    /// The set of `members` in a sample of `traces` traces.
    pub fn of(traces: usize, members: impl IntoIterator<Item = TraceId>) -> Self {
        let mut set = TraceSet::empty(traces);
        for id in members {
            set.insert(id);
        }
        set
    }

    pub fn insert(&mut self, id: TraceId) {
        self.words_mut()[id.index() / 64] |= 1 << (id.index() % 64);
    }

    /// The set with one more trace.
    pub fn with_member(mut self, id: TraceId) -> Self {
        self.insert(id);
        self
    }

    pub fn contains(&self, id: TraceId) -> bool {
        self.words()[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TraceId> {
        self.members().map(TraceId::new)
    }
}
