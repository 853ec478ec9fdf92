//! Model-checks a controller on the explicit graph of its runs. No BDD and no game is involved.

use gr1mine::{Controller, Formula, Kind, Literal, Side, Spec};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// The values of one step, and the controller's state after it.
type Node = (Vec<bool>, usize);

fn holds(formula: &Formula, now: &[bool], next: &[bool]) -> bool {
    formula.eval(&|literal: Literal| {
        (if literal.next { next } else { now })[literal.signal.index()] == literal.positive
    })
}

/// What is wrong with `controller` as a strategy in the strict game of `spec`, if anything is.
pub fn verify(spec: &Spec, controller: &Controller) -> Result<(), String> {
    let all = |side, kind, now: &[bool], next: &[bool]| {
        spec.formulas(side, kind)
            .all(|formula| holds(formula, now, next))
    };
    let width = spec.signals().names_of(Side::Env).len();
    let inputs: Vec<Vec<bool>> = (0..1_u32 << width)
        .map(|bits| (0..width).map(|bit| bits >> bit & 1 == 1).collect())
        .collect();
    let answer = |state: usize, input: &[bool]| -> Result<Node, String> {
        match controller.states()[state]
            .iter()
            .filter(|t| holds(&t.when, input, &[]))
            .collect::<Vec<_>>()[..]
        {
            [only] => Ok(([input, &only.outputs].concat(), only.to.index())),
            ref others => Err(format!(
                "state {state} has {} transitions for {input:?}",
                others.len()
            )),
        }
    };
    let (mut open, mut graph) = (Vec::new(), BTreeMap::<Node, Vec<Node>>::new());
    for input in inputs
        .iter()
        .filter(|input| all(Side::Env, Kind::Init, input, &[]))
    {
        open.push(answer(0, input)?);
        all(Side::Sys, Kind::Init, &open[open.len() - 1].0, &[])
            .then_some(())
            .ok_or("an init guarantee fails")?;
    }
    while let Some(node) = open.pop() {
        if let Entry::Vacant(entry) = graph.entry(node.clone()) {
            let legal = inputs
                .iter()
                .filter(|input| all(Side::Env, Kind::Safety, &node.0, input));
            let nexts: Vec<Node> = legal
                .map(|input| answer(node.1, input))
                .collect::<Result<_, _>>()?;
            nexts
                .iter()
                .all(|next| all(Side::Sys, Kind::Safety, &node.0, &next.0))
                .then_some(())
                .ok_or("a safety guarantee fails")?;
            open.extend(nexts.iter().cloned());
            entry.insert(nexts);
        }
    }
    // A goal fails if some cycle avoids it and passes through every justice assumption.
    for goal in spec.formulas(Side::Sys, Kind::Justice) {
        let avoiding = |node: &&Node| !holds(goal, &node.0, &[]);
        let reach = |from: &Node| {
            let (mut seen, mut open) = (BTreeSet::new(), vec![from.clone()]);
            while let Some(node) = open.pop() {
                open.extend(
                    graph[&node]
                        .iter()
                        .filter(avoiding)
                        .filter(|&next| seen.insert(next.clone()))
                        .cloned(),
                );
            }
            seen
        };
        let reaches: BTreeMap<&Node, BTreeSet<Node>> = graph
            .keys()
            .filter(avoiding)
            .map(|node| (node, reach(node)))
            .collect();
        for (&node, reached) in &reaches {
            let cycle: Vec<&Node> = reached
                .iter()
                .filter(|other| reaches[other].contains(node))
                .collect();
            if !cycle.is_empty()
                && spec
                    .formulas(Side::Env, Kind::Justice)
                    .all(|fair| cycle.iter().any(|at| holds(fair, &at.0, &[])))
            {
                return Err("a justice guarantee fails".into());
            }
        }
    }
    Ok(())
}
