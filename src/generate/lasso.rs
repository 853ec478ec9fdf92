//! An unknown lasso of a fixed length, and LTL formulas on it, as clauses.
//!
//! This is the encoding of bounded model checking. The unknowns are the value of each signal at
//! each step, and the step at which the loop starts. Every subformula is a circuit over those, so
//! each model is one lasso together with the values of the formulas on it. A subformula
//! has as many [`Rounds`] as the terms in it need.

use super::atoms::{Atoms, Unknowns};
use super::circuit::Circuit;
use super::rounds::Rounds;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Ltl, Node, Signals, Subformula};
use crate::solver::{Backend, Config, Lit, Solver, Verdict};
use crate::trace::{Ending, Trace};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// An estimate of the solver's memory for one unknown, so that a lasso that is too long is refused
/// before it is built.
const BYTES_PER_UNKNOWN: usize = 200;

pub(super) struct SymbolicLasso<'a> {
    circuit: Circuit,
    unknowns: Unknowns,
    atoms: Atoms<'a>,
}

impl<'a> SymbolicLasso<'a> {
    /// A lasso over the plain ones of `signals`.
    pub fn new(signals: &'a Signals, steps: usize, budget: &Budget) -> Result<Self, Stop> {
        let width = signals.plain().count();
        // A step has an unknown for each signal, and one for whether the loop starts there.
        let unknowns = (width + 1).saturating_mul(steps);
        budget.hold(unknowns.saturating_mul(BYTES_PER_UNKNOWN))?;
        // The bits are decided before all else, so that they keep the values preferred for them
        // wherever they can.
        let mut circuit = Circuit::new(Solver::new(Config {
            strict_structure: true,
            ..Config::default()
        }));
        let bits = (0..steps).map(|_| circuit.inputs(width)).collect();
        let loop_starts = circuit.inputs(steps);
        circuit.solver.add_one_hot(&loop_starts);
        Ok(SymbolicLasso {
            circuit,
            unknowns: Unknowns { bits, loop_starts },
            atoms: Atoms::new(signals),
        })
    }

    /// For each step, the literal that makes it follow the last.
    pub fn loop_starts(&self) -> &[Lit] {
        &self.unknowns.loop_starts
    }

    fn length(&self) -> usize {
        self.unknowns.bits.len()
    }

    /// For each node of `ltl`, a literal that is true exactly if the lasso satisfies it.
    pub fn encode(&mut self, ltl: &Ltl, budget: &Budget) -> Result<Vec<Lit>, Stop> {
        let nodes = ltl.graph.nodes();
        // By node. A node comes after its children.
        let mut values: Vec<Rounds> = Vec::new();
        for (node, extent) in nodes.iter().zip(extents(nodes)) {
            let children = node.children().into_iter();
            let rounds = children.map(|child| values[child.index()].count());
            let rounds = rounds.max().unwrap_or(1);
            self.circuit.charge(rounds * self.length(), budget)?;
            let of = |subformula: Subformula| &values[subformula.index()];
            values.push(match *node {
                Node::Atom(signal) => self.atoms.encode(
                    ltl.signals(),
                    signal,
                    &self.unknowns,
                    &mut self.circuit,
                    budget,
                )?,
                Node::Next(inner) => self.next(of(inner)),
                Node::Always(inner) => self.always(of(inner), extent),
                Node::Until { hold, goal, weak } => {
                    let if_endless = self.circuit.constant(weak);
                    self.until(of(hold), of(goal), if_endless)
                }
                _ if extent == Extent::FirstStep => {
                    Rounds::repeating(vec![self.connective(node, &values, 0, 0)])
                }
                _ => self.connective_throughout(node, &values, rounds),
            });
        }
        Ok(values.iter().map(|rounds| rounds.round(0)[0]).collect())
    }

    /// [`SymbolicLasso::connective`] at every step of so many `rounds`.
    fn connective_throughout(&mut self, node: &Node, values: &[Rounds], rounds: usize) -> Rounds {
        let mut by_round = Vec::new();
        for round in 0..rounds {
            let steps = 0..self.length();
            by_round.push(Vec::from_iter(
                steps.map(|step| self.connective(node, values, round, step)),
            ));
        }
        Rounds::new(by_round)
    }

    /// The value of a constant or a Boolean operator, given the `values` of its children.
    fn connective(&mut self, node: &Node, values: &[Rounds], round: usize, step: usize) -> Lit {
        let of = |subformula: Subformula| values[subformula.index()].round(round)[step];
        let circuit = &mut self.circuit;
        match *node {
            Node::Const(value) => circuit.constant(value),
            Node::Not(inner) => !of(inner),
            Node::Join(Connective::And, ref parts) => circuit.and(parts.iter().copied().map(of)),
            Node::Join(Connective::Or, ref parts) => circuit.or(parts.iter().copied().map(of)),
            Node::Implies(premise, conclusion) => circuit.or([!of(premise), of(conclusion)]),
            Node::Iff(left, right) => !circuit.xor(of(left), of(right)),
            Node::Atom(_) | Node::Next(_) | Node::Always(_) | Node::Until { .. } => {
                unreachable!("what reads other steps is encoded apart")
            }
        }
    }

    fn next(&mut self, inner: &Rounds) -> Rounds {
        let mut by_round = Vec::new();
        for round in 0..inner.count() {
            let mut shifted = inner.round(round)[1..].to_vec();
            shifted.push(self.at_loop_start(inner.round(round + 1)));
            by_round.push(shifted);
        }
        Rounds::new(by_round)
    }

