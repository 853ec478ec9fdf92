//! An unknown lasso of a fixed length, and LTL formulas on it, as clauses.

use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Ltl, Node, Term};
use crate::solver::{Backend, Config, Lit, Solver, Verdict};
use crate::trace::{Ending, Trace};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

pub(super) struct Lasso {
    solver: Solver,
    truth: Lit,
    /// By step and signal.
    bits: Vec<Vec<Lit>>,
    /// One-hot: the step that follows the last.
    pub starts: Vec<Lit>,
}

impl Lasso {
    pub fn new(signals: usize, steps: usize, budget: &Budget) -> Result<Self, Stop> {
        budget.hold(200_usize.saturating_mul(signals + 1).saturating_mul(steps))?;
        let mut solver = Solver::new(Config {
            strict_structure: true,
            ..Config::default()
        });
        let truth = solver.new_lit();
        let bits = (0..steps)
            .map(|_| (0..signals).map(|_| solver.new_lit()).collect())
            .collect();
        let starts: Vec<Lit> = (0..steps).map(|_| solver.new_lit()).collect();
        solver.add_clause(&[truth]);
        solver.add_one_hot(&starts);
        Ok(Lasso {
            solver,
            truth,
            bits,
            starts,
        })
    }

    /// For each node of `ltl`, a literal that is true exactly if the lasso satisfies it.
    pub fn encode(&mut self, ltl: &Ltl, budget: &Budget) -> Result<Vec<Lit>, Stop> {
        let (nodes, length) = (ltl.graph.nodes(), self.bits.len());
        // Only what stands under a temporal operator is needed past the first step.
        let mut everywhere = vec![false; nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            if everywhere[index]
                || matches!(node, Node::Next(_) | Node::Always(_) | Node::Until { .. })
            {
                node.children()
                    .into_iter()
                    .for_each(|child| everywhere[child.index()] = true);
            }
        }
        let mut values: Vec<Vec<Lit>> = Vec::new();
        for (node, everywhere) in nodes.iter().zip(everywhere) {
            budget
                .spend(20 * length as u64)
                .and_then(|()| budget.hold(2 * self.solver.bytes()))?;
            let (of, steps) = (
                |term: Term| &values[term.index()][..],
                0..if everywhere { length } else { 1 },
            );
            values.push(match *node {
                Node::Const(value) => steps.map(|_| self.constant(value)).collect(),
                Node::Atom(signal) => steps.map(|step| self.bits[step][signal.index()]).collect(),
                Node::Not(a) => steps.map(|step| !of(a)[step]).collect(),
                Node::Join(connective, ref parts) => steps
                    .map(|step| self.join(connective, parts.iter().map(|&part| of(part)[step])))
                    .collect(),
                Node::Implies(a, b) => steps
                    .map(|step| self.join(Connective::Or, [!of(a)[step], of(b)[step]]))
                    .collect(),
                Node::Iff(a, b) => steps
                    .map(|step| !self.differ(of(a)[step], of(b)[step]))
                    .collect(),
                Node::Next(a) => [&of(a)[1..], &[self.after_last(of(a))]].concat(),
                Node::Always(a) if !everywhere => {
                    vec![self.join(Connective::And, of(a).iter().copied())]
                }
                Node::Always(a) => self.until(of(a), &vec![!self.truth; length], true),
                Node::Until { hold, goal, weak } => self.until(of(hold), of(goal), weak),
            });
        }
        Ok(values.into_iter().map(|value| value[0]).collect())
    }

    fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The conjunction of `parts` or their disjunction.
    fn join(&mut self, connective: Connective, parts: impl IntoIterator<Item = Lit>) -> Lit {
        let signed = |lit: Lit| {
            if connective == Connective::And {
                lit
            } else {
                !lit
            }
        };
        let parts: Vec<Lit> = parts
            .into_iter()
            .map(signed)
            .filter(|&part| part != self.truth)
            .collect();
        signed(match parts[..] {
            [] => self.truth,
            [only] => only,
            _ if parts.contains(&!self.truth) => !self.truth,
            _ => {
                let both = self.solver.new_lit();
                parts
                    .iter()
                    .for_each(|&part| self.solver.add_clause(&[!both, part]));
                self.solver.add_clause(
                    &parts
                        .iter()
                        .map(|&part| !part)
                        .chain([both])
                        .collect::<Vec<_>>(),
                );
                both
            }
        })
    }

    pub fn differ(&mut self, a: Lit, b: Lit) -> Lit {
        let differ = self.solver.new_lit();
        for clause in [
            [!differ, a, b],
            [!differ, !a, !b],
            [differ, !a, b],
            [differ, a, !b],
        ] {
            self.solver.add_clause(&clause);
        }
        differ
    }

    /// The value at the step that follows the last.
    fn after_last(&mut self, values: &[Lit]) -> Lit {
        let after = self.solver.new_lit();
        for (&start, &value) in self.starts.iter().zip(values) {
            self.solver.add_clause(&[!start, !after, value]);
            self.solver.add_clause(&[!start, after, !value]);
        }
        after
    }

    /// Two passes from the last step back: the first settles the start of the loop, the second
    /// everything.
    fn until(&mut self, hold: &[Lit], goal: &[Lit], weak: bool) -> Vec<Lit> {
        let pass = |lasso: &mut Lasso, mut later: Lit| {
            let mut values = vec![later; hold.len()];
            for step in (0..hold.len()).rev() {
                let holding = lasso.join(Connective::And, [hold[step], later]);
                later = lasso.join(Connective::Or, [goal[step], holding]);
                values[step] = later;
            }
            values
        };
        let first = pass(self, self.constant(weak));
        let after = self.after_last(&first);
        pass(self, after)
    }

    /// Has the solver try a random value for each bit first.
    pub fn shuffle(&mut self, rng: &mut Xoshiro256PlusPlus) {
        self.bits.iter().flatten().for_each(|&bit| {
            self.solver
                .decide_first(if rng.random() { bit } else { !bit })
        });
    }

    /// Has the solver try the values of `trace` first.
    pub fn resemble(&mut self, trace: &Trace) {
        for (step, bits) in self.bits.iter().enumerate() {
            bits.iter()
                .zip(trace.state(step))
                .for_each(|(&bit, value)| {
                    self.solver.decide_first(if *value { bit } else { !bit })
                });
        }
    }

    /// A lasso on which all of `required` hold, and as many of `wished` as the solver's cores
    /// leave. No lasso comes twice.
    pub fn solve(
        &mut self,
        required: &[Lit],
        mut wished: Vec<Lit>,
        budget: &Budget,
    ) -> Result<Option<Trace>, Stop> {
        loop {
            match self.solver.solve(&[required, &wished].concat(), budget) {
                Verdict::Sat => break,
                Verdict::Stopped(stop) => return Err(stop),
                Verdict::Unsat => match wished
                    .iter()
                    .rposition(|lit| self.solver.core().contains(lit))
                {
                    Some(last) => wished.remove(last),
                    None => return Ok(None),
                },
            };
        }
        let start = self
            .starts
            .iter()
            .position(|&start| self.solver.value(start))
            .unwrap_or(0);
        let steps: Vec<Vec<bool>> = self
            .bits
            .iter()
            .map(|step| step.iter().map(|&bit| self.solver.value(bit)).collect())
            .collect();
        let other = self
            .bits
            .iter()
            .flatten()
            .map(|&bit| if self.solver.value(bit) { !bit } else { bit });
        self.solver
            .add_clause(&other.chain([!self.starts[start]]).collect::<Vec<_>>());
        Ok(Some(Trace::new(steps, Ending::Loop(start)).expect(
            "the steps have one width, and the loop starts at one",
        )))
    }
}
