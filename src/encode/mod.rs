//! Three encodings of one question: can the slots of a template be filled with formulas of at most
//! `depth` literals, so that the specification classifies the traces rightly?
//!
//! | encoding | a formula is | traces |
//! |---|---|---|
//! | [`Paper`] | a syntax tree, in the paper's own clauses | all, from the start |
//! | [`Dag`] | a syntax tree, in tuned clauses | added on demand |
//! | [`Table`] | one of the undominated signatures, listed beforehand | added on demand |
//!
//! All three give the same verdict on every depth and template. They share these words:
//!
//! - A *slot* is the place of one component in a template. Its *scope* is the literals that the
//!   contract lets it read, and a *point* is a step as far as that scope can see it.
//! - The *targets* of a side are the traces that its conjuncts are there to fail on. An assumption
//!   *excuses* a positive by failing on it, and a guarantee *rejects* a negative by failing on it.
//!   In both cases the conjunct *covers* the target.
//! - A conjunct *agrees* with a trace if it speaks for the trace's class: it fails on the trace if
//!   that is a target of its side, and holds on it otherwise. More agreement never does harm.
//! - The *given* conjuncts are fixed beforehand, and are part of every answer.

mod cardinality;
mod consistency;
mod dag;
mod functions;

mod paper;
mod table;
mod template;
mod tolerance;
mod tuning;

pub(crate) use dag::Dag;
pub(crate) use functions::fits_at_some_depth;
pub(crate) use paper::{Guards, Paper};
pub use table::Vectors;
pub(crate) use table::{Table, Total};
pub(crate) use template::Slot;
pub use template::Template;
pub use tuning::Tuning;
pub(crate) use tuning::Workers;

use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Contract, Kind, Scope, Side};
use crate::solver::{Backend, Lit, Solver};
use crate::trace::{Class, Packed, Sample, TraceId, TraceSet};
use std::sync::Arc;

/// Says whether a table may list a conjunct.
pub(crate) type Admit<'a> = &'a (dyn Fn(&Conjunct) -> bool + Sync);

/// What all depths of one search have in common.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub sample: &'a Sample,
    /// The sample, with what the given conjuncts do to it.
    pub packed: Arc<Packed>,
    pub contract: Contract,
    /// The template that contains all others.
    pub largest: Template,
    /// How many traces may be misclassified.
    pub tolerate: usize,
    pub admit: Option<Admit<'a>>,
    pub tuning: &'a Tuning,
    pub workers: Arc<Workers>,
}

impl Problem<'_> {
    /// The traces that new conjuncts have to mind: all but the positives that a given assumption
    /// excuses.
    pub fn traces(&self) -> TraceSet {
        let positives = self.sample.set_of(Class::Positive);
        let unexcused = positives.difference(self.packed.given(Side::Env));
        unexcused.into_union(&self.sample.set_of(Class::Negative))
    }

    /// Whether `conjuncts`, with the given ones, misclassify no more traces than they may.
    pub fn fits(&self, conjuncts: &[Conjunct]) -> bool {
        self.packed.misses(conjuncts).count() <= self.tolerate
    }

    /// Whether a given conjunct of `side` fails on a trace.
    fn given_fails(&self, side: Side, id: TraceId) -> bool {
        self.packed.given(side).contains(id)
    }

    pub fn solver(&self) -> Solver {
        Solver::new(self.tuning.solver.clone())
    }

    pub fn scope(&self, side: Side, kind: Kind) -> Scope {
        self.contract.scope(self.sample.signals(), side, kind)
    }

    /// The slots that may read a signal. The others are `true`, and no encoding holds them.
    pub fn slots(&self, template: Template) -> Vec<Slot> {
        template
            .slots()
            .filter(|slot| !self.scope(slot.side, slot.kind).is_empty())
            .collect()
    }
}

/// Unknown conjuncts as constraints, shared by all bounds on them. The bound is a template for the
/// slots of one depth, or a number of literals for [`Total`].
pub(crate) trait Slots<Bound = Template> {
    /// Makes the encoding answer for these traces too.
    fn add_traces(&mut self, traces: &[TraceId], budget: &Budget) -> Result<(), Stop>;

    /// Conjuncts within `bound` that classify the traces added so far, or none if there are none.
    fn solve(&mut self, bound: Bound, budget: &Budget) -> Result<Option<Vec<Conjunct>>, Stop>;
}

/// `count` new literals.
fn new_lits(solver: &mut impl Backend, count: usize) -> Vec<Lit> {
    (0..count).map(|_| solver.new_lit()).collect()
}

/// `count` new literals of which exactly one is true.
fn one_of(solver: &mut impl Backend, count: usize) -> Vec<Lit> {
    let group = new_lits(solver, count);
    solver.add_one_hot(&group);
    group
}

/// Those of so many `options` that pass `test`, as a restriction takes them.
fn options_where(options: usize, test: impl Fn(usize) -> bool) -> Vec<u64> {
    let mut set = vec![0; options.div_ceil(64)];
    for option in 0..options {
        set[option / 64] |= u64::from(test(option)) << (option % 64);
    }
    set
}

/// `lit` if `value` is true, and otherwise its negation: the literal that says `lit == value`.
fn has_value(lit: Lit, value: bool) -> Lit {
    if value { lit } else { !lit }
}

/// The connective that the model gives a gate, where `and` says that it is a conjunction.
fn chosen_connective(solver: &impl Backend, and: Lit) -> Connective {
    if solver.value(and) {
        Connective::And
    } else {
        Connective::Or
    }
}

/// Which literal of a one-hot group the model makes true.
fn chosen(solver: &impl Backend, group: &[Lit]) -> usize {
    group
        .iter()
        .position(|&lit| solver.value(lit))
        .expect("a model makes one literal of each group true")
}

/// Fails unless there is memory for the solver to grow, which doubles its vectors.
fn hold_solver(solver: &impl Backend, budget: &Budget) -> Result<(), Stop> {
    budget.hold(2 * solver.bytes())
}
