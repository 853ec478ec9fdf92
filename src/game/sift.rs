//! Improves an order of the signals for one BDD, by Rudell's sifting: each signal in turn is tried
//! at other places, and left where the BDD is smallest.
//!
//! The BDD is copied into *layers*, one for each signal, in which no edge skips a layer. A node
//! reads both values of its signal, now and next, so the two stay neighbours. Swapping two layers
//! then touches no other.

use super::symbolic::Game;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Kind, Signal, Signals};
use biodivine_lib_bdd::{Bdd, BddPointer};
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::hash::Hash;

/// A BDD with fewer nodes than this is quick to work with in any order.
const WORTH_SIFTING: usize = 500;
/// A signal goes no further once the BDD is this many times its best size. The value is CUDD's.
const MAX_GROWTH: f64 = 1.2;
/// How many places a signal may move in one round. It keeps the time linear in the number of
/// signals.
const MAX_DISTANCE: usize = 100;
/// Another round follows one that leaves at most this share of the nodes.
const GOOD_ROUND: f64 = 0.8;
/// The ticks that rebuilding a node costs: four look-ups in a hash table.
const NODE_TICKS: u64 = 8;

/// The positions in the layer below, for each of the four pairs of values now and next.
type Node = [u32; 4];

struct Layer {
    signal: Signal,
    nodes: Vec<Node>,
}

impl Layer {
    /// The number of nodes that depend on the signal. A BDD would not have the others.
    fn size(&self) -> usize {
        self.nodes
            .iter()
            .filter(|node| node.iter().any(|&child| child != node[0]))
            .count()
    }
}

/// Gives each distinct value the next free number.
struct Numbering<T> {
    numbers: HashMap<T, u32>,
    values: Vec<T>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn with_capacity(capacity: usize) -> Self {
        Numbering {
            numbers: HashMap::with_capacity(capacity),
            values: Vec::with_capacity(capacity),
        }
    }

    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

/// The game on `conjuncts`, in an order that suits the safe steps of the first `leading` of them.
pub(super) fn sifted_game<'a>(
    signals: &'a Signals,
    conjuncts: &'a [Conjunct],
    leading: usize,
    budget: &'a Budget,
) -> Result<Game<'a>, Stop> {
    let game = Game::new(signals, conjuncts, budget)?;
    let safety = (0..leading).filter(|&position| conjuncts[position].kind == Kind::Safety);
    let safe_steps = game.space.join(
        Connective::And,
        safety.map(|position| game.bdds[position].clone()).collect(),
    )?;
    if safe_steps.size() < WORTH_SIFTING {
        return Ok(game);
    }
    let order = sifted(&safe_steps, &game.space.order(), budget)?;
    game.reordered(order, budget)
}

/// An order in which `bdd`, now in `order`, is no larger and mostly much smaller.
fn sifted(bdd: &Bdd, order: &[Signal], budget: &Budget) -> Result<Vec<Signal>, Stop> {
    let mut diagram = Diagram::new(bdd, order, budget)?;
    loop {
        let before = diagram.size;
        diagram.round()?;
        if diagram.size as f64 >= GOOD_ROUND * before as f64 {
            return Ok(diagram.layers.iter().map(|layer| layer.signal).collect());
        }
    }
}

/// A BDD in layers, the root's first.
struct Diagram<'a> {
    layers: Vec<Layer>,
    /// The sum of the sizes of the layers.
    size: usize,
    /// The number of nodes in memory.
    stored: usize,
    budget: &'a Budget,
}

impl<'a> Diagram<'a> {
    fn new(bdd: &Bdd, order: &[Signal], budget: &'a Budget) -> Result<Self, Stop> {
        let mut diagram = Diagram {
            layers: Vec::new(),
            size: 0,
            stored: 0,
            budget,
        };
        let mut pointers = vec![bdd.root_pointer()];
        for (place, &signal) in order.iter().enumerate() {
            let mut below = Numbering::with_capacity(pointers.len());
            let mut layer = Layer {
                signal,
                nodes: Vec::new(),
            };
            for pointer in pointers {
                let node = children(bdd, pointer, place).map(|child| below.number(child));
                layer.nodes.push(node);
            }
            diagram.size += layer.size();
            diagram.stored += layer.nodes.len();
            diagram.charge(layer.nodes.len())?;
            diagram.layers.push(layer);
            pointers = below.values;
        }
        Ok(diagram)
    }

