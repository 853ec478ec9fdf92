//! Finds a winning strategy, and the states of the machine that plays it.
//!
//! A state of the machine is the goal at hand and the moves that are open, so valuations that leave
//! the same moves open are one state. Among those moves the system meets its goal if it can, and
//! then turns to the next goal.

use super::Controller;
use super::forecast::least_edges;
use super::machine::{Edges, Response, add_edge, minimized, transitions};
use crate::budget::Stop;
use crate::game::bdd::{Bdd, Snapshot, Time};
use crate::game::solve::Arena;
use crate::game::symbolic::Game;
use crate::logic::{Connective, Kind, Side, Signal, Signals};
use biodivine_lib_bdd::{BddNode, BddValuation, BddVariable};
use std::collections::HashMap;

/// An estimate of the memory of a position apart from its BDD nodes, with its entries in the maps.
const POSITION_BYTES: usize = 400;
/// An estimate of the memory of an edge apart from its BDD nodes.
const EDGE_BYTES: usize = 200;
/// Each BDD of the machine is stored twice: that of a position in a list and in a map, and that of
/// an edge before and after merging.
const STORED_NODE_BYTES: usize = 2 * size_of::<BddNode>();
/// The number of edges at which the size of the machine is first forecast. A smaller machine is
/// done sooner than the forecast would be. It is made again whenever the edges have doubled.
const FIRST_FORECAST: usize = 4096;

/// A controller for the game on all conjuncts, if the system wins it. It shows the outputs among
/// `signals`, which are the first of the game's.
pub fn controller(game: &Game, signals: &Signals) -> Result<Option<Controller>, Stop> {
    let arena = game.whole_arena()?;
    let Some(winning) = arena.winning_states()? else {
        return Ok(None);
    };
    let mut strategies = Vec::new();
    for goal in &arena.sys.goals {
        strategies.push(strategy(&arena, goal, &winning)?);
    }
    game.space.fix_order();
    let mut explorer = Explorer {
        arena: &arena,
        signals,
        strategies,
        tracked: tracked_signals(game),
        positions: Vec::new(),
        numbers: HashMap::new(),
        known: HashMap::new(),
        explored: 0,
        edge_count: 0,
    };
    let machine = explorer.explore(winning)?;
    let mut states = Vec::new();
    for edges in minimized(&game.space, &machine)? {
        states.push(transitions(&game.space, edges)?);
    }
    Ok(Some(Controller {
        signals: signals.clone(),
        states,
    }))
}

/// The moves towards `goal`: for each state and legal input, the most direct ones.
fn strategy(arena: &Arena, goal: &Bdd, winning: &Bdd) -> Result<Bdd, Stop> {
    let space = arena.space;
    let mut strategy = space.constant(false);
    // The states and next inputs for which no move has been recorded yet.
    let mut unanswered = arena.env.safety.restrict(winning.clone())?;
    arena.attractor(goal, winning, &mut |moves| {
        strategy = space.or(&strategy, &space.and(&unanswered, moves)?)?;
        unanswered = space.without(&unanswered, &arena.answerable(moves)?)?;
        Ok(())
    })?;
    arena.sys.safety.restrict(strategy)
}

/// The outputs, and the inputs that matter a step later: those that a safety or justice conjunct
/// reads outside `X`.
fn tracked_signals(game: &Game) -> Vec<Signal> {
    let remembered: Vec<Signal> = game
        .conjuncts
        .iter()
        .filter(|conjunct| conjunct.kind != Kind::Init)
        .flat_map(|conjunct| conjunct.formula.literals())
        .filter(|literal| !literal.next)
        .map(|literal| literal.signal)
        .collect();
    game.space
        .signals()
        .filter(|(signal, side)| *side == Side::Sys || remembered.contains(signal))
        .map(|(signal, _)| signal)
        .collect()
}

/// A state of the machine before merging.
#[derive(Clone)]
struct Position {
    /// The index of the goal at hand.
    goal: usize,
    /// The open moves, over the next inputs and outputs.
    moves: Bdd,
    /// The next inputs and outputs that meet the goal.
    meeting_goal: Bdd,
}

/// A [`Position`] in a form that can be hashed.
#[derive(PartialEq, Eq, Hash)]
struct PositionKey {
    goal: usize,
    moves: Snapshot,
    meeting_goal: Snapshot,
}

/// Where a play stands. Many situations may be one position.
#[derive(PartialEq, Eq, Hash)]
struct Situation {
    /// The index of the goal at hand.
    goal: usize,
    /// The value of each tracked signal.
    values: Vec<bool>,
}

/// Finds the positions that the strategies reach, breadth first.
struct Explorer<'a> {
    arena: &'a Arena<'a>,
    signals: &'a Signals,
    /// One for each goal.
    strategies: Vec<Bdd>,
    /// See [`tracked_signals`].
    tracked: Vec<Signal>,
    /// The positions met so far. The index of one is its *number*.
    positions: Vec<Position>,
    numbers: HashMap<PositionKey, usize>,
    /// The number of the position of each situation met so far.
    known: HashMap<Situation, usize>,
    /// The number of the position at hand.
    explored: usize,
    /// The edges so far, before merging.
    edge_count: usize,
}

