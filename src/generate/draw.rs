//! Draws labelled lassos, at random and from the solver.
//!
//! Each class is filled from several sources in turn, so that one makes up for another. The last
//! source is the solver with nothing asked but the label, so a class is short only if no more
//! lassos exist. No two lassos are the same infinite word.

use super::label::labels;
use super::lasso::SymbolicLasso;
use super::recipe::{Recipe, Style};
use crate::budget::{Budget, Stop};
use crate::logic::{Ltl, Side};
use crate::solver::Lit;
use crate::trace::{Class, Ending, Sample, Trace};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use std::collections::HashSet;

/// Random lassos are drawn this many at a time, as the evaluator has a bit of a word for each.
const BATCH: usize = 64;
/// Random sampling ends after this many batches in a row without a new trace. More would find a
/// rarer class at random, and take longer to give up on one that only the solver can reach.
const MAX_FRUITLESS_BATCHES: usize = 8;
/// An estimate of the memory that a trace takes beside its values, in the sample and in the set of
/// words together.
const TRACE_OVERHEAD_BYTES: usize = 400;

/// What is asked of a lasso from the solver, beside its label.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    /// Every assumption holds.
    KeepAssumptions,
    /// An assumption is broken, and a guarantee too if that can be.
    BreakAssumption,
    Nothing,
}

/// Distinct lassos over the plain signals, labelled by `ltl`.
pub(super) fn lassos(ltl: &Ltl, recipe: &Recipe, budget: &Budget) -> Result<Sample, Stop> {
    let mut sampler = Sampler::new(ltl, recipe, budget)?;
    let negatives = sampler.draw_class(Class::Negative, recipe.negatives)?;
    if recipe.style == Style::Dense {
        sampler.unpaired_negatives = negatives.clone();
    }
    let positives = sampler.draw_class(Class::Positive, recipe.positives)?;
    let sample = Sample::new(ltl.signals().plain().clone(), positives, negatives);
    Ok(sample.expect("every lasso has a value for each signal"))
}

/// For some rules of a formula, the literals that say that they hold on the lasso.
#[derive(Clone, Default)]
struct Rules {
    assumptions: Vec<Lit>,
    guarantees: Vec<Lit>,
}

impl Rules {
    fn side_mut(&mut self, side: Side) -> &mut Vec<Lit> {
        match side {
            Side::Env => &mut self.assumptions,
            Side::Sys => &mut self.guarantees,
        }
    }
}

struct Sampler<'a> {
    ltl: &'a Ltl,
    style: Style,
    /// The steps of each lasso.
    length: usize,
    /// The number of plain signals.
    width: usize,
    budget: &'a Budget,
    lasso: SymbolicLasso<'a>,
    /// True exactly if the lasso satisfies `ltl`.
    accepted: Lit,
    rules: Rules,
    /// The rules that are not known to be unbreakable.
    breakable: Rules,
    rng: Xoshiro256PlusPlus,
    /// The shortest form of each trace so far.
    words: HashSet<Trace>,
    /// Negatives that are yet to get a positive that resembles them.
    unpaired_negatives: Vec<Trace>,
}

