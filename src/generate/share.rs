//! The share of all valuations that satisfy a BDD.
//!
//! A constant has none or all of them, and any other node the mean of its two branches. A share
//! that is not 0 never rounds to 0, so a branch is never taken for empty when it is not.

/// A number from 0 to 1, as `fraction / 2^halvings`. A plain `f64` would round to 0 once about a
/// thousand signals are constrained.
#[derive(Clone, Copy)]
pub(super) struct Share {
    /// From 1 up to 2, or else 0.
    fraction: f64,
    halvings: u32,
}

impl Share {
    pub const NONE: Share = Share {
        fraction: 0.0,
        halvings: u32::MAX,
    };
    pub const ALL: Share = Share {
        fraction: 1.0,
        halvings: 0,
    };

    pub fn is_none(self) -> bool {
        self.fraction == 0.0
    }

    /// The share of a node whose branches have these two shares.
    pub fn mean(self, other: Share) -> Share {
        let halvings = self.halvings.min(other.halvings);
        let sum = self.scaled(halvings) + other.scaled(halvings);
        // The sum is halved in whichever field keeps the fraction from 1 up to 2.
        if sum >= 2.0 {
            Share {
                fraction: sum / 2.0,
                halvings,
            }
        } else {
            Share {
                fraction: sum,
                halvings: halvings.saturating_add(1),
            }
        }
    }

    /// `self / (self + other)`, which is exactly 0 or 1 if one of the two is 0. They may not both
    /// be.
    pub fn chance_against(self, other: Share) -> f64 {
        let halvings = self.halvings.min(other.halvings);
        self.scaled(halvings) / (self.scaled(halvings) + other.scaled(halvings))
    }

    /// The share times `2^doublings`, which may not pass its halvings. What is too small to matter
    /// beside 1 is 0.
    fn scaled(self, doublings: u32) -> f64 {
        match 1_u64.checked_shl(self.halvings - doublings) {
            Some(divisor) => self.fraction / divisor as f64,
            None => 0.0,
        }
    }
}
