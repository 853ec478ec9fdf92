//! Full LTL on lassos, 64 of one length at a time: one bit per lasso, one word per step.
//!
//! The nodes of the formula are evaluated in order, so the children of each are known. `G` and `U`
//! at a step depend on their own value at the next, and the last step on the start of the loop.
//! They are fixed points, which two passes from the last step back to the first find.

use super::words::{filled, join_into};
use super::{Ending, Trace};
use crate::logic::{Connective, Ltl, Node, Signal, Subformula};

/// How often a fixed point goes through the steps. The first pass guesses the value after the last
/// step. It still gets the start of the loop right, because all steps of the loop lie ahead of that
/// one. The second pass starts from the right value, and so settles every step.
const PASSES: usize = 2;

/// The value of every node of a formula at every step of some lassos.
pub(crate) struct LassoValues {
    steps: usize,
    /// Node after node, one word per step.
    words: Vec<u64>,
}

impl LassoValues {
    /// For at most 64 lassos of one length.
    pub fn new(ltl: &Ltl, lassos: &[&Trace]) -> Self {
        let block = Block::new(lassos);
        let mut values = LassoValues {
            steps: block.steps,
            words: Vec::with_capacity(block.steps * ltl.graph.nodes().len()),
        };
        for node in ltl.graph.nodes() {
            let words = values.evaluate(node, &block);
            values.words.extend(words);
        }
        values
    }

    /// Whether the lasso at this position satisfies `subformula`.
    pub fn holds(&self, subformula: Subformula, lasso: usize) -> bool {
        self.of(subformula)[0] >> lasso & 1 == 1
    }

    /// The first step at which `subformula` fails on the lasso at this position.
    pub fn first_failure(&self, subformula: Subformula, lasso: usize) -> Option<usize> {
        self.of(subformula)
            .iter()
            .position(|word| word >> lasso & 1 == 0)
    }

    fn of(&self, subformula: Subformula) -> &[u64] {
        &self.words[subformula.index() * self.steps..][..self.steps]
    }

    /// The words of a node whose children have been evaluated.
    fn evaluate(&self, node: &Node, block: &Block) -> Vec<u64> {
        match *node {
            Node::Const(value) => vec![filled(value); self.steps],
            Node::Atom(signal) => block.signal(signal),
            Node::Not(inner) => self.of(inner).iter().map(|word| !word).collect(),
            Node::Join(connective, ref parts) => self.join(connective, parts),
            Node::Implies(premise, conclusion) => {
                let pairs = self.of(premise).iter().zip(self.of(conclusion));
                pairs
                    .map(|(premise, conclusion)| !premise | conclusion)
                    .collect()
            }
            Node::Iff(left, right) => {
                let pairs = self.of(left).iter().zip(self.of(right));
                pairs.map(|(left, right)| !(left ^ right)).collect()
            }
            Node::Next(inner) => block.next(self.of(inner)),
            Node::Always(inner) => block.always(self.of(inner)),
            Node::Until { hold, goal, weak } => block.until(self.of(hold), self.of(goal), weak),
        }
    }

    fn join(&self, connective: Connective, parts: &[Subformula]) -> Vec<u64> {
        let mut words = vec![filled(connective.neutral()); self.steps];
        for &part in parts {
            join_into(connective, &mut words, self.of(part));
        }
        words
    }
}

/// At most 64 lassos of one length. Its operators take and give one word per step.
struct Block<'a> {
    lassos: &'a [&'a Trace],
    steps: usize,
    /// By step, the lassos whose loop starts there.
    loop_starts: Vec<u64>,
}

impl<'a> Block<'a> {
    fn new(lassos: &'a [&'a Trace]) -> Self {
        let steps = lassos[0].steps();
        let mut loop_starts = vec![0; steps];
        for (bit, lasso) in lassos.iter().enumerate() {
            if let Ending::Loop(start) = lasso.ending() {
                loop_starts[start] |= 1 << bit;
            }
        }
        Block {
            lassos,
            steps,
            loop_starts,
        }
    }

    fn signal(&self, signal: Signal) -> Vec<u64> {
        let mut words = vec![0; self.steps];
        for (bit, lasso) in self.lassos.iter().enumerate() {
            for (step, word) in words.iter_mut().enumerate() {
                *word |= u64::from(lasso.state(step)[signal.index()]) << bit;
            }
        }
        words
    }

    /// The value of each lasso at the start of its loop, which is what follows its last step.
    fn after_last(&self, words: &[u64]) -> u64 {
        let mut after = 0;
        for (word, starting) in words.iter().zip(&self.loop_starts) {
            after |= word & starting;
        }
        after
    }

    fn next(&self, words: &[u64]) -> Vec<u64> {
        [&words[1..], &[self.after_last(words)]].concat()
    }

    /// The greatest fixed point of `G hold = hold & X(G hold)`.
    fn always(&self, hold: &[u64]) -> Vec<u64> {
        let mut words = vec![0; self.steps];
        let mut later = filled(true);
        for _ in 0..PASSES {
            for step in (0..self.steps).rev() {
                words[step] = hold[step] & later;
                later = words[step];
            }
            later = self.after_last(&words);
        }
        words
    }

    /// A fixed point of `hold U goal = goal | (hold & X(hold U goal))`: the greatest if the until
    /// is `weak`, and otherwise the least.
    fn until(&self, hold: &[u64], goal: &[u64], weak: bool) -> Vec<u64> {
        let mut words = vec![0; self.steps];
        let mut later = filled(weak);
        for _ in 0..PASSES {
            for step in (0..self.steps).rev() {
                words[step] = goal[step] | (hold[step] & later);
                later = words[step];
            }
            later = self.after_last(&words);
        }
        words
    }
}
