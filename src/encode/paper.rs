//! The paper's clauses, untuned. The reference for the other encodings, and the baseline of the
//! benchmarks, which is why it runs on any [`Backend`].
//!
//! | section | variables | clauses |
//! |---|---|---|
//! | III-A, component DAGs | x, n, l, r | [`Tree::new`] |
//! | III-B, propositional semantics | y | [`Tree::evaluate`] |
//! | III-C, temporal holds | h | [`define_holds`] |
//! | III-D, consistency | | [`Paper::require`] |
//!
//! One family of clauses is added: every node but the root has a parent. Without it nodes could be
//! shared or left unused, and the depth would not count literal occurrences.
//!
//! The paper puts the consistency clauses of a template into a scope. Nearly every learnt clause
//! rests on one of them, and so goes when the scope is closed. [`Guards::Lasting`] keeps them.

use super::tolerance::Tolerance;
use super::{
    Problem, Slot, Slots, Template, chosen, chosen_connective, has_value, hold_solver, new_lits,
    one_of,
};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Formula, Kind, Literal, Side};
use crate::solver::{Backend, Lit, Verdict};
use crate::trace::{Class, Trace, TraceId};

/// The ticks charged for giving the solver one clause.
const TICKS_PER_CLAUSE: u64 = 4;

/// How the consistency clauses of a template are made to bind.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Guards {
    /// For good, so that only one template can be tried.
    None,
    /// By one scope, as in the paper.
    Scope,
    /// By a selector for each [`Requirement`]. Every template that has it assumes the same one, and
    /// so can use what was learnt from it.
    Lasting,
}

/// A part of section III-D that several templates have. Slots go by the positions of their trees.
#[derive(Clone, PartialEq)]
enum Requirement {
    /// Equation 8: on a positive, the assumptions imply one guarantee, or the given ones.
    Implies {
        assumptions: Vec<usize>,
        guarantee: Option<usize>,
    },
    /// Equation 9: on a negative, one assumption holds, or the given ones.
    Holds { assumption: Option<usize> },
    /// Equation 9: on a negative, some guarantee fails.
    Fails { guarantees: Vec<usize> },
}

struct Guarded {
    requirement: Requirement,
    selector: Lit,
}

/// The paper's encoding of one depth.
pub(crate) struct Paper<'a, B> {
    problem: &'a Problem<'a>,
    solver: B,
    trees: Vec<Tree>,
    traces: Vec<EncodedTrace>,
    tolerance: Tolerance,
    guards: Guards,
    /// The requirements that have been written with a lasting guard.
    guarded: Vec<Guarded>,
}

/// The literals of one trace that the consistency constraints are about.
struct EncodedTrace {
    id: TraceId,
    /// The paper's h, one per tree: its conjunct holds on the trace.
    holds: Vec<Lit>,
    /// Gives the trace up, if errors are tolerated.
    given_up: Option<Lit>,
}

impl<'a, B: Backend> Paper<'a, B> {
    pub fn new(problem: &'a Problem<'a>, depth: usize, mut solver: B, guards: Guards) -> Self {
        let mut trees = Vec::new();
        for slot in problem.slots(problem.largest) {
            let atoms = problem.scope(slot.side, slot.kind).atoms().collect();
            trees.push(Tree::new(&mut solver, slot, atoms, depth));
        }
        Paper {
            problem,
            solver,
            trees,
            traces: Vec::new(),
            tolerance: Tolerance::new(problem.tolerate),
            guards,
            guarded: Vec::new(),
        }
    }

    /// Section III-D for one template.
    fn requirements(&self, template: Template) -> Vec<Requirement> {
        let slots_of = |side: Side| -> Vec<usize> {
            let is_used = |&tree: &usize| {
                let slot = self.trees[tree].slot;
                slot.side == side && template.has(slot)
            };
            (0..self.trees.len()).filter(is_used).collect()
        };
        let assumptions = slots_of(Side::Env);
        let guarantees = slots_of(Side::Sys);
        let mut requirements = Vec::new();
        for assumption in assumptions.iter().copied().map(Some).chain([None]) {
            requirements.push(Requirement::Holds { assumption });
        }
        for guarantee in guarantees.iter().copied().map(Some).chain([None]) {
            requirements.push(Requirement::Implies {
                assumptions: assumptions.clone(),
                guarantee,
            });
        }
        requirements.push(Requirement::Fails { guarantees });
        requirements
    }

    /// The clause that `requirement` has for a trace, if it has one. A given conjunct that fails on
    /// the trace counts as one more h, which is false.
    fn clause(&self, requirement: &Requirement, trace: &EncodedTrace) -> Option<Vec<Lit>> {
        let one_fails = |slots: &[usize]| {
            slots
                .iter()
                .map(|&slot| !trace.holds[slot])
                .collect::<Vec<_>>()
        };
        let holds = |slot: Option<usize>, side: Side| match slot {
            Some(slot) => Some(vec![trace.holds[slot]]),
            None => self.problem.given_fails(side, trace.id).then(Vec::new),
        };
        match (requirement, self.problem.sample.class(trace.id)) {
            (
                Requirement::Implies {
                    assumptions,
                    guarantee,
                },
                Class::Positive,
            ) => Some([one_fails(assumptions), holds(*guarantee, Side::Sys)?].concat()),
            (Requirement::Holds { assumption }, Class::Negative) => holds(*assumption, Side::Env),
            (Requirement::Fails { guarantees }, Class::Negative) => {
                (!self.problem.given_fails(Side::Sys, trace.id)).then(|| one_fails(guarantees))
            }
            _ => None,
        }
    }

