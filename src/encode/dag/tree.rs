//! Section III-A: the unknown syntax tree of one slot.

use super::menu::Menu;
use crate::encode::{Tuning, chosen_connective, new_lits, one_of, options_where};
use crate::logic::{Formula, Literal};
use crate::solver::{Backend, Choice, Lit};
use hashbrown::HashMap;
use smallvec::SmallVec;
use std::ops::Range;

/// The most options of a leaf that is a whole tree. It has two columns for each trace, of 128 kB at
/// most.
const MOST_OPTIONS_OF_ROOT: usize = 1 << 20;
/// The most options of a leaf under a gate, which has two columns for each point.
const MOST_OPTIONS_OF_CHILD: usize = 1 << 16;
/// Two leaves are ordered by the parts of their menu, of which there are this many at most. Each
/// part costs two columns.
const ORDERED_PARTS: usize = 8;

pub(super) struct Tree {
    /// What the formula may read.
    pub literals: Vec<Literal>,
    /// Children before parents, so the root is the last.
    pub nodes: Vec<Node>,
}

/// The subtree over a span of literals.
pub(super) enum Node {
    Leaf(Leaf),
    Gate {
        /// The paper's x: true for a conjunction, false for a disjunction.
        and: Lit,
        splits: Vec<Split>,
    },
}

/// The paper's x and n of a leaf in one, or all the variables of a gate over two leaves.
pub(super) struct Leaf {
    pub menu: Menu,
    pub choice: Choice,
}

/// One way to cut the span of a gate in two.
pub(super) struct Split {
    /// Selects this split: the paper's l and r in one. The only split of a span needs none.
    wire: Option<Lit>,
    /// The positions of the children in [`Tree::nodes`].
    pub left: usize,
    pub right: usize,
}

impl Split {
    /// Adds a clause that binds if this split is selected.
    pub fn add_clause(&self, solver: &mut impl Backend, lits: &[Lit]) {
        let mut clause: SmallVec<[Lit; 4]> = SmallVec::from_slice(lits);
        if let Some(wire) = self.wire {
            clause.push(!wire);
        }
        solver.add_clause(&clause);
    }
}

impl Tree {
    /// A tree of `depth` literals.
    pub fn new(
        solver: &mut impl Backend,
        literals: Vec<Literal>,
        depth: usize,
        tuning: &Tuning,
    ) -> Tree {
        let most_options = if depth <= 2 {
            MOST_OPTIONS_OF_ROOT
        } else {
            MOST_OPTIONS_OF_CHILD
        };
        let is_native = tuning.native_choices && solver.has_native_choices();
        let mut builder = Builder {
            solver,
            tuning,
            literals: literals.len(),
            has_pairs: is_native && Menu::Pairs.options(literals.len()) <= most_options,
            nodes: Vec::new(),
            known: HashMap::new(),
        };
        builder.node_over(0..depth);
        if tuning.break_symmetry {
            builder.order_leaves();
        }
        Tree {
            nodes: builder.nodes,
            literals,
        }
    }

    /// The formula that the model describes.
    pub fn formula(&self, solver: &impl Backend) -> Formula {
        self.subformula(solver, self.nodes.len() - 1)
    }

    fn subformula(&self, solver: &impl Backend, node: usize) -> Formula {
        match &self.nodes[node] {
            Node::Leaf(leaf) => leaf
                .menu
                .formula(solver.chosen(&leaf.choice), &self.literals),
            Node::Gate { and, splits } => {
                let split = splits
                    .iter()
                    .find(|split| split.wire.is_none_or(|wire| solver.value(wire)))
                    .expect("a model selects one split of each gate");
                let left = self.subformula(solver, split.left);
                let right = self.subformula(solver, split.right);
                Formula::join(chosen_connective(solver, *and), [left, right])
            }
        }
    }
}

struct Builder<'a, B> {
    solver: &'a mut B,
    tuning: &'a Tuning,
    /// How many literals the formula may read.
    literals: usize,
    /// Whether a span of two is a leaf.
    has_pairs: bool,
    nodes: Vec<Node>,
    /// The position of the node over each span.
    known: HashMap<Range<usize>, usize>,
}

impl<B: Backend> Builder<'_, B> {
    /// The position of the node over `span`, which is made if there is none yet.
    fn node_over(&mut self, span: Range<usize>) -> usize {
        if let Some(&position) = self.known.get(&span) {
            return position;
        }
        let node = match span.len() {
            1 => self.new_leaf(Menu::Literals),
            2 if self.has_pairs => self.new_leaf(Menu::Pairs),
            _ => self.new_gate(&span),
        };
        let position = self.nodes.len();
        self.nodes.push(node);
        self.known.insert(span, position);
        position
    }

    fn new_leaf(&mut self, menu: Menu) -> Node {
        let choice = self.tuning.choice(self.solver, menu.options(self.literals));
        Node::Leaf(Leaf { menu, choice })
    }

    /// A gate over `span`, with the nodes below it.
    fn new_gate(&mut self, span: &Range<usize>) -> Node {
        // The left child gets at least half of the literals.
        let cuts = span.start + span.len().div_ceil(2)..span.end;
        let wires = if cuts.len() > 1 {
            one_of(self.solver, cuts.len())
        } else {
            Vec::new()
        };
        let mut splits = Vec::new();
        for (index, cut) in cuts.enumerate() {
            splits.push(Split {
                wire: wires.get(index).copied(),
                left: self.node_over(span.start..cut),
                right: self.node_over(cut..span.end),
            });
        }
        let and = self.solver.new_lit();
        // Values can propagate only once the shape and the operators are fixed.
        for &wire in &wires {
            self.solver.decide_first(!wire);
        }
        self.solver.decide_first(!and);
        Node::Gate { and, splits }
    }

    /// Breaks a symmetry: where a gate in use joins two leaves of one menu, the left one is not the
    /// later.
    fn order_leaves(&mut self) {
        let solver = &mut *self.solver;
        // The root is in use, and so are the selected children of a node in use.
        let in_use = new_lits(solver, self.nodes.len());
        solver.add_clause(&in_use[in_use.len() - 1..]);
        for (node, &gate_in_use) in self.nodes.iter().zip(&in_use) {
            let Node::Gate { splits, .. } = node else {
                continue;
            };
            for split in splits {
                split.add_clause(solver, &[!gate_in_use, in_use[split.left]]);
                split.add_clause(solver, &[!gate_in_use, in_use[split.right]]);
                if let Node::Leaf(left) = &self.nodes[split.left]
                    && let Node::Leaf(right) = &self.nodes[split.right]
                    && left.menu == right.menu
                {
                    let options = left.menu.options(self.literals);
                    for [before, after] in order_at_cuts(solver, left, right, options) {
                        split.add_clause(solver, &[!gate_in_use, before, after]);
                    }
                }
            }
        }
    }
}

/// For each cut between two parts of so many `options`, a literal by which `left` is before the cut,
/// and one by which `right` is after it. One of them is true if `left` is not in a later part.
fn order_at_cuts(
    solver: &mut impl Backend,
    left: &Leaf,
    right: &Leaf,
    options: usize,
) -> Vec<[Lit; 2]> {
    let part = options.div_ceil(ORDERED_PARTS);
    let mut cuts = Vec::new();
    for cut in (part..options).step_by(part) {
        let before = solver.new_lit();
        let after = solver.new_lit();
        solver.restrict(
            &left.choice,
            before,
            &options_where(options, |option| option < cut),
        );
        solver.restrict(
            &right.choice,
            after,
            &options_where(options, |option| option >= cut),
        );
        cuts.push([before, after]);
    }
    cuts
}
