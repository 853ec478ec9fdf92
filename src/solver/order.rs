//! Which literal to decide next.
//!
//! A variable's score rises each time it takes part in a conflict, by an amount that grows
//! exponentially, so recent conflicts count most. Structure gets a head start, or if it is strict
//! comes first whatever the scores. A variable is decided with the value it last had.
//!
//! Every unassigned variable is in the heap. Assigned ones leave it only when they come to the top.

use super::map::{Map, bytes};
use super::trail::Trail;
use super::{Lit, Var};

const DECAY: f64 = 0.9;
/// A variable is hot while its score is this share of the increment: for about 100 conflicts after
/// one of its own.
const HOT: f64 = 1e-5;
const RESCALE_ABOVE: f64 = 1e100;
const ABSENT: u32 = u32::MAX;
/// The sign bit of a score, which is free because scores are not negative.
const STRUCTURE: u64 = 1 << 63;

pub struct Order {
    /// The bits of the score, which compare as the scores do, and [`STRUCTURE`].
    ranks: Map<Var, u64>,
    places: Map<Var, u32>,
    phases: Map<Var, bool>,
    heap: Vec<Var>,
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
        self.ranks.grow(vars, 0);
        self.places.grow(vars, ABSENT);
        self.phases.grow(vars, false);
        for index in old..vars {
            self.release(Var::from_index(index).lit(false));
        }
    }

    /// Ranks the variable of `lit` as if it were in the next conflict, and if `strict` above all
    /// others for good.
    pub fn put_first(&mut self, lit: Lit, strict: bool) {
        self.phases[lit.var()] = lit.is_positive();
        let rank = self.ranks[lit.var()].max(self.increment.to_bits());
        self.raise(lit.var(), if strict { rank | STRUCTURE } else { rank });
    }

    /// Notes that `lit` is no longer true.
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
            self.raise(
                var,
                rescore(self.ranks[var], |score| score + self.increment),
            );
        }
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.increment /= RESCALE_ABOVE;
            for rank in self.ranks.entries_mut() {
                *rank = rescore(*rank, |score| score / RESCALE_ABOVE);
            }
        }
    }

    /// The best unassigned literal, if there is one.
    pub fn best(&mut self, trail: &Trail) -> Option<Lit> {
        loop {
            let var = *self.heap.first()?;
            if trail.is_free(var) {
                return Some(var.lit(self.phases[var]));
            }
            self.places[var] = ABSENT;
            self.heap.swap_remove(0);
            if let Some(&moved) = self.heap.first() {
                self.sift_down(moved);
            }
        }
    }

    /// Whether `var` is strict structure or took part in a recent conflict.
    #[inline]
    pub fn is_hot(&self, var: Var) -> bool {
        self.ranks[var] >= (self.increment * HOT).to_bits()
    }

    pub fn prefers(&self, first: Var, second: Var) -> bool {
        self.ranks[first] > self.ranks[second]
    }

    fn raise(&mut self, var: Var, rank: u64) {
        self.ranks[var] = rank;
        if self.places[var] != ABSENT {
            self.sift_up(var, self.places[var] as usize);
        }
    }

    fn sift_up(&mut self, var: Var, mut at: usize) {
        while at > 0 && self.prefers(var, self.heap[(at - 1) / 2]) {
            self.place(self.heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    fn sift_down(&mut self, var: Var) {
        let mut at = 0;
        while let Some(&left) = self.heap.get(2 * at + 1) {
            let right = self
                .heap
                .get(2 * at + 2)
                .is_some_and(|&right| self.prefers(right, left));
            let child = 2 * at + 1 + usize::from(right);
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

fn rescore(rank: u64, change: impl Fn(f64) -> f64) -> u64 {
    change(f64::from_bits(rank & !STRUCTURE)).to_bits() | rank & STRUCTURE
}
