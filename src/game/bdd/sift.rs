//! Improves the order of a diagram by Rudell's sifting: each pair in turn is tried at other places,
//! and left where the diagram is smallest.

use super::diagram::Diagram;
use super::variable::Pair;
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;

/// A pair goes no further once the diagram is this many times its best size. The value is CUDD's.
const MAX_GROWTH: f64 = 1.2;
/// How many places a pair may move in one round. It keeps the time linear in the number of pairs.
const MAX_DISTANCE: usize = 100;
/// Another round follows one that leaves at most this share of the nodes.
const GOOD_ROUND: f64 = 0.8;
/// The ticks that rebuilding a node costs: four look-ups in a hash table.
const REBUILD_TICKS: usize = 8;

/// Leaves `diagram` no larger, and mostly much smaller.
pub(super) fn sift(diagram: &mut Diagram, budget: &Budget) -> Result<(), Stop> {
    let mut sifter = Sifter { diagram, budget };
    loop {
        let before = sifter.diagram.size();
        sifter.round()?;
        if sifter.diagram.size() as f64 >= GOOD_ROUND * before as f64 {
            return Ok(());
        }
    }
}

struct Sifter<'a> {
    diagram: &'a mut Diagram,
    budget: &'a Budget,
}

impl Sifter<'_> {
    /// Sifts each pair that the diagram reads, those of the largest layers first.
    fn round(&mut self) -> Result<(), Stop> {
        let mut layers = Vec::from_iter(self.diagram.layers.iter().filter(|own| own.size() > 0));
        layers.sort_by_key(|layer| Reverse(layer.size()));
        let pairs: Vec<Pair> = layers.iter().map(|layer| layer.pair).collect();
        for pair in pairs {
            let place = self.diagram.layers.iter().position(|own| own.pair == pair);
            self.sift(place.expect("a swap loses no layer"))?;
        }
        Ok(())
    }

    /// Tries the layer at `start` further up and then further down, and leaves it where it is best.
    fn sift(&mut self, start: usize) -> Result<(), Stop> {
        let mut best_place = start;
        let mut best_size = self.diagram.size();
        let mut place = start;
        let top = start.saturating_sub(MAX_DISTANCE);
        let bottom = (start + MAX_DISTANCE).min(self.diagram.layers.len() - 1);
        for end in [top, bottom] {
            while place != end && self.diagram.size() as f64 <= MAX_GROWTH * best_size as f64 {
                place = self.step(place, end)?;
                if self.diagram.size() < best_size {
                    best_place = place;
                    best_size = self.diagram.size();
                }
            }
            while place != best_place {
                place = self.step(place, best_place)?;
            }
        }
        Ok(())
    }

    /// Moves the layer at `place` one place towards `end`, and says where it is then.
    fn step(&mut self, place: usize, end: usize) -> Result<usize, Stop> {
        let neighbour = if end < place { place - 1 } else { place + 1 };
        let upper = place.min(neighbour);
        let scanned = self.diagram.layers[upper].size();
        let rebuilt = self.diagram.swap(upper);
        self.budget.charge(
            (1 + scanned + REBUILD_TICKS * rebuilt) as u64,
            self.diagram.size() * Diagram::NODE_BYTES,
        )?;
        Ok(neighbour)
    }
}
