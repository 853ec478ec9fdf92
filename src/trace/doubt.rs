//! An LTL formula on runs whose gaps leave some terms unknown.
//!
//! Each subformula gets two forms: one that holds where it *may* hold, whatever the unknown terms
//! are, and one that holds where it *must*. Negation swaps them. A rule is broken only where it may
//! not hold.

use super::terms::Doubted;
use crate::logic::{Connective, Graph, Ltl, Node, Rule, Subformula};

/// The forms of a subformula in the new graph.
#[derive(Clone, Copy)]
struct Forms {
    may: Subformula,
    must: Subformula,
    /// With the conjunctions and implications at its top as they are, and each rule between them in
    /// the form `may`.
    by_rule: Subformula,
}

#[derive(Clone, Copy)]
enum Bound {
    May,
    Must,
}

impl Bound {
    fn opposite(self) -> Bound {
        match self {
            Bound::May => Bound::Must,
            Bound::Must => Bound::May,
        }
    }
}

/// `ltl` over the columns of `doubted`, with each rule holding wherever it may.
pub(super) fn lenient(ltl: &Ltl, doubted: &Doubted) -> Ltl {
    let mut rewriter = Rewriter {
        doubted,
        graph: Graph::default(),
        forms: Vec::new(),
    };
    for node in ltl.graph.nodes() {
        rewriter.push(node);
    }
    let rules = ltl.rules.iter().map(|rule| Rule {
        subformula: rewriter.by_rule(rule.subformula),
        ..*rule
    });
    Ltl {
        signals: doubted.sample.signals().clone(),
        rules: rules.collect(),
        root: rewriter.by_rule(ltl.root),
        graph: rewriter.graph,
    }
}

struct Rewriter<'a> {
    doubted: &'a Doubted,
    graph: Graph,
    /// By node of the old graph.
    forms: Vec<Forms>,
}

impl Rewriter<'_> {
    /// Rewrites the next node of the old graph.
    fn push(&mut self, node: &Node) {
        let may = self.bounded(node, Bound::May);
        let must = self.bounded(node, Bound::Must);
        let by_rule = match *node {
            Node::Implies(premise, conclusion) => {
                let implication = Node::Implies(self.by_rule(premise), self.by_rule(conclusion));
                self.graph.add(implication)
            }
            Node::Join(Connective::And, ref parts) => {
                let parts = parts.iter().map(|&part| self.by_rule(part)).collect();
                self.graph.add(Node::Join(Connective::And, parts))
            }
            _ => may,
        };
        self.forms.push(Forms { may, must, by_rule });
    }

    fn by_rule(&self, subformula: Subformula) -> Subformula {
        self.forms[subformula.index()].by_rule
    }

    fn form(&self, subformula: Subformula, bound: Bound) -> Subformula {
        let forms = self.forms[subformula.index()];
        match bound {
            Bound::May => forms.may,
            Bound::Must => forms.must,
        }
    }

    fn bounded(&mut self, node: &Node, bound: Bound) -> Subformula {
        let rewritten = match *node {
            Node::Const(value) => Node::Const(value),
            Node::Atom(signal) => match self.doubted.unknown_column(signal) {
                None => Node::Atom(signal),
                Some(column) => {
                    let value = self.graph.add(Node::Atom(signal));
                    let unknown = self.graph.add(Node::Atom(column));
                    match bound {
                        Bound::May => Node::Join(Connective::Or, vec![value, unknown]),
                        Bound::Must => {
                            Node::Join(Connective::And, vec![value, self.graph.not(unknown)])
                        }
                    }
                }
            },
            Node::Not(inner) => Node::Not(self.form(inner, bound.opposite())),
            Node::Join(connective, ref parts) => {
                let parts = parts.iter().map(|&part| self.form(part, bound));
                Node::Join(connective, parts.collect())
            }
            Node::Implies(premise, conclusion) => Node::Implies(
                self.form(premise, bound.opposite()),
                self.form(conclusion, bound),
            ),
            // Both sides hold, or neither does.
            Node::Iff(left, right) => {
                let both = vec![self.form(left, bound), self.form(right, bound)];
                let either = [left, right].map(|side| self.form(side, bound.opposite()));
                let both = self.graph.add(Node::Join(Connective::And, both));
                let either = self.graph.add(Node::Join(Connective::Or, either.into()));
                Node::Join(Connective::Or, vec![both, self.graph.not(either)])
            }
            Node::Next(inner) => Node::Next(self.form(inner, bound)),
            Node::Always(inner) => Node::Always(self.form(inner, bound)),
            Node::Until { hold, goal, weak } => Node::Until {
                hold: self.form(hold, bound),
                goal: self.form(goal, bound),
                weak,
            },
        };
        self.graph.add(rewritten)
    }
}
