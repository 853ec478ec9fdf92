//! Sections III-B and III-C: the values of a tree at the points of the traces.
//!
//! A native leaf is tied to its value in both directions. So each decision on a point halves what is
//! left of its menu, and a point gets its value as soon as all that is left agrees. A tree that is
//! one native leaf needs no points: its columns are those of whole traces.

use super::menu::Menu;
use super::tree::{Leaf, Node, Tree};
use crate::budget::{Budget, Stop};
use crate::encode::consistency::require_agreement;
use crate::encode::{has_value, hold_solver, new_lits};
use crate::logic::{Kind, Scope};
use crate::solver::{Backend, Lit};
use crate::trace::{Point, Points, Trace};

/// The literals that are evaluated at a point in one tick.
const LITERALS_PER_TICK: usize = 4;
/// The options of a native leaf that are put into a column in one tick.
const NATIVE_OPTIONS_PER_TICK: usize = 128;
/// The same for a leaf in clauses, which has a clause for half of them.
const CLAUSAL_OPTIONS_PER_TICK: usize = 2;
/// The ticks charged for the variable and the clauses of one node at one point.
const TICKS_PER_NODE: usize = 8;

/// A tree, with its values at the points met so far.
pub(super) struct Values {
    pub tree: Tree,
    points: Points,
    /// One per point.
    evaluations: Vec<Evaluation>,
}

/// The values of a tree at one point.
struct Evaluation {
    /// The paper's y, one per node.
    values: Vec<Lit>,
    /// For false and for true, whether a y of that value gives its subformula that value.
    is_encoded: [bool; 2],
}

impl Values {
    pub fn new(tree: Tree, scope: Scope) -> Self {
        Values {
            tree,
            points: Points::new(scope),
            evaluations: Vec::new(),
        }
    }

    /// The most memory that the points take once `trace` is added.
    pub fn bytes_with(&self, trace: &Trace) -> usize {
        self.points.bytes_with(trace)
    }

    /// Makes `agrees` imply that the conjunct `holds` on `trace`, or fails on it.
    pub fn require_agreement(
        &mut self,
        solver: &mut impl Backend,
        agrees: Lit,
        trace: &Trace,
        holds: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let points = self.points.add(trace);
        if let [Node::Leaf(root)] = &self.tree.nodes[..]
            && root.choice.is_native()
        {
            hold_solver(solver, budget)?;
            let column = self.column_of_trace(root.menu, &points, budget)?;
            let holds_here = solver.new_lit();
            tie(solver, root, holds_here, column);
            solver.add_clause(&[!agrees, has_value(holds_here, holds)]);
            return Ok(());
        }
        let mut roots = Vec::new();
        for point in points {
            hold_solver(solver, budget)?;
            budget.spend(self.ticks_per_point())?;
            roots.push(self.require(solver, point, holds));
        }
        require_agreement(solver, agrees, self.points.scope().kind, holds, &roots);
        Ok(())
    }

    fn ticks_per_point(&self) -> u64 {
        let literals = self.tree.literals.len();
        let of_node = |node: &Node| match node {
            Node::Leaf(leaf) if leaf.choice.is_native() => {
                TICKS_PER_NODE + leaf.menu.options(literals) / NATIVE_OPTIONS_PER_TICK
            }
            Node::Leaf(leaf) => leaf.menu.options(literals) / CLAUSAL_OPTIONS_PER_TICK,
            Node::Gate { .. } => TICKS_PER_NODE,
        };
        (literals / LITERALS_PER_TICK + self.tree.nodes.iter().map(of_node).sum::<usize>()) as u64
    }

    /// The value of each literal at `point`.
    fn literals_at(&self, point: Point) -> Vec<bool> {
        let literals = self.tree.literals.iter();
        literals
            .map(|&literal| self.points.value(point, literal))
            .collect()
    }

    /// The formulas of `menu` whose conjunct holds on a trace with these `points`.
    fn column_of_trace(
        &self,
        menu: Menu,
        points: &[Point],
        budget: &Budget,
    ) -> Result<Vec<u64>, Stop> {
        // A finite run has no loop, and there justice holds.
        let one_suffices = self.points.scope().kind == Kind::Justice && !points.is_empty();
        let words = menu
            .options(self.tree.literals.len())
            .div_ceil(u64::BITS as usize);
        let mut holding = vec![if one_suffices { 0 } else { !0 }; words];
        for &point in points {
            budget.spend(self.ticks_per_point())?;
            let column = menu.column(&self.literals_at(point));
            for (holds, is_true) in holding.iter_mut().zip(column) {
                *holds = if one_suffices {
                    *holds | is_true
                } else {
                    *holds & is_true
                };
            }
        }
        Ok(holding)
    }

    /// A literal that implies that the formula has `value` at `point`.
    fn require(&mut self, solver: &mut impl Backend, point: Point, value: bool) -> Lit {
        if point.index() == self.evaluations.len() {
            let values = new_lits(solver, self.tree.nodes.len());
            self.tie_native_leaves(solver, point, &values);
            self.evaluations.push(Evaluation {
                values,
                is_encoded: [false; 2],
            });
        }
        let is_encoded = &mut self.evaluations[point.index()].is_encoded[usize::from(value)];
        if !std::mem::replace(is_encoded, true) {
            self.encode_direction(solver, point, value);
        }
        let values = &self.evaluations[point.index()].values;
        has_value(values[values.len() - 1], value)
    }

    fn tie_native_leaves(&self, solver: &mut impl Backend, point: Point, values: &[Lit]) {
        let literals = self.literals_at(point);
        for (node, &value) in self.tree.nodes.iter().zip(values) {
            if let Node::Leaf(leaf) = node
                && leaf.choice.is_native()
            {
                tie(solver, leaf, value, leaf.menu.column(&literals));
            }
        }
    }

    /// One direction of section III-B: if the y of a node has `value` at `point`, then so has its
    /// subformula.
    fn encode_direction(&self, solver: &mut impl Backend, point: Point, value: bool) {
        let values = &self.evaluations[point.index()].values;
        for (position, node) in self.tree.nodes.iter().enumerate() {
            let required = has_value(values[position], value);
            match node {
                Node::Leaf(leaf) if leaf.choice.is_native() => {}
                Node::Leaf(leaf) => {
                    let column = leaf.menu.column(&self.literals_at(point));
                    let allowed = if value { column } else { complement(column) };
                    solver.restrict(&leaf.choice, required, &allowed);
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
}

/// Makes `lit` true exactly if `leaf` chooses a formula of `column`.
fn tie(solver: &mut impl Backend, leaf: &Leaf, lit: Lit, column: Vec<u64>) {
    solver.restrict(&leaf.choice, lit, &column);
    solver.restrict(&leaf.choice, !lit, &complement(column));
}

fn complement(column: Vec<u64>) -> Vec<u64> {
    column.into_iter().map(|word| !word).collect()
}
