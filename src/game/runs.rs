//! The infinite runs that keep some conjuncts, whichever side they belong to: a transition system
//! with justice.
//!
//! A *step* is a state together with the next one. Any conjunct may be a condition on a step: slugs
//! has goals that read the next state, and in LTL an initial condition can.

use super::bdd::Bdd;
use super::partition::Partition;
use super::space::Space;
use super::symbolic::Game;
use crate::budget::Stop;
use crate::logic::{Connective, Kind};

/// The runs that start with a step of `init`, keep each of `safety` at every step, and meet each
/// goal again and again.
pub(super) struct Runs<'a> {
    space: &'a Space<'a>,
    pub init: Bdd,
    pub safety: Vec<Bdd>,
    pub goals: Vec<Bdd>,
    /// The safety conjuncts, ready for quantifying the next state.
    backward: Partition<'a>,
}

impl<'a> Runs<'a> {
    /// The runs that keep the conjuncts of `game` at these positions.
    pub fn new(game: &'a Game, chosen: &[usize]) -> Result<Self, Stop> {
        let mut init = Vec::new();
        let mut safety = Vec::new();
        let mut goals = Vec::new();
        for position in game.with_definitions(chosen) {
            let bdd = game.bdds[position].clone();
            match game.conjuncts[position].kind {
                Kind::Init => init.push(bdd),
                Kind::Safety => safety.push(bdd),
                Kind::Justice => goals.push(bdd),
            }
        }
        let space = &game.space;
        let backward = Partition::new(space, &safety, &space.next_state)?;
        Ok(Runs {
            space,
            init: space.join(Connective::And, init)?,
            safety,
            goals,
            backward,
        })
    }

    /// The states that init and safety allow after one step or more.
    pub fn reachable(&self) -> Result<Bdd, Stop> {
        let space = self.space;
        let forward = Partition::new(space, &self.safety, &space.state)?;
        let mut reached = space.unprimed(&forward.project(self.init.clone())?)?;
        let mut frontier = reached.clone();
        while !frontier.is_false() {
            let successors = space.unprimed(&forward.project(frontier)?)?;
            frontier = space.without(&successors, &reached)?;
            reached = space.or(&reached, &frontier)?;
        }
        Ok(reached)
    }

    /// Those of `states` that have a *fair future* among them: a way to go on for ever by `allowed`
    /// safe steps, and meet every goal again and again. This is the fixed point of Emerson and Lei.
    pub fn fair(&self, states: Bdd, allowed: &Bdd) -> Result<Bdd, Stop> {
        let mut states = self.endless(states, allowed)?;
        // The number of goals in a row that have taken no state away.
        let mut settled = 0;
        for goal in self.goals.iter().cycle() {
            if settled == self.goals.len() {
                break;
            }
            let reaching = self.reaching(goal, &states, allowed)?;
            if self.space.equal(&reaching, &states)? {
                settled += 1;
            } else {
                settled = 0;
                states = self.endless(reaching, allowed)?;
            }
        }
        Ok(states)
    }

    /// Those of `states` from which `allowed` safe steps can stay among them for ever.
    fn endless(&self, mut states: Bdd, allowed: &Bdd) -> Result<Bdd, Stop> {
        loop {
            let can_stay = self.predecessors(&states, allowed)?;
            let fewer = self.space.and(&states, &can_stay)?;
            if self.space.equal(&fewer, &states)? {
                return Ok(states);
            }
            states = fewer;
        }
    }

    /// Those of `states` from which `allowed` safe steps among them lead to a step of `goal` that
    /// ends among them too.
    fn reaching(&self, goal: &Bdd, states: &Bdd, allowed: &Bdd) -> Result<Bdd, Stop> {
        let space = self.space;
        let goal_steps = space.and(goal, allowed)?;
        let mut reaching = space.and(states, &self.predecessors(states, &goal_steps)?)?;
        while !space.equal(&reaching, states)? {
            let one_back = space.and(states, &self.predecessors(&reaching, allowed)?)?;
            let wider = space.or(&reaching, &one_back)?;
            if space.equal(&wider, &reaching)? {
                break;
            }
            reaching = wider;
        }
        Ok(reaching)
    }

    /// The states from which a safe one of `steps` leads into `states`.
    pub fn predecessors(&self, states: &Bdd, steps: &Bdd) -> Result<Bdd, Stop> {
        let entering = self.space.and(steps, &self.space.primed(states)?)?;
        self.backward.project(entering)
    }
}
