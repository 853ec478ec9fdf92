//! The paper's clauses, untuned (its sections III-A to III-D). The reference for the other
//! encodings, and the baseline of the benchmarks, which is why it runs on any [`Backend`].
//!
//! One family of clauses is added: every node but the root has a parent. Without it nodes could be
//! shared or left unused, and the depth would not count literal occurrences.

use super::tolerance::Tolerance;
use super::{Problem, Slot, Slots, Template};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Formula, Kind, Literal, Side};
use crate::solver::{Backend, Lit, Verdict};
use crate::trace::{Class, Trace, TraceId};

/// A leaf: the paper's x (one per atom) and n.
struct Leaf {
    atom: Vec<Lit>,
    negated: Lit,
}

/// An internal node: the paper's x (one per operator), l and r (one per earlier node).
struct Gate {
    and: Lit,
    or: Lit,
    left: Vec<Lit>,
    right: Vec<Lit>,
}

/// The syntax tree of one slot. The leaves are the first nodes, and the root is the last.
struct Tree {
    slot: Slot,
    atoms: Vec<Literal>,
    leaves: Vec<Leaf>,
    gates: Vec<Gate>,
}

/// The paper's encoding of one depth.
pub(crate) struct Paper<'a, B> {
    problem: &'a Problem<'a>,
    solver: B,
    trees: Vec<Tree>,
    /// Per trace, the paper's h for each tree, and the literal that gives the trace up if errors
    /// are tolerated.
    holds: Vec<(TraceId, Vec<Lit>, Option<Lit>)>,
    tolerance: Tolerance,
}

impl<'a, B: Backend> Paper<'a, B> {
    pub fn new(problem: &'a Problem<'a>, depth: usize, mut solver: B) -> Self {
        let tree = |slot: Slot| {
            Tree::new(
                &mut solver,
                slot,
                problem.scope(slot.side, slot.kind).atoms().collect(),
                depth,
            )
        };
        let trees = problem
            .slots(problem.largest)
            .into_iter()
            .map(tree)
            .collect();
        Paper {
            problem,
            solver,
            trees,
            holds: Vec::new(),
            tolerance: Tolerance::new(problem.tolerate),
        }
    }

    /// Equations 8 and 9.
    fn require_consistency(&mut self, template: Template) {
        for (id, holds, given_up) in &self.holds {
            let of = |side: Side| {
                let used = self
                    .trees
                    .iter()
                    .zip(holds)
                    .filter(move |(t, _)| t.slot.side == side && template.has(t.slot));
                used.map(|(_, &h)| h)
            };
            let mut clause = |lits: Vec<Lit>| {
                self.solver
                    .add_clause(&[&lits, given_up.as_slice()].concat())
            };
            let [excused, broken] = self.problem.given_fails(*id);
            // A given conjunct that fails on the trace is an h that is false: its clause has no
            // literal for it.
            let each = |side: Side, fails: bool| of(side).map(Some).chain(fails.then_some(None));
            if self.problem.sample.class(*id) == Class::Positive {
                each(Side::Sys, broken).for_each(|guarantee| {
                    clause(of(Side::Env).map(|h| !h).chain(guarantee).collect())
                });
            } else {
                each(Side::Env, excused).for_each(|assumption| clause(Vec::from_iter(assumption)));
                if !broken {
                    clause(of(Side::Sys).map(|h| !h).collect());
                }
            }
        }
    }
}

impl<B: Backend> Slots for Paper<'_, B> {
    fn add_traces(&mut self, traces: &[TraceId], budget: &Budget) -> Result<(), Stop> {
        for &id in traces {
            let trace = self.problem.sample.trace(id);
            let mut holds = Vec::new();
            for tree in &self.trees {
                let (mut roots, clauses) = (Vec::new(), tree.clauses_per_step());
                for step in 0..trace.steps() {
                    budget.hold(2 * self.solver.bytes())?;
                    budget.spend(4 * clauses as u64)?;
                    roots.push(tree.evaluate(&mut self.solver, trace, step));
                }
                let read: Vec<Lit> = trace
                    .steps_of(tree.slot.kind)
                    .map(|step| roots[step])
                    .collect();
                holds.push(wrap(&mut self.solver, tree.slot.kind, &read));
            }
            self.holds
                .push((id, holds, self.tolerance.give_up(&mut self.solver)));
        }
        Ok(())
    }

    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        self.solver.push();
        self.require_consistency(template);
        let used = self.trees.iter().filter(|tree| template.has(tree.slot));
        let answer = match self.solver.solve(&[], budget) {
            Verdict::Sat => Ok(Some(used.map(|tree| tree.conjunct(&self.solver)).collect())),
            Verdict::Unsat => Ok(None),
            Verdict::Stopped(stop) => Err(stop),
        };
        self.solver.pop();
        answer
    }
}

