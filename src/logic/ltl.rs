//! Full LTL, for specifications that come from elsewhere.
//!
//! A formula is a graph of nodes in one vector, children before parents. So a shared part is stored
//! once, and most passes are loops.

use super::{Connective, Formula, Kind, Literal, Side, Signal, Signals, Spec};
use std::collections::HashMap;

/// A node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(bool),
    Atom(Signal),
    Not(Term),
    Join(Connective, Vec<Term>),
    Implies(Term, Term),
    Iff(Term, Term),
    Next(Term),
    Always(Term),
    /// The first holds until the second does. If `weak`, the second may never come.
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
            Node::Not(a) | Node::Next(a) | Node::Always(a) => vec![a],
            Node::Implies(a, b)
            | Node::Iff(a, b)
            | Node::Until {
                hold: a, goal: b, ..
            } => vec![a, b],
            Node::Join(_, ref parts) => parts.clone(),
        }
    }
}

/// Distinct nodes, each with the length of its longest path to a leaf.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    heights: Vec<usize>,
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
        match node {
            Node::Not(a) => match *self.node(a) {
                Node::Not(inner) => return inner,
                Node::Const(value) => return self.add(Node::Const(!value)),
                _ => {}
            },
            Node::Iff(a, b) => {
                if let Node::Const(value) = *self.node(b) {
                    return if value { a } else { self.not(a) };
                }
            }
            Node::Join(connective, ref parts) if parts.len() < 2 => {
                return parts
                    .first()
                    .copied()
                    .unwrap_or_else(|| self.add(Node::Const(connective.neutral())));
            }
            _ => {}
        }
        *self.known.entry(node).or_insert_with_key(|node| {
            self.heights.push(
                node.children()
                    .iter()
                    .map(|child| 1 + self.heights[child.index()])
                    .max()
                    .unwrap_or(0),
            );
            self.nodes.push(node.clone());
            Term(self.nodes.len() as u32 - 1)
        })
    }

    pub fn not(&mut self, term: Term) -> Term {
        self.add(Node::Not(term))
    }

    pub fn eventually(&mut self, term: Term) -> Term {
        let never = Node::Always(self.not(term));
        let never = self.add(never);
        self.not(never)
    }

    /// `term` under the temporal operator of a conjunct of this kind.
    pub fn wrap(&mut self, kind: Kind, term: Term) -> Term {
        let inner = if kind == Kind::Justice {
            self.eventually(term)
        } else {
            term
        };
        if kind == Kind::Init {
            term
        } else {
            self.add(Node::Always(inner))
        }
    }

    /// The parts of a conjunction, however it nests.
    pub fn conjuncts(&self, term: Term) -> Vec<Term> {
        let (mut open, mut seen, mut parts) =
            (vec![term], std::collections::HashSet::new(), Vec::new());
        while let Some(term) = open.pop() {
            match self.node(term) {
                _ if !seen.insert(term) => {}
                Node::Join(Connective::And, inner) => open.extend(inner.iter().rev()),
                _ => parts.push(term),
            }
        }
        parts
    }

    fn formula(&mut self, formula: &Formula) -> Term {
        let node = match (formula, formula.joined()) {
            (
                &Formula::Lit(Literal {
                    next,
                    signal,
                    positive,
                }),
                _,
            ) => {
                let atom = self.add(Node::Atom(signal));
                let atom = if next {
                    self.add(Node::Next(atom))
                } else {
                    atom
                };
                return if positive { atom } else { self.not(atom) };
            }
            (_, Some((connective, parts))) => Node::Join(
                connective,
                parts.iter().map(|part| self.formula(part)).collect(),
            ),
            _ => Node::Const(*formula == Formula::Const(true)),
        };
        self.add(node)
    }
}

/// One assumption or guarantee of an [`Ltl`] specification.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub side: Side,
    pub term: Term,
    /// The line of its file, if it has one.
    pub line: Option<usize>,
}

/// An LTL formula over named signals, with the assumptions and guarantees that it is made of.
#[derive(Clone, Debug)]
pub struct Ltl {
    pub(crate) signals: Signals,
    pub(crate) graph: Graph,
    pub(crate) rules: Vec<Rule>,
    pub(crate) root: Term,
}

impl Ltl {
    /// The formula that the assumptions among `rules` imply the guarantees.
    pub(crate) fn implication(signals: Signals, mut graph: Graph, rules: Vec<Rule>) -> Self {
        let [assumed, guaranteed] = Side::ALL.map(|side| {
            graph.add(Node::Join(
                Connective::And,
                rules
                    .iter()
                    .filter(|rule| rule.side == side)
                    .map(|rule| rule.term)
                    .collect(),
            ))
        });
        Ltl {
            root: graph.add(Node::Implies(assumed, guaranteed)),
            signals,
            graph,
            rules,
        }
    }

    /// The signals, also those that the formula does not mention.
    pub fn signals(&self) -> &Signals {
        &self.signals
    }

    /// The same formula, with new names for its signals.
    pub(crate) fn renamed(&self, signals: &Signals) -> Ltl {
        Ltl {
            signals: signals.clone(),
            ..self.clone()
        }
    }

    /// The same formula over other signals, matched by name. Fails with a name that it reads and
    /// `signals` lacks.
    pub fn over(&self, signals: &Signals) -> Result<Ltl, &str> {
        let (places, mut graph) = (signals.by_name(), self.graph.clone());
        for node in &mut graph.nodes {
            if let Node::Atom(signal) = node {
                let name = self.signals.name(*signal);
                *signal = *places.get(name).ok_or(name)?;
            }
        }
        graph.known.clear();
        Ok(Ltl {
            signals: signals.clone(),
            graph,
            rules: self.rules.clone(),
            root: self.root,
        })
    }
}

impl From<&Spec> for Ltl {
    fn from(spec: &Spec) -> Self {
        let mut graph = Graph::default();
        let mut rules = Vec::new();
        for conjunct in spec.conjuncts() {
            let term = graph.formula(&conjunct.formula);
            rules.push(Rule {
                side: conjunct.side,
                term: graph.wrap(conjunct.kind, term),
                line: None,
            });
        }
        Ltl::implication(spec.signals().clone(), graph, rules)
    }
}
