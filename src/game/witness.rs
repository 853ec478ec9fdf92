//! Whether some infinite word satisfies one specification and not another, as a game with one
//! player.
//!
//! Such a word meets the assumptions of the second and breaks one of its guarantees, and it either
//! breaks an assumption of the first or meets all its guarantees. That some conjunct is broken is
//! said with one flag for each: a flag may rise only when its conjunct is seen to fail, and some
//! flag has to be up again and again.

use super::symbolic::Game;
use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, Formula, Kind, Literal, Side, Signal, Signals, Spec};

/// Whether some word satisfies `accepting` and not `rejecting`. Both have the same signals.
pub(super) fn tells_apart(
    accepting: &Spec,
    rejecting: &Spec,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut compliant = Word::violating(rejecting);
    compliant.meets(accepting, Side::Sys);
    if compliant.exists(budget)? {
        return Ok(true);
    }
    let mut excused = Word::violating(rejecting);
    excused.breaks(accepting, Side::Env);
    excused.exists(budget)
}

/// What is asked of the word, as guarantees of a system that drives every signal.
struct Word {
    conjuncts: Vec<Conjunct>,
    /// The number of the signals of the specifications, and of the flags that come after them.
    signal_count: usize,
    signals: Signals,
}

impl Word {
    /// A word that does not satisfy `spec`.
    fn violating(spec: &Spec) -> Self {
        let mut word = Word {
            conjuncts: Vec::new(),
            signal_count: spec.signals().count(),
            signals: spec.signals().all_outputs(),
        };
        word.meets(spec, Side::Env);
        word.breaks(spec, Side::Sys);
        word
    }

    fn exists(&self, budget: &Budget) -> Result<bool, Stop> {
        let flags = (self.signals.count()..self.signal_count).map(|index| format!("flag{index}"));
        let signals = self.signals.with_outputs(flags);
        let game = Game::new(&signals, &self.conjuncts, budget)?;
        game.is_won()
    }

    /// Asks for the disjunction of `alternatives`, under the temporal operator of `kind`.
    fn require(&mut self, kind: Kind, alternatives: impl IntoIterator<Item = Formula>) {
        self.conjuncts.push(Conjunct {
            side: Side::Sys,
            kind,
            formula: Formula::or(alternatives),
        });
    }

    /// Asks that every conjunct of one side holds.
    fn meets(&mut self, spec: &Spec, side: Side) {
        for conjunct in spec.conjuncts() {
            if conjunct.side == side {
                self.require(conjunct.kind, [conjunct.formula.clone()]);
            }
        }
    }

    /// Asks that some conjunct of one side fails.
    fn breaks(&mut self, spec: &Spec, side: Side) {
        let mut flags = Vec::new();
        // `G` distributes over `&` and `G F` does not, so only the goals need a flag each.
        for kind in [Kind::Init, Kind::Safety] {
            let all = Formula::and(spec.formulas(side, kind).cloned());
            flags.push(self.failure_flag(kind, all));
        }
        for goal in spec.formulas(side, Kind::Justice) {
            flags.push(self.failure_flag(Kind::Justice, goal.clone()));
        }
        self.require(Kind::Justice, flags);
    }

    /// A new signal that can be up again and again only if the conjunct with this kind and formula
    /// fails.
    fn failure_flag(&mut self, kind: Kind, formula: Formula) -> Formula {
        let flag = Literal {
            next: false,
            signal: Signal::new(self.signal_count),
            positive: true,
        };
        self.signal_count += 1;
        let up = || Formula::Lit(flag);
        let up_next = || Formula::Lit(Literal { next: true, ..flag });
        match kind {
            // It starts up only if the formula fails, and never rises.
            Kind::Init => {
                self.require(Kind::Init, [!up(), !formula]);
                self.require(Kind::Safety, [!up_next(), up()]);
            }
            // It starts down, and rises only at a step where the formula fails.
            Kind::Safety => {
                self.require(Kind::Init, [!up()]);
                self.require(Kind::Safety, [!up_next(), up(), !formula]);
            }
            // It rises at will. From then on it stays up, and the formula fails.
            Kind::Justice => {
                self.require(Kind::Init, [Formula::Const(true)]);
                self.require(Kind::Safety, [!up(), Formula::and([up_next(), !formula])]);
            }
        }
        up()
    }
}
