//! The search for the fewest literals in all: 0, 1, 2 and so on, with any number of conjuncts.
//!
//! A bound is passed over only when it is refuted, so the first answer is a *smallest* one. If that
//! is unrealizable or vacuous, the search goes on in [branches](Branch), as
//! [`onward`](super::onward) does.

use super::branch::Branch;
use super::refinement::Refinement;
use crate::budget::{Budget, Stop};
use crate::encode::{Admit, Problem, Total};
use crate::logic::{Conjunct, Side};
use crate::search::budgets::Budgets;
use crate::search::chance::Witnesses;
use crate::search::ranking::best_answers::BestAnswers;
use crate::search::ranking::judged::Judged;
use crate::search::{Encoding, Options, Progress};
use crate::trace::{Class, TraceSet};
use std::collections::VecDeque;

/// The most branches that are tried for each answer wanted. Each lists the tables anew.
const BRANCHES_PER_ANSWER: usize = 20;

/// A conjunct is tested for chance only if so many like it would cover all the targets of its side.
/// Most accidents cover few, and the test is slow.
const MOST_CONJUNCTS_A_SIDE: usize = 5;

/// One run of this search.
pub(in crate::search) struct Smallest<'a, 'p> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    /// It is told how many literals an answer is proven to need.
    pub best: &'a mut BestAnswers<'p>,
    pub budgets: &'a Budgets<'a>,
    pub progress: &'a mut dyn FnMut(Progress),
    /// How many more literals than the fewest a branch may use.
    pub extra_literals: usize,
}

/// Conjuncts that fit the sample, and the bound that they were found under.
struct Found {
    conjuncts: Vec<Conjunct>,
    literals: usize,
}

impl Smallest<'_, '_> {
    /// Offers a smallest answer, and better or further ones if it is not enough. The sample has to
    /// be separable.
    pub fn run(&mut self) -> Result<(), Stop> {
        let share = &self.budgets.share;
        let mut ladder = Ladder::new(self.problem, share)?;
        loop {
            let literals = self.best.fewest_literals();
            if !self.best.wants(literals) {
                return Ok(());
            }
            (self.progress)(Progress::Bounding { literals });
            if let Some(found) = ladder.try_bound(literals)? {
                drop(ladder);
                return self.search_from(found);
            }
            self.best.note_fewest_literals(literals + 1);
        }
    }

    /// Offers the smallest answer that is made of conjuncts which each look supported by themselves,
    /// if it is supported as a whole. Those are few, so the search goes far on little work.
    pub fn run_for_support(&mut self) -> Result<(), Stop> {
        let Some(to_beat) = self.best.first().map(Judged::literals) else {
            return Ok(());
        };
        let problem = self.problem;
        let evidence = &self.best.judge.evidence;
        let negatives = evidence.witnesses(&problem.sample.set_of(Class::Negative));
        let positives = evidence.witnesses(&evidence.exercising([]));
        let screen = Screen {
            problem,
            targets: Side::ALL.map(|side| problem.sample.set_of(Class::target_of(side))),
            negatives: &negatives,
            positives: &positives,
        };
        let branch = Branch::root(to_beat);
        let most = to_beat + self.extra_literals;
        if let Some(found) = self.least_in(&branch, most, &|conjunct| screen.passes(conjunct))? {
            let answer = self
                .best
                .judge
                .finish(&found.conjuncts, self.budgets.caller);
            if !answer.charge.is_any() || answer.literals() <= to_beat {
                self.best.offer(answer, self.budgets.caller);
            }
        }
        Ok(())
    }

    fn search_from(&mut self, first: Found) -> Result<(), Stop> {
        let most = first.literals + self.extra_literals;
        let mut branches = VecDeque::from([Branch::root(first.literals)]);
        self.offer(&first);
        for _ in 0..BRANCHES_PER_ANSWER * self.options.answers_wanted() {
            let Some(branch) = branches.pop_front().filter(|_| !self.best.is_settled()) else {
                break;
            };
            let Some(found) = self.least_in(&branch, most, &|_| true)? else {
                continue;
            };
            let is_flawed = self.offer(&found);
            if self.best.is_settled() {
                break;
            }
            let to_bar = if is_flawed {
                self.best
                    .judge
                    .diagnose(&found.conjuncts, &self.budgets.share)?
                    .fault
            } else {
                (0..found.conjuncts.len()).collect()
            };
            for position in to_bar.into_iter().rev() {
                branches.push_back(branch.barring(&found.conjuncts[position], found.literals));
            }
            branches
                .make_contiguous()
                .sort_by_key(|branch| branch.start);
        }
        Ok(())
    }

    /// Finishes an answer and offers it. Says whether it is unrealizable or vacuous.
    fn offer(&mut self, found: &Found) -> bool {
        let answer = self
            .best
            .judge
            .finish(&found.conjuncts, self.budgets.caller);
        let is_flawed = answer.is_flawed();
        self.best.offer(answer, self.budgets.caller);
        is_flawed
    }

    /// The smallest answer of at `most` so many literals whose conjuncts `branch` admits, and
    /// that pass `test`.
    fn least_in(&self, branch: &Branch, most: usize, test: Admit) -> Result<Option<Found>, Stop> {
        let signals = self.problem.sample.signals();
        let options = self.options;
        let admit =
            |conjunct: &Conjunct| branch.admits(conjunct, signals, options) && test(conjunct);
        let filtered = Problem {
            admit: Some(&admit),
            ..self.problem.clone()
        };
        let mut ladder = Ladder::new(&filtered, &self.budgets.share)?;
        for literals in branch.start..=most {
            if let Some(found) = ladder.try_bound(literals)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

/// Tests a conjunct for chance by itself. A guarantee is tested on all positives, as it is not known
/// yet which of them will be excused.
struct Screen<'a> {
    problem: &'a Problem<'a>,
    /// By side.
    targets: [TraceSet; Side::ALL.len()],
    negatives: &'a Witnesses<'a>,
    positives: &'a Witnesses<'a>,
}

impl Screen<'_> {
    fn passes(&self, conjunct: &Conjunct) -> bool {
        let Conjunct {
            side,
            kind,
            formula,
        } = conjunct;
        let targets = &self.targets[*side as usize];
        let covered = self
            .problem
            .packed
            .failures(*kind, formula)
            .intersection_count(targets);
        let witnesses = match side {
            Side::Env => self.negatives,
            Side::Sys => self.positives,
        };
        covered * MOST_CONJUNCTS_A_SIDE >= targets.count() && witnesses.supports(*kind, formula)
    }
}

/// Tries ever larger bounds on one problem.
struct Ladder<'a> {
    total: Total<'a>,
    refinement: Refinement<'a>,
}

impl<'a> Ladder<'a> {
    fn new(problem: &'a Problem<'a>, budget: &'a Budget) -> Result<Self, Stop> {
        let mut total = Total::new(problem);
        let mut refinement = Refinement::new(problem, Encoding::Table, budget);
        refinement.start(&mut total)?;
        Ok(Ladder { total, refinement })
    }

    fn try_bound(&mut self, literals: usize) -> Result<Option<Found>, Stop> {
        let conjuncts = self.refinement.solve(&mut self.total, literals)?;
        Ok(conjuncts.map(|conjuncts| Found {
            conjuncts,
            literals,
        }))
    }
}
