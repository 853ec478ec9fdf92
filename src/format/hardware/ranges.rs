//! A controller's condition as ranges of numbers: `x >= 2 & x <= 5`, in place of cubes of bits.

use crate::logic::{Literal, Word, WordKind};
use std::collections::{BTreeMap, BTreeSet};

/// The widest number whose values are listed.
const MOST_BITS: usize = 10;

/// A set of values for each of some numbers, and literals of the other signals.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Region {
    /// In the order of the numbers.
    pub values: Vec<BTreeSet<i64>>,
    pub rest: Vec<Literal>,
}

/// Whether `word` is a number whose values can be listed.
pub fn is_narrow_number(word: &Word) -> bool {
    matches!(word.kind, WordKind::Number { .. }) && word.signals.len() <= MOST_BITS
}

/// The union of `cubes`, in which regions that differ in only one of the `numbers` are one.
pub fn regions(cubes: &[Vec<Literal>], numbers: &[&Word]) -> Vec<Region> {
    let mut regions = Vec::from_iter(cubes.iter().map(|cube| region_of(cube, numbers)));
    for number in 0..numbers.len() {
        let mut by_others: BTreeMap<Region, BTreeSet<i64>> = BTreeMap::new();
        for mut region in regions.drain(..) {
            let values = std::mem::take(&mut region.values[number]);
            by_others.entry(region).or_default().extend(values);
        }
        for (mut region, values) in by_others {
            region.values[number] = values;
            regions.push(region);
        }
    }
    regions
}

fn region_of(cube: &[Literal], numbers: &[&Word]) -> Region {
    let mut rest = cube.to_vec();
    let mut values = Vec::new();
    for word in numbers {
        let mut allowed = BTreeSet::from_iter(all_values(word));
        for (bit, signal) in word.signals.iter().enumerate() {
            for literal in rest.extract_if(.., |own| own.signal == *signal) {
                allowed.retain(|value| (value >> bit & 1 == 1) == literal.positive);
            }
        }
        values.push(allowed);
    }
    Region { values, rest }
}

fn all_values(word: &Word) -> std::ops::Range<i64> {
    let count = 1 << word.signals.len();
    match word.kind {
        WordKind::Number { signed: true, .. } => -count / 2..count / 2,
        _ => 0..count,
    }
}

/// That `word`, which is written `name`, has one of `values`. None if it has no others.
pub fn condition(word: &Word, name: &str, values: &BTreeSet<i64>) -> Option<String> {
    let all = all_values(word);
    let values = Vec::from_iter(values.iter().copied());
    let mut texts = Vec::new();
    for run in values.chunk_by(|value, next| value + 1 == *next) {
        let (low, high) = (run[0], run[run.len() - 1]);
        texts.push(match (low > all.start, high + 1 < all.end) {
            (false, false) => return None,
            _ if low == high => format!("{name} == {low}"),
            (true, false) => format!("{name} >= {low}"),
            (false, true) => format!("{name} <= {high}"),
            (true, true) => format!("{name} >= {low} & {name} <= {high}"),
        });
    }
    Some(match texts.len() {
        1 => texts.remove(0),
        _ => format!("({})", texts.join(" | ")),
    })
}
