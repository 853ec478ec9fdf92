//! A table of steps, laid out so that one vector pass over some rows counts for every column at
//! once.

use crate::logic::Literal;
use crate::search::chance::ClauseTest;
use crate::trace::StepTable;
use hashbrown::HashMap;

/// Two of the three operands of a sum are looked for among this many columns before it, as pairs
/// are many.
const SUM_REACH: usize = 48;

/// Some rows of a table: the blocks of 64 that have any, each with its word. Alike steps are
/// neighbours in a table, so a premise leaves many blocks empty.
pub(super) struct Rows {
    blocks: Vec<Block>,
    pub count: u64,
}

#[derive(Clone, Copy)]
struct Block {
    index: usize,
    rows: u64,
}

impl Rows {
    /// From one bit for each row.
    pub fn new(words: &[u64]) -> Self {
        Rows::of(
            words
                .iter()
                .enumerate()
                .map(|(index, &rows)| Block { index, rows })
                .collect(),
        )
    }

    fn of(mut blocks: Vec<Block>) -> Self {
        blocks.retain(|block| block.rows != 0);
        Rows {
            count: blocks
                .iter()
                .map(|block| u64::from(block.rows.count_ones()))
                .sum(),
            blocks,
        }
    }

    /// The words that it takes.
    pub fn words(&self) -> usize {
        self.blocks.len()
    }

    /// Those at which `literal` is true.
    pub fn narrowed(&self, table: &StepTable, literal: Literal) -> Rows {
        let column = table.column(table.column_of(literal));
        let flip = if literal.positive { 0 } else { !0 };
        let narrow = |block: &Block| Block {
            rows: block.rows & (column[block.index] ^ flip),
            ..*block
        };
        Rows::of(self.blocks.iter().map(narrow).collect())
    }
}

/// For each block of 64 rows, the words of all columns side by side.
pub(super) struct Blocks<'a> {
    pub test: ClauseTest<'a>,
    words: Vec<u64>,
    /// By column, a [`fingerprint`].
    fingerprints: Vec<u64>,
    /// The first column with each fingerprint, or whose negation has it.
    first_with: HashMap<u64, usize>,
}

impl<'a> Blocks<'a> {
    pub fn new(test: ClauseTest<'a>) -> Self {
        let table = test.table;
        let mut words = Vec::with_capacity(table.blocks() * table.columns());
        for block in 0..table.blocks() {
            words.extend((0..table.columns()).map(|column| table.column(column)[block]));
        }
        let fingerprints: Vec<u64> = (0..table.columns())
            .map(|column| fingerprint(table.column(column)))
            .collect();
        let negation = fingerprint(&table.rows_with(&[]));
        let mut first_with = HashMap::new();
        for (column, &own) in fingerprints.iter().enumerate().rev() {
            first_with.extend([(own, column), (own ^ negation, column)]);
        }
        Blocks {
            test,
            words,
            fingerprints,
            first_with,
        }
    }

    /// Two or three columns before `result` of which it seems to be the exclusive or, or the
    /// negation of that.
    pub fn parity_operands(&self, result: usize) -> Option<Vec<usize>> {
        let completed = |others: &[usize]| {
            let wanted = others
                .iter()
                .fold(self.fingerprints[result], |hash, &column| {
                    hash ^ self.fingerprints[column]
                });
            let first = *self
                .first_with
                .get(&wanted)
                .filter(|&&first| first < others[0])?;
            Some([&[first], others].concat())
        };
        let mut pairs = (0..result).flat_map(|last| {
            (result.saturating_sub(SUM_REACH)..last).map(move |middle| [middle, last])
        });
        (0..result)
            .find_map(|last| completed(&[last]))
            .or_else(|| pairs.find_map(|pair| completed(&pair)))
    }

    /// For each of the first `columns`, at how many of `rows` it is 1.
    pub fn tally(&self, rows: &Rows, columns: usize) -> Vec<u64> {
        let stride = self.test.table.columns();
        let words = |block: &Block| &self.words[block.index * stride..][..columns];
        let mut counts = vec![0; columns];
        self.test.vectors.run(
            #[inline(always)]
            || {
                // A carry-save adder sums three words with two population counts, which are the
                // costly part.
                let triples = rows.blocks.chunks_exact(3);
                for block in triples.remainder() {
                    for (count, word) in counts.iter_mut().zip(words(block)) {
                        *count += u64::from((block.rows & word).count_ones());
                    }
                }
                for triple in triples {
                    let masks = [triple[0].rows, triple[1].rows, triple[2].rows];
                    let columns = words(&triple[0])
                        .iter()
                        .zip(words(&triple[1]))
                        .zip(words(&triple[2]));
                    for (count, ((first, second), third)) in counts.iter_mut().zip(columns) {
                        let first = first & masks[0];
                        let second = second & masks[1];
                        let third = third & masks[2];
                        let sum = first ^ second ^ third;
                        let carry = first & second | (first ^ second) & third;
                        *count += u64::from(sum.count_ones()) + 2 * u64::from(carry.count_ones());
                    }
                }
            },
        );
        counts
    }
}

/// A hash of a column that is linear: that of the exclusive or of two columns is the exclusive or
/// of theirs.
fn fingerprint(words: &[u64]) -> u64 {
    // Marsaglia's xorshift, which is linear and takes very long to repeat.
    let stirred = |mut hash: u64| {
        hash ^= hash << 13;
        hash ^= hash >> 7;
        hash ^ hash << 17
    };
    words.iter().fold(0, |hash, word| stirred(hash) ^ word)
}
