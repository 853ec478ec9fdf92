//! BDDs over this step and the next, with every operation counted on a budget.
//!
//! The signal at place p of the order is variable 2p, and its next value is variable 2p + 1. So
//! moving a set of states to the next step keeps the shape of its BDD.

use super::operation::Operation;
use crate::budget::{Budget, Stop};
use crate::logic::{Connective, Formula, Side, Signal, Signals};
use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use std::cell::Cell;
use std::collections::HashMap;

/// The bytes of a BDD node: a variable and two links, with padding.
pub(super) const NODE_BYTES: usize = 12;
/// The ticks that setting up the two variables of a signal costs.
const SIGNAL_TICKS: u64 = 10;
/// The BDD crate numbers variables with 16 bits and reserves the highest numbers, so their count
/// stays below this.
const VARIABLE_LIMIT: u16 = u16::MAX - 2;
/// The first nodes of a BDD are the constants false and true, which read no variable.
const TERMINAL_NODES: usize = 2;

/// A connective as the BDD crate takes it. `None` stands for a value that is not known yet.
type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// Which of the two values of a signal is meant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Time {
    Now,
    Next,
}

/// What a variable stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Role {
    pub side: Side,
    pub time: Time,
}

impl Role {
    /// What the system chooses in a move.
    pub const NEXT_OUTPUT: Role = Role {
        side: Side::Sys,
        time: Time::Next,
    };
}

/// The variables of some signals, and the operations on BDDs over them.
pub(super) struct Space<'a> {
    variables: BddVariableSet,
    /// By place.
    signals: Vec<(Signal, Side)>,
    places: HashMap<Signal, usize>,
    budget: &'a Budget,
    /// The memory of all that outlives single operations.
    kept_bytes: Cell<usize>,
}

impl<'a> Space<'a> {
    /// The space of the signals in `order`.
    pub fn new(signals: &Signals, order: Vec<Signal>, budget: &'a Budget) -> Result<Self, Stop> {
        budget.spend(SIGNAL_TICKS * order.len() as u64)?;
        // More variables than the BDD crate can number are reported as more memory than there is.
        let variable_count = u16::try_from(2 * order.len())
            .ok()
            .filter(|&count| count < VARIABLE_LIMIT)
            .ok_or(Stop::Memory)?;
        Ok(Space {
            variables: BddVariableSet::new_anonymous(variable_count),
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
            kept_bytes: Cell::new(0),
        })
    }

    /// Counts `bytes` as held for as long as the space lives.
    pub fn keep(&self, bytes: usize) -> Result<(), Stop> {
        self.kept_bytes.set(self.kept_bytes.get() + bytes);
        self.spend(1)
    }

    /// Says whether `bytes` more could be kept.
    pub fn could_keep(&self, bytes: usize) -> Result<(), Stop> {
        self.budget
            .hold(self.kept_bytes.get().saturating_add(bytes))
    }

    /// Counts `ticks` of work that is no operation on BDDs.
    pub fn spend(&self, ticks: usize) -> Result<(), Stop> {
        self.budget.charge(ticks as u64, self.kept_bytes.get())
    }

    /// The signals that have variables.
    pub fn signals(&self) -> impl Iterator<Item = (Signal, Side)> {
        self.signals.iter().copied()
    }

    /// Those signals, by place.
    pub fn order(&self) -> Vec<Signal> {
        self.signals().map(|(signal, _)| signal).collect()
    }

    pub fn variable(&self, signal: Signal, time: Time) -> BddVariable {
        BddVariable::from_index(2 * self.places[&signal] + usize::from(time == Time::Next))
    }

    pub fn signal(&self, variable: BddVariable) -> Signal {
        let (signal, _) = self.signals[variable.to_index() / 2];
        signal
    }

    fn role(&self, variable: BddVariable) -> Role {
        let (_, side) = self.signals[variable.to_index() / 2];
        let is_next = variable.to_index() % 2 == 1;
        let time = if is_next { Time::Next } else { Time::Now };
        Role { side, time }
    }

    pub fn constant(&self, value: bool) -> Bdd {
        if value {
            self.variables.mk_true()
        } else {
            self.variables.mk_false()
        }
    }

    /// The condition that these variables have these values.
    pub fn cube(&self, values: &[(BddVariable, bool)]) -> Bdd {
        self.constant(true).select(values)
    }

    pub fn formula(&self, formula: &Formula) -> Result<Bdd, Stop> {
        match formula {
            Formula::Const(value) => Ok(self.constant(*value)),
            Formula::Lit(literal) => {
                let time = if literal.next { Time::Next } else { Time::Now };
                let variable = self.variable(literal.signal, time);
                Ok(self.variables.mk_literal(variable, literal.positive))
            }
            Formula::And(parts) => self.join(Connective::And, self.formulas(parts)?),
            Formula::Or(parts) => self.join(Connective::Or, self.formulas(parts)?),
        }
    }

