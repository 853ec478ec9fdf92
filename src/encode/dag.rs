//! The paper's syntax trees in tuned clauses. Section by section, they differ from those of
//! [`Paper`](super::Paper) as follows.
//!
//! - III-A, structure ([`Tree::node_over`]). A node is a *span* of leaves, and the left child of a
//!   node is never the smaller one. So each shape of tree has one wiring, and a node's value has
//!   one meaning under all wirings. Two leaves under one gate are ordered ([`Tree::order_leaves`]).
//! - III-B, semantics ([`Tree::require`]). A slot is evaluated only at the steps that its kind
//!   reads, and equal steps share their variables, as one point. A value is only ever *required* to
//!   be true or to be false, and only the clauses of that direction are written.
//! - III-C and III-D, holds and consistency, are one-sided too: see [`Consistency`].

use super::consistency::{Consistency, require_agreement};
use super::{
    Problem, Slots, Template, chosen, chosen_connective, has_value, hold_solver, new_lits, one_of,
};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Formula, Literal, Scope};
use crate::solver::{Backend, Lit};
use crate::trace::{Point, Points, TraceId};
use hashbrown::HashMap;
use smallvec::SmallVec;
use std::ops::Range;

/// The tuned tree encoding of one depth.
pub(crate) struct Dag<'a, B> {
    problem: &'a Problem<'a>,
    consistency: Consistency<B>,
    /// One per slot of `consistency`.
    trees: Vec<Tree>,
}

impl<'a, B: Backend> Dag<'a, B> {
    pub fn new(problem: &'a Problem<'a>, depth: usize, solver: B) -> Self {
        let mut consistency = Consistency::new(problem, problem.largest, depth, solver);
        let mut trees = Vec::new();
        for slot in &consistency.slots {
            let scope = problem.scope(slot.side, slot.kind);
            let tree = Tree::new(&mut consistency.solver, scope, depth);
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

    fn add_trace(&mut self, id: TraceId, budget: &Budget) -> Result<(), Stop> {
        let trace = self.problem.sample.trace(id);
        let class = self.problem.sample.class(id);
        let agreements = self.consistency.add_trace(self.problem, id);
        let Consistency { solver, slots, .. } = &mut self.consistency;
        for (index, slot) in slots.iter().enumerate() {
            let tree = &mut self.trees[index];
            let holds = slot.should_hold_on(class);
            // The points of this tree serve as the estimate for those of each other one.
            budget.hold(slots.len() * tree.points.bytes_with(trace))?;
            let mut roots = Vec::new();
            for point in tree.points.add(trace) {
                hold_solver(solver, budget)?;
                budget.spend(tree.ticks_per_point())?;
                roots.push(tree.require(solver, point, holds));
            }
            require_agreement(solver, agreements[index], slot.kind, holds, &roots);
        }
        Ok(())
    }

    /// The conjunct that the model puts into the slot at this position.
    fn conjunct(&self, slot: usize) -> Conjunct {
        let tree = &self.trees[slot];
        let formula = tree.formula(&self.consistency.solver, tree.root());
        self.consistency.slots[slot].holding(formula)
    }
}

impl<B: Backend> Slots for Dag<'_, B> {
    fn add_traces(&mut self, traces: &[TraceId], budget: &Budget) -> Result<(), Stop> {
        for &id in traces {
            self.add_trace(id, budget)?;
        }
        Ok(())
    }

    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        let Some(used) = self.consistency.solve(template, budget)? else {
            return Ok(None);
        };
        Ok(Some(
            used.into_iter().map(|slot| self.conjunct(slot)).collect(),
        ))
    }
}

/// The syntax tree of one slot, with its values at the points met so far.
struct Tree {
    /// What a leaf may hold.
    literals: Vec<Literal>,
    /// Children before parents, so the root is the last.
    nodes: Vec<Node>,
    points: Points,
    /// One per point.
    evaluations: Vec<Evaluation>,
}

/// The subtree over a span of leaves.
enum Node {
    /// One-hot over [`Tree::literals`]: the paper's x and n in one.
    Leaf(Vec<Lit>),
    Gate {
        /// The paper's x: true for a conjunction, false for a disjunction.
        and: Lit,
        splits: Vec<Split>,
    },
}

/// One way to cut the span of a gate in two.
struct Split {
    /// Selects this split: the paper's l and r in one. The only split of a span needs none.
    wire: Option<Lit>,
    /// The positions of the children in [`Tree::nodes`].
    left: usize,
    right: usize,
}

impl Split {
    /// Adds a clause that binds if this split is selected.
    fn add_clause(&self, solver: &mut impl Backend, lits: &[Lit]) {
        let mut clause: SmallVec<[Lit; 4]> = SmallVec::from_slice(lits);
        if let Some(wire) = self.wire {
            clause.push(!wire);
        }
        solver.add_clause(&clause);
    }
}

/// The values of a tree at one point.
struct Evaluation {
    /// The paper's y, one per node.
    values: Vec<Lit>,
    /// Whether the clauses are written by which a true y makes its subformula true.
    true_encoded: bool,
    /// Whether those are written by which a false y makes its subformula false.
    false_encoded: bool,
}

impl Tree {
    fn new(solver: &mut impl Backend, scope: Scope, depth: usize) -> Tree {
        let mut tree = Tree {
            literals: scope.literals(),
            nodes: Vec::new(),
            points: Points::new(scope),
            evaluations: Vec::new(),
        };
        tree.node_over(solver, 0..depth, &mut HashMap::new());
        tree
    }

    fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The ticks charged for a point: about one per clause, as a leaf has a clause for half of the
    /// literals.
    fn ticks_per_point(&self) -> u64 {
        (self.nodes.len() * self.literals.len()) as u64 / 2
    }

