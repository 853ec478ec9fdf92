//! Draws a next state uniformly among those that a BDD over steps allows after the current state.
//!
//! The BDD is followed from its root. A node that reads the current state has one way on. At a node
//! that reads the next state, each branch is taken in proportion to the next states that it leaves.
//! No BDD is built.

use super::share::Share;
use crate::game::Snapshot;
use crate::logic::Signal;
use biodivine_lib_bdd::{BddNode, BddPointer};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The share of next states that satisfy a node, and the number of the draw for whose current state
/// that holds.
#[derive(Clone, Copy)]
struct Memo {
    draw: u64,
    share: Share,
}

/// Where the values 0 and 1 lead from a node that reads the next state.
struct Branches {
    low: BddPointer,
    high: BddPointer,
}

/// The values that are no matter of choice.
#[derive(Clone, Copy)]
struct Given<'a> {
    state: &'a [bool],
    /// Those of the first signals of the next state.
    next: &'a [bool],
}

/// The next states that start with some given values.
pub(super) enum Completion {
    Only(Vec<bool>),
    /// There are several, and they differ in this signal.
    Open(Signal),
    Impossible,
}

pub(super) struct Successors<'a> {
    steps: &'a Snapshot,
    /// The signal at place p is variable 2p, and its next value is variable 2p + 1.
    order: &'a [Signal],
    /// By node.
    memos: Vec<Memo>,
    /// The number of the current draw. Counting it up makes every memo stale.
    draw: u64,
    /// The nodes counted since [`Successors::take_work`].
    work: u64,
}

impl<'a> Successors<'a> {
    pub fn new(steps: &'a Snapshot, order: &'a [Signal]) -> Self {
        // Draws are numbered from 1.
        let stale = Memo {
            draw: 0,
            share: Share::NONE,
        };
        Successors {
            steps,
            order,
            memos: vec![stale; steps.size()],
            draw: 0,
            work: 0,
        }
    }

    /// The memory that `steps` and the memos of its nodes take.
    pub fn bytes(steps: &Snapshot) -> usize {
        steps.size() * (size_of::<BddNode>() + size_of::<Memo>())
    }

    /// A successor of `state`, which must have one. Both have a value for each signal.
    pub fn draw(&mut self, state: &[bool], rng: &mut Xoshiro256PlusPlus) -> Vec<bool> {
        let given = Given { state, next: &[] };
        let mut node = self.count(given);
        // A signal that the path does not read is free.
        let mut next: Vec<bool> = state.iter().map(|_| rng.random()).collect();
        while !node.is_terminal() {
            let Branches { low, high } = self.branches(node, given);
            let value = rng.random_bool(self.share(high).chance_against(self.share(low)));
            next[self.signal(node).index()] = value;
            node = if value { high } else { low };
        }
        assert!(
            node.is_one(),
            "bug: a walk has reached a state with no successor"
        );
        next
    }

    /// The successors of `state` that start with the values `known`.
    pub fn complete(&mut self, state: &[bool], known: &[bool]) -> Completion {
        let given = Given { state, next: known };
        let mut node = self.count(given);
        if self.share(node).is_none() {
            return Completion::Impossible;
        }
        let mut next: Vec<Option<bool>> = known.iter().copied().map(Some).collect();
        next.resize(state.len(), None);
        while !node.is_terminal() {
            let Branches { low, high } = self.branches(node, given);
            let value = self.share(low).is_none();
            // A signal with a choice is left without a value, as is one that the path does not read.
            if value || self.share(high).is_none() {
                next[self.signal(node).index()] = Some(value);
            }
            node = if value { high } else { low };
        }
        match next.iter().position(Option::is_none) {
            Some(open) => Completion::Open(Signal::new(open)),
            None => Completion::Only(next.into_iter().flatten().collect()),
        }
    }

    /// The number of nodes counted since this was last asked.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Starts a draw. Finds the share of each node that the `given` values leave reachable, and
    /// returns the first. The stack is our own, as a BDD can be tens of thousands of nodes deep.
    fn count(&mut self, given: Given) -> BddPointer {
        self.draw += 1;
        let root = self.follow(self.steps.root_pointer(), given);
        let mut stack = vec![root];
        while let Some(&node) = stack.last() {
            if self.is_counted(node) {
                stack.pop();
                continue;
            }
            let Branches { low, high } = self.branches(node, given);
            if self.is_counted(low) && self.is_counted(high) {
                self.memos[node.to_index()] = Memo {
                    draw: self.draw,
                    share: self.share(low).mean(self.share(high)),
                };
                self.work += 1;
            } else {
                stack.extend([low, high]);
            }
        }
        root
    }

    fn is_counted(&self, node: BddPointer) -> bool {
        node.is_terminal() || self.memos[node.to_index()].draw == self.draw
    }

    fn share(&self, node: BddPointer) -> Share {
        match node.as_bool() {
            Some(true) => Share::ALL,
            Some(false) => Share::NONE,
            None => self.memos[node.to_index()].share,
        }
    }

    fn branches(&self, node: BddPointer, given: Given) -> Branches {
        Branches {
            low: self.follow(self.steps.low_link_of(node), given),
            high: self.follow(self.steps.high_link_of(node), given),
        }
    }

    /// Follows the `given` values from `node` to a constant or to a node that reads no such value.
    fn follow(&self, mut node: BddPointer, given: Given) -> BddPointer {
        while !node.is_terminal() {
            let values = if self.reads_current_state(node) {
                given.state
            } else {
                given.next
            };
            let Some(&value) = values.get(self.signal(node).index()) else {
                break;
            };
            node = if value {
                self.steps.high_link_of(node)
            } else {
                self.steps.low_link_of(node)
            };
        }
        node
    }

    fn reads_current_state(&self, node: BddPointer) -> bool {
        self.steps.var_of(node).to_index().is_multiple_of(2)
    }

    fn signal(&self, node: BddPointer) -> Signal {
        self.order[self.steps.var_of(node).to_index() / 2]
    }
}
