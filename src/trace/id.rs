//! The number of a trace within its sample.

/// A trace of a [`Sample`](super::Sample).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TraceId(u32);

impl TraceId {
    pub(crate) fn new(index: usize) -> Self {
        TraceId(index as u32)
    }

    /// The position among all traces, the positives first.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
