//! Whether some infinite word satisfies one specification and not another, as a game with one
//! player.
//!
//! Such a word meets the assumptions of the second and breaks one of its guarantees, and it either
//! breaks an assumption of the first or meets all its guarantees. That some conjunct is broken is
//! said with one flag for each: a flag may rise only when its conjunct is seen to fail, and some
//! flag has to be up again and again.

use super::solve::Game;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Formula, Kind, Literal, Side, Signal, Signals, Spec};

/// Whether some word satisfies `accepting` and not `rejecting`. Both have the same signals.
pub(crate) fn tells_apart(
    accepting: &Spec,
    rejecting: &Spec,
    budget: &Budget,
) -> Result<bool, Stop> {
    for excused in [false, true] {
        let mut word = Word {
            conjuncts: Vec::new(),
            signals: accepting.signals().count(),
        };
        word.meets(rejecting, Side::Env);
        word.breaks(rejecting, Side::Sys);
        if excused {
            word.breaks(accepting, Side::Env)
        } else {
            word.meets(accepting, Side::Sys)
        }
        let signals = Signals::new([], (0..word.signals).map(|index| index.to_string()))
            .expect("numbers are distinct");
        let game = Game::new(&signals, &word.conjuncts, budget)?;
        if game
            .arena(&game.all())?
            .winning(game.space.constant(true))?
            .is_some()
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// What is asked of the word, as guarantees of a system that drives every signal.
struct Word {
    conjuncts: Vec<Conjunct>,
    signals: usize,
}

impl Word {
    fn require(&mut self, kind: Kind, alternatives: impl IntoIterator<Item = Formula>) {
        self.conjuncts.push(Conjunct {
            side: Side::Sys,
            kind,
            formula: Formula::or(alternatives),
        });
    }

    fn meets(&mut self, spec: &Spec, side: Side) {
        spec.conjuncts()
            .iter()
            .filter(|c| c.side == side)
            .for_each(|c| self.require(c.kind, [c.formula.clone()]));
    }

    fn breaks(&mut self, spec: &Spec, side: Side) {
        let all = |kind: Kind| (kind, Formula::and(spec.formulas(side, kind).cloned()));
        let goals = spec
            .formulas(side, Kind::Justice)
            .map(|goal| (Kind::Justice, goal.clone()));
        let mut flags = Vec::new();
        for (kind, formula) in [all(Kind::Init), all(Kind::Safety)]
            .into_iter()
            .chain(goals)
        {
            let signal = Signal::new(self.signals);
            let [up, stays] = [false, true].map(|next| {
                move || {
                    Formula::Lit(Literal {
                        next,
                        signal,
                        positive: true,
                    })
                }
            });
            let (init, safety) = match kind {
                Kind::Init => (
                    Formula::or([!up(), !formula]),
                    Formula::or([!stays(), up()]),
                ),
                Kind::Safety => (!up(), Formula::or([!stays(), up(), !formula])),
                Kind::Justice => (
                    Formula::Const(true),
                    Formula::or([!up(), Formula::and([stays(), !formula])]),
                ),
            };
            self.require(Kind::Init, [init]);
            self.require(Kind::Safety, [safety]);
            self.signals += 1;
            flags.push(up());
        }
        self.require(Kind::Justice, flags);
    }
}
