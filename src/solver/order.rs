//! Which literal to decide next.
//!
//! This is VSIDS with phase saving. A variable's score rises each time it takes part in a conflict,
//! by an increment that grows exponentially, so recent conflicts count most. A variable is decided
//! with the value that it last had, its *phase*. A move-to-front queue in place of the scores gains
//! nothing on the `paper` encoding, and neither does resetting the phases.
//!
//! Every unassigned variable is in the heap. Assigned ones leave it only when they come to the top.

use super::map::{Map, bytes};
use super::trail::Trail;
use super::{Lit, Var};

/// What a conflict counts for, relative to the one after it. A lower value follows the latest
/// conflicts more closely, and forgets the earlier ones sooner.
const DECAY: f64 = 0.9;
/// A variable is hot while its score is this share of the increment: for about 100 conflicts after
/// one of its own.
const HOT_SHARE: f64 = 1e-5;
/// When the increment passes this, it and all scores are divided by it, long before they overflow.
const RESCALE_ABOVE: f64 = 1e100;
/// The place of a variable that is not in the heap.
const ABSENT: u32 = u32::MAX;

/// A score, and whether its variable is pinned before all that are not, in one word.
///
/// The bits of floats that are not negative compare as the floats do. That leaves the sign bit,
/// which is the highest, for the pin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u64);

impl Rank {
    const PIN: u64 = 1 << 63;

    fn unpinned(score: f64) -> Rank {
        Rank(score.to_bits())
    }

    fn pinned(self) -> Rank {
        Rank(self.0 | Rank::PIN)
    }

    fn score(self) -> f64 {
        f64::from_bits(self.0 & !Rank::PIN)
    }

    fn with_score(self, score: f64) -> Rank {
        Rank(score.to_bits() | (self.0 & Rank::PIN))
    }
}

pub struct Order {
    ranks: Map<Var, Rank>,
    /// Where each variable is in `heap`, or [`ABSENT`].
    places: Map<Var, u32>,
    phases: Map<Var, bool>,
    /// A binary heap with the highest rank first.
    heap: Vec<Var>,
    /// What the next conflict adds to the scores of its variables.
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Order {
            ranks: Map::default(),
            places: Map::default(),
            phases: Map::default(),
            heap: Vec::new(),
            increment: 1.0,
        }
    }
}

impl Order {
    pub fn grow(&mut self, vars: usize) {
        let old = self.ranks.entries().len();
        self.ranks.grow(vars, Rank::unpinned(0.0));
        self.places.grow(vars, ABSENT);
        self.phases.grow(vars, false);
        for index in old..vars {
            self.release(Var::from_index(index).lit(false));
        }
    }

    /// Ranks the variable of `lit` as if it were in the next conflict, and makes `lit` its phase.
    pub fn give_head_start(&mut self, lit: Lit) {
        let var = lit.var();
        self.phases[var] = lit.is_positive();
        self.raise(var, self.ranks[var].max(Rank::unpinned(self.increment)));
    }

    /// Ranks `var` above all variables that are not pinned, for good.
    pub fn pin_first(&mut self, var: Var) {
        self.raise(var, self.ranks[var].pinned());
    }

    /// Notes that `lit` is no longer true: it becomes the phase, and can be decided again.
    #[inline]
    pub fn release(&mut self, lit: Lit) {
        let var = lit.var();
        self.phases[var] = lit.is_positive();
        if self.places[var] == ABSENT {
            self.heap.push(var);
            self.sift_up(var, self.heap.len() - 1);
        }
    }

    /// Rewards the variables of one conflict.
    pub fn bump(&mut self, vars: &[Var]) {
        for &var in vars {
            let rank = self.ranks[var];
            self.raise(var, rank.with_score(rank.score() + self.increment));
        }
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.increment /= RESCALE_ABOVE;
            for rank in self.ranks.entries_mut() {
                *rank = rank.with_score(rank.score() / RESCALE_ABOVE);
            }
        }
    }

    /// The best unassigned literal, if there is one.
    pub fn best(&mut self, trail: &Trail) -> Option<Lit> {
        loop {
            let var = *self.heap.first()?;
            if trail.is_unassigned(var) {
                return Some(var.lit(self.phases[var]));
            }
            self.places[var] = ABSENT;
            self.heap.swap_remove(0);
            if let Some(&moved) = self.heap.first() {
                self.sift_down(moved);
            }
        }
    }

    /// Whether `var` is pinned or took part in a recent conflict.
    #[inline]
    pub fn is_hot(&self, var: Var) -> bool {
        self.ranks[var] >= Rank::unpinned(self.increment * HOT_SHARE)
    }

    pub fn prefers(&self, first: Var, second: Var) -> bool {
        self.ranks[first] > self.ranks[second]
    }

    fn raise(&mut self, var: Var, rank: Rank) {
        self.ranks[var] = rank;
        if self.places[var] != ABSENT {
            self.sift_up(var, self.places[var] as usize);
        }
    }

    /// Puts `var` at `at` or above it, moving down the ancestors that rank lower.
    fn sift_up(&mut self, var: Var, mut at: usize) {
        while at > 0 {
            let parent = (at - 1) / 2;
            if !self.prefers(var, self.heap[parent]) {
                break;
            }
            self.place(self.heap[parent], at);
            at = parent;
        }
        self.place(var, at);
    }

    /// Puts `var` at the top or below it, moving up the descendants that rank higher.
    fn sift_down(&mut self, var: Var) {
        let mut at = 0;
        while let Some(&left) = self.heap.get(2 * at + 1) {
            let right = self.heap.get(2 * at + 2);
            let right_is_better = right.is_some_and(|&right| self.prefers(right, left));
            let child = 2 * at + 1 + usize::from(right_is_better);
            if !self.prefers(self.heap[child], var) {
                break;
            }
            self.place(self.heap[child], at);
            at = child;
        }
        self.place(var, at);
    }

    fn place(&mut self, var: Var, at: usize) {
        self.heap[at] = var;
        self.places[var] = at as u32;
    }

    pub fn bytes(&self) -> usize {
        self.ranks.bytes() + self.places.bytes() + self.phases.bytes() + bytes(&self.heap)
    }
}
