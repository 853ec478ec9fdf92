//! Tells a rule from an accident.
//!
//! Among millions of clauses, many hold on the kept traces by chance, and the smallest cover would be made of those. A
//! real rule shows itself: there are many steps at which all its other literals are false, and at every one of them
//! the last literal is true although it is often false elsewhere. A clause without such support is charged extra
//! literals. The charge grows with the sample, as a small one cannot tell the two apart.

use crate::logic::Kind;

/// The charge for a clause with no support: this many literals for each of its own, up to three of them.
const CHARGE: f32 = 2.0;
/// With fewer kept traces than this, the charge is less in proportion.
const AMPLE_TRACES: f32 = 400.0;

pub(super) struct Doubt {
    /// Per literal, the share of kept steps at which it is false.
    rates: Vec<f32>,
    traces: usize,
    kind: Kind,
}

impl Doubt {
    /// From the number of kept `steps`, and how many of them make each literal false.
    pub fn new(counts: &[u64], steps: u64, traces: usize, kind: Kind) -> Self {
        Doubt { rates: counts.iter().map(|&count| count as f32 / steps.max(1) as f32).collect(), traces, kind }
    }

    /// How often the literal would have been false at so many steps by chance.
    pub fn surprise(&self, pick: u32, steps: u64) -> f32 {
        self.rates[pick as usize] * steps as f32
    }

    /// Whether so many traces are enough to tell a rule from an accident.
    pub fn can_tell(traces: usize) -> bool {
        traces as f32 >= AMPLE_TRACES
    }

    /// The charge for a conjunct of `size` literals of which nothing is known.
    pub fn most(size: usize, traces: usize) -> f32 {
        CHARGE * size.min(3) as f32 * (traces as f32 / AMPLE_TRACES).min(1.0)
    }

    pub fn charge(&self, size: usize, surprise: f32) -> f32 {
        if size == 1 && self.kind != Kind::Safety {
            return 0.0;
        }
        let ratio = surprise / (2.0 * self.strong(size));
        Doubt::most(size, self.traces) / (1.0 + ratio * ratio)
    }

    /// The surprise past which a clause is hardly an accident. Each literal is a choice among all, and so makes an
    /// accident that much likelier.
    pub fn strong(&self, size: usize) -> f32 {
        0.5 * size as f32 * (self.rates.len() + 1).ilog2() as f32
    }

    /// The charge for a justice conjunction. Few literals are true in every kept loop, so there is little to choose from.
    pub fn of_cube(size: usize, traces: usize) -> f32 {
        Doubt::most(size - 1, traces) / 8.0
    }
}
