//! Which signals are tried together. Those that work together are mostly declared in the same part
//! of the inputs and of the outputs, or have much of their names in common.

use super::series::Series;
use crate::logic::{Signal, Signals};
use std::cmp::Reverse;

/// How many words are neighbours by their places.
const BY_PLACE: usize = 12;
/// How many more are by their names.
const BY_NAME: usize = 4;
/// Places run from 0 to this, on each side.
const PLACES: usize = 1 << 20;

/// How far along its side `signal` is.
pub(super) fn place(signal: Signal, signals: &Signals) -> usize {
    let side = signals.range(signals.side(signal));
    (signal.index() - side.start) * PLACES / side.len()
}

/// The neighbours of the word at `centre` among the `words` at these `positions`, in ascending
/// order.
pub(super) fn neighbours(words: &[Series], positions: &[usize], centre: usize) -> Vec<usize> {
    let centre = &words[centre];
    let mut neighbours = positions.to_vec();
    neighbours.sort_by_key(|&other| words[other].place.abs_diff(centre.place));
    if let Some(others) = neighbours.get_mut(BY_PLACE..) {
        others.sort_by_key(|&other| Reverse(likeness(&words[other].word.name, &centre.word.name)));
    }
    neighbours.truncate(BY_PLACE + BY_NAME);
    neighbours.sort_unstable();
    neighbours
}

/// How many characters two names share at their starts and at their ends.
fn likeness(one: &str, other: &str) -> usize {
    let is_same = |(left, right): &(char, char)| left == right;
    let start = one.chars().zip(other.chars()).take_while(is_same);
    let end = one
        .chars()
        .rev()
        .zip(other.chars().rev())
        .take_while(is_same);
    start.count() + end.count()
}
