//! Full LTL, for specifications that come from elsewhere.
//!
//! An [`Ltl`] has one formula, its root, that gives its meaning. It also lists the assumptions and
//! guarantees of its file, so that a message can name the one that fails. All are subformulas in
//! the same graph. An atom may be a term, whose values the plain signals decide.

use super::{Connective, Graph, Node, Side, Signal, Signals, Spec, Subformula};

/// One assumption or guarantee of an [`Ltl`] specification.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub side: Side,
    pub subformula: Subformula,
    /// The line of its file, if it has one.
    pub line: Option<usize>,
}

/// An LTL formula over named signals, with the assumptions and guarantees that it is made of.
#[derive(Clone, Debug)]
pub struct Ltl {
    pub(crate) signals: Signals,
    pub(crate) graph: Graph,
    pub(crate) rules: Vec<Rule>,
    pub(crate) root: Subformula,
}

impl Ltl {
    /// The formula that the assumptions among `rules` imply the guarantees.
    pub(crate) fn implication(signals: Signals, mut graph: Graph, rules: Vec<Rule>) -> Self {
        let assumed = graph.add(conjunction_of_side(&rules, Side::Env));
        let guaranteed = graph.add(conjunction_of_side(&rules, Side::Sys));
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

    /// The assumptions or the guarantees, in the order of their file.
    pub(crate) fn rules_of(&self, side: Side) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.side == side)
    }

    /// The same formula, with new names for its signals.
    pub(crate) fn renamed(&self, signals: &Signals) -> Ltl {
        Ltl {
            signals: signals.clone(),
            ..self.clone()
        }
    }

    /// The same formula over other signals, matched by name. The terms that it reads are added to
    /// those. Fails with a name that it reads and `signals` lacks.
    pub fn over(&self, signals: &Signals) -> Result<Ltl, &str> {
        let signals = signals.with_terms_of(&self.signals, self.signals_read())?;
        let by_name = signals.by_name();
        let graph = self.graph.map_signals(|signal| {
            let name = self.signals.name(signal);
            by_name.get(name).copied().ok_or(name)
        })?;
        Ok(Ltl {
            signals,
            graph,
            rules: self.rules.clone(),
            root: self.root,
        })
    }

    fn signals_read(&self) -> impl Iterator<Item = Signal> {
        self.graph.nodes().iter().filter_map(|node| match *node {
            Node::Atom(signal) => Some(signal),
            _ => None,
        })
    }
}

impl From<&Spec> for Ltl {
    fn from(spec: &Spec) -> Self {
        let mut graph = Graph::default();
        let mut rules = Vec::new();
        for conjunct in spec.conjuncts() {
            let subformula = graph.add_formula(&conjunct.formula);
            rules.push(Rule {
                side: conjunct.side,
                subformula: graph.wrap(conjunct.kind, subformula),
                line: None,
            });
        }
        Ltl::implication(spec.signals().clone(), graph, rules)
    }
}

fn conjunction_of_side(rules: &[Rule], side: Side) -> Node {
    let of_side = rules.iter().filter(|rule| rule.side == side);
    Node::Join(
        Connective::And,
        of_side.map(|rule| rule.subformula).collect(),
    )
}
