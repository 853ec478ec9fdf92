//! An unknown lasso of a fixed length, and LTL formulas on it, as clauses.
//!
//! This is the encoding of bounded model checking. The unknowns are the value of each signal at
//! each step, and the step at which the loop starts. Every subformula is a circuit over those, so
//! each model is one lasso together with the values of the formulas on it.

use super::circuit::Circuit;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Ltl, Node, Subformula};
use crate::solver::{Backend, Config, Lit, Solver, Verdict};
use crate::trace::{Ending, Trace};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// An estimate of the solver's memory for one unknown, so that a lasso that is too long is refused
/// before it is built.
const BYTES_PER_UNKNOWN: usize = 200;
/// The work counted for encoding one node at one step.
const TICKS_PER_NODE_STEP: u64 = 20;
/// The memory asked for, as a multiple of what the solver holds. Its vectors double when they grow.
const MEMORY_HEADROOM: usize = 2;

pub(super) struct SymbolicLasso {
    circuit: Circuit,
    /// By step and signal.
    bits: Vec<Vec<Lit>>,
    /// One-hot: the step that follows the last.
    pub loop_starts: Vec<Lit>,
}

impl SymbolicLasso {
    pub fn new(signals: usize, steps: usize, budget: &Budget) -> Result<Self, Stop> {
        // A step has an unknown for each signal, and one for whether the loop starts there.
        let unknowns = (signals + 1).saturating_mul(steps);
        budget.hold(unknowns.saturating_mul(BYTES_PER_UNKNOWN))?;
        // The bits are decided before all else, so that they keep the values preferred for them
        // wherever they can.
        let mut circuit = Circuit::new(Solver::new(Config {
            strict_structure: true,
            ..Config::default()
        }));
        let bits = (0..steps).map(|_| circuit.inputs(signals)).collect();
        let loop_starts = circuit.inputs(steps);
        circuit.solver.add_one_hot(&loop_starts);
        Ok(SymbolicLasso {
            circuit,
            bits,
            loop_starts,
        })
    }

    /// For each node of `ltl`, a literal that is true exactly if the lasso satisfies it.
    pub fn encode(&mut self, ltl: &Ltl, budget: &Budget) -> Result<Vec<Lit>, Stop> {
        let nodes = ltl.graph.nodes();
        // By node and step. A node comes after its children.
        let mut values: Vec<Vec<Lit>> = Vec::new();
        for (node, extent) in nodes.iter().zip(extents(nodes)) {
            budget.spend(TICKS_PER_NODE_STEP * self.bits.len() as u64)?;
            budget.hold(MEMORY_HEADROOM * self.circuit.solver.bytes())?;
            values.push(self.encode_node(node, extent, &values));
        }
        Ok(values.iter().map(|by_step| by_step[0]).collect())
    }

    /// The value of `node` at the steps of `extent` at least, given the `values` of its children.
    fn encode_node(&mut self, node: &Node, extent: Extent, values: &[Vec<Lit>]) -> Vec<Lit> {
        let length = self.bits.len();
        let steps = match extent {
            Extent::FirstStep => 0..1,
            Extent::EveryStep => 0..length,
        };
        let of = |subformula: Subformula| values[subformula.index()].as_slice();
        let circuit = &mut self.circuit;
        match *node {
            Node::Const(value) => vec![circuit.constant(value); steps.len()],
            Node::Atom(signal) => steps.map(|step| self.bits[step][signal.index()]).collect(),
            Node::Not(inner) => steps.map(|step| !of(inner)[step]).collect(),
            Node::Join(Connective::And, ref parts) => steps
                .map(|step| circuit.and(parts.iter().map(|&part| of(part)[step])))
                .collect(),
            Node::Join(Connective::Or, ref parts) => steps
                .map(|step| circuit.or(parts.iter().map(|&part| of(part)[step])))
                .collect(),
            Node::Implies(premise, conclusion) => steps
                .map(|step| circuit.or([!of(premise)[step], of(conclusion)[step]]))
                .collect(),
            Node::Iff(left, right) => steps
                .map(|step| !circuit.xor(of(left)[step], of(right)[step]))
                .collect(),
            Node::Next(inner) => {
                let mut shifted = of(inner)[1..].to_vec();
                shifted.push(self.after_last(of(inner)));
                shifted
            }
            // From the first step, the run visits every step, wherever the loop starts.
            Node::Always(inner) if extent == Extent::FirstStep => {
                vec![circuit.and(of(inner).iter().copied())]
            }
            // `G p` is `p W false`.
            Node::Always(inner) => {
                let never = vec![circuit.constant(false); length];
                let if_endless = circuit.constant(true);
                self.until(of(inner), &never, if_endless)
            }
            Node::Until { hold, goal, weak } => {
                let if_endless = circuit.constant(weak);
                self.until(of(hold), of(goal), if_endless)
            }
        }
    }

    /// The value at the step that follows the last.
    fn after_last(&mut self, values: &[Lit]) -> Lit {
        self.circuit.select(&self.loop_starts, values)
    }

    /// The value of "`hold` until `goal`" at each step. It is `if_endless` where `hold` lasts for
    /// ever and `goal` never comes.
    fn until(&mut self, hold: &[Lit], goal: &[Lit], if_endless: Lit) -> Vec<Lit> {
        // The first pass ignores the loop. It is still right at the loop's start, from where it
        // sees the whole loop. That gives the second pass its value after the last step.
        let without_loop = self.until_pass(hold, goal, if_endless);
        let after_last = self.after_last(&without_loop);
        self.until_pass(hold, goal, after_last)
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
        for &bit in self.bits.iter().flatten() {
            let preferred = if rng.random() { bit } else { !bit };
            self.circuit.solver.decide_first(preferred);
        }
    }

    /// Has the solver try the values of `trace` first.
    pub fn prefer_values_of(&mut self, trace: &Trace) {
        for (step, bits) in self.bits.iter().enumerate() {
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
        let loop_start = self.loop_starts.iter().position(|&lit| solver.value(lit));
        let loop_start = loop_start.unwrap_or(0);
        let mut steps: Vec<Vec<bool>> = Vec::new();
        for bits in &self.bits {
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
        for &bit in self.bits.iter().flatten() {
            differences.push(if solver.value(bit) { !bit } else { bit });
        }
        differences.push(!self.loop_starts[loop_start]);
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
