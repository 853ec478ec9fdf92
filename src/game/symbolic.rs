//! Conjuncts as a symbolic game, and the verdict on it.
//!
//! Each conjunct becomes a BDD once, and is known by its position from then on. So games on many
//! subsets of the conjuncts can be played without building any again. Terms are lowered first, and
//! the definitions of their auxiliary outputs are part of every such game.

use super::interleave::interleaved;
use super::order::order;
use super::solve::{Arena, Player};
use super::space::{NODE_BYTES, Space};
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Kind, Lowering, Side, Signal, Signals};
use biodivine_lib_bdd::Bdd;
use std::borrow::Cow;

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
    pub(super) signals: Cow<'a, Signals>,
    /// The conjuncts with no terms, and after them the definitions.
    pub(super) conjuncts: Cow<'a, [Conjunct]>,
    /// The position of the first definition.
    own_count: usize,
    /// The formula of each conjunct.
    pub(super) bdds: Vec<Bdd>,
}

impl<'a> Game<'a> {
    pub fn new(
        signals: &'a Signals,
        conjuncts: &'a [Conjunct],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let own_count = conjuncts.len();
        if !signals.has_terms() {
            let order = order(conjuncts);
            return Game::build(
                Cow::Borrowed(signals),
                conjuncts.into(),
                own_count,
                order,
                budget,
            );
        }
        let mut lowering = Lowering::new(signals);
        let mut conjuncts = lowering.conjuncts(conjuncts);
        let auxiliaries = lowering.finish();
        conjuncts.extend(auxiliaries.definitions);
        let order = interleaved(&conjuncts, &auxiliaries.signals);
        Game::build(
            Cow::Owned(auxiliaries.signals),
            conjuncts.into(),
            own_count,
            order,
            budget,
        )
    }

    /// The same game with its signals in this order.
    pub(super) fn reordered(self, order: Vec<Signal>, budget: &'a Budget) -> Result<Self, Stop> {
        Game::build(self.signals, self.conjuncts, self.own_count, order, budget)
    }

    /// `order` has all the signals that the conjuncts mention.
    fn build(
        signals: Cow<'a, Signals>,
        conjuncts: Cow<'a, [Conjunct]>,
        own_count: usize,
        order: Vec<Signal>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let space = Space::new(&signals, order, budget)?;
        let bdds: Vec<Bdd> = conjuncts
            .iter()
            .map(|conjunct| space.formula(&conjunct.formula))
            .collect::<Result<_, _>>()?;
        space.keep(bdds.iter().map(|bdd| NODE_BYTES * bdd.size()).sum())?;
        Ok(Game {
            space,
            signals,
            conjuncts,
            own_count,
            bdds,
        })
    }

    /// The conjuncts that the game was made of.
    pub(super) fn own_conjuncts(&self) -> &[Conjunct] {
        &self.conjuncts[..self.own_count]
    }

    /// Their positions.
    pub(super) fn positions(&self) -> Vec<usize> {
        (0..self.own_count).collect()
    }

    /// The `chosen` positions, and those of the definitions.
    pub(super) fn with_definitions(&self, chosen: &[usize]) -> impl Iterator<Item = usize> {
        chosen
            .iter()
            .copied()
            .chain(self.own_count..self.conjuncts.len())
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
        for position in self.with_definitions(chosen) {
            let conjunct = &self.conjuncts[position];
            if conjunct.side == side && conjunct.kind == kind {
                bdds.push(self.bdds[position].clone());
            }
        }
        bdds
    }
}
