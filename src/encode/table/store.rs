//! The small formulas, by size, one for each distinct value table.
//!
//! The *size* of a formula is its number of literals. The store has size n for the tables that n
//! literals can express and fewer cannot. Tables are compared whole: a hash only finds where to
//! look.

use super::layout::Layout;
use super::sieve::{LANES, Lanes};
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Literal};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::ops::Range;

/// The most formulas that are stored. It leaves room to number one more round of joins in a `u32`.
const MAX_FORMULAS: usize = u32::MAX as usize / 2;
/// About how many rows are joined between two looks at the clock and the memory cap.
const ROWS_PER_POLL: usize = 4096;
/// What looking up the joins of a pair costs, beyond their rows, counted in rows.
const LOOKUP_ROWS: usize = 16;
/// The rows that are joined and hashed in one tick.
const ROWS_PER_TICK: usize = 4;
/// The memory allowed for a formula in the hash table, with its empty places and room to double.
const INDEX_BYTES: usize = 16;
/// 2^64 divided by the golden ratio, the multiplier of Fibonacci hashing.
pub(super) const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
/// The first bits of the fraction of pi. Any value with well-mixed bits would do.
const HASH_SEED: u64 = 0x243F_6A88_85A3_08D3;

/// The number of a stored formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stored(u32);