    fn always(&mut self, inner: &Rounds, extent: Extent) -> Rounds {
        // From the first step, the run visits every step, wherever the loop starts.
        if extent == Extent::FirstStep && inner.count() == 1 {
            return Rounds::repeating(vec![self.circuit.and(inner.round(0).iter().copied())]);
        }
        // `G p` is `p W false`.
        let never = Rounds::repeating(vec![self.circuit.constant(false); self.length()]);
        let if_endless = self.circuit.constant(true);
        self.until(inner, &never, if_endless)
    }

    /// The one of the `values` of a round that is at the start of the loop.
    fn at_loop_start(&mut self, values: &[Lit]) -> Lit {
        self.circuit.select(&self.unknowns.loop_starts, values)
    }

    /// The values of "`hold` until `goal`". It is `if_endless` where `hold` lasts for ever and
    /// `goal` never comes.
    fn until(&mut self, hold: &Rounds, goal: &Rounds, if_endless: Lit) -> Rounds {
        let last = hold.count().max(goal.count()) - 1;
        // The first pass ignores the loop. It is still right at the loop's start, from where it
        // sees the whole of the round that repeats. Each pass gives the next its value after the
        // last step.
        let mut later = self.until_pass(hold.round(last), goal.round(last), if_endless);
        let mut by_round = Vec::new();
        for round in (0..=last).rev() {
            let after_last = self.at_loop_start(&later);
            later = self.until_pass(hold.round(round), goal.round(round), after_last);
            by_round.push(later.clone());
        }
        by_round.reverse();
        Rounds::new(by_round)
    }

    /// Applies `p U q = q | (p & X(p U q))` from the last step back.
    fn until_pass(&mut self, hold: &[Lit], goal: &[Lit], after_last: Lit) -> Vec<Lit> {
        let mut values = vec![after_last; hold.len()];
        let mut later = after_last;
        for step in (0..hold.len()).rev() {
            let holding = self.circuit.and([hold[step], later]);
            values[step] = self.circuit.or([goal[step], holding]);
            later = values[step];
        }
        values
    }

    /// A literal that is true exactly if the two differ.
    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        self.circuit.xor(left, right)
    }

    /// Has the solver try a random value for each bit first.
    pub fn prefer_random(&mut self, rng: &mut Xoshiro256PlusPlus) {
        for &bit in self.unknowns.bits.iter().flatten() {
            let preferred = if rng.random() { bit } else { !bit };
            self.circuit.solver.decide_first(preferred);
        }
    }

    /// Has the solver try the values of `trace` first.
    pub fn prefer_values_of(&mut self, trace: &Trace) {
        for (step, bits) in self.unknowns.bits.iter().enumerate() {
            for (&bit, value) in bits.iter().zip(trace.state(step)) {
                let preferred = if *value { bit } else { !bit };
                self.circuit.solver.decide_first(preferred);
            }
        }
    }

    /// A lasso on which all of `required` hold, and as many of `soft` as the solver's cores leave.
    /// No lasso comes twice.
    pub fn next_lasso(
        &mut self,
        required: &[Lit],
        soft: Vec<Lit>,
        budget: &Budget,
    ) -> Result<Option<Trace>, Stop> {
        if !self.find_model(required, soft, budget)? {
            return Ok(None);
        }
        let solver = &self.circuit.solver;
        let loop_start = self
            .unknowns
            .loop_starts
            .iter()
            .position(|&lit| solver.value(lit));
        let loop_start = loop_start.unwrap_or(0);
        let mut steps: Vec<Vec<bool>> = Vec::new();
        for bits in &self.unknowns.bits {
            steps.push(bits.iter().map(|&bit| solver.value(bit)).collect());
        }
        self.block_model(loop_start);
        let trace = Trace::new(steps, Ending::Loop(loop_start))
            .expect("the steps have one width, and the loop starts at one");
        Ok(Some(trace))
    }

    /// Whether `required` has a model. Each time the assumptions fail, the last of `soft` that is
    /// in the core is given up.
    fn find_model(
        &mut self,
        required: &[Lit],
        mut soft: Vec<Lit>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let solver = &mut self.circuit.solver;
        loop {
            match solver.solve(&[required, &soft].concat(), budget) {
                Verdict::Sat => return Ok(true),
                Verdict::Stopped(stop) => return Err(stop),
                Verdict::Unsat => {
                    let core = solver.core();
                    let Some(last) = soft.iter().rposition(|lit| core.contains(lit)) else {
                        return Ok(false);
                    };
                    soft.remove(last);
                }
            }
        }
    }

    /// Requires every later lasso to differ from the last model in a bit or in its loop start.
    fn block_model(&mut self, loop_start: usize) {
        let solver = &mut self.circuit.solver;
        let mut differences = Vec::new();
        for &bit in self.unknowns.bits.iter().flatten() {
            differences.push(if solver.value(bit) { !bit } else { bit });
        }
        differences.push(!self.unknowns.loop_starts[loop_start]);
        solver.add_clause(&differences);
    }
}

/// At which steps the value of a node is needed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    FirstStep,
    EveryStep,
}

/// The extent of each node. Only what stands under a temporal operator is needed past the first
/// step.
fn extents(nodes: &[Node]) -> Vec<Extent> {
    let mut extents = vec![Extent::FirstStep; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let temporal = matches!(node, Node::Next(_) | Node::Always(_) | Node::Until { .. });
        if temporal || extents[index] == Extent::EveryStep {
            for child in node.children() {
                extents[child.index()] = Extent::EveryStep;
            }
        }
    }
    extents
}
