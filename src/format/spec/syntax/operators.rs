//! The operators that the languages have, and what each means.
//!
//! The LTL graph has fewer kinds of node than there are operators. The others are expressed by
//! their duals, or unrolled.

use crate::logic::{Connective, Graph, Node, Subformula};

#[derive(Clone, Copy, PartialEq)]
pub enum Binary {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

impl Binary {
    /// Whether a run of this operator is one node, however long it is.
    pub fn takes_many(self) -> bool {
        matches!(self, Binary::And | Binary::Or)
    }

    /// The operator on two operands, or on more if it [takes many](Binary::takes_many).
    pub fn apply(self, graph: &mut Graph, operands: Vec<Subformula>) -> Subformula {
        let left = operands[0];
        let right = operands[1];
        match self {
            Binary::And => graph.add(Node::Join(Connective::And, operands)),
            Binary::Or => graph.add(Node::Join(Connective::Or, operands)),
            Binary::Implies => graph.add(Node::Implies(left, right)),
            Binary::Iff => graph.add(Node::Iff(left, right)),
            Binary::Xor => {
                let same = graph.add(Node::Iff(left, right));
                graph.not(same)
            }
            Binary::Until | Binary::WeakUntil => graph.add(Node::Until {
                hold: left,
                goal: right,
                weak: self == Binary::WeakUntil,
            }),
            // `a R b` is `!(!a U !b)`, and `a M b` is `!(!a W !b)`.
            Binary::Release | Binary::StrongRelease => {
                let dual = Node::Until {
                    hold: graph.not(left),
                    goal: graph.not(right),
                    weak: self == Binary::StrongRelease,
                };
                let dual = graph.add(dual);
                graph.not(dual)
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Not,
    Next,
    Always,
    Eventually,
}

/// The steps from now that a temporal operator speaks of, both included.
#[derive(Clone, Copy)]
pub struct Window {
    pub first: usize,
    /// None if it has no end.
    pub last: Option<usize>,
}

impl Unary {
    pub fn apply(self, graph: &mut Graph, operand: Subformula) -> Subformula {
        match self {
            Unary::Not => graph.not(operand),
            Unary::Next => graph.add(Node::Next(operand)),
            Unary::Always => graph.add(Node::Always(operand)),
            Unary::Eventually => graph.eventually(operand),
        }
    }

    /// A temporal operator over the steps of `window`, unrolled with `X`.
    pub fn apply_within(
        self,
        graph: &mut Graph,
        window: Window,
        operand: Subformula,
    ) -> Subformula {
        let Some(last) = window.last else {
            // `G[2:] a` is `X X G a`.
            let mut subformula = self.apply(graph, operand);
            for _ in 0..window.first {
                subformula = graph.add(Node::Next(subformula));
            }
            return subformula;
        };
        // `F[1:2] a` is `X a | X X a`.
        let mut at_step = vec![operand];
        for step in 0..last {
            at_step.push(graph.add(Node::Next(at_step[step])));
        }
        let connective = match self {
            Unary::Eventually => Connective::Or,
            _ => Connective::And,
        };
        graph.add(Node::Join(connective, at_step.split_off(window.first)))
    }
}
