//! Turns separating conjuncts into an answer: tidies them, and plays their game together with the
//! given ones.

use super::evidence::{Doubt, Evidence};
use super::tidy::{Invariants, tidy};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::game;
use crate::game::{Fault, Game, Realizability};
use crate::logic::{Conjunct, Spec};
use crate::search::{Level, Options, Strategy};

/// The work that one game may take.
const GAME_WORK: u64 = 100_000_000;
/// The work that is granted to judge an answer after the time is up.
const GRACE: u64 = 3_000_000;

/// Tidy new conjuncts that fit the sample, with what is known of them.
#[derive(Clone)]
pub(in crate::search) struct Judged {
    pub conjuncts: Vec<Conjunct>,
    /// None if the game was not decided.
    pub verdict: Option<Realizability>,
    /// How far they rest on chance; zero where that does not count.
    pub doubt: Doubt,
    /// The traces that they misclassify.
    pub errors: usize,
    pub level: Option<Level>,
    pub minimal: bool,
}

impl Judged {
    pub fn literals(&self) -> usize {
        literals(&self.conjuncts)
    }

    /// Whether it is known to be unrealizable or vacuous.
    pub fn is_flawed(&self) -> bool {
        self.verdict
            .is_some_and(|verdict| verdict != Realizability::Realizable)
    }
}

fn literals(conjuncts: &[Conjunct]) -> usize {
    conjuncts
        .iter()
        .map(|conjunct| conjunct.formula.size())
        .sum()
}

