//! Recognises the GR(1) conjuncts in an LTL formula.

use super::ltl::{Graph, Node, Term};
use super::{Conjunct, Connective, Formula, Kind, Literal, Obligation, Side};

/// The most nodes that all formulas of a specification may have in negation normal form.
const MAX_NODES: usize = 5_000_000;

/// Why a formula is no GR(1) conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Misshapen {
    #[error("a next-step operator stands under another")]
    NestedNext,
    #[error("an until operator (U, W, R or M) is used")]
    Until,
    #[error("G or F is used other than as a leading G or G F")]
    Temporal,
    #[error(
        "with `<->` and definitions written out, the formulas pass the limit of {MAX_NODES} nodes"
    )]
    TooLarge,
    #[error(
        "its goals and its safety stand under justice assumptions in a way that no one GR(1) game can say"
    )]
    Fairness,
}

pub(crate) struct Shaper<'a> {
    graph: &'a Graph,
    nodes: usize,
}

impl<'a> Shaper<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Shaper { graph, nodes: 0 }
    }

    /// The conjuncts that `term` is the conjunction of. `always` says that it stands under a `G`.
    pub fn conjuncts(
        &mut self,
        side: Side,
        term: Term,
        always: bool,
    ) -> Result<Vec<Conjunct>, Misshapen> {
        let mut conjuncts = Vec::new();
        for part in self.graph.conjuncts(term) {
            self.nodes += 1;
            let (kind, formula) = match (self.graph.node(part), self.never(part)) {
                (&Node::Always(inner), _) => {
                    conjuncts.extend(self.conjuncts(side, inner, true)?);
                    continue;
                }
                (_, Some(inner)) if always => (Kind::Justice, self.formula(inner, false, false)?),
                _ => (
                    if always { Kind::Safety } else { Kind::Init },
                    self.formula(part, true, false)?,
                ),
            };
            conjuncts.extend((formula != Formula::Const(true)).then_some(Conjunct {
                side,
                kind,
                formula,
            }));
        }
        Ok(conjuncts)
    }

    /// The obligations that `term` is the conjunction of, under `assumptions`: the outer ones
    /// first.
    pub fn obligations(
        &mut self,
        term: Term,
        assumptions: &[Conjunct],
    ) -> Result<Vec<Obligation>, Misshapen> {
        let mut obligations = vec![Obligation::new(assumptions.to_vec(), Vec::new())];
        for part in self.graph.conjuncts(term) {
            match (
                self.conjuncts(Side::Sys, part, false),
                self.graph.node(part),
            ) {
                (Ok(guarantees), _) => obligations[0].guarantees.extend(guarantees),
                (Err(_), &Node::Implies(premise, conclusion)) => {
                    let more = self.conjuncts(Side::Env, premise, false)?;
                    obligations
                        .extend(self.obligations(conclusion, &[assumptions, &more].concat())?);
                }
                (
                    Err(_),
                    &Node::Until {
                        hold,
                        goal,
                        weak: true,
                    },
                ) => {
                    let mut guarantees = Vec::new();
                    for held in self.graph.conjuncts(hold) {
                        let formula = self.formula(held, true, false)?;
                        guarantees.push(Conjunct {
                            side: Side::Sys,
                            kind: Kind::Safety,
                            formula,
                        });
                    }
                    guarantees.retain(|guarantee| guarantee.formula != Formula::Const(true));
                    let as_long_as = Some(self.formula(goal, false, false)?);
                    obligations.push(Obligation {
                        assumptions: assumptions.to_vec(),
                        guarantees,
                        as_long_as,
                    });
                }
                (Err(problem), _) => return Err(problem),
            }
        }
        // An obligation with no guarantee only says which assumptions there are, and an inner one
        // says that too.
        if obligations.len() > 1 && obligations[0].guarantees.is_empty() {
            obligations.remove(0);
        }
        Ok(obligations)
    }

    /// For `!G(a)`, which is how `F(!a)` is stored, the term `a`.
    fn never(&self, term: Term) -> Option<Term> {
        let &Node::Not(inner) = self.graph.node(term) else {
            return None;
        };
        if let Node::Always(a) = *self.graph.node(inner) {
            Some(a)
        } else {
            None
        }
    }

    /// `term` if `positive` and otherwise its negation, in negation normal form, read at the `next`
    /// step or this one.
    pub fn formula(
        &mut self,
        term: Term,
        positive: bool,
        next: bool,
    ) -> Result<Formula, Misshapen> {
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return Err(Misshapen::TooLarge);
        }
        let node = self.graph.node(term);
        let mut join = |connective: Connective, parts: &[(Term, bool)]| {
            let parts = parts
                .iter()
                .map(|&(part, positive)| self.formula(part, positive, next));
            Ok(Formula::join(
                connective,
                parts.collect::<Result<Vec<_>, _>>()?,
            ))
        };
        match *node {
            Node::Const(value) => Ok(Formula::Const(value == positive)),
            Node::Atom(signal) => Ok(Formula::Lit(Literal {
                next,
                signal,
                positive,
            })),
            Node::Not(a) => self.formula(a, !positive, next),
            Node::Join(connective, ref parts) => join(
                if positive {
                    connective
                } else {
                    connective.dual()
                },
                &parts
                    .iter()
                    .map(|&part| (part, positive))
                    .collect::<Vec<_>>(),
            ),
            Node::Implies(a, b) => join(
                if positive {
                    Connective::Or
                } else {
                    Connective::And
                },
                &[(a, !positive), (b, positive)],
            ),
            Node::Iff(a, b) => Ok(Formula::or([
                join(Connective::And, &[(a, true), (b, positive)])?,
                join(Connective::And, &[(a, false), (b, !positive)])?,
            ])),
            Node::Next(_) if next => Err(Misshapen::NestedNext),
            Node::Next(a) => self.formula(a, positive, true),
            Node::Always(_) => Err(Misshapen::Temporal),
            Node::Until { .. } => Err(Misshapen::Until),
        }
    }
}
