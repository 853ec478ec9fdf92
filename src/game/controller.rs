//! A winning strategy as an explicit Mealy machine.
//!
//! The system pursues its goals in turn. A state of the machine is the goal at hand and the moves
//! that are open, so valuations that leave the same moves open are one state. States that behave
//! alike are merged at the end.

use super::solve::{Arena, Game};
use super::space::{Role, Space};
use crate::budget::Stop;
use crate::logic::{Connective, Formula, Kind, Literal, Side, Signal, Signals};
use biodivine_lib_bdd::{Bdd, BddVariable};
use std::collections::{BTreeMap, HashMap};

/// A state of a [`Controller`]. The first is the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct State(usize);

impl State {
    /// The position among the states, from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

/// What a controller does in one state on some inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The inputs of this step, as a formula over the environment's signals.
    pub when: Formula,
    /// The outputs of the same step, one for each of the system's signals.
    pub outputs: Vec<bool>,
    /// The state for the next step.
    pub to: State,
}

/// A Mealy machine that realizes a specification.
///
/// The transitions of a state exclude each other. Inputs that none takes break an assumption, and
/// then anything goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Controller {
    signals: Signals,
    states: Vec<Vec<Transition>>,
}

impl Controller {
    /// The signals of the specification.
    pub fn signals(&self) -> &Signals {
        &self.signals
    }

    /// The transitions of each state.
    pub fn states(&self) -> &[Vec<Transition>] {
        &self.states
    }
}

/// For each choice of outputs and next state, the next inputs that lead to it.
type Edges = BTreeMap<(Vec<bool>, usize), Bdd>;

/// A state before merging.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Position {
    goal: usize,
    /// The open moves, over the next inputs and outputs.
    moves: Bdd,
    /// Those that meet the goal.
    arriving: Bdd,
}

/// A controller for the game on all conjuncts, if the system wins it. It shows the outputs among
/// `signals`, which are the first of the game's.
pub(crate) fn controller(game: &Game, signals: &Signals) -> Result<Option<Controller>, Stop> {
    let (arena, space) = (game.arena(&game.all())?, &game.space);
    let Some(winning) = arena.winning(space.constant(true))? else {
        return Ok(None);
    };
    let remembered = game
        .conjuncts
        .iter()
        .filter(|c| c.kind != Kind::Init)
        .flat_map(|c| c.formula.literals());
    let remembered: Vec<Signal> = remembered
        .filter(|literal| !literal.next)
        .map(|literal| literal.signal)
        .collect();
    let tracked = space
        .signals()
        .filter(|(signal, side)| *side == Side::Sys || remembered.contains(signal));
    let strategies = arena
        .sys
        .goals
        .iter()
        .map(|goal| strategy(&arena, goal, &winning))
        .collect::<Result<_, _>>()?;
    let mut explorer = Explorer {
        arena: &arena,
        signals,
        strategies,
        tracked: tracked.map(|t| t.0).collect(),
        positions: vec![],
        numbers: HashMap::new(),
        known: HashMap::new(),
    };
    let start = space.join(
        Connective::And,
        vec![arena.env.init.clone(), arena.sys.init.clone(), winning],
    )?;
    explorer.number(Position {
        goal: 0,
        moves: space.primed(&start),
        arriving: space.constant(false),
    })?;
    let mut machine = Vec::new();
    while let Some(position) = explorer.positions.get(machine.len()).cloned() {
        machine.push(explorer.edges(position)?);
    }
    let transitions = |edges: Edges| {
        let transition = |((outputs, to), inputs)| {
            Ok(Transition {
                when: formula(space, &inputs)?,
                outputs,
                to: State(to),
            })
        };
        edges
            .into_iter()
            .map(transition)
            .collect::<Result<Vec<_>, Stop>>()
    };
    let states = merged(space, &machine)?
        .into_iter()
        .map(transitions)
        .collect::<Result<_, _>>()?;
    Ok(Some(Controller {
        signals: signals.clone(),
        states,
    }))
}

/// The moves towards `goal`: for each state and legal input, the most direct ones.
fn strategy(arena: &Arena, goal: &Bdd, winning: &Bdd) -> Result<Bdd, Stop> {
    let space = arena.space;
    let (mut strategy, mut open) = (
        space.constant(false),
        space.and(&arena.env.safety, winning)?,
    );
    arena.reaching(goal, winning, &mut |moves| {
        strategy = space.or(&strategy, &space.and(&open, moves)?)?;
        open = space.without(&open, &arena.answerable(moves)?)?;
        Ok(())
    })?;
    let strategy = space.and(&strategy, &arena.sys.safety)?;
    space.keep(12 * strategy.size()).map(|()| strategy)
}

/// Finds the positions that the strategies reach.
struct Explorer<'a> {
    arena: &'a Arena<'a>,
    signals: &'a Signals,
    strategies: Vec<Bdd>,
    /// The outputs, and the inputs that matter a step later.
    tracked: Vec<Signal>,
    positions: Vec<Position>,
    numbers: HashMap<Position, usize>,
    /// The position of each goal and valuation of the tracked signals met so far.
    known: HashMap<(usize, Vec<bool>), usize>,
}

