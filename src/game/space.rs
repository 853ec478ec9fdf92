//! BDDs over this step and the next, with every operation under a budget.
//!
//! The signal at place p of the order is variable 2p, and its next value is variable 2p + 1. So
//! moving a set of states to the next step keeps the shape of its BDD.

use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Literal, Side, Signal, Signals};
use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use std::cell::Cell;
use std::collections::HashMap;

/// Steps of an operation between two readings of the budget.
const READING: u64 = 1 << 13;
/// What one step of an operation costs, in ticks and in bytes of its caches.
const STEP: (u64, usize) = (2, 32);

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// What a variable stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Role {
    pub side: Side,
    pub next: bool,
}

pub(super) struct Space<'a> {
    variables: BddVariableSet,
    /// By place.
    signals: Vec<(Signal, Side)>,
    places: HashMap<Signal, usize>,
    budget: &'a Budget,
    /// The bytes of the BDDs that are kept for long.
    kept: Cell<usize>,
}

impl<'a> Space<'a> {
    pub fn new(signals: &Signals, order: Vec<Signal>, budget: &'a Budget) -> Result<Self, Stop> {
        // More variables than the BDD crate can number are reported as more memory than there is.
        let count = u16::try_from(2 * order.len())
            .ok()
            .filter(|&count| count < u16::MAX - 2);
        budget.spend(10 * order.len() as u64)?;
        Ok(Space {
            variables: BddVariableSet::new_anonymous(count.ok_or(Stop::Memory)?),
            places: order
                .iter()
                .enumerate()
                .map(|(place, &signal)| (signal, place))
                .collect(),
            signals: order
                .into_iter()
                .map(|signal| (signal, signals.side(signal)))
                .collect(),
            budget,
            kept: Cell::new(0),
        })
    }

    /// Counts `bytes` as held from now on.
    pub fn keep(&self, bytes: usize) -> Result<(), Stop> {
        self.kept.set(self.kept.get() + bytes);
        self.budget.charge(1, self.kept.get())
    }

    /// Counts `ticks` of work that is no operation on BDDs.
    pub fn spend(&self, ticks: usize) -> Result<(), Stop> {
        self.budget.charge(ticks as u64, self.kept.get())
    }

    /// The signals that have variables.
    pub fn signals(&self) -> impl Iterator<Item = (Signal, Side)> {
        self.signals.iter().copied()
    }

    /// Those signals, by place.
    pub fn order(&self) -> Vec<Signal> {
        self.signals().map(|(signal, _)| signal).collect()
    }

    pub fn variable(&self, signal: Signal, next: bool) -> BddVariable {
        BddVariable::from_index(2 * self.places[&signal] + usize::from(next))
    }

    pub fn signal(&self, variable: BddVariable) -> Signal {
        self.signals[variable.to_index() / 2].0
    }

    pub fn constant(&self, value: bool) -> Bdd {
        if value {
            self.variables.mk_true()
        } else {
            self.variables.mk_false()
        }
    }

    pub fn cube(&self, values: &[(BddVariable, bool)]) -> Bdd {
        self.constant(true).select(values)
    }

    pub fn formula(&self, formula: &Formula) -> Result<Bdd, Stop> {
        let parts = |parts: &[Formula]| {
            parts
                .iter()
                .map(|part| self.formula(part))
                .collect::<Result<Vec<Bdd>, Stop>>()
        };
        match formula {
            Formula::Const(value) => Ok(self.constant(*value)),
            &Formula::Lit(Literal {
                next,
                signal,
                positive,
            }) => Ok(self
                .variables
                .mk_literal(self.variable(signal, next), positive)),
            Formula::And(own) => self.join(Connective::And, parts(own)?),
            Formula::Or(own) => self.join(Connective::Or, parts(own)?),
        }
    }

    /// The conjunction of `parts` or the disjunction. Neighbours in the order are joined first.
    pub fn join(&self, connective: Connective, mut parts: Vec<Bdd>) -> Result<Bdd, Stop> {
        parts.sort_by_key(|part| part.var_of(part.root_pointer()));
        while parts.len() > 1 {
            let pair = |pair: &[Bdd]| match pair {
                [a, b] => self.apply(
                    a,
                    b,
                    if connective == Connective::And {
                        op_function::and
                    } else {
                        op_function::or
                    },
                ),
                _ => Ok(pair[0].clone()),
            };
            parts = parts.chunks(2).map(pair).collect::<Result<_, _>>()?;
        }
        Ok(parts
            .pop()
            .unwrap_or_else(|| self.constant(connective.neutral())))
    }

