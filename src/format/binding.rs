//! Where the signals of a sample are in the design that was dumped.

use serde::{Deserialize, Serialize};

/// The clock, the reset and the signals of a dump, by their paths. Assertions are bound to a design
/// with it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Binding {
    /// None if steps were not taken at the edges of a clock.
    pub(super) clock: Option<Control>,
    pub(super) reset: Option<Control>,
    pub(super) signals: Vec<Net>,
}

/// A variable of the design.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Net {
    /// What the sample calls it, without the index of a bit or a value.
    pub name: String,
    /// Its scopes from the top module on, and then its own name.
    pub path: Vec<String>,
    /// The indices of its leftmost and its rightmost bit, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<[i64; 2]>,
}

/// A clock or a reset.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Control {
    pub path: Vec<String>,
    /// Which bit it is, if it is one of a bus.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub index: Option<i64>,
    /// Whether it is a falling edge, or a reset that is active low.
    pub inverted: bool,
}