    /// Adds the clauses of `requirements`. Each binds if `guard` is true, unless its trace is given
    /// up.
    fn require(&mut self, requirements: &[Requirement], guard: Option<Lit>) {
        for trace in &self.traces {
            for requirement in requirements {
                if let Some(mut clause) = self.clause(requirement, trace) {
                    clause.extend(trace.given_up);
                    clause.extend(guard.map(|guard| !guard));
                    self.solver.add_clause(&clause);
                }
            }
        }
    }

    /// The solver assumptions by which just these `requirements` bind.
    fn selectors_for(&mut self, requirements: &[Requirement]) -> Vec<Lit> {
        for requirement in requirements {
            if !self
                .guarded
                .iter()
                .any(|old| old.requirement == *requirement)
            {
                let selector = self.solver.new_lit();
                self.require(std::slice::from_ref(requirement), Some(selector));
                self.guarded.push(Guarded {
                    requirement: requirement.clone(),
                    selector,
                });
            }
        }
        let assumed =
            |own: &Guarded| has_value(own.selector, requirements.contains(&own.requirement));
        self.guarded.iter().map(assumed).collect()
    }
}

impl<B: Backend> Slots for Paper<'_, B> {
    fn add_traces(&mut self, traces: &[TraceId], budget: &Budget) -> Result<(), Stop> {
        // The requirements so far lack these traces.
        for outdated in self.guarded.drain(..) {
            self.solver.add_clause(&[!outdated.selector]);
        }
        for &id in traces {
            let trace = self.problem.sample.trace(id);
            let mut holds = Vec::new();
            for tree in &self.trees {
                holds.push(tree.holds_on(&mut self.solver, trace, budget)?);
            }
            let given_up = self.tolerance.give_up(&mut self.solver);
            self.traces.push(EncodedTrace {
                id,
                holds,
                given_up,
            });
        }
        Ok(())
    }

    /// The body of the inner loop of Algorithm 1.
    fn solve(
        &mut self,
        template: Template,
        budget: &Budget,
    ) -> Result<Option<Vec<Conjunct>>, Stop> {
        let requirements = self.requirements(template);
        let assumptions = match self.guards {
            Guards::None | Guards::Scope => {
                if self.guards == Guards::Scope {
                    self.solver.push();
                }
                self.require(&requirements, None);
                Vec::new()
            }
            Guards::Lasting => self.selectors_for(&requirements),
        };
        let used = self.trees.iter().filter(|tree| template.has(tree.slot));
        let answer = match self.solver.solve(&assumptions, budget) {
            Verdict::Sat => Ok(Some(used.map(|tree| tree.conjunct(&self.solver)).collect())),
            Verdict::Unsat => Ok(None),
            Verdict::Stopped(stop) => Err(stop),
        };
        if self.guards == Guards::Scope {
            self.solver.pop();
        }
        answer
    }
}

/// The syntax tree of one slot. The leaves are the first nodes, and the root is the last.
struct Tree {
    slot: Slot,
    /// The paper's Vars(c): what a leaf may select.
    atoms: Vec<Literal>,
    leaves: Vec<Leaf>,
    gates: Vec<Gate>,
}

/// A node that holds a literal.
struct Leaf {
    /// The paper's x, one per atom: the leaf selects it.
    selects: Vec<Lit>,
    /// The paper's n.
    negated: Lit,
}

/// An internal node.
struct Gate {
    /// The paper's x for a conjunction.
    and: Lit,
    /// The paper's x for a disjunction.
    or: Lit,
    /// The paper's l, one per earlier node: that is the left child.
    left: Vec<Lit>,
    /// The paper's r, likewise.
    right: Vec<Lit>,
}

impl Tree {
    /// Section III-A: a tree of `depth` leaves and one gate fewer.
    fn new(solver: &mut impl Backend, slot: Slot, atoms: Vec<Literal>, depth: usize) -> Tree {
        let root = 2 * depth - 2;
        let mut leaves = Vec::new();
        for _ in 0..depth {
            leaves.push(Leaf {
                selects: one_of(solver, atoms.len()),
                negated: solver.new_lit(),
            });
        }
        let mut gates = Vec::new();
        for node in depth..=root {
            let operators = one_of(solver, 2);
            gates.push(Gate {
                and: operators[0],
                or: operators[1],
                left: one_of(solver, node),
                right: one_of(solver, node),
            });
        }
        // Not in the paper: every node but the root has a parent.
        for node in 0..root {
            let mut parents: Vec<Lit> = Vec::new();
            for gate in &gates {
                parents.extend(gate.left.get(node));
                parents.extend(gate.right.get(node));
            }
            solver.add_clause(&parents);
        }
        Tree {
            slot,
            atoms,
            leaves,
            gates,
        }
    }