pub(in crate::search) struct Judge<'a> {
    problem: &'a Problem<'a>,
    pub evidence: Evidence<'a>,
    pub given: &'a [Conjunct],
    /// The work that one game may take.
    work: u64,
    /// Whether realizability counts: in the ranking, and in what tidying keeps.
    careful: bool,
    /// Whether support counts in the ranking. The exact search on its own looks for the least
    /// level.
    sceptical: bool,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem<'a>, options: &'a Options) -> Self {
        let work = if options.play_games {
            options.scaled(GAME_WORK)
        } else {
            0
        };
        let sceptical = !options.paper && options.strategy != Strategy::Exact;
        Judge {
            problem,
            evidence: Evidence::new(problem),
            given: &options.given,
            work,
            careful: !options.paper,
            sceptical,
        }
    }

    /// Better answers are less: realizable, then not vacuous, then less doubt, then fewer literals,
    /// then fewer errors. An undecided game ranks between a good verdict and a bad one. The paper's
    /// question has the level in place of the verdict.
    pub fn rank(&self, answer: &Judged) -> impl Ord + use<> {
        let verdict = self
            .careful
            .then(|| (answer.is_flawed(), answer.verdict.is_none(), answer.verdict));
        let level = answer
            .level
            .filter(|_| !self.careful)
            .map(|level| (level.depth, level.template.components()));
        (
            verdict,
            level,
            answer.doubt.rank(answer.literals()),
            answer.literals(),
            answer.errors,
            !answer.minimal,
        )
    }

    /// The budget of one game. An answer in hand is worth a moment more than the time that was
    /// given.
    fn allowance(&self, budget: &Budget) -> Budget {
        match budget.poll() {
            Ok(()) => budget.clone().with_work(self.work),
            Err(_) => Budget::default()
                .with_memory(budget.memory())
                .with_work(GRACE.min(self.work)),
        }
    }

    fn verdict(&self, new: &[Conjunct], budget: &Budget) -> Option<Realizability> {
        let verdict = |budget: &Budget| {
            Game::new(
                self.problem.sample.signals(),
                &[new, self.given].concat(),
                &self.allowance(budget),
            )?
            .verdict()
        };
        match verdict(budget) {
            Err(Stop::Time | Stop::Interrupt) => verdict(budget).ok(),
            decided => decided.ok(),
        }
    }

    /// The verdict, and the positions of those of `new` that are to blame for it.
    pub fn fault(&self, new: &[Conjunct], budget: &Budget) -> Result<(Realizability, Fault), Stop> {
        let conjuncts = [new, self.given].concat();
        let game = Game::new(self.problem.sample.signals(), &conjuncts, budget)?;
        let verdict = game.verdict()?;
        Ok((
            verdict,
            game::fault(&game, verdict)?
                .into_iter()
                .filter(|&position| position < new.len())
                .collect(),
        ))
    }

    pub fn blame(&self, spec: &Spec, verdict: Realizability, budget: &Budget) -> Option<Fault> {
        (verdict != Realizability::Realizable)
            .then(|| game::blame(spec, verdict, &self.allowance(budget)).ok())?
    }

    /// Whether it is proven that some lasso tells the two apart.
    pub fn differ(&self, one: &[Conjunct], other: &[Conjunct], budget: &Budget) -> bool {
        let [a, b] = [one, other].map(|new| {
            Spec::new(
                self.problem.sample.signals().clone(),
                [self.given, new].concat(),
            )
        });
        one != other && game::equivalent(&a, &b, &self.allowance(budget)) == Ok(false)
    }

    fn invariants(&self) -> Invariants {
        if self.sceptical {
            Invariants::FromTheStart
        } else {
            Invariants::AsFound
        }
    }

    pub fn finish(&self, conjuncts: Vec<Conjunct>, budget: &Budget) -> Judged {
        let plain = tidy(
            conjuncts.clone(),
            self.problem,
            self.invariants(),
            &mut |_| true,
        );
        let judged = self.judged(self.verdict(&plain, budget), plain);
        let suspect =
            self.careful && judged.is_flawed() && judged.literals() < literals(&conjuncts);
        if suspect && self.verdict(&conjuncts, budget) == Some(Realizability::Realizable) {
            return self.finish_as(conjuncts, Realizability::Realizable, budget);
        }
        judged
    }

    /// Tidies conjuncts that are known to have `verdict`, as far as it gets no worse.
    pub fn finish_as(
        &self,
        conjuncts: Vec<Conjunct>,
        mut verdict: Realizability,
        budget: &Budget,
    ) -> Judged {
        let mut no_worse = |trial: &[Conjunct]| {
            let new = budget
                .poll()
                .ok()
                .and_then(|()| self.verdict(trial, budget))
                .filter(|&new| new <= verdict);
            verdict = new.unwrap_or(verdict);
            new.is_some()
        };
        let conjuncts = tidy(conjuncts, self.problem, self.invariants(), &mut no_worse);
        self.judged(Some(verdict), conjuncts)
    }

    /// `guarantees` as they are, with those of `assumptions` that make the verdict better.
    pub fn finish_whole(
        &self,
        guarantees: Vec<Conjunct>,
        mut assumptions: Vec<Conjunct>,
        budget: &Budget,
    ) -> Judged {
        let with = |assumptions: &[Conjunct]| [assumptions, &guarantees].concat();
        let mut verdict = self.verdict(&guarantees, budget);
        let is_realizable = |assumptions: &[Conjunct]| {
            self.verdict(&with(assumptions), budget) == Some(Realizability::Realizable)
        };
        if verdict == Some(Realizability::Unrealizable) && is_realizable(&assumptions) {
            verdict = Some(Realizability::Realizable);
            for position in (0..assumptions.len()).rev() {
                let assumption = assumptions.remove(position);
                if budget.poll().is_err() || !is_realizable(&assumptions) {
                    assumptions.insert(position, assumption);
                }
            }
        } else {
            assumptions.clear();
        }
        let mut conjuncts = with(&assumptions);
        conjuncts.sort_by_cached_key(Conjunct::reading_order);
        self.judged(verdict, conjuncts)
    }

    fn judged(&self, verdict: Option<Realizability>, conjuncts: Vec<Conjunct>) -> Judged {
        Judged {
            doubt: if self.sceptical {
                self.evidence.doubt(&conjuncts)
            } else {
                Doubt::default()
            },
            errors: self.problem.packed.misses(&conjuncts).count(),
            conjuncts,
            verdict,
            level: None,
            minimal: false,
        }
    }
}
