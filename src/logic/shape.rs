//! Recognises the GR(1) conjuncts in an LTL formula.
//!
//! This goes by form alone: a formula that only means the same as a GR(1) conjunct is refused.

use super::{
    Conjunct, Connective, Formula, Graph, Kind, Literal, Node, Obligation, Side, Subformula,
};

/// The most nodes that all formulas of a specification may have in negation normal form. That form
/// writes a shared part out wherever it is used, and both sides of `<->` twice, so a short file
/// could otherwise fill the memory.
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
        "its goals and its safety stand under justice assumptions in a way that no one \
         GR(1) game can say"
    )]
    Justice,
}

/// What the operators above a subformula do to it. Negation normal form pushes both down to the
/// literals.
#[derive(Clone, Copy)]
struct Context {
    /// Whether it stands under an even number of negations.
    positive: bool,
    /// Whether it stands under a next-step operator.
    next: bool,
}

impl Context {
    /// No operator stands above the subformula.
    const TOP: Context = Context {
        positive: true,
        next: false,
    };

    fn negated(self) -> Context {
        Context {
            positive: !self.positive,
            ..self
        }
    }

    /// What `connective` becomes when the negations are pushed through it.
    fn connective(self, connective: Connective) -> Connective {
        if self.positive {
            connective
        } else {
            connective.dual()
        }
    }
}

/// Turns the subformulas of one graph into formulas, conjuncts and obligations.
pub(crate) struct Shaper<'a> {
    graph: &'a Graph,
    /// The nodes that all calls have visited, counted against [`MAX_NODES`].
    nodes: usize,
}

