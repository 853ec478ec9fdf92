//! LTL formulas as a graph in which a shared part is stored once.
//!
//! The nodes are in one vector, children before parents, so most passes over a formula are loops.
//! There is no node for "eventually": `F(a)` is stored as `!G(!a)`.

use super::{Connective, Formula, Kind, Literal, Signal};
use std::collections::{HashMap, HashSet};

/// The position of a node in its [`Graph`]. It stands for the formula with that node at the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subformula(u32);

impl Subformula {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operator and its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(bool),
    Atom(Signal),
    Not(Subformula),
    /// A conjunction or a disjunction.
    Join(Connective, Vec<Subformula>),
    Implies(Subformula, Subformula),
    Iff(Subformula, Subformula),
    Next(Subformula),
    Always(Subformula),
    /// `hold` holds until `goal` does. If `weak`, the goal may never come.
    Until {
        hold: Subformula,
        goal: Subformula,
        weak: bool,
    },
}

impl Node {
    pub fn children(&self) -> Vec<Subformula> {
        match *self {
            Node::Const(_) | Node::Atom(_) => Vec::new(),
            Node::Not(inner) | Node::Next(inner) | Node::Always(inner) => vec![inner],
            Node::Implies(left, right) | Node::Iff(left, right) => vec![left, right],
            Node::Until { hold, goal, .. } => vec![hold, goal],
            Node::Join(_, ref parts) => parts.clone(),
        }
    }
}

/// Distinct nodes, each with the length of its longest path to a leaf.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    heights: Vec<usize>,
    /// The subformula of each node, so that none is added twice.
    known: HashMap<Node, Subformula>,
}

impl Graph {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn node(&self, subformula: Subformula) -> &Node {
        &self.nodes[subformula.index()]
    }

    pub fn height(&self, subformula: Subformula) -> usize {
        self.heights[subformula.index()]
    }

    /// The subformula for `node`. Double negations and comparisons with a constant are folded away.
    pub fn add(&mut self, node: Node) -> Subformula {
        match self.fold(&node) {
            Some(simpler) => simpler,
            None => self.intern(node),
        }
    }

    /// A simpler subformula that means the same as `node`, if its children show one.
    fn fold(&mut self, node: &Node) -> Option<Subformula> {
        match *node {
            Node::Not(negated) => match *self.node(negated) {
                Node::Not(inner) => Some(inner),
                Node::Const(value) => Some(self.add(Node::Const(!value))),
                _ => None,
            },
            Node::Iff(left, right) => match *self.node(right) {
                Node::Const(true) => Some(left),
                Node::Const(false) => Some(self.not(left)),
                _ => None,
            },
            Node::Join(connective, ref parts) => match parts[..] {
                [] => Some(self.add(Node::Const(connective.neutral()))),
                [only] => Some(only),
                _ => None,
            },
            _ => None,
        }
    }

    /// The subformula for exactly this node, which is stored if it is new.
    fn intern(&mut self, node: Node) -> Subformula {
        *self.known.entry(node).or_insert_with_key(|node| {
            let children = node.children();
            let paths = children.iter().map(|child| 1 + self.heights[child.index()]);
            let height = paths.max().unwrap_or(0);
            self.heights.push(height);
            self.nodes.push(node.clone());
            Subformula(self.nodes.len() as u32 - 1)
        })
    }

    pub fn not(&mut self, subformula: Subformula) -> Subformula {
        self.add(Node::Not(subformula))
    }

    pub fn eventually(&mut self, subformula: Subformula) -> Subformula {
        let negated = self.not(subformula);
        let never = self.add(Node::Always(negated));
        self.not(never)
    }

    /// If `subformula` is `!G(a)`, which means `F(!a)`, the subformula `a`.
    pub fn not_always(&self, subformula: Subformula) -> Option<Subformula> {
        let Node::Not(negated) = *self.node(subformula) else {
            return None;
        };
        match *self.node(negated) {
            Node::Always(inner) => Some(inner),
            _ => None,
        }
    }

    /// `subformula` under the temporal operator of a conjunct of this kind.
    pub fn wrap(&mut self, kind: Kind, subformula: Subformula) -> Subformula {
        match kind {
            Kind::Init => subformula,
            Kind::Safety => self.add(Node::Always(subformula)),
            Kind::Justice => {
                let eventually = self.eventually(subformula);
                self.add(Node::Always(eventually))
            }
        }
    }

    /// The distinct parts of a conjunction, however it nests, from left to right.
    pub fn conjuncts(&self, subformula: Subformula) -> Vec<Subformula> {
        let mut pending = vec![subformula];
        let mut seen = HashSet::new();
        let mut parts = Vec::new();
        while let Some(subformula) = pending.pop() {
            if !seen.insert(subformula) {
                continue;
            }
            match self.node(subformula) {
                Node::Join(Connective::And, inner) => pending.extend(inner.iter().rev()),
                _ => parts.push(subformula),
            }
        }
        parts
    }

    /// The subformula for a propositional formula.
    pub fn add_formula(&mut self, formula: &Formula) -> Subformula {
        match formula {
            Formula::Const(value) => self.add(Node::Const(*value)),
            Formula::Lit(literal) => self.add_literal(*literal),
            Formula::And(parts) => self.add_joined(Connective::And, parts),
            Formula::Or(parts) => self.add_joined(Connective::Or, parts),
        }
    }

    fn add_joined(&mut self, connective: Connective, parts: &[Formula]) -> Subformula {
        let parts = parts.iter().map(|part| self.add_formula(part)).collect();
        self.add(Node::Join(connective, parts))
    }

    fn add_literal(&mut self, literal: Literal) -> Subformula {
        let mut subformula = self.add(Node::Atom(literal.signal));
        if literal.next {
            subformula = self.add(Node::Next(subformula));
        }
        if !literal.positive {
            subformula = self.not(subformula);
        }
        subformula
    }

    /// A graph with the same subformulas and each signal replaced, or the first error of `replace`.
    pub fn map_signals<E>(
        &self,
        replace: impl Fn(Signal) -> Result<Signal, E>,
    ) -> Result<Graph, E> {
        let mut nodes = self.nodes.clone();
        for node in &mut nodes {
            if let Node::Atom(signal) = node {
                *signal = replace(*signal)?;
            }
        }
        Ok(Graph {
            nodes,
            heights: self.heights.clone(),
            // The old index speaks of the old signals. Without it nodes are only shared less.
            known: HashMap::new(),
        })
    }
}
