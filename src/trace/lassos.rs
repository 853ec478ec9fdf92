//! Full LTL on lassos, 64 of one length at a time: one bit per lasso, one word per step.

use super::{Ending, Trace};
use crate::logic::{Connective, Ltl, Node, Term};

/// The value of every node of a formula at every step of some lassos.
pub(crate) struct Values {
    steps: usize,
    words: Vec<u64>,
}

impl Values {
    /// For at most 64 lassos of one length.
    pub fn new(ltl: &Ltl, lassos: &[&Trace]) -> Self {
        let steps = lassos[0].steps();
        let mask = |test: &dyn Fn(&Trace) -> bool| {
            lassos
                .iter()
                .enumerate()
                .map(|(bit, t)| u64::from(test(t)) << bit)
                .sum::<u64>()
        };
        let starts: Vec<u64> = (0..steps)
            .map(|step| mask(&|trace| trace.ending() == Ending::Loop(step)))
            .collect();
        let after_last = |words: &[u64]| {
            words
                .iter()
                .zip(&starts)
                .fold(0, |after, (word, start)| after | word & start)
        };
        // Two passes from the last step back: the first settles the start of the loop, the second
        // everything.
        let backwards = |assumed: u64, step_back: &dyn Fn(usize, u64) -> u64| {
            let (mut words, mut later) = (vec![0; steps], assumed);
            for _ in 0..2 {
                (0..steps).rev().for_each(|step| {
                    (words[step], later) = (step_back(step, later), step_back(step, later))
                });
                later = after_last(&words);
            }
            words
        };
        let mut values = Values {
            steps,
            words: Vec::with_capacity(steps * ltl.graph.nodes().len()),
        };
        for node in ltl.graph.nodes() {
            let of = |term: Term| values.of(term);
            let each = |value: &dyn Fn(usize) -> u64| (0..steps).map(value).collect::<Vec<u64>>();
            let words = match *node {
                Node::Const(value) => vec![if value { !0 } else { 0 }; steps],
                Node::Atom(signal) => {
                    each(&|step| mask(&|trace| trace.state(step)[signal.index()]))
                }
                Node::Not(a) => each(&|step| !of(a)[step]),
                Node::Join(Connective::And, ref parts) => {
                    each(&|step| parts.iter().fold(!0, |all, &part| all & of(part)[step]))
                }
                Node::Join(Connective::Or, ref parts) => {
                    each(&|step| parts.iter().fold(0, |any, &part| any | of(part)[step]))
                }
                Node::Implies(a, b) => each(&|step| !of(a)[step] | of(b)[step]),
                Node::Iff(a, b) => each(&|step| !(of(a)[step] ^ of(b)[step])),
                Node::Next(a) => [&of(a)[1..], &[after_last(of(a))]].concat(),
                Node::Always(a) => backwards(!0, &|step, later| of(a)[step] & later),
                Node::Until { hold, goal, weak } => {
                    backwards(if weak { !0 } else { 0 }, &|step, later| {
                        of(goal)[step] | of(hold)[step] & later
                    })
                }
            };
            values.words.extend(words);
        }
        values
    }

    fn of(&self, term: Term) -> &[u64] {
        &self.words[term.index() * self.steps..][..self.steps]
    }

    /// Whether the lasso at this position satisfies `term`.
    pub fn holds(&self, term: Term, lasso: usize) -> bool {
        self.of(term)[0] >> lasso & 1 == 1
    }

    /// The first step at which `term` fails on the lasso at this position.
    pub fn first_failure(&self, term: Term, lasso: usize) -> Option<usize> {
        self.of(term).iter().position(|word| word >> lasso & 1 == 0)
    }
}