impl Explorer<'_> {
    /// The edges of each position. The first stands before the first step, and its moves lead to
    /// the initial states that are `winning`.
    fn explore(&mut self, winning: Bdd) -> Result<Vec<Edges>, Stop> {
        let Arena { space, env, sys } = self.arena;
        let conditions = vec![env.init.clone(), sys.init.clone(), winning];
        let start = space.join(Connective::And, conditions)?;
        self.number(Position {
            goal: 0,
            moves: space.primed(&start)?,
            meeting_goal: space.constant(false),
        })?;
        let mut machine = Vec::new();
        while let Some(position) = self.positions.get(self.explored).cloned() {
            machine.push(self.edges(position)?);
            self.explored += 1;
        }
        Ok(machine)
    }

    /// Chooses one response to each legal input.
    fn edges(&mut self, position: Position) -> Result<Edges, Stop> {
        let space = self.arena.space;
        let mut edges = Edges::new();
        // The moves on the inputs that have no response yet.
        let mut open = position.moves;
        // Moves that meet the goal come first, and lead on to the next goal. The others keep it.
        let next_goal = (position.goal + 1) % self.strategies.len();
        for (goal, wanted) in [
            (next_goal, position.meeting_goal),
            (position.goal, space.constant(true)),
        ] {
            let mut moves = space.and(&open, &wanted)?;
            while let Some(pick) = space.snapshot(&moves).most_negative_valuation() {
                // One edge serves all inputs on which the tracked signals can take these values.
                let values = self.tracked_values(&pick);
                let picked = self.cube(&values, Time::Next)?;
                let inputs = space.and_exists(&moves, &picked, &space.next_outputs)?;
                moves = space.without(&moves, &inputs)?;
                open = space.without(&open, &inputs)?;
                space.keep(EDGE_BYTES + STORED_NODE_BYTES * space.size(&inputs))?;
                let response = Response {
                    outputs: self.outputs(&pick),
                    to: self.position_of(Situation { goal, values })?,
                };
                add_edge(space, &mut edges, response, &inputs)?;
                self.count_edge(&open)?;
            }
        }
        Ok(edges)
    }

    /// Counts one more edge. Now and then it stops if the edges to come, for the `open` moves of the
    /// position at hand and for the positions that wait, cannot fit the memory.
    fn count_edge(&mut self, open: &Bdd) -> Result<(), Stop> {
        self.edge_count += 1;
        if self.edge_count < FIRST_FORECAST || !self.edge_count.is_power_of_two() {
            return Ok(());
        }
        let space = self.arena.space;
        let waiting = self.positions[self.explored + 1..].iter();
        let mut edges: usize = 0;
        for moves in std::iter::once(open).chain(waiting.map(|position| &position.moves)) {
            edges = edges.saturating_add(least_edges(space, moves, &self.tracked)?);
            space.could_keep(edges.saturating_mul(EDGE_BYTES))?;
        }
        Ok(())
    }

    /// The value of each tracked signal after the move `pick`.
    fn tracked_values(&self, pick: &BddValuation) -> Vec<bool> {
        self.tracked
            .iter()
            .map(|&signal| self.next_value(pick, signal))
            .collect()
    }

    /// The outputs that the controller shows after the move `pick`. One that no conjunct mentions
    /// is 0.
    fn outputs(&self, pick: &BddValuation) -> Vec<bool> {
        self.signals
            .range(Side::Sys)
            .map(Signal::new)
            .map(|signal| self.tracked.contains(&signal) && self.next_value(pick, signal))
            .collect()
    }

    fn next_value(&self, pick: &BddValuation, signal: Signal) -> bool {
        let space = self.arena.space;
        let level = space.level(space.variable(signal, Time::Next));
        pick.value(BddVariable::from_index(level))
    }

    /// The condition that the tracked signals have these values at this time.
    fn cube(&self, values: &[bool], time: Time) -> Result<Bdd, Stop> {
        let space = self.arena.space;
        let assignment: Vec<_> = self
            .tracked
            .iter()
            .zip(values)
            .map(|(&signal, &value)| (space.variable(signal, time), value))
            .collect();
        space.cube(&assignment)
    }

    /// The number of the position of `situation`.
    fn position_of(&mut self, situation: Situation) -> Result<usize, Stop> {
        if let Some(&number) = self.known.get(&situation) {
            return Ok(number);
        }
        let space = self.arena.space;
        let goal = situation.goal;
        let state = self.cube(&situation.values, Time::Now)?;
        let from_state = |moves| space.and_exists(moves, &state, &space.state);
        let position = Position {
            goal,
            moves: from_state(&self.strategies[goal])?,
            meeting_goal: from_state(&self.arena.sys.goals[goal])?,
        };
        let number = self.number(position)?;
        self.known.insert(situation, number);
        Ok(number)
    }

    /// The number of `position`. A new one gets the next free number, and will be explored.
    fn number(&mut self, position: Position) -> Result<usize, Stop> {
        let space = self.arena.space;
        let key = PositionKey {
            goal: position.goal,
            moves: space.snapshot(&position.moves),
            meeting_goal: space.snapshot(&position.meeting_goal),
        };
        if let Some(&number) = self.numbers.get(&key) {
            return Ok(number);
        }
        let nodes = key.moves.size() + key.meeting_goal.size();
        let bytes = POSITION_BYTES + STORED_NODE_BYTES * nodes;
        space.keep(bytes)?;
        let number = self.positions.len();
        self.numbers.insert(key, number);
        self.positions.push(position);
        Ok(number)
    }
}