    /// The position of the node over `span`, which is made if `known` does not have it.
    fn node_over(
        &mut self,
        solver: &mut impl Backend,
        span: Range<usize>,
        known: &mut HashMap<Range<usize>, usize>,
    ) -> usize {
        if let Some(&position) = known.get(&span) {
            return position;
        }
        let node = if span.len() == 1 {
            Node::Leaf(one_of(solver, self.literals.len()))
        } else {
            self.new_gate(solver, &span, known)
        };
        let position = self.nodes.len();
        self.nodes.push(node);
        known.insert(span, position);
        position
    }

    /// A gate over `span`, with the nodes below it.
    fn new_gate(
        &mut self,
        solver: &mut impl Backend,
        span: &Range<usize>,
        known: &mut HashMap<Range<usize>, usize>,
    ) -> Node {
        // The left child gets at least half of the leaves.
        let cuts = span.start + span.len().div_ceil(2)..span.end;
        let wires = if cuts.len() > 1 {
            one_of(solver, cuts.len())
        } else {
            Vec::new()
        };
        let mut splits = Vec::new();
        for (index, cut) in cuts.enumerate() {
            splits.push(Split {
                wire: wires.get(index).copied(),
                left: self.node_over(solver, span.start..cut, known),
                right: self.node_over(solver, cut..span.end, known),
            });
        }
        let and = solver.new_lit();
        // Values can propagate only once the shape and the operators are fixed.
        for &wire in &wires {
            solver.decide_first(!wire);
        }
        solver.decide_first(!and);
        Node::Gate { and, splits }
    }

    /// Breaks a symmetry: where a gate in use joins two leaves, the left one does not have the
    /// later literal.
    fn order_leaves(&self, solver: &mut impl Backend) {
        // The root is in use, and so are the selected children of a node in use.
        let root_in_use = solver.new_lit();
        solver.add_clause(&[root_in_use]);
        let mut in_use = new_lits(solver, self.nodes.len() - 1);
        in_use.push(root_in_use);
        for (node, &gate_in_use) in self.nodes.iter().zip(&in_use) {
            let Node::Gate { splits, .. } = node else {
                continue;
            };
            for split in splits {
                split.add_clause(solver, &[!gate_in_use, in_use[split.left]]);
                split.add_clause(solver, &[!gate_in_use, in_use[split.right]]);
                if let Node::Leaf(left) = &self.nodes[split.left]
                    && let Node::Leaf(right) = &self.nodes[split.right]
                {
                    require_ordered(solver, gate_in_use, left, right);
                }
            }
        }
    }

    /// A literal that implies that the formula has `value` at `point`.
    fn require(&mut self, solver: &mut impl Backend, point: Point, value: bool) -> Lit {
        if point.index() == self.evaluations.len() {
            self.evaluations.push(Evaluation {
                values: new_lits(solver, self.nodes.len()),
                true_encoded: false,
                false_encoded: false,
            });
        }
        let evaluation = &mut self.evaluations[point.index()];
        let encoded = if value {
            &mut evaluation.true_encoded
        } else {
            &mut evaluation.false_encoded
        };
        if !*encoded {
            *encoded = true;
            self.encode_direction(solver, point, value);
        }
        has_value(self.evaluations[point.index()].values[self.root()], value)
    }

    /// One direction of section III-B: if the y of a node has `value` at `point`, then so has its
    /// subformula.
    fn encode_direction(&self, solver: &mut impl Backend, point: Point, value: bool) {
        let values = &self.evaluations[point.index()].values;
        for (position, node) in self.nodes.iter().enumerate() {
            let required = has_value(values[position], value);
            match node {
                Node::Leaf(choices) => {
                    for (&choice, &literal) in choices.iter().zip(&self.literals) {
                        if self.points.value(point, literal) != value {
                            solver.add_clause(&[!required, !choice]);
                        }
                    }
                }
                Node::Gate { and, splits } => {
                    // Equations 2 and 3. One child at least has the gate's value, and both have it
                    // under a true conjunction or a false disjunction.
                    let needs_both = has_value(*and, value);
                    for split in splits {
                        let left = has_value(values[split.left], value);
                        let right = has_value(values[split.right], value);
                        split.add_clause(solver, &[!required, left, right]);
                        split.add_clause(solver, &[!required, !needs_both, left]);
                        split.add_clause(solver, &[!required, !needs_both, right]);
                    }
                }
            }
        }
    }

    /// The subformula that the model puts at `node`.
    fn formula(&self, solver: &impl Backend, node: usize) -> Formula {
        match &self.nodes[node] {
            Node::Leaf(choices) => Formula::Lit(self.literals[chosen(solver, choices)]),
            Node::Gate { and, splits } => {
                let split = splits
                    .iter()
                    .find(|split| split.wire.is_none_or(|wire| solver.value(wire)))
                    .expect("a model selects one split of each gate");
                let left = self.formula(solver, split.left);
                let right = self.formula(solver, split.right);
                Formula::join(chosen_connective(solver, *and), [left, right])
            }
        }
    }
}

/// If `condition` is true, the one-hot group `left` does not choose a later position than `right`.
/// This is a ladder encoding, which goes down from the last position.
fn require_ordered(solver: &mut impl Backend, condition: Lit, left: &[Lit], right: &[Lit]) {
    let mut rung_above: Option<Lit> = None;
    for (&left_at_next, &right_here) in left[1..].iter().zip(right).rev() {
        let left_is_later = solver.new_lit();
        solver.add_clause(&[!condition, !left_at_next, left_is_later]);
        solver.add_clause(&[!left_is_later, !right_here]);
        if let Some(above) = rung_above {
            solver.add_clause(&[!above, left_is_later]);
        }
        rung_above = Some(left_is_later);
    }
}
