//! Solves a GR(1) game by the three nested fixed points of Piterman, Pnueli and Sa'ar.
//!
//! A *move* is a state together with the next one, and a prime marks a condition on the next. Let
//! `force(moves)` be the states in which the system has a safe answer among `moves` to every legal
//! input: the controllable predecessors. With `goal` running over the justice guarantees and
//! `assumed` over the justice assumptions, the system wins from the states
//!
//! ```text
//! νZ. ⋀ goal. μY. ⋁ assumed. νX. force((goal ∧ Z') ∨ Y' ∨ (¬assumed ∧ X'))
//! ```
//!
//! The justice conjuncts stand inside `force`, as in slugs, so they may read the next step.
//!
//! | set | here | computed by | what the system can do from its states |
//! |---|---|---|---|
//! | Z | `winning` | [`Arena::winning_states_among`] | win |
//! | Y | `attractor` | [`Arena::attractor`] | meet one goal and be in Z again, unless it can stall for ever |
//! | X | `stalling` | [`Arena::stalling`] | keep one justice assumption false until it makes progress |
//!
//! Z and X only shrink, and Y only grows. X starts from Z and not from all states, so all three
//! stay within Z. Y grows by plain progress for as long as it can, and only then by X, which leads to
//! the same least fixed point.

use super::bdd::Bdd;
use super::partition::Partition;
use super::space::Space;
use crate::budget::Stop;

/// What one player has to do.
pub(super) struct Player<'a> {
    pub init: Bdd,
    pub safety: Partition<'a>,
    /// The justice conjuncts. There is at least one, which may be `true`.
    pub goals: Vec<Bdd>,
}

/// One game, ready to be solved.
pub(super) struct Arena<'a> {
    pub space: &'a Space<'a>,
    pub env: Player<'a>,
    pub sys: Player<'a>,
}

/// The innermost fixed point, for one justice assumption.
struct Stalling {
    /// X.
    states: Bdd,
    /// ¬assumed ∧ X'.
    moves: Bdd,
}

impl Arena<'_> {
    /// The game with `false` as the system's only goal. The system wins it only where it can make
    /// the environment break an assumption.
    pub fn with_false_goal(mut self) -> Self {
        self.sys.goals = vec![self.space.constant(false)];
        self
    }

    /// Whether the system wins, however the environment starts.
    pub fn is_won(&self) -> Result<bool, Stop> {
        Ok(self.winning_states()?.is_some())
    }

    /// The states from which the system wins. None if it cannot always start in one.
    pub fn winning_states(&self) -> Result<Option<Bdd>, Stop> {
        // Most lost states are lost on safety alone, which is far cheaper to find.
        let mut safe = self.space.constant(true);
        while self.can_start_in(&safe)? {
            let can_stay = self.answerable(&self.space.primed(&safe)?)?;
            let fewer = self.space.and(&safe, &self.for_every_input(&can_stay)?)?;
            if !self.space.equal(&fewer, &safe)? {
                safe = fewer;
            } else if self.sys.goals.iter().all(Bdd::is_true) {
                return Ok(Some(safe));
            } else {
                return self.winning_states_among(safe);
            }
        }
        Ok(None)
    }

    /// The greatest fixed point Z: [`Arena::winning_states`], given `candidates` that include them.
    pub fn winning_states_among(&self, candidates: Bdd) -> Result<Option<Bdd>, Stop> {
        let mut winning = candidates;
        // The number of goals in a row that have taken no state away.
        let mut settled = 0;
        for goal in self.sys.goals.iter().cycle() {
            // Z only shrinks, so a start that is lost stays lost.
            if !self.can_start_in(&winning)? {
                return Ok(None);
            }
            if settled == self.sys.goals.len() {
                break;
            }
            let attractor = self.attractor(goal, &winning, &mut |_| Ok(()))?;
            if self.space.equal(&attractor, &winning)? {
                settled += 1;
            } else {
                settled = 0;
            }
            winning = attractor;
        }
        Ok(Some(winning))
    }

    /// The least fixed point Y: those of the `winning` states from which the system can meet `goal`
    /// and be among them again, or else keep the environment from one of its goals for ever.
    ///
    /// `record_moves` is given the moves that do so, the most direct first. A strategy is made of
    /// them.
    pub fn attractor(
        &self,
        goal: &Bdd,
        winning: &Bdd,
        record_moves: &mut dyn FnMut(&Bdd) -> Result<(), Stop>,
    ) -> Result<Bdd, Stop> {
        let space = self.space;
        let meeting_goal = space.and(goal, &space.primed(winning)?)?;
        let mut attractor = space.constant(false);
        while !space.equal(&attractor, winning)? {
            // (goal ∧ Z') ∨ Y'
            let progress = space.or(&meeting_goal, &space.primed(&attractor)?)?;
            record_moves(&progress)?;
            let can_progress = self.answerable(&progress)?;
            // A step of plain progress is much cheaper than a fixed point X, so those come first.
            let mut wider = space.and(&self.for_every_input(&can_progress)?, winning)?;
            wider = space.or(&wider, &attractor)?;
            if space.equal(&wider, &attractor)? {
                for assumed in self.env.goals.iter().filter(|own| !own.is_true()) {
                    let stalling = self.stalling(assumed, winning, &can_progress)?;
                    record_moves(&stalling.moves)?;
                    wider = space.or(&wider, &stalling.states)?;
                }
            }
            if space.equal(&wider, &attractor)? {
                break;
            }
            attractor = wider;
        }
        Ok(attractor)
    }

    /// The greatest fixed point X: those of the `winning` states from which the system can keep
    /// `assumed` false, for ever or until it meets a state and input on which it `can_progress`.
    fn stalling(&self, assumed: &Bdd, winning: &Bdd, can_progress: &Bdd) -> Result<Stalling, Stop> {
        let space = self.space;
        let mut stalling = winning.clone();
        loop {
            // ¬assumed ∧ X'
            let moves = space.without(&space.primed(&stalling)?, assumed)?;
            // `answerable` distributes over ∨, so its part for progress is shared by all rounds.
            let can_stall = self.answerable(&moves)?;
            let can_answer = space.or(can_progress, &can_stall)?;
            let fewer = space.and(&self.for_every_input(&can_answer)?, &stalling)?;
            // With no move that stalls, another round would give the same states.
            if moves.is_false() || space.equal(&fewer, &stalling)? {
                return Ok(Stalling {
                    states: fewer,
                    moves,
                });
            }
            stalling = fewer;
        }
    }

    /// The first half of `force`: the states and next inputs to which the system has a safe answer
    /// among `moves`.
    pub fn answerable(&self, moves: &Bdd) -> Result<Bdd, Stop> {
        self.sys.safety.project(moves.clone())
    }

    /// The second half of `force`: the states in which every legal next input is `answerable`.
    fn for_every_input(&self, answerable: &Bdd) -> Result<Bdd, Stop> {
        let refuted = self.env.safety.project(self.space.not(answerable))?;
        Ok(self.space.not(&refuted))
    }

    /// Whether the system can answer every legal first input so as to start in one of `states`.
    fn can_start_in(&self, states: &Bdd) -> Result<bool, Stop> {
        let answered = self
            .space
            .and_exists(&self.sys.init, states, &self.space.outputs)?;
        Ok(self.space.without(&self.env.init, &answered)?.is_false())
    }
}
