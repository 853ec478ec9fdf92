//! Conjuncts as a symbolic game, and the verdict on it.
//!
//! Each conjunct becomes a BDD once, and is known by its position from then on. So games on many
//! subsets of the conjuncts can be played without building any again. Terms are lowered first, and
//! the definitions of their auxiliary outputs are part of every such game.

use super::bdd::Bdd;
use super::codes::{Codes, held_in_games};
use super::interleave::interleaved;
use super::order::order;
use super::partition::Partition;
use super::solve::{Arena, Player};
use super::space::Space;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Connective, Kind, Lowering, Side, Signal, Signals};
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
        Game::with_codes(signals, conjuncts, &Codes::default(), budget)
    }

    /// A game with the same verdict and fewer variables. It does not serve for a controller, nor
    /// without the conjuncts that say that an enumeration has one value.
    pub fn compact(
        signals: &'a Signals,
        conjuncts: &'a [Conjunct],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        Game::with_codes(
            signals,
            conjuncts,
            &Codes::of(signals, &held_in_games(signals, conjuncts.iter())),
            budget,
        )
    }

    pub(super) fn with_codes(
        signals: &'a Signals,
        conjuncts: &'a [Conjunct],
        codes: &Codes,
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
        if !codes.is_empty() {
            for conjunct in &mut conjuncts {
                conjunct.formula = codes.encode(&conjunct.formula);
            }
        }
        let order = interleaved(&conjuncts, &auxiliaries.signals);
        Game::build(
            Cow::Owned(auxiliaries.signals),
            conjuncts.into(),
            own_count,
            order,
            budget,
        )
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
        Ok(Game {
            space,
            signals,
            conjuncts,
            own_count,
            bdds,
        })
    }

    /// Adds definitions over the variables that it has. One that reads another is left out, as nothing
    /// depends on it.
    pub(super) fn define(
        &mut self,
        definitions: impl Iterator<Item = Conjunct>,
    ) -> Result<(), Stop> {
        for definition in definitions {
            let literals = definition.formula.literals();
            if literals.iter().all(|own| self.space.has(own.signal)) {
                self.bdds.push(self.space.formula(&definition.formula)?);
                self.conjuncts.to_mut().push(definition);
            }
        }
        Ok(())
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

    pub fn is_won(&self) -> Result<bool, Stop> {
        self.whole_arena()?.is_won()
    }

    pub fn verdict(&self) -> Result<Realizability, Stop> {
        self.verdict_with(&mut |_| {})
    }

    /// Tells `report` whether a controller exists, before it goes on to vacuity.
    pub fn verdict_with(&self, report: &mut dyn FnMut(bool)) -> Result<Realizability, Stop> {
        let arena = self.whole_arena()?;
        let winning = arena.winning_states()?;
        report(winning.is_some());
        let Some(winning) = winning else {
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

    fn player(&self, side: Side, chosen: &[usize]) -> Result<Player<'_>, Stop> {
        let init = self.bdds_of(side, Kind::Init, chosen);
        let safety = self.bdds_of(side, Kind::Safety, chosen);
        let mut goals = self.bdds_of(side, Kind::Justice, chosen);
        if goals.is_empty() {
            goals.push(self.space.constant(true));
        }
        let space = &self.space;
        let chosen_values = match side {
            Side::Env => &space.next_state,
            Side::Sys => &space.next_outputs,
        };
        Ok(Player {
            init: self.space.join(Connective::And, init)?,
            safety: Partition::new(space, &safety, chosen_values)?,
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
