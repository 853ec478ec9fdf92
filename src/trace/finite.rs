//! LTL on a finite run: a formula fails only if the run shows it.
//!
//! Each node has two values at each step: whether it *may* hold, given that nothing is known past
//! the end, and whether it *must*. Negation swaps them. On GR(1) conjuncts "may hold" is what
//! [`Ending::Finite`](super::Ending) means.

use super::Trace;
use crate::logic::{Connective, Graph, Node, Subformula};
use bitvec::vec::BitVec;

/// Past the end of the run anything may hold.
const MAY_PAST_END: bool = true;
/// Past the end of the run nothing must hold.
const MUST_PAST_END: bool = false;

/// The values of one node, one bit per step.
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

    fn implies(&self, conclusion: &Bounds) -> Self {
        self.clone().not().or(conclusion)
    }

    fn next(&self) -> Self {
        Bounds {
            may: next(&self.may, MAY_PAST_END),
            must: next(&self.must, MUST_PAST_END),
        }
    }

    /// `self` holds until `goal` does. Whether the goal has to come makes no difference on a finite
    /// run.
    fn until(&self, goal: &Bounds) -> Self {
        Bounds {
            may: until(&self.may, &goal.may, MAY_PAST_END),
            must: until(&self.must, &goal.must, MUST_PAST_END),
        }
    }
}

/// For each step the value at the next, where `past_end` follows the last.
fn next(values: &BitVec<u64>, past_end: bool) -> BitVec<u64> {
    values[1..].iter().by_vals().chain([past_end]).collect()
}

/// `hold U goal` at each step, given its value `past_end`.
fn until(hold: &BitVec<u64>, goal: &BitVec<u64>, past_end: bool) -> BitVec<u64> {
    let mut values = goal.clone();
    let mut later = past_end;
    for step in (0..values.len()).rev() {
        later = goal[step] || (hold[step] && later);
        values.set(step, later);
    }
    values
}

/// The value of every node of a formula on one finite run of one stretch.
pub(super) struct FiniteValues(Vec<Bounds>);

impl FiniteValues {
    pub fn new(graph: &Graph, run: &Trace) -> Self {
        let mut values = FiniteValues(Vec::new());
        for node in graph.nodes() {
            let bounds = values.evaluate(node, run);
            values.0.push(bounds);
        }
        values
    }

    fn of(&self, subformula: Subformula) -> &Bounds {
        &self.0[subformula.index()]
    }

    /// The values of a node whose children have been evaluated.
    fn evaluate(&self, node: &Node, run: &Trace) -> Bounds {
        let constant = |value: bool| Bounds::exactly(BitVec::repeat(value, run.steps()));
        match *node {
            Node::Const(value) => constant(value),
            Node::Atom(signal) => {
                let values = (0..run.steps()).map(|step| run.state(step)[signal.index()]);
                Bounds::exactly(values.collect())
            }
            Node::Not(inner) => self.of(inner).clone().not(),
            Node::Join(connective, ref parts) => {
                let mut joined = constant(connective.neutral());
                for &part in parts {
                    joined = match connective {
                        Connective::And => joined.and(self.of(part)),
                        Connective::Or => joined.or(self.of(part)),
                    };
                }
                joined
            }
            Node::Implies(premise, conclusion) => self.of(premise).implies(self.of(conclusion)),
            Node::Iff(left, right) => {
                let forwards = self.of(left).implies(self.of(right));
                let backwards = self.of(right).implies(self.of(left));
                forwards.and(&backwards)
            }
            Node::Next(inner) => self.of(inner).next(),
            // `G a` is `a W false`.
            Node::Always(inner) => self.of(inner).until(&constant(false)),
            Node::Until { hold, goal, .. } => self.of(hold).until(self.of(goal)),
        }
    }

    /// The first step at which the run shows that `subformula` fails.
    pub fn first_failure(&self, subformula: Subformula) -> Option<usize> {
        self.of(subformula).may.first_zero()
    }
}

/// Whether the form of a formula shows it to be a safety property, and whether it shows its
/// negation to be one.
#[derive(Clone, Copy)]
struct Safety {
    itself: bool,
    negation: bool,
}

impl Safety {
    /// That of a formula without temporal operators.
    const BOTH: Safety = Safety {
        itself: true,
        negation: true,
    };

    /// That of `node`, given that of all nodes before it.
    fn of(node: &Node, earlier: &[Safety]) -> Safety {
        let of = |subformula: Subformula| earlier[subformula.index()];
        match *node {
            Node::Const(_) | Node::Atom(_) => Safety::BOTH,
            Node::Not(inner) => of(inner).negated(),
            Node::Join(_, ref parts) => parts
                .iter()
                .map(|&part| of(part))
                .fold(Safety::BOTH, Safety::join),
            Node::Implies(premise, conclusion) => of(premise).negated().join(of(conclusion)),
            Node::Iff(left, right) => {
                // Each side occurs both as it is and negated.
                let sides = of(left).join(of(right));
                sides.join(sides.negated())
            }
            Node::Next(inner) => of(inner),
            // The negation of `G` asks for something to happen eventually.
            Node::Always(inner) => Safety {
                itself: of(inner).itself,
                negation: false,
            },
            // So do a strong until and the negation of a weak one.
            Node::Until { hold, goal, weak } => {
                let operator = Safety {
                    itself: weak,
                    negation: !weak,
                };
                operator.join(of(hold)).join(of(goal))
            }
        }
    }

    fn negated(self) -> Safety {
        Safety {
            itself: self.negation,
            negation: self.itself,
        }
    }

    /// That of the conjunction of two formulas, and also of their disjunction.
    fn join(self, other: Safety) -> Safety {
        Safety {
            itself: self.itself && other.itself,
            negation: self.negation && other.negation,
        }
    }
}

/// For each node, whether a finite run can show any failure of it that an infinite run has: whether
/// it asks for nothing to happen eventually.
pub(super) fn safety_nodes(graph: &Graph) -> Vec<bool> {
    let mut by_node = Vec::new();
    for node in graph.nodes() {
        by_node.push(Safety::of(node, &by_node));
    }
    by_node.iter().map(|safety| safety.itself).collect()
}
