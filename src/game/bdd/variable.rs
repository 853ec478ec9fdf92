//! Variables, and their order.
//!
//! They come in pairs, one for this step and one for the next, which stay neighbours in every order.
//! So moving a set of states to the next step keeps the shape of its BDD.

/// The two variables of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pair(pub u32);

impl Pair {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn at(self, time: Time) -> Variable {
        Variable { pair: self, time }
    }
}

/// Which of the two values of a signal is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Time {
    Now,
    Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    pub pair: Pair,
    pub time: Time,
}

/// Variables that are quantified together.
#[derive(Clone)]
pub struct Variables {
    /// Tells the set from the others of its store, in the cache.
    pub(super) number: u32,
    pub(super) members: Vec<Variable>,
}

impl Variables {
    pub fn members(&self) -> &[Variable] {
        &self.members
    }
}

/// The *place* of each pair, from the root down. The pair at place p has the *levels* 2p and 2p + 1.
#[derive(Clone)]
pub(super) struct Order {
    /// By place.
    pairs: Vec<Pair>,
    /// By pair.
    places: Vec<u32>,
}

impl Order {
    pub fn new(pairs: Vec<Pair>) -> Self {
        let mut places = vec![0; pairs.len()];
        for (place, pair) in (0..).zip(&pairs) {
            places[pair.index()] = place;
        }
        Order { pairs, places }
    }

    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    pub fn levels(&self) -> usize {
        2 * self.pairs.len()
    }

    pub fn level(&self, variable: Variable) -> usize {
        2 * self.places[variable.pair.index()] as usize + variable.time as usize
    }

    pub fn variable(&self, level: usize) -> Variable {
        self.pairs[level / 2].at([Time::Now, Time::Next][level % 2])
    }

    /// For each level down to the last of `variables`, whether it is one of them.
    pub fn flags(&self, variables: &Variables) -> Vec<bool> {
        let levels = || variables.members.iter().map(|&own| self.level(own));
        let mut flags = vec![false; levels().max().map_or(0, |last| last + 1)];
        for level in levels() {
            flags[level] = true;
        }
        flags
    }
}
