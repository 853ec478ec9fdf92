//! The three kinds of conjunct that GR(1) has.

/// The temporal operator around a conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// Holds at the first step.
    Init,
    /// Holds at every step.
    Safety,
    /// Holds infinitely often.
    Justice,
}

impl Kind {
    /// The kinds, in the order in which specifications list them.
    pub const ALL: [Kind; 3] = [Kind::Init, Kind::Safety, Kind::Justice];
}
