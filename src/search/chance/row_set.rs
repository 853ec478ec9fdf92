//! Sets of rows of a [`StepTable`](crate::trace::StepTable), with one bit for each row.
//!
//! Sets that are combined come from the same table, so they have the same number of words.

pub fn is_empty(rows: &[u64]) -> bool {
    rows.iter().all(|&word| word == 0)
}

pub fn count(rows: &[u64]) -> u32 {
    rows.iter().map(|word| word.count_ones()).sum()
}

pub fn intersects(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).any(|(one, other)| one & other != 0)
}

pub fn intersection(one: &[u64], other: &[u64]) -> Vec<u64> {
    one.iter()
        .zip(other)
        .map(|(one, other)| one & other)
        .collect()
}

pub fn intersection_count(one: &[u64], other: &[u64]) -> u64 {
    one.iter()
        .zip(other)
        .map(|(one, other)| u64::from((one & other).count_ones()))
        .sum()
}

/// Puts `others` into `rows`.
pub fn add(rows: &mut [u64], others: &[u64]) {
    for (word, other) in rows.iter_mut().zip(others) {
        *word |= other;
    }
}

/// Takes `others` out of `rows`.
pub fn remove(rows: &mut [u64], others: &[u64]) {
    for (word, other) in rows.iter_mut().zip(others) {
        *word &= !other;
    }
}
