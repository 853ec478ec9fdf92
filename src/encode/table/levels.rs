//! The small formulas, by literal count, one for each distinct value table.
//!
//! Level n holds the tables that n literals can express and fewer cannot. Tables are compared
//! whole: a hash only finds where to look.

use super::kernel::{LANES, Lanes};
use super::layout::Layout;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Literal};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::ops::Range;

/// A stored formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stored(pub u32);

/// How a stored formula is made.
#[derive(Clone, Copy)]
enum Recipe {
    Literal(Literal),
    /// A conjunction if the flag is set, otherwise a disjunction.
    Join(Connective, Stored, Stored),
}

/// How every stored formula is made.
pub(super) struct Recipes(Vec<Recipe>);

impl Recipes {
    pub fn formula(&self, formula: Stored) -> Formula {
        match self.0[formula.0 as usize] {
            Recipe::Literal(literal) => Formula::Lit(literal),
            Recipe::Join(connective, a, b) => {
                Formula::join(connective, [self.formula(a), self.formula(b)])
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

/// The formulas of one literal count.
struct Level {
    members: Range<usize>,
    /// The first block of their tables, [`LANES`] formulas side by side, for the kernel.
    lanes: Vec<Lanes>,
}

pub(super) struct Levels {
    rows: usize,
    /// The rows of the first block.
    first_rows: usize,
    tables: Vec<u64>,
    recipes: Recipes,
    levels: Vec<Level>,
    index: HashTable<Stored>,
}

impl Levels {
    /// Level 1. With `twins`, it keeps literals whose tables are equal, as a filter on formulas may
    /// tell them apart.
    pub fn new(layout: &Layout, twins: bool) -> Self {
        let (rows, first_rows) = (layout.rows, layout.blocks[0].len());
        let (tables, recipes, levels) = (Vec::new(), Recipes(Vec::new()), Vec::new());
        let mut levels = Levels {
            rows,
            first_rows,
            tables,
            recipes,
            levels,
            index: HashTable::new(),
        };
        for (table, &literal) in layout.tables.chunks_exact(rows).zip(&layout.literals) {
            if !levels.insert(table, Recipe::Literal(literal)) && twins {
                levels.recipes.0.push(Recipe::Literal(literal));
                levels.tables.extend_from_slice(table);
            }
        }
        levels.close(0);
        levels
    }

    /// The largest literal count that is stored.
    pub fn top(&self) -> usize {
        self.levels.len()
    }

    /// The numbers of the formulas with `size` literals.
    pub fn members(&self, size: usize) -> Range<usize> {
        self.levels[size - 1].members.clone()
    }

    pub fn lanes(&self, size: usize) -> &[Lanes] {
        &self.levels[size - 1].lanes
    }

    pub fn table(&self, formula: Stored) -> &[u64] {
        &self.tables[formula.0 as usize * self.rows..][..self.rows]
    }

    pub fn recipes(&self) -> &Recipes {
        &self.recipes
    }

    /// Frees the tables.
    pub fn into_recipes(self) -> Recipes {
        self.recipes
    }

    /// How many tables [`Levels::grow`] would compute.
    pub fn candidates(&self) -> usize {
        let size = self.top() + 1;
        let pairs = |a: usize| {
            self.members(a)
                .len()
                .saturating_mul(self.members(size - a).len())
        };
        (1..size).fold(0, |sum: usize, a| sum.saturating_add(pairs(a)))
    }

    /// The memory for `formulas` more formulas and those there are, with the slack of growing
    /// vectors.
    pub fn bytes_with(&self, formulas: usize) -> usize {
        let each = 8 * (2 * self.rows + self.first_rows) + 2 * size_of::<Recipe>() + 16;
        (self.recipes.0.len() + LANES)
            .saturating_add(formulas)
            .saturating_mul(each)
    }

    /// Adds the next level.
    pub fn grow(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (size, start) = (self.top() + 1, self.recipes.0.len());
        let mut table = vec![0; self.rows];
        for small in 1..=size / 2 {
            for a in self.members(small) {
                let mut partners = self.members(size - small);
                partners.start = partners.start.max(a + 1);
                for b in partners {
                    if (b - a) % (1 + 4096 / self.rows) == 0 {
                        budget.poll()?;
                        budget.hold(self.bytes_with(1 + 8192 / self.rows))?;
                    }
                    let (a, b) = (Stored(a as u32), Stored(b as u32));
                    for connective in Connective::BOTH {
                        for (word, (x, y)) in table
                            .iter_mut()
                            .zip(self.table(a).iter().zip(self.table(b)))
                        {
                            *word = if connective == Connective::And {
                                x & y
                            } else {
                                x | y
                            };
                        }
                        self.insert(&table, Recipe::Join(connective, a, b));
                    }
                }
                budget.spend((self.members(size - small).len() * (16 + self.rows) / 4) as u64)?;
                if self.recipes.0.len() > u32::MAX as usize / 2 {
                    return Err(Stop::Memory);
                }
            }
        }
        self.close(start);
        Ok(())
    }

    /// Says whether the table is new.
    fn insert(&mut self, table: &[u64], recipe: Recipe) -> bool {
        let stored = |formula: &Stored| &self.tables[formula.0 as usize * self.rows..][..self.rows];
        if let Entry::Vacant(entry) = self.index.entry(
            hash(table),
            |old| stored(old) == table,
            |old| hash(stored(old)),
        ) {
            entry.insert(Stored(self.recipes.0.len() as u32));
            self.recipes.0.push(recipe);
            self.tables.extend_from_slice(table);
            return true;
        }
        false
    }

    /// Makes a level of the formulas from `start` on. Spare lanes repeat the last formula.
    fn close(&mut self, start: usize) {
        let members = start..self.recipes.0.len();
        let mut lanes = Vec::with_capacity(members.len().div_ceil(LANES) * self.first_rows);
        for first in members.clone().step_by(LANES) {
            let word = |lane: usize, row: usize| {
                self.tables[(first + lane).min(members.end - 1) * self.rows + row]
            };
            lanes.extend(
                (0..self.first_rows).map(|row| Lanes(std::array::from_fn(|lane| word(lane, row)))),
            );
        }
        self.levels.push(Level { members, lanes });
    }
}

fn hash(table: &[u64]) -> u64 {
    let mix = |hash: u64, word: &u64| {
        let wide = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        wide as u64 ^ (wide >> 64) as u64
    };
    table.iter().fold(0x243F_6A88_85A3_08D3, mix)
}
