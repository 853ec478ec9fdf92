//! The solver's settings and counters.

/// Settings of a [`Solver`](super::Solver). None of them changes a verdict.
#[derive(Clone, Debug)]
pub struct Config {
    /// Whether one-hot groups and choices are constraints of their own, or are written out as
    /// clauses.
    pub native_one_hot: bool,
    /// Whether learnt clauses outlive a call. If not, each call drops all but the units at its
    /// start.
    pub keep_learnt: bool,
    /// Whether [`decide_first`](super::Backend::decide_first) holds for good, or only until
    /// conflicts point elsewhere.
    pub strict_structure: bool,
    /// The least number of conflicts between two restarts.
    pub restart_interval: u64,
    /// Learnt clauses are thinned out every `reduce_interval * sqrt(conflicts so far)` conflicts.
    pub reduce_interval: u64,
    /// Between two sweeps for clauses that units satisfy, the search spends this many ticks per
    /// word of clauses.
    pub sweep_interval: u64,
    /// Literals that this many new clauses share are replaced by one new variable. `u32::MAX` turns
    /// that off.
    pub factor_uses: u32,
}

impl Default for Config {
    fn default() -> Self {
        Config {
            native_one_hot: true,
            keep_learnt: true,
            // Deciding structure first for good is slower on both tree encodings.
            strict_structure: false,
            // Restarts as few as 2 conflicts apart cost about 15% more work on `paper`.
            restart_interval: 50,
            // A longer interval keeps more learnt clauses, and makes propagation slower.
            reduce_interval: 25,
            // A sweep costs less than a tick per word, so sweeps stay a small share of the work.
            sweep_interval: 10,
            // A factor costs a variable and up to five clauses, which its uses have to repay.
            factor_uses: 32,
        }
    }
}

/// What a [`Solver`](super::Solver) has done so far, over all calls. The counts are the same on
/// every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Falsified constraints met.
    pub conflicts: u64,
    /// Literals chosen, not counting assumptions.
    pub decisions: u64,
    /// Literals whose consequences were worked out.
    pub propagations: u64,
    /// Work in the unit of [`Budget`](super::Budget).
    pub ticks: u64,
}
