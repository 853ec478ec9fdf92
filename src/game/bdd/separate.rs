//! Operations on separate BDDs. Each has its own nodes, and each operation its own cache.

use super::Snapshot;
use super::handle::Operation;
use super::lookups::Lookups;
use super::variable::{Order, Time};
use crate::budget::{Budget, Stop};
use biodivine_lib_bdd::{BddNode, BddPointer, BddVariable, op_function};

/// The first nodes of a BDD are the constants false and true, which read no variable.
pub(super) const TERMINAL_NODES: usize = 2;

/// A connective as the BDD crate takes it. `None` stands for a value that is not known yet.
type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

pub(super) fn apply(
    operation: &Operation,
    order: &Order,
    budget: &Budget,
) -> Result<Snapshot, Stop> {
    let join = |left: &Snapshot, right: &Snapshot, operator: Operator| {
        let lookups = Lookups::start(budget, left, right);
        let result = Snapshot::binary_op(left, right, |one, other| {
            lookups.count(operator(one, other))
        });
        lookups.finish(result)
    };
    match *operation {
        Operation::And(left, right) => join(&left.separate(), &right.separate(), op_function::and),
        Operation::Or(left, right) => join(&left.separate(), &right.separate(), op_function::or),
        Operation::Without(left, right) => {
            join(&left.separate(), &right.separate(), op_function::and_not)
        }
        Operation::AndExists(left, right, variables) => {
            let flags = order.flags(variables);
            and_exists(&left.separate(), &right.separate(), &flags, budget)
        }
        Operation::Shift(bdd, time) => Ok(shifted(&bdd.separate(), time)),
    }
}

fn and_exists(
    left: &Snapshot,
    right: &Snapshot,
    quantified: &[bool],
    budget: &Budget,
) -> Result<Snapshot, Stop> {
    let lookups = Lookups::start(budget, left, right);
    let result = Snapshot::binary_op_nested(
        left,
        right,
        |level| quantified.get(level.to_index()) == Some(&true),
        |one, other| lookups.count(op_function::and(one, other)),
        |one, other| lookups.count(op_function::or(one, other)),
    );
    lookups.finish(result)
}

fn shifted(bdd: &Snapshot, time: Time) -> Snapshot {
    let mut nodes = bdd.clone().to_nodes();
    for node in nodes.iter_mut().skip(TERMINAL_NODES) {
        node.var = BddVariable::from_index(node.var.to_index() / 2 * 2 + time as usize);
    }
    Snapshot::from_nodes(&nodes)
        .expect("each variable moves to its neighbour, so the order is kept")
}

/// The two constants, with which the nodes of a BDD over so many `levels` start.
pub(super) fn terminals(levels: usize) -> Vec<BddNode> {
    vec![
        BddNode::mk_zero(levels as u16),
        BddNode::mk_one(levels as u16),
    ]
}

pub(super) fn constant(value: bool, levels: usize) -> Snapshot {
    let nodes = &terminals(levels)[..=usize::from(value)];
    Snapshot::from_nodes(nodes).expect("the terminals are a BDD")
}

/// The condition that these levels, the deepest first, have these values.
pub(super) fn cube(values: &[(usize, bool)], levels: usize) -> Snapshot {
    let mut nodes = terminals(levels);
    for &(level, value) in values {
        let mut links = [BddPointer::zero(); 2];
        links[usize::from(value)] = BddPointer::from_index(nodes.len() - 1);
        let variable = BddVariable::from_index(level);
        nodes.push(BddNode::mk_node(variable, links[0], links[1]));
    }
    Snapshot::from_nodes(&nodes).expect("each node is above the one before")
}