impl Stored {
    pub fn new(index: usize) -> Self {
        Stored(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a stored formula is made.
#[derive(Clone, Copy)]
enum Definition {
    Literal(Literal),
    Join(Connective, Stored, Stored),
}

/// How every stored formula is made.
pub(super) struct Definitions(Vec<Definition>);

impl Definitions {
    pub fn formula(&self, formula: Stored) -> Formula {
        match self.0[formula.index()] {
            Definition::Literal(literal) => Formula::Lit(literal),
            Definition::Join(connective, left, right) => {
                Formula::join(connective, [self.formula(left), self.formula(right)])
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

/// What becomes of a literal that has the same table as an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EqualLiterals {
    Drop,
    /// For a test on formulas, which may tell the two apart.
    Keep,
}

/// The stored formulas of one size.
struct SizeClass {
    members: Range<usize>,
    /// The first block of their tables, [`LANES`] formulas side by side, for the kernel.
    lanes: Vec<Lanes>,
}

/// The formulas of all sizes up to some largest one, with their value tables.
pub(super) struct Store {
    /// The number of words in a table.
    rows: usize,
    /// The rows of the first block.
    head_rows: usize,
    /// One table per formula.
    tables: Vec<u64>,
    definitions: Definitions,
    /// By size, from 1.
    classes: Vec<SizeClass>,
    /// Finds a formula by its table.
    index: HashTable<Stored>,
}

impl Store {
    /// The store of the literals.
    pub fn new(layout: &Layout, equal_literals: EqualLiterals) -> Self {
        let mut store = Store {
            rows: layout.rows,
            head_rows: layout.head_rows(),
            tables: Vec::with_capacity(layout.literals.len() * layout.rows),
            definitions: Definitions(Vec::with_capacity(layout.literals.len())),
            classes: Vec::new(),
            index: HashTable::with_capacity(layout.literals.len()),
        };
        for (position, &literal) in layout.literals.iter().enumerate() {
            let table = layout.table(position);
            let is_new = store.insert(table, Definition::Literal(literal));
            if !is_new && equal_literals == EqualLiterals::Keep {
                store.push(table, Definition::Literal(literal));
            }
        }
        store.finish_class(0);
        store
    }

    /// The largest size that is stored.
    pub fn max_size(&self) -> usize {
        self.classes.len()
    }

    fn count(&self) -> usize {
        self.definitions.0.len()
    }

    /// The numbers of the formulas of one size.
    pub fn members(&self, size: usize) -> Range<usize> {
        self.classes[size - 1].members.clone()
    }

    /// The formulas of one size, as the kernel reads them.
    pub fn lanes(&self, size: usize) -> &[Lanes] {
        &self.classes[size - 1].lanes
    }

    pub fn table(&self, formula: Stored) -> &[u64] {
        &self.tables[formula.index() * self.rows..][..self.rows]
    }

    pub fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    /// Frees the tables.
    pub fn into_definitions(self) -> Definitions {
        self.definitions
    }

    /// About how many tables [`Store::grow`] would compute. It makes two of each pair of formulas,
    /// so this counts each pair in both orders.
    pub fn joins_to_grow(&self) -> usize {
        let size = self.max_size() + 1;
        let mut joins: usize = 0;
        for left_size in 1..size {
            let lefts = self.members(left_size).len();
            let rights = self.members(size - left_size).len();
            joins = joins.saturating_add(lefts.saturating_mul(rights));
        }
        joins
    }

    /// The memory for `formulas` more formulas and those there are, with room for the vectors to
    /// double.
    pub fn bytes_with(&self, formulas: usize) -> usize {
        let table = self.rows * size_of::<u64>();
        let lane = self.head_rows * size_of::<u64>();
        let each = 2 * (table + size_of::<Definition>()) + lane + INDEX_BYTES;
        (self.count() + LANES)
            .saturating_add(formulas)
            .saturating_mul(each)
    }

    /// Adds the formulas of the next size, by joining all pairs whose sizes add up to it.
    pub fn grow(&mut self, budget: &Budget) -> Result<(), Stop> {
        let size = self.max_size() + 1;
        let start = self.count();
        let pairs_per_poll = 1 + ROWS_PER_POLL / self.rows;
        let joins_per_poll = 1 + 2 * ROWS_PER_POLL / self.rows;
        let mut scratch = vec![0; self.rows];
        for left_size in 1..=size / 2 {
            let rights = self.members(size - left_size);
            let ticks_per_left = rights.len() * (LOOKUP_ROWS + self.rows) / ROWS_PER_TICK;
            for left in self.members(left_size) {
                // Two formulas of the same size are joined in one order only.
                for right in rights.start.max(left + 1)..rights.end {
                    if (right - left) % pairs_per_poll == 0 {
                        budget.poll()?;
                        budget.hold(self.bytes_with(joins_per_poll))?;
                    }
                    self.insert_joins(Stored::new(left), Stored::new(right), &mut scratch);
                }
                budget.spend(ticks_per_left as u64)?;
                if self.count() > MAX_FORMULAS {
                    return Err(Stop::Memory);
                }
            }
        }
        self.finish_class(start);
        Ok(())
    }

    /// Stores the disjunction and the conjunction of two formulas, if their tables are new.
    fn insert_joins(&mut self, left: Stored, right: Stored, scratch: &mut [u64]) {
        for connective in Connective::BOTH {
            let operands = self.table(left).iter().zip(self.table(right));
            for (word, (left, right)) in scratch.iter_mut().zip(operands) {
                *word = match connective {
                    Connective::Or => left | right,
                    Connective::And => left & right,
                };
            }
            self.insert(scratch, Definition::Join(connective, left, right));
        }
    }

    /// Stores a formula if its table is new, and says whether it is.
    fn insert(&mut self, table: &[u64], definition: Definition) -> bool {
        let next = Stored::new(self.count());
        // This borrows only the tables, where `self.table` would borrow the index too.
        let table_of = |formula: &Stored| &self.tables[formula.index() * self.rows..][..self.rows];
        let entry = self.index.entry(
            hash(table),
            |old| table_of(old) == table,
            |old| hash(table_of(old)),
        );
        let Entry::Vacant(place) = entry else {
            return false;
        };
        place.insert(next);
        self.push(table, definition);
        true
    }

    fn push(&mut self, table: &[u64], definition: Definition) {
        self.definitions.0.push(definition);
        self.tables.extend_from_slice(table);
    }

    /// Makes a size class of the formulas from `start` on. Spare lanes repeat the last formula.
    fn finish_class(&mut self, start: usize) {
        let members = start..self.count();
        let mut lanes = Vec::with_capacity(members.len().div_ceil(LANES) * self.head_rows);
        for first in members.clone().step_by(LANES) {
            for row in 0..self.head_rows {
                lanes.push(Lanes(std::array::from_fn(|lane| {
                    let formula = (first + lane).min(members.end - 1);
                    self.tables[formula * self.rows + row]
                })));
            }
        }
        self.classes.push(SizeClass { members, lanes });
    }
}

/// Mixes in each word by a folded multiplication: the two halves of the product, xored.
fn hash(table: &[u64]) -> u64 {
    let mut hash = HASH_SEED;
    for word in table {
        let product = u128::from(hash ^ word) * u128::from(HASH_MULTIPLIER);
        hash = (product as u64) ^ ((product >> u64::BITS) as u64);
    }
    hash
}
