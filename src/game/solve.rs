//! The three nested fixed points of Piterman, Pnueli and Sa'ar.

use super::order::order;
use super::space::{Role, Space};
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

/// Conjuncts as BDDs over the signals that they mention. Games on any subset of them can be played.
pub(crate) struct Game<'a> {
    pub(super) space: Space<'a>,
    pub(super) conjuncts: &'a [Conjunct],
    pub(super) bdds: Vec<Bdd>,
}

/// What one player has to do.
pub(super) struct Duties {
    pub init: Bdd,
    pub safety: Bdd,
    /// At least one.
    pub goals: Vec<Bdd>,
}

/// One game, ready to be solved.
pub(super) struct Arena<'a> {
    pub space: &'a Space<'a>,
    pub env: Duties,
    pub sys: Duties,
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
            .map(|c| space.formula(&c.formula))
            .collect::<Result<_, _>>()?;
        space.keep(bdds.iter().map(|bdd| 12 * bdd.size()).sum())?;
        Ok(Game {
            space,
            conjuncts,
            bdds,
        })
    }

    pub(super) fn all(&self) -> Vec<usize> {
        (0..self.conjuncts.len()).collect()
    }

    pub fn verdict(&self) -> Result<Realizability, Stop> {
        let arena = self.arena(&self.all())?;
        Ok(match arena.winning(self.space.constant(true))? {
            None => Realizability::Unrealizable,
            Some(states) if arena.hopeless().winning(states.clone())?.is_some() => {
                Realizability::Vacuous
            }
            Some(_) => Realizability::Realizable,
        })
    }

    /// The game on the conjuncts at these positions.
    pub(super) fn arena(&self, chosen: &[usize]) -> Result<Arena<'_>, Stop> {
        let duties = |side: Side| {
            let [init, safety, mut goals] = Kind::ALL.map(|kind| {
                let own = chosen
                    .iter()
                    .filter(|&&c| (self.conjuncts[c].side, self.conjuncts[c].kind) == (side, kind));
                own.map(|&c| self.bdds[c].clone()).collect::<Vec<Bdd>>()
            });
            if goals.is_empty() {
                goals.push(self.space.constant(true));
            }
            Ok(Duties {
                init: self.space.join(Connective::And, init)?,
                safety: self.space.join(Connective::And, safety)?,
                goals,
            })
        };
        Ok(Arena {
            space: &self.space,
            env: duties(Side::Env)?,
            sys: duties(Side::Sys)?,
        })
    }
}

impl Arena<'_> {
    /// The game with a goal that the system can never meet, which makes its other goals idle. It
    /// wins this one only where it can make the environment break an assumption.
    pub fn hopeless(mut self) -> Self {
        self.sys.goals = vec![self.space.constant(false)];
        self
    }

    /// The states from which the system wins, given some that include them. None if it cannot start
    /// in one.
    pub fn winning(&self, mut states: Bdd) -> Result<Option<Bdd>, Stop> {
        let mut settled = 0;
        for goal in self.sys.goals.iter().cycle() {
            // The states only shrink, so a start that is lost stays lost.
            if !self.can_start(&states)? {
                return Ok(None);
            } else if settled == self.sys.goals.len() {
                break;
            }
            let reaching = self.reaching(goal, &states, &mut |_| Ok(()))?;
            settled = if self.space.equal(&reaching, &states)? {
                settled + 1
            } else {
                0
            };
            states = reaching;
        }
        Ok(Some(states))
    }

    fn can_start(&self, states: &Bdd) -> Result<bool, Stop> {
        let answered = self
            .space
            .exists_both(&self.sys.init, states, |role| role.side == Side::Sys)?;
        Ok(self.space.without(&self.env.init, &answered)?.is_false())
    }

    /// Those of `states` from which the system can meet `goal` and be in `states` again, or else
    /// keep the environment from one of its goals for ever. `prefer` is given the moves that do so,
    /// the most direct first.
    pub fn reaching(
        &self,
        goal: &Bdd,
        states: &Bdd,
        prefer: &mut dyn FnMut(&Bdd) -> Result<(), Stop>,
    ) -> Result<Bdd, Stop> {
        let space = self.space;
        let arriving = space.and(goal, &space.primed(states))?;
        let mut closer = space.constant(false);
        let mut last_progress = None;
        loop {
            let progress = space.or(&arriving, &space.primed(&closer))?;
            // The same moves lead to the same states. In a game without goals this spares every
            // second round.
            if last_progress.as_ref() == Some(&progress) {
                return Ok(closer);
            }
            prefer(&progress)?;
            let (progressing, mut wider) = (self.answerable(&progress)?, closer.clone());
            for assumed in &self.env.goals {
                let mut waiting = states.clone();
                loop {
                    let wait = space.without(&space.primed(&waiting), assumed)?;
                    let fewer = space.and(
                        &self.forced(&space.or(&progressing, &self.answerable(&wait)?)?)?,
                        &waiting,
                    )?;
                    if wait.is_false() || space.equal(&fewer, &waiting)? {
                        prefer(&wait)?;
                        wider = space.or(&wider, &fewer)?;
                        break;
                    }
                    waiting = fewer;
                }
            }
            if space.equal(&wider, &closer)? {
                return Ok(closer);
            }
            closer = wider;
            last_progress = Some(progress);
        }
    }

    /// The states and next inputs to which the system has a safe answer among `moves`.
    pub fn answerable(&self, moves: &Bdd) -> Result<Bdd, Stop> {
        self.space.exists_both(&self.sys.safety, moves, |role| {
            role == Role {
                side: Side::Sys,
                next: true,
            }
        })
    }

    /// The states in which every legal next input is `answerable`.
    fn forced(&self, answerable: &Bdd) -> Result<Bdd, Stop> {
        self.space
            .for_all_implies(&self.env.safety, answerable, |role| role.next)
    }
}
