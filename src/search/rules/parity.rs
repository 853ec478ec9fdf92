//! Finds the columns of which another is the exclusive or.
//!
//! No operand of an exclusive or tells anything of the result by itself, so a beam search would
//! never pick the first one. Here each column gets a *fingerprint*, a hash that is linear: that of
//! the exclusive or of two columns is the exclusive or of theirs. Given all operands but one, the
//! missing one can then be looked up.
//!
//! The result is only a hint for the search, so a collision cannot make a rule wrong.

use super::blocks::BlockTable;
use hashbrown::HashMap;

/// Two of three operands are looked for among this many columns before the result, as pairs are
/// many.
const PAIR_REACH: usize = 48;

/// The fingerprints of the columns that premises read.
pub(super) struct ParityIndex {
    /// Their numbers in the table of steps. Here a column goes by its position among these.
    columns: Vec<usize>,
    fingerprints: Vec<u64>,
    /// The first column with each fingerprint, or whose negation has it.
    first_with: HashMap<u64, usize>,
}

impl ParityIndex {
    pub fn new(blocks: &BlockTable) -> Self {
        let table = blocks.test.table;
        let columns: Vec<usize> = blocks
            .atoms
            .iter()
            .map(|&atom| table.column_of(atom))
            .collect();
        let fingerprints: Vec<u64> = columns
            .iter()
            .map(|&column| fingerprint(table.column(column)))
            .collect();
        // To negate a column is to take its exclusive or with a column of ones.
        let all_ones = fingerprint(&table.rows_with(&[]));
        let mut first_with = HashMap::new();
        for (column, &own) in fingerprints.iter().enumerate().rev() {
            first_with.insert(own, column);
            first_with.insert(own ^ all_ones, column);
        }
        ParityIndex {
            columns,
            fingerprints,
            first_with,
        }
    }

    /// Two or three columns before `result` of which it seems to be the exclusive or, or the
    /// negation of that.
    pub fn operands(&self, result: usize) -> Option<Vec<usize>> {
        let positions = self.operand_positions(self.columns.binary_search(&result).ok()?)?;
        Some(
            positions
                .into_iter()
                .map(|position| self.columns[position])
                .collect(),
        )
    }

    fn operand_positions(&self, result: usize) -> Option<Vec<usize>> {
        for last in 0..result {
            if let Some(first) = self.first_operand(result, &[last]) {
                return Some(vec![first, last]);
            }
        }
        for last in 0..result {
            for middle in result.saturating_sub(PAIR_REACH)..last {
                if let Some(first) = self.first_operand(result, &[middle, last]) {
                    return Some(vec![first, middle, last]);
                }
            }
        }
        None
    }

    /// The column before the `later` operands that makes up `result` together with them.
    fn first_operand(&self, result: usize, later: &[usize]) -> Option<usize> {
        let mut missing = self.fingerprints[result];
        for &operand in later {
            missing ^= self.fingerprints[operand];
        }
        let first = *self.first_with.get(&missing)?;
        (first < later[0]).then_some(first)
    }
}

fn fingerprint(column: &[u64]) -> u64 {
    column.iter().fold(0, |hash, word| xorshift(hash) ^ word)
}

/// A step of Marsaglia's 64-bit xorshift, which is linear and takes very long to repeat.
fn xorshift(mut state: u64) -> u64 {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    state
}
