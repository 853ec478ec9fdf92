//! How long learnt clauses are kept, and when clauses are [deleted](super::reduce).
//!
//! Both are counted in conflicts, reductions and ticks, never in time, so that runs repeat.

use super::{Config, Stats};

// Learnt clauses fall into three tiers by their glue. A longer life keeps more clauses that will be
// needed again, and makes propagation slower.

/// The highest glue of the first tier.
const TIER_1_GLUE: u8 = 2;
/// The highest glue of the second tier.
const TIER_2_GLUE: u8 = 6;
/// The reductions that a clause of the first tier survives unused.
const TIER_1_LIFE: u8 = 8;
/// The same for the second tier.
const TIER_2_LIFE: u8 = 2;
/// The same for all other clauses.
const TIER_3_LIFE: u8 = 1;

/// The least multiple of [`Config::reduce_interval`] between two reductions. It stands in for the
/// square root of the conflicts while there are few, and little to delete.
const MIN_INTERVAL_SCALE: u64 = 12;

/// How many reductions a learnt clause of this glue survives after it was last used.
pub fn lifetime(glue: u8) -> u8 {
    if glue <= TIER_1_GLUE {
        TIER_1_LIFE
    } else if glue <= TIER_2_GLUE {
        TIER_2_LIFE
    } else {
        TIER_3_LIFE
    }
}

/// Where the search stood at the last reduction and the last sweep.
#[derive(Default)]
pub struct Schedule {
    conflicts_at_reduction: u64,
    ticks_at_sweep: u64,
    units_at_sweep: usize,
}

impl Schedule {
    #[inline]
    pub fn reduction_is_due(&self, stats: &Stats, config: &Config) -> bool {
        let scale = self.conflicts_at_reduction.isqrt();
        let interval = config
            .reduce_interval
            .saturating_mul(scale.max(MIN_INTERVAL_SCALE));
        // The interval must grow whatever the setting, or the search could learn and delete the
        // same clauses for ever.
        stats.conflicts - self.conflicts_at_reduction > interval.max(scale)
    }

    pub fn note_reduction(&mut self, stats: &Stats) {
        self.conflicts_at_reduction = stats.conflicts;
    }

    /// Whether there are new units, and the search has run long enough to pay for a sweep over an
    /// arena of so many `words`.
    #[inline]
    pub fn sweep_is_due(&self, units: usize, words: usize, stats: &Stats, config: &Config) -> bool {
        let interval = config.sweep_interval.saturating_mul(words as u64);
        units > self.units_at_sweep && stats.ticks - self.ticks_at_sweep >= interval
    }

    pub fn note_sweep(&mut self, units: usize, stats: &Stats) {
        self.ticks_at_sweep = stats.ticks;
        self.units_at_sweep = units;
    }
}
