//! What to draw: how many traces, how long, and in which style.

/// How traces are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// The paper's recipe. Half of each class is random. The other half meets the assumptions and
    /// comes from the solver, one model after the other, so these resemble each other.
    Paper,
    /// The same, but each solver trace has random values, a random loop start and a random
    /// guarantee to break.
    #[default]
    Diverse,
    /// Near misses. Negatives break as few guarantees as they can. Each positive is a negative with
    /// few changes: half then break nothing, and half break a guarantee and are excused by as few
    /// assumptions as can be.
    Dense,
    /// Finite good runs and no negatives, as [`walk`](crate::walk) draws them.
    Walk,
}

/// What [`generate`](crate::generate()) draws. Start from [`Recipe::default`], the paper's sizes,
/// and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Recipe {
    /// The number of positives.
    pub positives: usize,
    /// The number of negatives.
    pub negatives: usize,
    /// The steps of each trace. At least 1.
    pub length: usize,
    /// How they are drawn.
    pub style: Style,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Default for Recipe {
    fn default() -> Self {
        Recipe {
            positives: 20,
            negatives: 20,
            length: 6,
            style: Style::Diverse,
            seed: 0,
        }
    }
}
