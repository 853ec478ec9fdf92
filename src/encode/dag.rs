//! The paper's syntax trees in tuned clauses.
//!
//! - A node is a *span* of leaves, and the left child of a node is never the smaller one. So each
//!   shape of tree has one wiring, and a node's value has one meaning under all wirings.
//! - A slot is evaluated only at the steps that its kind reads, and equal steps share their
//!   variables.
//! - A value is only ever *required* to be true or to be false, and only the clauses of that
//!   direction are written.
//! - Two leaves under one gate are ordered.

use super::consistency::{Consistency, require_duty};
use super::{Problem, Slots, Template, chosen, one_of};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Formula, Literal};
use crate::solver::{Backend, Lit};
use crate::trace::{Class, Point, Points, TraceId};
use hashbrown::HashMap;
use std::ops::Range;

/// The subtree over a span of leaves. Children are positions in [`Tree::nodes`].
enum Node {
    /// One-hot over the literals of the scope.
    Leaf(Vec<Lit>),
    /// The operator, and one-hot over the ways to split the span. A span with one way needs no
    /// literal for it.
    Gate {
        and: Lit,
        splits: Vec<(Option<Lit>, [usize; 2])>,
    },
}

/// The syntax tree of one slot, with its values at the points met so far.
struct Tree {
    literals: Vec<Literal>,
    /// Children before parents, so the root is the last.
    nodes: Vec<Node>,
    points: Points,
    /// Per point, the value of each node, and whether it is yet tied down for requiring false and
    /// true.
    values: Vec<(Vec<Lit>, [bool; 2])>,
}

/// The tuned tree encoding of one depth.
pub(crate) struct Dag<'a, B> {
    problem: &'a Problem<'a>,
    consistency: Consistency<B>,
    trees: Vec<Tree>,
}

impl<'a, B: Backend> Dag<'a, B> {
    pub fn new(problem: &'a Problem<'a>, depth: usize, solver: B) -> Self {
        let mut consistency = Consistency::new(problem, problem.largest, depth, solver);
        let mut trees = Vec::new();
        for slot in &consistency.slots {
            let scope = problem.scope(slot.side, slot.kind);
            let mut tree = Tree {
                literals: scope.literals(),
                nodes: vec![],
                points: Points::new(scope),
                values: vec![],
            };
            tree.node(&mut consistency.solver, 0..depth, &mut HashMap::new());
            if problem.tuning.break_symmetry {
                tree.order_leaves(&mut consistency.solver);
            }
            trees.push(tree);
        }
        Dag {
            problem,
            consistency,
            trees,
        }
    }
}

impl<B: Backend> Slots for Dag<'_, B> {
    fn add_traces(&mut self, traces: &[TraceId], budget: &Budget) -> Result<(), Stop> {
        for &id in traces {
            let (trace, class) = (self.problem.sample.trace(id), self.problem.sample.class(id));
            let duties = self.consistency.add_trace(self.problem, id);
            let solver = &mut self.consistency.solver;
            for ((tree, slot), duty) in self
                .trees
                .iter_mut()
                .zip(&self.consistency.slots)
                .zip(duties)
            {
                let holds = Class::target_of(slot.side) != class;
                let mut roots = Vec::new();
                budget.hold(self.consistency.slots.len() * tree.points.bytes_with(trace))?;
                for point in tree.points.add(trace) {
                    // Vectors double as they grow.
                    budget.hold(2 * solver.bytes())?;
                    budget.spend((tree.nodes.len() * tree.literals.len()) as u64 / 2)?;
                    roots.push(tree.require(solver, point, holds));
                }
                require_duty(solver, duty, slot.kind, holds, &roots);
            }
        }
        Ok(())
    }

    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        let used = self.consistency.solve(template, budget)?;
        let conjunct = |slot: usize| {
            let tree = &self.trees[slot];
            self.consistency.slots[slot]
                .holding(tree.formula(&self.consistency.solver, tree.nodes.len() - 1))
        };
        Ok(used.map(|used| used.into_iter().map(conjunct).collect()))
    }
}

