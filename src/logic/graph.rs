//! LTL formulas as a graph in which a shared part is stored once.
//!
//! The nodes are in one vector, children before parents, so most passes over a formula are loops.
//! There is no node for "eventually": `F(a)` is stored as `!G(!a)`.

use super::{Connective, Formula, Kind, Literal, Signal};
use std::collections::{HashMap, HashSet};

/// The position of a node in its [`Graph`]. It stands for the formula with that node at the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operator and its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(bool),
    Atom(Signal),
    Not(Term),
    /// A conjunction or a disjunction.
    Join(Connective, Vec<Term>),
    Implies(Term, Term),
    Iff(Term, Term),
    Next(Term),
    Always(Term),
    /// `hold` holds until `goal` does. If `weak`, the goal may never come.
    Until {
        hold: Term,
        goal: Term,
        weak: bool,
    },
}

impl Node {
    pub fn children(&self) -> Vec<Term> {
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
    /// The term of each node, so that none is added twice.
    known: HashMap<Node, Term>,
}

impl Graph {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    pub fn height(&self, term: Term) -> usize {
        self.heights[term.index()]
    }

    /// The term for `node`, with double negations and comparisons with a constant folded away.
    pub fn add(&mut self, node: Node) -> Term {
        match self.fold(&node) {
            Some(simpler) => simpler,
            None => self.intern(node),
        }
    }

    /// A simpler term that means the same as `node`, if its children show one.
    fn fold(&mut self, node: &Node) -> Option<Term> {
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

    /// The term for exactly this node, which is stored if it is new.
    fn intern(&mut self, node: Node) -> Term {
        *self.known.entry(node).or_insert_with_key(|node| {
            let children = node.children();
            let paths = children.iter().map(|child| 1 + self.heights[child.index()]);
            let height = paths.max().unwrap_or(0);
            self.heights.push(height);
            self.nodes.push(node.clone());
            Term(self.nodes.len() as u32 - 1)
        })
    }

    pub fn not(&mut self, term: Term) -> Term {
        self.add(Node::Not(term))
    }

    pub fn eventually(&mut self, term: Term) -> Term {
        let negated = self.not(term);
        let never = self.add(Node::Always(negated));
        self.not(never)
    }

    /// If `term` is `!G(a)`, which means `F(!a)`, the term `a`.
    pub fn not_always(&self, term: Term) -> Option<Term> {
        let Node::Not(negated) = *self.node(term) else {
            return None;
        };
        match *self.node(negated) {
            Node::Always(inner) => Some(inner),
            _ => None,
        }
    }

    /// `term` under the temporal operator of a conjunct of this kind.
    pub fn wrap(&mut self, kind: Kind, term: Term) -> Term {
        match kind {
            Kind::Init => term,
            Kind::Safety => self.add(Node::Always(term)),
            Kind::Justice => {
                let eventually = self.eventually(term);
                self.add(Node::Always(eventually))
            }
        }
    }

    /// The distinct parts of a conjunction, however it nests, from left to right.
    pub fn conjuncts(&self, term: Term) -> Vec<Term> {
        let mut pending = vec![term];
        let mut seen = HashSet::new();
        let mut parts = Vec::new();
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            match self.node(term) {
                Node::Join(Connective::And, inner) => pending.extend(inner.iter().rev()),
                _ => parts.push(term),
            }
        }
        parts
    }

    /// The term for a propositional formula.
    pub(super) fn add_formula(&mut self, formula: &Formula) -> Term {
        match formula {
            Formula::Const(value) => self.add(Node::Const(*value)),
            Formula::Lit(literal) => self.add_literal(*literal),
            Formula::And(parts) => self.add_joined(Connective::And, parts),
            Formula::Or(parts) => self.add_joined(Connective::Or, parts),
        }
    }

    fn add_joined(&mut self, connective: Connective, parts: &[Formula]) -> Term {
        let parts = parts.iter().map(|part| self.add_formula(part)).collect();
        self.add(Node::Join(connective, parts))
    }

    fn add_literal(&mut self, literal: Literal) -> Term {
        let mut term = self.add(Node::Atom(literal.signal));
        if literal.next {
            term = self.add(Node::Next(term));
        }
        if !literal.positive {
            term = self.not(term);
        }
        term
    }

    /// A graph with the same terms and each signal replaced, or the first error of `replace`.
    pub(super) fn map_signals<E>(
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
