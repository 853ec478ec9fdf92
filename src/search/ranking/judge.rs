//! Turns separating conjuncts into an answer: tidies them, and plays their game together with the
//! given ones.
//!
//! Finishing never fails. A game that passes its budget only leaves the verdict undecided.

use super::evidence::{Charge, Evidence};
use super::judged::{Judged, Rank, RankBy, literals};
use super::tidy::{Invariants, tidy, tidy_while};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::game;
use crate::game::{Fault, Game, Realizability};
use crate::logic::{Conjunct, Spec};
use crate::search::Strategy;
use crate::search::terms::Vocabulary;
use crate::search::view::View;

/// The work that one game may take: about a second.
const GAME_WORK: u64 = 100_000_000;
/// The work that one game may take after the time is up. It is enough for a small game, and too
/// little for the user to notice.
const GRACE_WORK: u64 = 3_000_000;

/// The verdict of a game, and what is to blame for it.
pub(in crate::search) struct Diagnosis {
    pub verdict: Realizability,
    /// Positions among the new conjuncts. The given ones cannot be changed, so they are left out.
    pub fault: Fault,
}

/// Finishes and compares the answers to one problem.
pub(in crate::search) struct Judge<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub evidence: Evidence<'a>,
    /// Its signals are those of the problem.
    pub vocabulary: &'a Vocabulary,
    given: &'a [Conjunct],
    /// The work that one game may take.
    game_work: u64,
    /// What counts most in the ranking. If it is the verdict, tidying may not turn a realizable
    /// answer into one that is unrealizable or vacuous.
    rank_by: RankBy,
    /// Whether support counts in the ranking. The exact search on its own looks for the least
    /// level.
    weighs_evidence: bool,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem<'a>, view: &'a View) -> Self {
        let options = &view.options;
        let game_work = if options.play_games {
            options.scaled(GAME_WORK)
        } else {
            0
        };
        let rank_by = if options.paper {
            RankBy::Level
        } else {
            RankBy::Verdict
        };
        Judge {
            problem,
            evidence: Evidence::new(problem),
            vocabulary: &view.vocabulary,
            given: &options.given,
            game_work,
            rank_by,
            weighs_evidence: !options.paper
                && !matches!(options.strategy, Strategy::Exact | Strategy::Smallest),
        }
    }

    /// Tidies `conjuncts`, and plays the game of what is left.
    pub fn finish(&self, conjuncts: &[Conjunct], budget: &Budget) -> Judged {
        let tidied = tidy(conjuncts, self.problem, self.invariants());
        let answer = self.judged(self.verdict(&tidied, budget), tidied);
        // Tidying minds only the sample, so it may have taken out something that the game needs.
        let may_be_spoilt = self.rank_by == RankBy::Verdict
            && answer.is_flawed()
            && answer.literals() < literals(conjuncts);
        if may_be_spoilt && self.is_realizable(conjuncts, budget) {
            return self.finish_as(conjuncts, Realizability::Realizable, budget);
        }
        answer
    }

    /// Tidies conjuncts that are known to have `verdict`, as far as it gets no worse.
    pub fn finish_as(
        &self,
        conjuncts: &[Conjunct],
        mut verdict: Realizability,
        budget: &Budget,
    ) -> Judged {
        let tidied = tidy_while(conjuncts, self.problem, self.invariants(), &mut |trial| {
            if budget.poll().is_err() {
                return false;
            }
            match self.verdict(trial, budget) {
                Some(new) if new <= verdict => {
                    verdict = new;
                    true
                }
                _ => false,
            }
        });
        self.judged(Some(verdict), tidied)
    }

    /// Finishes mined rules, which are not tidied: `guarantees` as they are, with those of
    /// `assumptions` that it takes to make them realizable.
    pub fn finish_rules(
        &self,
        guarantees: &[Conjunct],
        assumptions: Vec<Conjunct>,
        budget: &Budget,
    ) -> Judged {
        let mut verdict = self.verdict(guarantees, budget);
        let mut conjuncts = Vec::new();
        if verdict == Some(Realizability::Unrealizable)
            && self.is_realizable(&[&assumptions, guarantees].concat(), budget)
        {
            verdict = Some(Realizability::Realizable);
            conjuncts = self.needed_assumptions(assumptions, guarantees, budget);
        }
        conjuncts.extend_from_slice(guarantees);
        conjuncts.sort_by_cached_key(Conjunct::reading_order);
        self.judged(verdict, conjuncts)
    }

    /// `assumptions`, which make `guarantees` realizable, without those that this does not take.
    fn needed_assumptions(
        &self,
        mut assumptions: Vec<Conjunct>,
        guarantees: &[Conjunct],
        budget: &Budget,
    ) -> Vec<Conjunct> {
        for position in (0..assumptions.len()).rev() {
            let assumption = assumptions.remove(position);
            let can_go = budget.poll().is_ok()
                && self.is_realizable(&[&assumptions, guarantees].concat(), budget);
            if !can_go {
                assumptions.insert(position, assumption);
            }
        }
        assumptions
    }

    /// Plays the game of the `new` conjuncts as part of a search, so on its budget and no other.
    pub fn diagnose(&self, new: &[Conjunct], budget: &Budget) -> Result<Diagnosis, Stop> {
        let conjuncts = [new, self.given].concat();
        let game = Game::new(self.problem.sample.signals(), &conjuncts, budget)?;
        let verdict = game.verdict()?;
        let mut fault = game::fault(&game, verdict, &|_| true)?;
        fault.retain(|&position| position < new.len());
        Ok(Diagnosis { verdict, fault })
    }

    /// The conjuncts of `spec` that are to blame for a bad `verdict`, if they are found in time.
    pub(super) fn blame(
        &self,
        spec: &Spec,
        verdict: Realizability,
        budget: &Budget,
    ) -> Option<Fault> {
        if verdict == Realizability::Realizable {
            return None;
        }
        game::blame(spec, verdict, &self.game_budget(budget)).ok()
    }

    pub(super) fn rank(&self, answer: &Judged) -> Rank {
        answer.rank(self.rank_by)
    }

    /// Whether it is proven that some lasso tells the two apart.
    pub(super) fn differ(&self, one: &[Conjunct], other: &[Conjunct], budget: &Budget) -> bool {
        if one == other {
            return false;
        }
        game::equivalent(
            &self.spec(one),
            &self.spec(other),
            &self.game_budget(budget),
        ) == Ok(false)
    }

    /// The given conjuncts and the `new` ones.
    pub(super) fn spec(&self, new: &[Conjunct]) -> Spec {
        Spec::new(
            self.problem.sample.signals().clone(),
            [self.given, new].concat(),
        )
    }

    /// The budget of one game. An answer in hand is worth a moment more than the time that was
    /// given.
    fn game_budget(&self, budget: &Budget) -> Budget {
        match budget.poll() {
            Ok(()) => budget.clone().with_work(self.game_work),
            Err(_) => Budget::default()
                .with_memory(budget.memory())
                .with_work(GRACE_WORK.min(self.game_work)),
        }
    }

    fn play(&self, new: &[Conjunct], budget: &Budget) -> Result<Realizability, Stop> {
        let conjuncts = [new, self.given].concat();
        let budget = self.game_budget(budget);
        Game::compact(self.problem.sample.signals(), &conjuncts, &budget)?.verdict()
    }

    fn verdict(&self, new: &[Conjunct], budget: &Budget) -> Option<Realizability> {
        match self.play(new, budget) {
            // The time ran out during the game, so a second try gets the grace.
            Err(Stop::Time | Stop::Interrupt) => self.play(new, budget).ok(),
            played => played.ok(),
        }
    }

    fn is_realizable(&self, new: &[Conjunct], budget: &Budget) -> bool {
        self.verdict(new, budget) == Some(Realizability::Realizable)
    }

    fn invariants(&self) -> Invariants {
        if self.weighs_evidence {
            Invariants::FromTheStart
        } else {
            Invariants::AsFound
        }
    }

    fn judged(&self, verdict: Option<Realizability>, conjuncts: Vec<Conjunct>) -> Judged {
        let charge = if self.weighs_evidence {
            self.evidence.charge(&conjuncts)
        } else {
            Charge::default()
        };
        Judged {
            errors: self.problem.packed.misses(&conjuncts).count(),
            conjuncts,
            verdict,
            charge,
            level: None,
            minimal: false,
        }
    }
}
