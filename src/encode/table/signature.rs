//! Signatures: sets of the traces that a table has been given.
//!
//! The traces are numbered in the order in which they were added, and are taken 64 at a time, as
//! *blocks*. Word b of a signature is about block b.

use crate::trace::{BitSet, TraceId};

/// The traces in a block: one for each bit of a word.
pub(super) const BLOCK: usize = u64::BITS as usize;

/// Marks a set whose members are positions among the traces of a table, and not [`TraceId`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TracePosition {}

/// One bit per trace of the table.
pub(super) type Signature = BitSet<TracePosition>;

/// The set of those `traces` that pass `test`.
pub(super) fn traces_where(traces: &[TraceId], test: impl Fn(TraceId) -> bool) -> Signature {
    let mut set = Signature::empty(traces.len());
    for (position, &id) in traces.iter().enumerate() {
        set.words_mut()[position / BLOCK] |= u64::from(test(id)) << (position % BLOCK);
    }
    set
}

/// Whether the words of `large` have all the bits of the words of `small`.
#[inline]
pub(super) fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small
        .iter()
        .zip(large)
        .all(|(small, large)| small & !large == 0)
}