impl<'a> Sampler<'a> {
    fn new(ltl: &'a Ltl, recipe: &Recipe, budget: &'a Budget) -> Result<Self, Stop> {
        let length = recipe.length.max(1);
        let mut lasso = SymbolicLasso::new(ltl.signals(), length, budget)?;
        let holds = lasso.encode(ltl, budget)?;
        let mut rules = Rules::default();
        for rule in &ltl.rules {
            rules
                .side_mut(rule.side)
                .push(holds[rule.subformula.index()]);
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(recipe.seed);
        lasso.prefer_random(&mut rng);
        Ok(Sampler {
            ltl,
            style: recipe.style,
            length,
            width: ltl.signals().plain().count(),
            budget,
            lasso,
            accepted: holds[ltl.root.index()],
            breakable: rules.clone(),
            rules,
            rng,
            words: HashSet::new(),
            unpaired_negatives: Vec::new(),
        })
    }

    /// Draws `count` new traces of one class, or as many as there are.
    fn draw_class(&mut self, class: Class, count: usize) -> Result<Vec<Trace>, Stop> {
        let mut traces = Vec::new();
        // The first half keeps the assumptions, and the second depends on the style.
        let half = count.div_ceil(2);
        self.fill_by_solver(&mut traces, half, class, Demand::KeepAssumptions)?;
        if self.style == Style::Dense {
            let demand = match class {
                Class::Positive => Demand::BreakAssumption,
                Class::Negative => Demand::KeepAssumptions,
            };
            self.fill_by_solver(&mut traces, count, class, demand)?;
        } else {
            self.fill_at_random(&mut traces, count, class)?;
        }
        // The solver makes up for what is missing.
        self.fill_by_solver(&mut traces, count, class, Demand::KeepAssumptions)?;
        self.fill_by_solver(&mut traces, count, class, Demand::Nothing)?;
        Ok(traces)
    }

    /// Adds random traces until there are `up_to`, or new ones have become too rare.
    fn fill_at_random(
        &mut self,
        traces: &mut Vec<Trace>,
        up_to: usize,
        class: Class,
    ) -> Result<(), Stop> {
        let mut fruitless = 0;
        while traces.len() < up_to && fruitless < MAX_FRUITLESS_BATCHES {
            let before = traces.len();
            let drawn = self.random_batch(class)?;
            self.hold_traces(drawn.len())?;
            for trace in drawn {
                if traces.len() < up_to {
                    self.add_if_new(traces, trace);
                }
            }
            if traces.len() == before {
                fruitless += 1;
            } else {
                fruitless = 0;
            }
        }
        Ok(())
    }

    /// Adds traces from the solver until there are `up_to`, or it has no more.
    fn fill_by_solver(
        &mut self,
        traces: &mut Vec<Trace>,
        up_to: usize,
        class: Class,
        demand: Demand,
    ) -> Result<(), Stop> {
        while traces.len() < up_to {
            let drawn = self.solver_lasso(class, demand)?;
            self.hold_traces(usize::from(drawn.is_some()))?;
            let Some(trace) = drawn else { break };
            self.add_if_new(traces, trace);
        }
        Ok(())
    }

    /// Checks that the traces so far and `more` of them fit under the memory cap.
    fn hold_traces(&self, more: usize) -> Result<(), Stop> {
        let trace_bytes = TRACE_OVERHEAD_BYTES + self.length * self.width;
        self.budget.hold((self.words.len() + more) * trace_bytes)
    }

    /// Different lassos can be the same infinite word, and only the first of them is kept.
    fn add_if_new(&mut self, traces: &mut Vec<Trace>, trace: Trace) {
        if self.words.insert(trace.shortest()) {
            traces.push(trace);
        }
    }

    /// Those of a batch of random lassos that are of this class.
    fn random_batch(&mut self, class: Class) -> Result<Vec<Trace>, Stop> {
        // A step takes a tick for each bit drawn, and one for each node evaluated.
        let step_ticks = BATCH * self.width + self.ltl.graph.nodes().len();
        self.budget.spend((self.length * step_ticks) as u64)?;
        let batch: Vec<Trace> = (0..BATCH).map(|_| self.random_lasso()).collect();
        let labels = labels(self.ltl, &batch);
        let mut of_class = Vec::new();
        for (trace, is_accepted) in batch.into_iter().zip(labels) {
            if is_accepted == (class == Class::Positive) {
                of_class.push(trace);
            }
        }
        Ok(of_class)
    }

    fn random_lasso(&mut self) -> Trace {
        let steps: Vec<Vec<bool>> = (0..self.length)
            .map(|_| (0..self.width).map(|_| self.rng.random()).collect())
            .collect();
        let loop_start = self.rng.random_range(0..self.length);
        Trace::new(steps, Ending::Loop(loop_start)).expect("the loop starts at a step")
    }

    /// A lasso of this class that meets `demand`, and that the solver has not given before.
    fn solver_lasso(&mut self, class: Class, demand: Demand) -> Result<Option<Trace>, Stop> {
        let label = match class {
            Class::Positive => self.accepted,
            Class::Negative => !self.accepted,
        };
        let mut required = vec![label];
        if demand == Demand::KeepAssumptions {
            required.extend(&self.rules.assumptions);
        }
        if self.style == Style::Paper {
            return self.lasso.next_lasso(&required, Vec::new(), self.budget);
        }

        let partner = self.unpaired_negatives.pop();
        let partner = partner.as_ref();
        match (demand, class) {
            (Demand::BreakAssumption, _) => self.lasso_breaking(Side::Env, &required, partner),
            (Demand::KeepAssumptions, Class::Negative) => {
                self.lasso_breaking(Side::Sys, &required, partner)
            }
            (Demand::KeepAssumptions, Class::Positive) | (Demand::Nothing, _) => {
                self.prefer_values(partner);
                let soft = Vec::from_iter(self.preferred_loop_start(partner));
                self.lasso.next_lasso(&required, soft, self.budget)
            }
        }
    }

    /// A lasso that meets `required` and breaks a random rule of `side`. A rule that no further
    /// lasso breaks is not tried again.
    fn lasso_breaking(
        &mut self,
        side: Side,
        required: &[Lit],
        partner: Option<&Trace>,
    ) -> Result<Option<Trace>, Stop> {
        loop {
            self.prefer_values(partner);
            let Some(&target) = self.breakable.side_mut(side).choose(&mut self.rng) else {
                return Ok(None);
            };
            let mut soft = self.soft_rules(side, target);
            soft.extend(self.preferred_loop_start(partner));
            let required = [required, &[!target]].concat();
            if let Some(trace) = self.lasso.next_lasso(&required, soft, self.budget)? {
                return Ok(Some(trace));
            }
            self.breakable.side_mut(side).retain(|&rule| rule != target);
        }
    }

    /// What the other rules should do, where they can, on a lasso that breaks `target` of `side`.
    /// The most wanted comes first.
    fn soft_rules(&mut self, side: Side, target: Lit) -> Vec<Lit> {
        let mut soft = Vec::new();
        // A broken assumption should have a broken guarantee to excuse.
        if side == Side::Env
            && let Some(&guarantee) = self.breakable.guarantees.choose(&mut self.rng)
        {
            soft.push(!guarantee);
        }
        // A near miss breaks nothing else.
        if self.style == Style::Dense {
            let all_rules = self.rules.assumptions.iter().chain(&self.rules.guarantees);
            let mut others: Vec<Lit> = all_rules
                .copied()
                .filter(|&rule| rule != target && !soft.contains(&!rule))
                .collect();
            others.shuffle(&mut self.rng);
            soft.extend(others);
        }
        soft
    }

    /// Has the solver start from the values of `partner`, or else from random ones.
    fn prefer_values(&mut self, partner: Option<&Trace>) {
        match partner {
            Some(trace) => self.lasso.prefer_values_of(trace),
            None => self.lasso.prefer_random(&mut self.rng),
        }
    }

    /// The literal that puts the loop where `partner` has it, or else at a random step.
    fn preferred_loop_start(&mut self, partner: Option<&Trace>) -> Option<Lit> {
        let starts = self.lasso.loop_starts();
        match partner.map(Trace::ending) {
            Some(Ending::Loop(start)) => starts.get(start).copied(),
            _ => starts.choose(&mut self.rng).copied(),
        }
    }
}