    pub fn and(&self, a: &Bdd, b: &Bdd) -> Result<Bdd, Stop> {
        self.apply(a, b, op_function::and)
    }

    pub fn or(&self, a: &Bdd, b: &Bdd) -> Result<Bdd, Stop> {
        self.apply(a, b, op_function::or)
    }

    pub fn without(&self, a: &Bdd, b: &Bdd) -> Result<Bdd, Stop> {
        self.apply(a, b, op_function::and_not)
    }

    pub fn equal(&self, a: &Bdd, b: &Bdd) -> Result<bool, Stop> {
        Ok(a == b || a.size() == b.size() && self.apply(a, b, op_function::xor)?.is_false())
    }

    /// Whether `a` and `b` hold for some value of the variables in `bound`.
    pub fn exists_both(&self, a: &Bdd, b: &Bdd, bound: impl Fn(Role) -> bool) -> Result<Bdd, Stop> {
        self.exists_variables(a, b, |variable| {
            bound(Role {
                side: self.signals[variable.to_index() / 2].1,
                next: variable.to_index() % 2 == 1,
            })
        })
    }

    /// [`Space::exists_both`], with the variables chosen one by one.
    pub fn exists_variables(
        &self,
        a: &Bdd,
        b: &Bdd,
        bound: impl Fn(BddVariable) -> bool,
    ) -> Result<Bdd, Stop> {
        self.metered(a, b, |step| {
            Bdd::binary_op_nested(
                a,
                b,
                bound,
                |x, y| step(op_function::and(x, y)),
                |x, y| step(op_function::or(x, y)),
            )
        })
    }

    /// Whether `a` implies `b` for all values of the variables in `bound`.
    pub fn for_all_implies(
        &self,
        a: &Bdd,
        b: &Bdd,
        bound: impl Fn(Role) -> bool,
    ) -> Result<Bdd, Stop> {
        Ok(self.exists_both(a, &b.not(), bound)?.into_not())
    }

    /// A set of states, as a condition on the next step.
    pub fn primed(&self, states: &Bdd) -> Bdd {
        let mut nodes = states.clone().to_nodes();
        nodes
            .iter_mut()
            .skip(2)
            .for_each(|node| node.var = BddVariable::from_index(node.var.to_index() + 1));
        Bdd::from_nodes(&nodes).expect("each variable moves to its neighbour, so the order is kept")
    }

    /// A condition on the next step alone, as a set of states.
    pub fn unprimed(&self, next_states: &Bdd) -> Bdd {
        let mut nodes = next_states.clone().to_nodes();
        nodes
            .iter_mut()
            .skip(2)
            .for_each(|node| node.var = BddVariable::from_index(node.var.to_index() - 1));
        Bdd::from_nodes(&nodes).expect("each variable moves to its neighbour, so the order is kept")
    }

    fn apply(&self, a: &Bdd, b: &Bdd, operator: Operator) -> Result<Bdd, Stop> {
        self.metered(a, b, |step| {
            Bdd::binary_op(a, b, |x, y| step(operator(x, y)))
        })
    }

    /// Runs an operation that passes each of its look-ups through the given function. Once the
    /// budget has run out, that function answers every look-up with a constant, so the operation
    /// ends at once.
    fn metered(
        &self,
        a: &Bdd,
        b: &Bdd,
        operation: impl FnOnce(&dyn Fn(Option<bool>) -> Option<bool>) -> Bdd,
    ) -> Result<Bdd, Stop> {
        let (steps, halted) = (Cell::new(0_u64), Cell::new(None));
        let held = self.kept.get() + (a.size() + b.size()) * 8 * STEP.1;
        let result = operation(&|known| {
            steps.set(steps.get() + 1);
            if steps.get() % READING == 0 && halted.get().is_none() {
                halted.set(
                    self.budget
                        .charge(READING * STEP.0, held + steps.get() as usize * STEP.1)
                        .err(),
                );
            }
            if halted.get().is_some() {
                Some(false)
            } else {
                known
            }
        });
        if let Some(reason) = halted.get() {
            return Err(reason);
        }
        self.budget
            .charge(30 + steps.get() % READING * STEP.0, held)
            .map(|()| result)
    }
}
