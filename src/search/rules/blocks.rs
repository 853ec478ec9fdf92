//! A table of steps, laid out so that one vector pass over some rows counts for every column at
//! once. The beam search spends its time here.
//!
//! A *block* is 64 rows, so it takes one word in each column. A [`StepTable`] stores column after
//! column, and a [`BlockTable`] stores the same words block after block.

use crate::logic::Literal;
use crate::search::chance::ClauseTest;
use crate::trace::StepTable;

/// Some rows of a table, as the blocks that have any. Alike steps are neighbours in a table, so a
/// premise leaves many blocks empty.
pub(super) struct SparseRows {
    blocks: Vec<Block>,
    /// The number of rows.
    pub count: u64,
}

#[derive(Clone, Copy)]
struct Block {
    index: usize,
    /// One bit for each row of the block.
    rows: u64,
}

impl SparseRows {
    /// From one bit for each row.
    pub fn new(words: &[u64]) -> Self {
        let blocks = words.iter().enumerate();
        SparseRows::from_blocks(blocks.map(|(index, &rows)| Block { index, rows }).collect())
    }

    fn from_blocks(mut blocks: Vec<Block>) -> Self {
        blocks.retain(|block| block.rows != 0);
        let count = blocks.iter().map(|block| ones(block.rows)).sum();
        SparseRows { blocks, count }
    }

    /// The most memory that rows of a table with so many blocks take: two words a block.
    pub fn most_bytes(blocks: usize) -> usize {
        2 * size_of::<u64>() * blocks
    }

    /// The number of blocks that are not empty.
    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    /// Those at which `literal` is true.
    pub fn narrowed(&self, table: &StepTable, literal: Literal) -> SparseRows {
        let column = table.column(table.column_of(literal));
        let flip = if literal.positive { 0 } else { !0 };
        let narrowed = self.blocks.iter().map(|block| Block {
            index: block.index,
            rows: block.rows & (column[block.index] ^ flip),
        });
        SparseRows::from_blocks(narrowed.collect())
    }
}

/// For each block of 64 rows, the words of the columns that premises read, side by side.
pub(super) struct BlockTable<'a> {
    /// The test for chance, with the table that this is copied from.
    pub test: ClauseTest<'a>,
    /// The positive literal of each column, in ascending order.
    pub atoms: Vec<Literal>,
    words: Vec<u64>,
}

impl<'a> BlockTable<'a> {
    /// The columns of the table whose literals are `wanted`.
    pub fn new(test: ClauseTest<'a>, wanted: impl Fn(Literal) -> bool) -> Self {
        let table = test.table;
        let all = (0..table.columns()).map(|column| table.literal_of(column, true));
        let atoms: Vec<Literal> = all.filter(|&atom| wanted(atom)).collect();
        let columns: Vec<&[u64]> = atoms
            .iter()
            .map(|&atom| table.column(table.column_of(atom)))
            .collect();
        let mut words = Vec::with_capacity(table.blocks() * atoms.len());
        for block in 0..table.blocks() {
            words.extend(columns.iter().map(|column| column[block]));
        }
        BlockTable { test, atoms, words }
    }

    /// For each of its first `columns`, at how many of `rows` it is 1.
    pub fn count_ones(&self, rows: &SparseRows, columns: usize) -> Vec<u64> {
        let stride = self.atoms.len();
        let words_of = |block: Block| &self.words[block.index * stride..][..columns];
        let mut counts = vec![0; columns];
        self.test.vectors.run(
            #[inline(always)]
            || {
                let (triples, remainder) = rows.blocks.as_chunks();
                for &block in remainder {
                    for (count, word) in counts.iter_mut().zip(words_of(block)) {
                        *count += ones(block.rows & word);
                    }
                }
                for &[first, second, third] in triples {
                    let words = words_of(first)
                        .iter()
                        .zip(words_of(second))
                        .zip(words_of(third));
                    for (count, ((in_first, in_second), in_third)) in counts.iter_mut().zip(words) {
                        *count += ones_of_three(
                            first.rows & in_first,
                            second.rows & in_second,
                            third.rows & in_third,
                        );
                    }
                }
            },
        );
        counts
    }
}

#[inline(always)]
fn ones(word: u64) -> u64 {
    u64::from(word.count_ones())
}

/// The ones in three words. A carry-save adder makes do with two population counts, which are the
/// costly part.
#[inline(always)]
fn ones_of_three(first: u64, second: u64, third: u64) -> u64 {
    let sum = first ^ second ^ third;
    let carry = (first & second) | ((first ^ second) & third);
    ones(sum) + 2 * ones(carry)
}