/// Equations 4 to 7: a literal that says whether a component holds, given its value at the steps
/// that its kind reads.
fn wrap(solver: &mut impl Backend, kind: Kind, roots: &[Lit]) -> Lit {
    let holds = solver.new_lit();
    // Justice fails when the formula is false at all steps of the loop. A finite run has no loop,
    // and there it holds.
    let sign = |lit: Lit| {
        if kind == Kind::Justice && !roots.is_empty() {
            !lit
        } else {
            lit
        }
    };
    roots
        .iter()
        .for_each(|&root| solver.add_clause(&[!sign(holds), sign(root)]));
    solver.add_clause(
        &roots
            .iter()
            .map(|&root| !sign(root))
            .chain([sign(holds)])
            .collect::<Vec<_>>(),
    );
    holds
}

impl Tree {
    fn new(solver: &mut impl Backend, slot: Slot, atoms: Vec<Literal>, depth: usize) -> Tree {
        let mut tree = Tree {
            slot,
            atoms,
            leaves: Vec::new(),
            gates: Vec::new(),
        };
        for _ in 0..depth {
            tree.leaves.push(Leaf {
                atom: super::one_of(solver, tree.atoms.len()),
                negated: solver.new_lit(),
            });
        }
        for node in depth..2 * depth - 1 {
            let [operator, left, right] = [2, node, node].map(|count| super::one_of(solver, count));
            tree.gates.push(Gate {
                and: operator[0],
                or: operator[1],
                left,
                right,
            });
        }
        for node in 0..2 * depth - 2 {
            let parents = tree
                .gates
                .iter()
                .flat_map(|gate| [gate.left.get(node), gate.right.get(node)]);
            solver.add_clause(&parents.flatten().copied().collect::<Vec<_>>());
        }
        tree
    }

    fn clauses_per_step(&self) -> usize {
        2 * self.leaves.len() * self.atoms.len()
            + self
                .gates
                .iter()
                .map(|gate| 6 * gate.left.len().pow(2))
                .sum::<usize>()
    }

    /// Section III-B: the paper's y for every node at one step. Returns the root's.
    fn evaluate(&self, solver: &mut impl Backend, trace: &Trace, step: usize) -> Lit {
        let values: Vec<Lit> = (0..self.leaves.len() + self.gates.len())
            .map(|_| solver.new_lit())
            .collect();
        for (leaf, &y) in self.leaves.iter().zip(&values) {
            for (&x, &atom) in leaf.atom.iter().zip(&self.atoms) {
                // Each polarity is read by itself: at the end of a finite run a next-step literal
                // is true either way.
                let y_for = |literal: Literal| if trace.value(step, literal) { y } else { !y };
                solver.add_clause(&[!x, leaf.negated, y_for(atom)]);
                solver.add_clause(&[!x, !leaf.negated, y_for(!atom)]);
            }
        }
        for (gate, &y) in self.gates.iter().zip(&values[self.leaves.len()..]) {
            for (&l, &a) in gate.left.iter().zip(&values) {
                for (&r, &b) in gate.right.iter().zip(&values) {
                    for (x, y, a, b) in [(gate.and, y, a, b), (gate.or, !y, !a, !b)] {
                        solver.add_clause(&[!x, !l, !r, !y, a]);
                        solver.add_clause(&[!x, !l, !r, !y, b]);
                        solver.add_clause(&[!x, !l, !r, y, !a, !b]);
                    }
                }
            }
        }
        values[values.len() - 1]
    }

    fn conjunct(&self, solver: &impl Backend) -> Conjunct {
        let mut nodes: Vec<Formula> = Vec::new();
        for leaf in &self.leaves {
            let atom = self.atoms[super::chosen(solver, &leaf.atom)];
            nodes.push(Formula::Lit(if solver.value(leaf.negated) {
                !atom
            } else {
                atom
            }));
        }
        for gate in &self.gates {
            let children =
                [&gate.left, &gate.right].map(|wires| nodes[super::chosen(solver, wires)].clone());
            nodes.push(Formula::join(
                if solver.value(gate.and) {
                    Connective::And
                } else {
                    Connective::Or
                },
                children,
            ));
        }
        self.slot.holding(nodes.swap_remove(nodes.len() - 1))
    }
}