    fn formulas(&self, formulas: &[Formula]) -> Result<Vec<Bdd>, Stop> {
        formulas.iter().map(|part| self.formula(part)).collect()
    }

    /// The conjunction or the disjunction of `parts`. They are joined in pairs, neighbours in the
    /// order first, which tends to keep the BDDs on the way small.
    pub fn join(&self, connective: Connective, mut parts: Vec<Bdd>) -> Result<Bdd, Stop> {
        let operator: Operator = match connective {
            Connective::And => op_function::and,
            Connective::Or => op_function::or,
        };
        parts.sort_by_key(|part| part.var_of(part.root_pointer()));
        while parts.len() > 1 {
            parts = parts
                .chunks(2)
                .map(|pair| match pair {
                    [left, right] => self.apply(left, right, operator),
                    _ => Ok(pair[0].clone()),
                })
                .collect::<Result<_, _>>()?;
        }
        Ok(parts
            .pop()
            .unwrap_or_else(|| self.constant(connective.neutral())))
    }

    pub fn and(&self, left: &Bdd, right: &Bdd) -> Result<Bdd, Stop> {
        self.apply(left, right, op_function::and)
    }

    pub fn or(&self, left: &Bdd, right: &Bdd) -> Result<Bdd, Stop> {
        self.apply(left, right, op_function::or)
    }

    /// `left` and not `right`.
    pub fn without(&self, left: &Bdd, right: &Bdd) -> Result<Bdd, Stop> {
        self.apply(left, right, op_function::and_not)
    }

    /// Whether the two are the same function. They may be, and still store their nodes in different
    /// orders.
    pub fn equal(&self, left: &Bdd, right: &Bdd) -> Result<bool, Stop> {
        if left == right {
            return Ok(true);
        }
        Ok(left.size() == right.size() && self.apply(left, right, op_function::xor)?.is_false())
    }

    /// The relational product: where `left` and `right` both hold for some values of the variables
    /// whose roles are `quantified`.
    pub fn and_exists(
        &self,
        left: &Bdd,
        right: &Bdd,
        quantified: impl Fn(Role) -> bool,
    ) -> Result<Bdd, Stop> {
        self.and_exists_variables(left, right, |variable| quantified(self.role(variable)))
    }

    /// [`Space::and_exists`], with the variables chosen one by one.
    pub fn and_exists_variables(
        &self,
        left: &Bdd,
        right: &Bdd,
        quantified: impl Fn(BddVariable) -> bool,
    ) -> Result<Bdd, Stop> {
        let operation = Operation::start(self.budget, self.kept_bytes.get(), left, right);
        let result = Bdd::binary_op_nested(
            left,
            right,
            quantified,
            |one, other| operation.look_up(op_function::and(one, other)),
            |one, other| operation.look_up(op_function::or(one, other)),
        );
        operation.finish(result)
    }

    /// Where `premise` implies `conclusion` for all values of the variables whose roles are
    /// `quantified`.
    pub fn for_all_implies(
        &self,
        premise: &Bdd,
        conclusion: &Bdd,
        quantified: impl Fn(Role) -> bool,
    ) -> Result<Bdd, Stop> {
        let refuted = self.and_exists(premise, &conclusion.not(), quantified)?;
        Ok(refuted.into_not())
    }

    /// A set of states, as a condition on the next step.
    pub fn primed(&self, states: &Bdd) -> Bdd {
        renumbered(states, |index| index + 1)
    }

    /// A condition on the next step alone, as a set of states.
    pub fn unprimed(&self, next_states: &Bdd) -> Bdd {
        renumbered(next_states, |index| index - 1)
    }

    fn apply(&self, left: &Bdd, right: &Bdd, operator: Operator) -> Result<Bdd, Stop> {
        let operation = Operation::start(self.budget, self.kept_bytes.get(), left, right);
        let result = Bdd::binary_op(left, right, |one, other| {
            operation.look_up(operator(one, other))
        });
        operation.finish(result)
    }
}

/// `bdd` with each variable replaced by its `neighbour` in the order.
fn renumbered(bdd: &Bdd, neighbour: impl Fn(usize) -> usize) -> Bdd {
    let mut nodes = bdd.clone().to_nodes();
    for node in nodes.iter_mut().skip(TERMINAL_NODES) {
        node.var = BddVariable::from_index(neighbour(node.var.to_index()));
    }
    Bdd::from_nodes(&nodes).expect("each variable moves to its neighbour, so the order is kept")
}