impl<'a> Shaper<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Shaper { graph, nodes: 0 }
    }

    /// The conjuncts of one side that `subformula` is the conjunction of.
    pub fn conjuncts(
        &mut self,
        side: Side,
        subformula: Subformula,
    ) -> Result<Vec<Conjunct>, Misshapen> {
        self.conjuncts_as(side, Kind::Init, subformula)
    }

    /// The conjuncts that `subformula` is the conjunction of, other than `true`. A part that has no
    /// temporal operator of its own is of this `kind`: safety under a `G`, and otherwise init.
    fn conjuncts_as(
        &mut self,
        side: Side,
        kind: Kind,
        subformula: Subformula,
    ) -> Result<Vec<Conjunct>, Misshapen> {
        let mut conjuncts = Vec::new();
        for part in self.graph.conjuncts(subformula) {
            self.nodes += 1;
            if let Node::Always(inner) = *self.graph.node(part) {
                conjuncts.extend(self.conjuncts_as(side, Kind::Safety, inner)?);
                continue;
            }
            let conjunct = match self.graph.not_always(part) {
                // `G !G(a)` is `GF(!a)`.
                Some(negated_goal) if kind == Kind::Safety => Conjunct {
                    side,
                    kind: Kind::Justice,
                    formula: self.normal_form(negated_goal, Context::TOP.negated())?,
                },
                _ => Conjunct {
                    side,
                    kind,
                    formula: self.normal_form(part, Context::TOP)?,
                },
            };
            if conjunct.formula != Formula::Const(true) {
                conjuncts.push(conjunct);
            }
        }
        Ok(conjuncts)
    }

    /// The obligations that `subformula` is the conjunction of, under `assumptions`: the outer ones
    /// first.
    pub fn obligations(
        &mut self,
        subformula: Subformula,
        assumptions: &[Conjunct],
    ) -> Result<Vec<Obligation>, Misshapen> {
        let mut outer = Obligation::new(assumptions.to_vec(), Vec::new());
        let mut obligations = Vec::new();
        for part in self.graph.conjuncts(subformula) {
            let problem = match self.conjuncts_as(Side::Sys, Kind::Init, part) {
                Ok(guarantees) => {
                    outer.guarantees.extend(guarantees);
                    continue;
                }
                Err(problem) => problem,
            };
            // A part that is not made of plain guarantees can still be an obligation of its own.
            match *self.graph.node(part) {
                Node::Implies(premise, conclusion) => {
                    let more = self.conjuncts_as(Side::Env, Kind::Init, premise)?;
                    let assumptions = [assumptions, &more].concat();
                    obligations.extend(self.obligations(conclusion, &assumptions)?);
                }
                Node::Until {
                    hold,
                    goal,
                    weak: true,
                } => {
                    obligations.push(self.weak_until(hold, goal, assumptions)?);
                }
                _ => return Err(problem),
            }
        }
        // An obligation with no guarantee only says which assumptions there are, and an inner one
        // says that too.
        if outer.has_guarantees() || obligations.is_empty() {
            obligations.insert(0, outer);
        }
        Ok(obligations)
    }

    /// `hold W goal` as an obligation: the parts of `hold` are safety guarantees, which last as
    /// long as `goal` is false.
    fn weak_until(
        &mut self,
        hold: Subformula,
        goal: Subformula,
        assumptions: &[Conjunct],
    ) -> Result<Obligation, Misshapen> {
        let mut guarantees = Vec::new();
        for part in self.graph.conjuncts(hold) {
            let formula = self.normal_form(part, Context::TOP)?;
            if formula != Formula::Const(true) {
                guarantees.push(Conjunct {
                    side: Side::Sys,
                    kind: Kind::Safety,
                    formula,
                });
            }
        }
        Ok(Obligation {
            assumptions: assumptions.to_vec(),
            guarantees,
            as_long_as: Some(self.normal_form(goal, Context::TOP.negated())?),
        })
    }

    /// `subformula` in negation normal form.
    pub fn formula(&mut self, subformula: Subformula) -> Result<Formula, Misshapen> {
        self.normal_form(subformula, Context::TOP)
    }

    /// The negation normal form of `subformula` in `context`.
    fn normal_form(
        &mut self,
        subformula: Subformula,
        context: Context,
    ) -> Result<Formula, Misshapen> {
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return Err(Misshapen::TooLarge);
        }
        let Context { positive, next } = context;
        match *self.graph.node(subformula) {
            Node::Const(value) => Ok(Formula::Const(value == positive)),
            Node::Atom(signal) => Ok(Formula::Lit(Literal {
                next,
                signal,
                positive,
            })),
            Node::Not(inner) => self.normal_form(inner, context.negated()),
            Node::Join(connective, ref parts) => self.join(connective, parts, context),
            Node::Implies(premise, conclusion) => self.implication(premise, conclusion, context),
            Node::Iff(left, right) => self.equivalence(left, right, context),
            Node::Next(_) if next => Err(Misshapen::NestedNext),
            Node::Next(inner) => self.normal_form(
                inner,
                Context {
                    next: true,
                    ..context
                },
            ),
            Node::Always(_) => Err(Misshapen::Temporal),
            Node::Until { .. } => Err(Misshapen::Until),
        }
    }

    fn join(
        &mut self,
        connective: Connective,
        parts: &[Subformula],
        context: Context,
    ) -> Result<Formula, Misshapen> {
        let mut formulas = Vec::with_capacity(parts.len());
        for &part in parts {
            formulas.push(self.normal_form(part, context)?);
        }
        Ok(Formula::join(context.connective(connective), formulas))
    }

    /// `a -> b` is `!a | b`.
    fn implication(
        &mut self,
        premise: Subformula,
        conclusion: Subformula,
        context: Context,
    ) -> Result<Formula, Misshapen> {
        let not_premise = self.normal_form(premise, context.negated())?;
        let conclusion = self.normal_form(conclusion, context)?;
        let connective = context.connective(Connective::Or);
        Ok(Formula::join(connective, [not_premise, conclusion]))
    }

    /// `a <-> b` is `(a & b) | (!a & !b)`. Its negation is `a <-> !b`, so only the right side takes
    /// the negations from above.
    fn equivalence(
        &mut self,
        left: Subformula,
        right: Subformula,
        context: Context,
    ) -> Result<Formula, Misshapen> {
        let unnegated = Context {
            positive: true,
            ..context
        };
        let both = Formula::and([
            self.normal_form(left, unnegated)?,
            self.normal_form(right, context)?,
        ]);
        let neither = Formula::and([
            self.normal_form(left, unnegated.negated())?,
            self.normal_form(right, context.negated())?,
        ]);
        Ok(Formula::or([both, neither]))
    }
}