impl Explorer<'_> {
    fn number(&mut self, position: Position) -> Result<usize, Stop> {
        if !self.numbers.contains_key(&position) {
            self.arena
                .space
                .keep(400 + 24 * (position.moves.size() + position.arriving.size()))?;
            self.numbers.insert(position.clone(), self.positions.len());
            self.positions.push(position.clone());
        }
        Ok(self.numbers[&position])
    }

    fn cube(&self, values: &[bool], next: bool) -> Bdd {
        let variables = self
            .tracked
            .iter()
            .map(|&signal| self.arena.space.variable(signal, next));
        self.arena.space.cube(
            &variables
                .zip(values.iter().copied())
                .collect::<Vec<(BddVariable, bool)>>(),
        )
    }

    fn edges(&mut self, position: Position) -> Result<Edges, Stop> {
        let (space, mut edges) = (self.arena.space, Edges::new());
        let mut open = position.moves;
        let following = (position.goal + 1) % self.strategies.len();
        for (goal, preferred) in [
            (following, position.arriving),
            (position.goal, space.constant(true)),
        ] {
            let mut moves = space.and(&open, &preferred)?;
            while let Some(pick) = moves.most_negative_valuation() {
                let value = |signal: Signal| pick.value(space.variable(signal, true));
                let values: Vec<bool> = self.tracked.iter().map(|&signal| value(signal)).collect();
                let output = |signal: Signal| self.tracked.contains(&signal) && value(signal);
                let outputs = self
                    .signals
                    .range(Side::Sys)
                    .map(Signal::new)
                    .map(output)
                    .collect();
                let answers = Role {
                    side: Side::Sys,
                    next: true,
                };
                let inputs =
                    space.exists_both(&moves, &self.cube(&values, true), |role| role == answers)?;
                (moves, open) = (
                    space.without(&moves, &inputs)?,
                    space.without(&open, &inputs)?,
                );
                space.keep(200 + 24 * inputs.size())?;
                add(
                    space,
                    &mut edges,
                    (outputs, self.position(goal, values)?),
                    &inputs,
                )?;
            }
        }
        Ok(edges)
    }

    fn position(&mut self, goal: usize, values: Vec<bool>) -> Result<usize, Stop> {
        let key = (goal, values);
        if let Some(&number) = self.known.get(&key) {
            return Ok(number);
        }
        let now = self.cube(&key.1, false);
        let fixed = |bdd: &Bdd| self.arena.space.exists_both(bdd, &now, |role| !role.next);
        let number = self.number(Position {
            goal,
            moves: fixed(&self.strategies[goal])?,
            arriving: fixed(&self.arena.sys.goals[goal])?,
        })?;
        self.known.insert(key, number);
        Ok(number)
    }
}

fn add(
    space: &Space,
    edges: &mut Edges,
    key: (Vec<bool>, usize),
    inputs: &Bdd,
) -> Result<(), Stop> {
    let all = edges.entry(key).or_insert_with(|| space.constant(false));
    *all = space.or(all, inputs)?;
    Ok(())
}

/// The machine with the states that behave alike made one, by refining classes until none splits.
fn merged(space: &Space, machine: &[Edges]) -> Result<Vec<Edges>, Stop> {
    let (mut classes, mut count) = (vec![0; machine.len()], 1);
    loop {
        let (mut numbers, mut finer) = (HashMap::new(), Vec::new());
        for edges in machine {
            let mut behaviour = Edges::new();
            for ((outputs, to), inputs) in edges {
                add(
                    space,
                    &mut behaviour,
                    (outputs.clone(), classes[*to]),
                    inputs,
                )?;
            }
            let next = numbers.len();
            finer.push(
                *numbers
                    .entry((classes[finer.len()], behaviour))
                    .or_insert(next),
            );
        }
        if numbers.len() == count {
            let mut states: Vec<(usize, Edges)> = numbers.into_keys().collect();
            states.sort_unstable_by_key(|state| state.0);
            return Ok(states.into_iter().map(|state| state.1).collect());
        }
        (classes, count) = (finer, numbers.len());
    }
}

/// A condition on the next inputs, as a disjunction of conjunctions over this step's.
fn formula(space: &Space, inputs: &Bdd) -> Result<Formula, Stop> {
    let (mut cubes, mut left) = (Vec::new(), inputs.clone());
    while let Some(path) = left.most_free_clause() {
        let mut cube = path.to_values();
        for index in (0..cube.len()).rev() {
            let wider = [&cube[..index], &cube[index + 1..]].concat();
            if space.without(&space.cube(&wider), inputs)?.is_false() {
                cube = wider;
            }
        }
        space.keep(100 * cube.len())?;
        left = space.without(&left, &space.cube(&cube))?;
        let literal = |(variable, positive)| {
            Formula::Lit(Literal {
                next: false,
                signal: space.signal(variable),
                positive,
            })
        };
        cubes.push(Formula::and(cube.into_iter().map(literal)));
    }
    Ok(Formula::or(cubes))
}
