//! Whether a conjunct holds on every infinite run that keeps some others.
//!
//! The states that such runs visit are found once: those that are reachable and have a fair future.
//! A claim follows unless a step or a cycle among them breaks it.

use super::bdd::Bdd;
use super::runs::Runs;
use super::symbolic::Game;
use crate::budget::Stop;
use crate::logic::Kind;

/// Conjuncts that are taken for granted, with all that their runs can do.
pub(super) struct Premise<'a> {
    game: &'a Game<'a>,
    runs: Runs<'a>,
    /// The states that some run is in after one step or more.
    later_states: Bdd,
}

impl<'a> Premise<'a> {
    /// The premise made of the conjuncts of `game` at these positions.
    pub fn new(game: &'a Game, chosen: &[usize]) -> Result<Self, Stop> {
        let space = &game.space;
        let runs = Runs::new(game, chosen)?;
        let reachable = runs.reachable()?;
        let later_states = runs.fair(reachable, &space.constant(true))?;
        Ok(Premise {
            game,
            runs,
            later_states,
        })
    }

    /// Whether any run keeps the premise. If none does, it implies everything.
    pub fn has_run(&self) -> bool {
        !self.later_states.is_false()
    }

    /// Whether every run keeps the conjunct of the game at this position.
    pub fn implies(&self, position: usize) -> Result<bool, Stop> {
        let claim = &self.game.bdds[position];
        let breaking = self.game.space.not(claim);
        let is_claim = |own: &Bdd| own.is_identical(claim);
        Ok(match self.game.conjuncts[position].kind {
            Kind::Init => !self.can_start_with(&breaking)?,
            Kind::Safety if self.runs.safety.iter().any(is_claim) => true,
            Kind::Safety => !self.can_start_with(&breaking)? && !self.can_take_later(&breaking)?,
            Kind::Justice if self.runs.goals.iter().any(is_claim) => true,
            // A run breaks the claim if from some state on it never meets it, and still meets the
            // premise's goals.
            Kind::Justice => self
                .runs
                .fair(self.later_states.clone(), &breaking)?
                .is_false(),
        })
    }

    /// Whether the first step of some run is one of `steps`.
    fn can_start_with(&self, steps: &Bdd) -> Result<bool, Stop> {
        let first_steps = self.game.space.and(&self.runs.init, steps)?;
        let starts = self.runs.predecessors(&self.later_states, &first_steps)?;
        Ok(!starts.is_false())
    }

    /// Whether a step of some run, other than its first, is one of `steps`.
    fn can_take_later(&self, steps: &Bdd) -> Result<bool, Stop> {
        let sources = self.runs.predecessors(&self.later_states, steps)?;
        let visited_sources = self.game.space.and(&sources, &self.later_states)?;
        Ok(!visited_sources.is_false())
    }
}
