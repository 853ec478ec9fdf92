//! Conjuncts as a symbolic game, and the verdict on it.
//!
//! Each conjunct becomes a BDD once, and is known by its position from then on. So games on many
//! subsets of the conjuncts can be played without building any again.

use super::order::order;
use super::solve::{Arena, Player};
use super::space::{NODE_BYTES, Space};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Kind, Side, Signal, Signals};
use biodivine_lib_bdd::Bdd;

/// Whether a controller exists, and whether it would be an honest one. Better verdicts compare as
/// less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Realizability {
    /// A controller exists, and none can make the environment break its assumptions.
    Realizable,
    /// A controller exists, but the system can win by making the environment break its assumptions.
    Vacuous,
    /// No controller exists.
    Unrealizable,
}

/// Conjuncts as BDDs over the signals that they mention.
pub(crate) struct Game<'a> {
    pub(super) space: Space<'a>,
    pub(super) conjuncts: &'a [Conjunct],
    /// The formula of each conjunct.
    pub(super) bdds: Vec<Bdd>,
}

impl<'a> Game<'a> {
    pub fn new(
        signals: &Signals,
        conjuncts: &'a [Conjunct],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        Game::in_order(signals, conjuncts, order(conjuncts), budget)
    }

    /// The game with its signals in this order, which has all that the conjuncts mention.
    pub(super) fn in_order(
        signals: &Signals,
        conjuncts: &'a [Conjunct],
        order: Vec<Signal>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let space = Space::new(signals, order, budget)?;
        let bdds: Vec<Bdd> = conjuncts
            .iter()
            .map(|conjunct| space.formula(&conjunct.formula))
            .collect::<Result<_, _>>()?;
        space.keep(bdds.iter().map(|bdd| NODE_BYTES * bdd.size()).sum())?;
        Ok(Game {
            space,
            conjuncts,
            bdds,
        })
    }

    /// The positions of all conjuncts.
    pub(super) fn positions(&self) -> Vec<usize> {
        (0..self.conjuncts.len()).collect()
    }

    pub fn verdict(&self) -> Result<Realizability, Stop> {
        let arena = self.whole_arena()?;
        let Some(winning) = arena.winning_states()? else {
            return Ok(Realizability::Unrealizable);
        };
        // A harder goal wins no new states, so the second game starts where the first has ended.
        if arena
            .with_false_goal()
            .winning_states_among(winning)?
            .is_some()
        {
            Ok(Realizability::Vacuous)
        } else {
            Ok(Realizability::Realizable)
        }
    }

    /// The game on all conjuncts.
    pub(super) fn whole_arena(&self) -> Result<Arena<'_>, Stop> {
        self.arena(&self.positions())
    }

    /// The game on the conjuncts at these positions.
    pub(super) fn arena(&self, chosen: &[usize]) -> Result<Arena<'_>, Stop> {
        Ok(Arena {
            space: &self.space,
            env: self.player(Side::Env, chosen)?,
            sys: self.player(Side::Sys, chosen)?,
        })
    }

    fn player(&self, side: Side, chosen: &[usize]) -> Result<Player, Stop> {
        let init = self.bdds_of(side, Kind::Init, chosen);
        let safety = self.bdds_of(side, Kind::Safety, chosen);
        let mut goals = self.bdds_of(side, Kind::Justice, chosen);
        if goals.is_empty() {
            goals.push(self.space.constant(true));
        }
        Ok(Player {
            init: self.space.join(Connective::And, init)?,
            safety: self.space.join(Connective::And, safety)?,
            goals,
        })
    }

    fn bdds_of(&self, side: Side, kind: Kind, chosen: &[usize]) -> Vec<Bdd> {
        let mut bdds = Vec::new();
        for &position in chosen {
            let conjunct = &self.conjuncts[position];
            if conjunct.side == side && conjunct.kind == kind {
                bdds.push(self.bdds[position].clone());
            }
        }
        bdds
    }
}
