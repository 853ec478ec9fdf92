//! Rebuilds a bulky gate from its truth table, if it reads few bits.
//!
//! Dividing or multiplying even small numbers takes gates that are read many times over, so the
//! formula of the result is huge. A decision tree over the few bits is not.

use super::circuit::{Circuit, Gate, Wire};
use std::collections::{BTreeSet, HashMap};

/// Each bit doubles the table. A decision tree over 13 bits is never bulky, and over a few more it
/// often is not, as that of an equation is sparse.
const MOST_LEAVES: usize = 15;

/// The gates that decide a wire within one step, each kind in ascending order.
#[derive(Default)]
struct Cone {
    /// Inputs and memories.
    leaves: BTreeSet<Wire>,
    inner: BTreeSet<Wire>,
}

impl Circuit {
    /// A wire with the same values, which is not bulky if that can be helped.
    pub(super) fn tabulated(&mut self, wire: Wire) -> Wire {
        if !self.reads_bulky(wire) {
            return wire;
        }
        let cone = self.cone(wire);
        if cone.leaves.len() > MOST_LEAVES {
            return wire;
        }
        // Each round decides on one leaf, and so halves the table.
        let mut table = self.truth_table(wire, &cone);
        for &leaf in &cone.leaves {
            table = table
                .chunks(2)
                .map(|pair| self.choose(leaf, pair[1], pair[0]))
                .collect();
        }
        if self.reads_bulky(table[0]) {
            wire
        } else {
            table[0]
        }
    }

    fn cone(&self, root: Wire) -> Cone {
        let mut cone = Cone::default();
        let mut pending = vec![root.unnegated()];
        while let Some(wire) = pending.pop() {
            match self.gate(wire) {
                Gate::And(left, right) | Gate::Xor(left, right) => {
                    if cone.inner.insert(wire) {
                        pending.extend([left.unnegated(), right.unnegated()]);
                    }
                }
                _ => {
                    cone.leaves.insert(wire);
                }
            }
        }
        cone
    }

    /// The constant that `root` is in each row. Bit i of the number of a row is the value of leaf i.
    fn truth_table(&self, root: Wire, cone: &Cone) -> Vec<Wire> {
        let rows = 1_usize << cone.leaves.len();
        let mut table = Vec::new();
        for first_row in (0..rows).step_by(64) {
            let mut words = HashMap::new();
            for (position, &leaf) in cone.leaves.iter().enumerate() {
                let bits = (0..64).map(|row| ((first_row + row) as u64 >> position & 1) << row);
                words.insert(leaf, bits.sum::<u64>());
            }
            for &wire in &cone.inner {
                let word = match self.gate(wire) {
                    Gate::And(left, right) => word_of(&words, left) & word_of(&words, right),
                    Gate::Xor(left, right) => word_of(&words, left) ^ word_of(&words, right),
                    _ => unreachable!("the other gates are leaves"),
                };
                words.insert(wire, word);
            }
            let word = word_of(&words, root);
            table.extend((0..rows.min(64)).map(|row| Wire::constant(word >> row & 1 == 1)));
        }
        table
    }
}

fn word_of(words: &HashMap<Wire, u64>, wire: Wire) -> u64 {
    let word = words[&wire.unnegated()];
    if wire.is_negated() { !word } else { word }
}
