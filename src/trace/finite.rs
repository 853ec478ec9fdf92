//! LTL on a finite run: a formula fails only if the run shows it.
//!
//! Each node has two values at each step: whether it *may* hold, given that nothing is known past
//! the end, and whether it *must*. Negation swaps them. On GR(1) conjuncts "may hold" is what
//! [`Ending::Finite`](super::Ending) means.

use super::Trace;
use crate::logic::{Connective, Graph, Node, Term};
use bitvec::vec::BitVec;

/// The values of one node.
#[derive(Clone)]
struct Bounds {
    may: BitVec<u64>,
    must: BitVec<u64>,
}

impl Bounds {
    fn exactly(values: BitVec<u64>) -> Self {
        Bounds {
            may: values.clone(),
            must: values,
        }
    }

    fn not(self) -> Self {
        Bounds {
            may: !self.must,
            must: !self.may,
        }
    }

    fn and(self, other: &Bounds) -> Self {
        Bounds {
            may: self.may & &other.may,
            must: self.must & &other.must,
        }
    }

    fn or(self, other: &Bounds) -> Self {
        Bounds {
            may: self.may | &other.may,
            must: self.must | &other.must,
        }
    }

    fn next(&self) -> Self {
        let shifted = |values: &BitVec<u64>, past_end: bool| {
            values[1..].iter().by_vals().chain([past_end]).collect()
        };
        Bounds {
            may: shifted(&self.may, true),
            must: shifted(&self.must, false),
        }
    }

    /// `self` holds until `goal` does. Whether the goal has to come makes no difference on a finite
    /// run.
    fn until(&self, goal: &Bounds) -> Self {
        let backwards = |hold: &BitVec<u64>, goal: &BitVec<u64>, past_end: bool| {
            let mut values = goal.clone();
            let mut later = past_end;
            for step in (0..values.len()).rev() {
                later = goal[step] || hold[step] && later;
                values.set(step, later);
            }
            values
        };
        Bounds {
            may: backwards(&self.may, &goal.may, true),
            must: backwards(&self.must, &goal.must, false),
        }
    }
}

/// The value of every node of a formula on one finite run of one stretch.
pub(super) struct FiniteValues(Vec<Bounds>);

impl FiniteValues {
    pub fn new(graph: &Graph, run: &Trace) -> Self {
        let constant = |value: bool| Bounds::exactly(BitVec::repeat(value, run.steps()));
        let mut values: Vec<Bounds> = Vec::new();
        for node in graph.nodes() {
            let of = |term: Term| &values[term.index()];
            let implies =
                |premise: Term, conclusion: Term| of(premise).clone().not().or(of(conclusion));
            values.push(match *node {
                Node::Const(value) => constant(value),
                Node::Atom(signal) => Bounds::exactly(
                    (0..run.steps())
                        .map(|step| run.state(step)[signal.index()])
                        .collect(),
                ),
                Node::Not(term) => of(term).clone().not(),
                Node::Join(Connective::And, ref parts) => parts
                    .iter()
                    .fold(constant(true), |all, &part| all.and(of(part))),
                Node::Join(Connective::Or, ref parts) => parts
                    .iter()
                    .fold(constant(false), |any, &part| any.or(of(part))),
                Node::Implies(premise, conclusion) => implies(premise, conclusion),
                Node::Iff(one, other) => implies(one, other).and(&implies(other, one)),
                Node::Next(term) => of(term).next(),
                Node::Always(term) => of(term).until(&constant(false)),
                Node::Until { hold, goal, .. } => of(hold).until(of(goal)),
            });
        }
        FiniteValues(values)
    }

    /// The first step at which the run shows that `term` fails.
    pub fn first_failure(&self, term: Term) -> Option<usize> {
        self.0[term.index()].may.first_zero()
    }
}

/// For each node, whether a finite run can show any failure of it that an infinite run has: whether
/// it asks for nothing to happen eventually.
pub(super) fn safety_nodes(graph: &Graph) -> Vec<bool> {
    // By node: whether it is safety, and whether its negation is.
    let mut safe: Vec<[bool; 2]> = Vec::new();
    for node in graph.nodes() {
        let of = |term: Term| safe[term.index()];
        let negated = |term: Term| [of(term)[1], of(term)[0]];
        let both = |one: [bool; 2], other: [bool; 2]| [one[0] && other[0], one[1] && other[1]];
        safe.push(match *node {
            Node::Const(_) | Node::Atom(_) => [true; 2],
            Node::Not(term) => negated(term),
            Node::Join(_, ref parts) => parts
                .iter()
                .fold([true; 2], |all, &part| both(all, of(part))),
            Node::Implies(premise, conclusion) => both(negated(premise), of(conclusion)),
            Node::Iff(one, other) => {
                both(both(of(one), negated(one)), both(of(other), negated(other)))
            }
            Node::Next(term) => of(term),
            Node::Always(term) => [of(term)[0], false],
            Node::Until { hold, goal, weak } => both(both(of(hold), of(goal)), [weak, !weak]),
        });
    }
    safe.into_iter().map(|[own, _]| own).collect()
}