    /// Evaluates the tree at every step of `trace`, and returns the paper's h.
    fn holds_on(
        &self,
        solver: &mut impl Backend,
        trace: &Trace,
        budget: &Budget,
    ) -> Result<Lit, Stop> {
        let ticks_per_step = TICKS_PER_CLAUSE * self.clauses_per_step() as u64;
        let mut roots = Vec::new();
        for step in 0..trace.steps() {
            hold_solver(solver, budget)?;
            budget.spend(ticks_per_step)?;
            roots.push(self.evaluate(solver, trace, step));
        }
        let kind = self.slot.kind;
        let read: Vec<Lit> = trace.steps_of(kind).map(|step| roots[step]).collect();
        Ok(define_holds(solver, kind, &read))
    }

    /// How many clauses [`Tree::evaluate`] writes: two for each leaf and atom, and six for each
    /// gate and pair of children.
    fn clauses_per_step(&self) -> usize {
        let pairs: usize = self.gates.iter().map(|gate| gate.left.len().pow(2)).sum();
        2 * self.leaves.len() * self.atoms.len() + 6 * pairs
    }

    /// Section III-B: the paper's y for every node at one step. Returns the root's.
    fn evaluate(&self, solver: &mut impl Backend, trace: &Trace, step: usize) -> Lit {
        let values = new_lits(solver, self.leaves.len() + self.gates.len());
        for (leaf, &value) in self.leaves.iter().zip(&values) {
            for (&selected, &atom) in leaf.selects.iter().zip(&self.atoms) {
                // Each polarity is read by itself, and not by the paper's XOR: at the end of a
                // finite run a next-step literal is true either way.
                let if_plain = has_value(value, trace.value(step, atom));
                let if_negated = has_value(value, trace.value(step, !atom));
                solver.add_clause(&[!selected, leaf.negated, if_plain]);
                solver.add_clause(&[!selected, !leaf.negated, if_negated]);
            }
        }
        for (gate, &value) in self.gates.iter().zip(&values[self.leaves.len()..]) {
            gate.evaluate(solver, value, &values);
        }
        values[values.len() - 1]
    }

    /// The paper's Reconstruct: the conjunct that the model describes.
    fn conjunct(&self, solver: &impl Backend) -> Conjunct {
        let mut nodes: Vec<Formula> = Vec::new();
        for leaf in &self.leaves {
            let atom = self.atoms[chosen(solver, &leaf.selects)];
            let literal = if solver.value(leaf.negated) {
                !atom
            } else {
                atom
            };
            nodes.push(Formula::Lit(literal));
        }
        for gate in &self.gates {
            let left = nodes[chosen(solver, &gate.left)].clone();
            let right = nodes[chosen(solver, &gate.right)].clone();
            nodes.push(Formula::join(
                chosen_connective(solver, gate.and),
                [left, right],
            ));
        }
        let root = nodes.pop().expect("a tree has a leaf");
        self.slot.holding(root)
    }
}

impl Gate {
    /// Equations 2 and 3: ties the gate's `value` to those of its children, which are among
    /// `values`.
    fn evaluate(&self, solver: &mut impl Backend, value: Lit, values: &[Lit]) {
        for (&left_wire, &left) in self.left.iter().zip(values) {
            for (&right_wire, &right) in self.right.iter().zip(values) {
                // and & l & r => (value <=> left & right)
                solver.add_clause(&[!self.and, !left_wire, !right_wire, !value, left]);
                solver.add_clause(&[!self.and, !left_wire, !right_wire, !value, right]);
                solver.add_clause(&[!self.and, !left_wire, !right_wire, value, !left, !right]);
                // or & l & r => (value <=> left | right)
                solver.add_clause(&[!self.or, !left_wire, !right_wire, value, !left]);
                solver.add_clause(&[!self.or, !left_wire, !right_wire, value, !right]);
                solver.add_clause(&[!self.or, !left_wire, !right_wire, !value, left, right]);
            }
        }
    }
}

/// Section III-C: a literal that says whether a conjunct holds, given the value of its root at the
/// steps that its kind reads.
fn define_holds(solver: &mut impl Backend, kind: Kind, roots: &[Lit]) -> Lit {
    let holds = solver.new_lit();
    if kind == Kind::Justice && !roots.is_empty() {
        // Equations 6 and 7: it holds if the root is true at some step of the loop.
        for &root in roots {
            solver.add_clause(&[holds, !root]);
        }
        solver.add_clause(&[roots, &[!holds]].concat());
    } else {
        // Equations 4 and 5: it holds if the root is true at all the steps. This also makes justice
        // hold on a finite run, which has no loop.
        for &root in roots {
            solver.add_clause(&[!holds, root]);
        }
        let clause: Vec<Lit> = negations(roots).chain([holds]).collect();
        solver.add_clause(&clause);
    }
    holds
}

fn negations(lits: &[Lit]) -> impl Iterator<Item = Lit> {
    lits.iter().map(|&lit| !lit)
}
