//! Mealy machines with BDDs on their edges: minimizing one, and turning its edges into transitions.
//!
//! A machine is a list of states, the start first. The edges of one state take disjoint inputs.

use super::{State, Transition};
use crate::budget::Stop;
use crate::game::bdd::{Bdd, Snapshot, Variable};
use crate::game::space::Space;
use crate::logic::{Formula, Literal};
use std::collections::{BTreeMap, HashMap};

/// An estimate of the memory that a literal takes in the formula of a transition.
const LITERAL_BYTES: usize = 100;

/// What the machine does on some inputs.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Response {
    pub outputs: Vec<bool>,
    /// The index of the next state.
    pub to: usize,
}

/// For each response of a state, the next inputs that lead to it.
pub(super) type Edges = BTreeMap<Response, Bdd>;

/// Makes `inputs` lead to `response`, besides those that already do.
pub(super) fn add_edge(
    space: &Space,
    edges: &mut Edges,
    response: Response,
    inputs: &Bdd,
) -> Result<(), Stop> {
    let all_inputs = edges
        .entry(response)
        .or_insert_with(|| space.constant(false));
    *all_inputs = space.or(all_inputs, inputs)?;
    Ok(())
}

/// What one round of refinement sees of a state.
#[derive(PartialEq, Eq, Hash)]
struct Behaviour {
    class: usize,
    /// They lead to classes in place of states.
    edges: Vec<(Response, Snapshot)>,
}

/// The machine with the states that behave alike made one.
///
/// This is Moore's partition refinement: all states start in one class, and classes are split by
/// behaviour until none splits. Classes are numbered by their first states, so the start stays
/// first.
pub(super) fn minimized(space: &Space, machine: &[Edges]) -> Result<Vec<Edges>, Stop> {
    let mut classes = vec![0; machine.len()];
    let mut class_count = 1;
    loop {
        let mut class_of_behaviour = HashMap::new();
        let mut refined = Vec::new();
        for (edges, &class) in machine.iter().zip(&classes) {
            let edges = edges_to_classes(space, edges, &classes)?.into_iter();
            let edges = edges.map(|(response, inputs)| (response, space.snapshot(&inputs)));
            let new_class = class_of_behaviour.len();
            let entry = class_of_behaviour.entry(Behaviour {
                class,
                edges: edges.collect(),
            });
            refined.push(*entry.or_insert(new_class));
        }
        if class_of_behaviour.len() == class_count {
            let mut states = Vec::new();
            for (edges, &class) in machine.iter().zip(&classes) {
                if class == states.len() {
                    states.push(edges_to_classes(space, edges, &classes)?);
                }
            }
            return Ok(states);
        }
        classes = refined;
        class_count = class_of_behaviour.len();
    }
}

/// `edges`, with each next state replaced by its class.
fn edges_to_classes(space: &Space, edges: &Edges, classes: &[usize]) -> Result<Edges, Stop> {
    let mut redirected = Edges::new();
    for (response, inputs) in edges {
        let to_class = Response {
            outputs: response.outputs.clone(),
            to: classes[response.to],
        };
        add_edge(space, &mut redirected, to_class, inputs)?;
    }
    Ok(redirected)
}

/// The edges of one state, with formulas in place of BDDs.
pub(super) fn transitions(space: &Space, edges: Edges) -> Result<Vec<Transition>, Stop> {
    let mut transitions = Vec::new();
    for (response, inputs) in edges {
        transitions.push(Transition {
            when: formula(space, &inputs)?,
            outputs: response.outputs,
            to: State(response.to),
        });
    }
    Ok(transitions)
}

/// A condition on the next inputs, as a disjunction of prime implicants over this step's.
fn formula(space: &Space, inputs: &Bdd) -> Result<Formula, Stop> {
    let mut implicants = Vec::new();
    let mut uncovered = inputs.clone();
    while let Some(path) = space.snapshot(&uncovered).most_free_clause() {
        let values = path.to_values().into_iter();
        let values = values.map(|(level, value)| (space.variable_at(level.to_index()), value));
        let cube = prime_implicant(space, values.collect(), inputs)?;
        space.keep(LITERAL_BYTES * cube.len())?;
        uncovered = space.without(&uncovered, &space.cube(&cube)?)?;
        let literals = cube.into_iter().map(|(variable, positive)| Literal {
            next: false,
            signal: space.signal(variable.pair),
            positive,
        });
        implicants.push(Formula::and(literals.map(Formula::Lit)));
    }
    Ok(Formula::or(implicants))
}

/// `cube`, which implies `function`, without each literal that it does not need for that.
fn prime_implicant(
    space: &Space,
    mut cube: Vec<(Variable, bool)>,
    function: &Bdd,
) -> Result<Vec<(Variable, bool)>, Stop> {
    for index in (0..cube.len()).rev() {
        let shorter = [&cube[..index], &cube[index + 1..]].concat();
        if space.without(&space.cube(&shorter)?, function)?.is_false() {
            cube = shorter;
        }
    }
    Ok(cube)
}
