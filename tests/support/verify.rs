//! Model-checks a controller on the explicit graph of its runs. No BDD and no game is involved.

use gr1mine::{Controller, Formula, Kind, Literal, Side, Spec};
use std::collections::{BTreeMap, BTreeSet};

/// One step of a run.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    /// The inputs, then the outputs.
    values: Vec<bool>,
    /// The controller's state after the step.
    state: usize,
}

/// The successors of each node that a legal environment can reach.
type Graph = BTreeMap<Node, Vec<Node>>;

fn holds(formula: &Formula, now: &[bool], next: &[bool]) -> bool {
    formula.eval(&|literal: Literal| {
        let values = if literal.next { next } else { now };
        values[literal.signal.index()] == literal.positive
    })
}

/// What is wrong with `controller` as a strategy in the strict game of `spec`, if anything is.
pub fn verify(spec: &Spec, controller: &Controller) -> Result<(), String> {
    let graph = explore(spec, controller)?;
    let mut goals = spec.formulas(Side::Sys, Kind::Justice);
    if goals.any(|goal| has_fair_cycle_avoiding(goal, spec, &graph)) {
        return Err("a justice guarantee fails".into());
    }
    Ok(())
}

/// The step that `controller` makes in `state` on `input`.
fn answer(controller: &Controller, state: usize, input: &[bool]) -> Result<Node, String> {
    let transitions = controller.states()[state].iter();
    let enabled: Vec<_> = transitions
        .filter(|transition| holds(&transition.when, input, &[]))
        .collect();
    let [only] = enabled[..] else {
        return Err(format!(
            "state {state} has {} transitions for {input:?}",
            enabled.len()
        ));
    };
    Ok(Node {
        values: [input, &only.outputs].concat(),
        state: only.to.index(),
    })
}

/// Follows every legal input, and checks the init and safety guarantees on the way.
fn explore(spec: &Spec, controller: &Controller) -> Result<Graph, String> {
    let keeps = |side, kind, now: &[bool], next: &[bool]| {
        spec.formulas(side, kind)
            .all(|formula| holds(formula, now, next))
    };
    let width = spec.signals().names_of(Side::Env).len();
    let inputs: Vec<Vec<bool>> = (0..1_u32 << width)
        .map(|bits| (0..width).map(|bit| bits >> bit & 1 == 1).collect())
        .collect();
    let mut open = Vec::new();
    for input in inputs
        .iter()
        .filter(|input| keeps(Side::Env, Kind::Init, input, &[]))
    {
        let start = answer(controller, 0, input)?;
        if !keeps(Side::Sys, Kind::Init, &start.values, &[]) {
            return Err("an init guarantee fails".into());
        }
        open.push(start);
    }
    let mut graph = Graph::new();
    while let Some(node) = open.pop() {
        if graph.contains_key(&node) {
            continue;
        }
        let mut successors = Vec::new();
        for input in inputs
            .iter()
            .filter(|input| keeps(Side::Env, Kind::Safety, &node.values, input))
        {
            let next = answer(controller, node.state, input)?;
            if !keeps(Side::Sys, Kind::Safety, &node.values, &next.values) {
                return Err("a safety guarantee fails".into());
            }
            successors.push(next);
        }
        open.extend(successors.iter().cloned());
        graph.insert(node, successors);
    }
    Ok(graph)
}

/// Whether some cycle never meets `goal`, and passes through every justice assumption.
fn has_fair_cycle_avoiding(goal: &Formula, spec: &Spec, graph: &Graph) -> bool {
    let avoids = |node: &&Node| !holds(goal, &node.values, &[]);
    let mut reachable: BTreeMap<&Node, BTreeSet<&Node>> = BTreeMap::new();
    for start in graph.keys().filter(avoids) {
        let seen = reachable.entry(start).or_default();
        let mut open = vec![start];
        while let Some(node) = open.pop() {
            open.extend(
                graph[node]
                    .iter()
                    .filter(avoids)
                    .filter(|&next| seen.insert(next)),
            );
        }
    }
    reachable.iter().any(|(node, reached)| {
        let component: Vec<&&Node> = reached
            .iter()
            .filter(|other| reachable[**other].contains(node))
            .collect();
        let is_met = |fair: &Formula| component.iter().any(|node| holds(fair, &node.values, &[]));
        !component.is_empty() && spec.formulas(Side::Env, Kind::Justice).all(is_met)
    })
}