impl Tree {
    /// The position of the node over `span`, which is made if `known` does not have it.
    fn node(
        &mut self,
        solver: &mut impl Backend,
        span: Range<usize>,
        known: &mut HashMap<Range<usize>, usize>,
    ) -> usize {
        if let Some(&node) = known.get(&span) {
            return node;
        }
        let node = if span.len() == 1 {
            Node::Leaf(one_of(solver, self.literals.len()))
        } else {
            let cuts = span.start + span.len().div_ceil(2)..span.end;
            let wires = if cuts.len() > 1 {
                one_of(solver, cuts.len())
            } else {
                Vec::new()
            };
            let mut splits = Vec::new();
            for (index, cut) in cuts.enumerate() {
                let children =
                    [span.start..cut, cut..span.end].map(|child| self.node(solver, child, known));
                splits.push((wires.get(index).copied(), children));
            }
            let and = solver.new_lit();
            wires
                .iter()
                .chain([&and])
                .for_each(|&lit| solver.decide_first(!lit));
            Node::Gate { and, splits }
        };
        self.nodes.push(node);
        known.insert(span, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// Where a gate in use joins two leaves, the left one does not have the later literal.
    fn order_leaves(&self, solver: &mut impl Backend) {
        let root = solver.new_lit();
        solver.add_clause(&[root]);
        let mut used: Vec<Lit> = self.nodes[1..].iter().map(|_| solver.new_lit()).collect();
        used.push(root);
        for (node, &in_use) in self.nodes.iter().zip(&used) {
            let Node::Gate { splits, .. } = node else {
                continue;
            };
            for &(wire, children) in splits {
                children
                    .iter()
                    .for_each(|&child| clause(solver, wire, &[!in_use, used[child]]));
                let [Node::Leaf(left), Node::Leaf(right)] =
                    children.map(|child| &self.nodes[child])
                else {
                    continue;
                };
                // `above` stands for: the left leaf has a later literal than this one.
                let mut above: Option<Lit> = None;
                for (&later, &this) in left[1..].iter().zip(right).rev() {
                    let now = solver.new_lit();
                    solver.add_clause(&[!in_use, !later, now]);
                    solver.add_clause(&[!now, !this]);
                    above
                        .into_iter()
                        .for_each(|above| solver.add_clause(&[!above, now]));
                    above = Some(now);
                }
            }
        }
    }

    /// A literal that implies that the formula has `value` at `point`.
    fn require(&mut self, solver: &mut impl Backend, point: Point, value: bool) -> Lit {
        if point.index() == self.values.len() {
            self.values.push((
                self.nodes.iter().map(|_| solver.new_lit()).collect(),
                [false; 2],
            ));
        }
        let (values, done) = &mut self.values[point.index()];
        let signed = |lit: Lit| if value { lit } else { !lit };
        if !std::mem::replace(&mut done[usize::from(value)], true) {
            for (node, &y) in self.nodes.iter().zip(&*values) {
                match node {
                    Node::Leaf(choices) => {
                        let wrong = choices
                            .iter()
                            .zip(&self.literals)
                            .filter(|(_, l)| self.points.value(point, **l) != value);
                        wrong.for_each(|(&choice, _)| solver.add_clause(&[!signed(y), !choice]));
                    }
                    Node::Gate { and, splits } => {
                        for &(wire, children) in splits {
                            let [a, b] = children.map(|child| signed(values[child]));
                            clause(solver, wire, &[!signed(y), a, b]);
                            clause(solver, wire, &[!signed(y), !signed(*and), a]);
                            clause(solver, wire, &[!signed(y), !signed(*and), b]);
                        }
                    }
                }
            }
        }
        signed(values[values.len() - 1])
    }

    fn formula(&self, solver: &impl Backend, node: usize) -> Formula {
        match &self.nodes[node] {
            Node::Leaf(choices) => Formula::Lit(self.literals[chosen(solver, choices)]),
            Node::Gate { and, splits } => {
                let wires: Vec<Lit> = splits.iter().filter_map(|&(wire, _)| wire).collect();
                let (_, children) = splits[if wires.is_empty() {
                    0
                } else {
                    chosen(solver, &wires)
                }];
                Formula::join(
                    if solver.value(*and) {
                        Connective::And
                    } else {
                        Connective::Or
                    },
                    children.map(|child| self.formula(solver, child)),
                )
            }
        }
    }
}

/// Adds the clause `lits`, under the condition `wire` if there is one.
fn clause(solver: &mut impl Backend, wire: Option<Lit>, lits: &[Lit]) {
    let clause: smallvec::SmallVec<[Lit; 4]> =
        lits.iter().copied().chain(wire.map(|wire| !wire)).collect();
    solver.add_clause(&clause);
}
