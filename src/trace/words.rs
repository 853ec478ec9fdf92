//! Boolean operations on 64 values at a time, which the bit-packed layouts share.
//!
//! Nothing here knows what a bit stands for. Bits that stand for nothing may come out with any
//! value, so each layout masks them when it reads a result.

use crate::logic::{Connective, Formula, Literal};
use bitvec::field::BitField;
use bitvec::slice::BitSlice;

/// The word that has `value` in every bit.
#[inline]
pub(super) fn filled(value: bool) -> u64 {
    if value { !0 } else { 0 }
}

/// The word to XOR the values of its signal with to get those of `literal`.
#[inline]
pub(super) fn negation_mask(literal: Literal) -> u64 {
    filled(!literal.positive)
}

/// `bits`, 64 to a word, with the last word filled up with zeros.
#[inline]
pub(super) fn words_of(bits: &BitSlice<u64>) -> impl Iterator<Item = u64> {
    bits.chunks(64).map(BitField::load_le)
}

/// Joins `part` to `values` by `connective`, bit by bit.
#[inline]
pub(super) fn join_into(connective: Connective, values: &mut [u64], part: &[u64]) {
    let pairs = values.iter_mut().zip(part);
    match connective {
        Connective::And => {
            for (word, other) in pairs {
                *word &= other;
            }
        }
        Connective::Or => {
            for (word, other) in pairs {
                *word |= other;
            }
        }
    }
}

/// A layout in which the values of every propositional formula take equally many words.
pub(super) trait Evaluate {
    /// The number of words in the values of a formula.
    fn word_count(&self) -> usize;

    fn literal_values(&self, literal: Literal) -> Vec<u64>;

    fn values(&self, formula: &Formula) -> Vec<u64> {
        match formula {
            Formula::Const(value) => vec![filled(*value); self.word_count()],
            Formula::Lit(literal) => self.literal_values(*literal),
            Formula::And(parts) => self.joined_values(Connective::And, parts),
            Formula::Or(parts) => self.joined_values(Connective::Or, parts),
        }
    }

    fn joined_values(&self, connective: Connective, parts: &[Formula]) -> Vec<u64> {
        let mut values = vec![filled(connective.neutral()); self.word_count()];
        for part in parts {
            join_into(connective, &mut values, &self.values(part));
        }
        values
    }
}

/// Transposes a square of bits, by swapping ever smaller blocks across its diagonal.
pub(super) fn transpose(square: &mut [u64; 64]) {
    let mut size = 32;
    // The low half of each run of `2 * size` bits.
    let mut mask: u64 = 0xffff_ffff;
    while size > 0 {
        for row in (0..64).filter(|row| row & size == 0) {
            let differing = ((square[row] >> size) ^ square[row + size]) & mask;
            square[row] ^= differing << size;
            square[row + size] ^= differing;
        }
        size /= 2;
        mask ^= mask << size;
    }
}

/// Solves `value = start | hold & previous value` for 64 steps, by doubling the distance as a
/// carry-lookahead adder does. `before` is the value ahead of the first step.
pub(crate) fn since_in_word(mut hold: u64, start: u64, before: u64) -> u64 {
    let mut value = start | (hold & before);
    for distance in [1, 2, 4, 8, 16, 32] {
        value |= hold & (value << distance);
        hold &= hold << distance;
    }
    value
}