    /// Sifts each signal that the BDD reads, those of the largest layers first.
    fn round(&mut self) -> Result<(), Stop> {
        let mut read: Vec<&Layer> = self
            .layers
            .iter()
            .filter(|layer| layer.size() > 0)
            .collect();
        read.sort_by_cached_key(|layer| Reverse(layer.size()));
        let signals: Vec<Signal> = read.iter().map(|layer| layer.signal).collect();
        for signal in signals {
            let place = self.layers.iter().position(|layer| layer.signal == signal);
            self.sift(place.expect("a swap loses no layer"))?;
        }
        Ok(())
    }

    /// Tries the layer at `start` further up and then further down, and leaves it where it is best.
    fn sift(&mut self, start: usize) -> Result<(), Stop> {
        let mut best_place = start;
        let mut best_size = self.size;
        let mut place = start;
        let top = start.saturating_sub(MAX_DISTANCE);
        let bottom = (start + MAX_DISTANCE).min(self.layers.len() - 1);
        for end in [top, bottom] {
            while place != end && self.size as f64 <= MAX_GROWTH * best_size as f64 {
                place = self.step(place, end)?;
                if self.size < best_size {
                    best_place = place;
                    best_size = self.size;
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
        self.swap(place.min(neighbour))?;
        Ok(neighbour)
    }

    /// Swaps the layer at `place` with the one below. Each upper node keeps its position and its
    /// meaning.
    fn swap(&mut self, place: usize) -> Result<(), Stop> {
        let [upper, lower, ..] = &mut self.layers[place..] else {
            unreachable!("there is a layer below")
        };
        self.size -= upper.size() + lower.size();
        self.stored -= lower.nodes.len();
        let mut middle = Numbering::with_capacity(lower.nodes.len());
        for node in &mut upper.nodes {
            // The sixteen grandchildren form a matrix, with a row for each pair of values of the
            // upper signal. The swap transposes it.
            let children = node.map(|child| lower.nodes[child as usize]);
            *node =
                std::array::from_fn(|values| middle.number(children.map(|child| child[values])));
        }
        lower.nodes = middle.values;
        std::mem::swap(&mut upper.signal, &mut lower.signal);
        self.size += upper.size() + lower.size();
        self.stored += lower.nodes.len();
        let rebuilt = upper.nodes.len();
        self.charge(rebuilt)
    }

    /// Counts the work of building this many nodes, and the memory of all.
    fn charge(&self, nodes: usize) -> Result<(), Stop> {
        self.budget
            .charge(NODE_TICKS * nodes as u64, self.stored * size_of::<Node>())
    }
}

/// What is left of the node at `pointer` for each pair of values of the signal at `place`.
fn children(bdd: &Bdd, pointer: BddPointer, place: usize) -> [BddPointer; 4] {
    let now = 2 * place;
    let next = now + 1;
    let [low, high] = cofactors(bdd, pointer, now);
    let [low_low, low_high] = cofactors(bdd, low, next);
    let [high_low, high_high] = cofactors(bdd, high, next);
    [low_low, low_high, high_low, high_high]
}

/// What is left of the node at `pointer` when `variable` is 0, and when it is 1. The node reads no
/// earlier variable.
fn cofactors(bdd: &Bdd, pointer: BddPointer, variable: usize) -> [BddPointer; 2] {
    if pointer.is_terminal() || bdd.var_of(pointer).to_index() != variable {
        return [pointer; 2];
    }
    [bdd.low_link_of(pointer), bdd.high_link_of(pointer)]
}
