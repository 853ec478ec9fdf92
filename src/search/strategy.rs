//! Decides which searches run on a sample with negatives, in what order, and on what budget.
//!
//! All searches offer their answers to one [`BestAnswers`]. The quick ones go first, and the better
//! the answer in hand, the less work the next search gets. Work is counted in ticks, so the same
//! input gives the same answer on every machine.
//!
//! By default the rules of the good runs are tried first, then a cover unless the rules are enough,
//! and then the exact search. If the rules are enough, the exact search can only prove them
//! minimal, and never replaces them. A *good* answer here is one that is not known to be
//! unrealizable or vacuous, whether or not it is supported.

use super::budgets::Budgets;
use super::chance::Witnesses;
use super::exact::least::{Least, least_level};
use super::exact::onward;
use super::ranking::best_answers::BestAnswers;
use super::ranking::judge::Judge;
use super::ranking::report;
use super::rules::{Learner, Separation};
use super::separable::{Separability, Separable};
use super::view::View;
use super::{Options, Outcome, Progress, Strategy, cover, rules, separable};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::trace::{Sample, Trace};

/// The work of the exact search when it has a good answer to beat: a fifth of a second.
const WORK_TO_IMPROVE: u64 = 20_000_000;
/// Its work when the answer in hand is unrealizable or vacuous, or when more are wanted.
const WORK_TO_REPLACE: u64 = 100_000_000;
/// Its work when there is no other answer. The test for separability may take as much.
const WORK_ALONE: u64 = 2_000_000_000;
/// The work of learning the rules of the good runs, before a cover is tried.
const WORK_FOR_RULES: u64 = 500_000_000;
/// The greatest depth at which the exact search tries to beat a good answer. It only ends the scan
/// for that depth: the work budget runs out long before.
const DEEPEST_TO_IMPROVE: usize = 1001;

/// Runs the searches that the options ask for, and reports the best of their answers.
pub(super) fn run(
    problem: &Problem,
    view: &View,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let options = &view.options;
    let separable = match separable::decide(problem, &options.share(budget, WORK_ALONE))? {
        Separability::Separable(separable) => separable,
        Separability::Not(obstacle) => return Ok(*obstacle.outcome),
    };
    let judge = Judge::new(problem, view);
    let mut searches = Searches {
        problem,
        options,
        budget,
        progress,
        best: BestAnswers::new(&judge, options.answers_wanted()),
        has_rules: false,
        stopped: None,
    };

    searches.try_no_new_conjuncts();
    if !searches.best.wants(0) {
        return searches.report();
    }
    if options.strategy != Strategy::Exact && !options.paper {
        searches.try_rules_then_cover(&separable)?;
    }
    let searches_levels = options.strategy != Strategy::Cover || options.paper;
    if searches_levels
        && searches.stopped.is_none()
        && let Some(no_answer) = searches.try_exact()
    {
        return Ok(no_answer);
    }
    searches.report()
}

/// What the steps of [`run`] share.
struct Searches<'a, 'p> {
    problem: &'p Problem<'p>,
    options: &'a Options,
    budget: &'a Budget,
    progress: &'a mut dyn FnMut(Progress),
    best: BestAnswers<'p>,
    /// Whether the rules of the good runs gave all the answers that are wanted.
    has_rules: bool,
    /// What cut a search short, if anything did.
    stopped: Option<Stop>,
}

impl Searches<'_, '_> {
    /// Offers the given conjuncts by themselves, if they are enough.
    fn try_no_new_conjuncts(&mut self) {
        let given_suffice = !self.options.given.is_empty() && self.problem.fits(&[]);
        if self.problem.traces().is_empty() || given_suffice {
            let answer = self.best.judge.finish(&[], self.budget);
            self.best.offer(answer, self.budget);
        }
    }

    /// Tries the rules of the good runs, and a cover if they are not enough. Fails if there is no
    /// memory for the test for chance, which both need.
    fn try_rules_then_cover(&mut self, separable: &Separable) -> Result<(), Stop> {
        let budget = self.budget.holding(witness_bytes(self.problem.sample))?;
        if self.problem.tolerate == 0 {
            self.try_rules(&Budgets {
                caller: &budget,
                share: self.options.share(&budget, WORK_FOR_RULES),
            });
        }
        self.has_rules = self.best.is_settled();
        if !self.has_rules {
            let ended = cover::search(
                self.problem,
                separable,
                self.options,
                &mut self.best,
                &budget,
                self.progress,
            );
            self.stopped = ended.err();
        }
        Ok(())
    }

    /// Offers the rules of the good runs that reject the bad ones, if they reject all. If learning
    /// is stopped, it is left to the cover to say so.
    fn try_rules(&mut self, budgets: &Budgets) {
        let judge = self.best.judge;
        let separation = supported_rules(
            self.problem,
            judge,
            self.options,
            &budgets.share,
            self.progress,
        );
        if let Ok(Some(rules)) = separation {
            let answer = judge.finish_rules(&rules.guarantees, rules.assumptions, budgets.caller);
            self.best.offer(answer, budgets.caller);
        }
    }

    /// Runs the paper's search. If after it there is no answer at all, returns the outcome that
    /// says why.
    fn try_exact(&mut self) -> Option<Outcome> {
        let budgets = Budgets {
            caller: self.budget,
            share: self.options.share(self.budget, self.exact_work()),
        };
        let depths = 1..=self.deepest_worth_trying();
        let encoding = self.options.encoding;
        match least_level(
            self.problem,
            encoding,
            depths,
            &budgets.share,
            self.progress,
        ) {
            Least::Found(found) => {
                if found.stopped.is_none() {
                    self.best.mark_minimal(found.level, self.problem.largest);
                }
                // Whole rules are not given up for the part of one that happens to be enough.
                if !self.has_rules {
                    let ended = onward::offer_answers(
                        self.problem,
                        self.options,
                        &found,
                        &mut self.best,
                        &budgets,
                        self.progress,
                    );
                    self.stopped = ended.err();
                }
            }
            Least::Exhausted { depth } if self.best.is_empty() => {
                return Some(Outcome::Exhausted { depth });
            }
            Least::Stopped { reason, depth } if self.best.is_empty() => {
                return Some(Outcome::Stopped { reason, depth });
            }
            Least::Exhausted { .. } => {}
            // The search could not have replaced the rules, so nothing is lost.
            Least::Stopped {
                reason: Stop::Work, ..
            } if self.has_rules => {}
            Least::Stopped { reason, .. } => self.stopped = Some(reason),
        }
        None
    }

    fn exact_work(&self) -> u64 {
        if self.best.is_settled() {
            WORK_TO_IMPROVE
        } else if self.best.is_empty() {
            WORK_ALONE
        } else {
            WORK_TO_REPLACE
        }
    }

    /// An answer whose least depth is D has at least D literals, so good answers in hand bound the
    /// depth that is worth trying.
    fn deepest_worth_trying(&self) -> usize {
        let bound = self.options.depth_bound();
        if !self.best.is_settled() {
            return bound;
        }
        let no_gain = (1..DEEPEST_TO_IMPROVE).find(|&literals| !self.best.wants(literals));
        bound.min(no_gain.unwrap_or(DEEPEST_TO_IMPROVE))
    }

    /// The best answer, with the others in it. Fails if there is none.
    fn report(self) -> Result<Outcome, Stop> {
        let judge = self.best.judge;
        let mut answers = Vec::new();
        for judged in self.best.into_answers() {
            answers.push(report::answer(
                judge,
                self.options,
                &judged,
                self.stopped,
                self.budget,
            ));
        }
        if answers.is_empty() {
            return Err(self.stopped.unwrap_or(Stop::Work));
        }
        let mut best = answers.remove(0);
        best.others = answers;
        Ok(Outcome::Found(best))
    }
}

/// The rules of the good runs that reject the bad ones, if they reject all.
fn supported_rules(
    problem: &Problem,
    judge: &Judge,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Option<Separation>, Stop> {
    let witnesses = judge.evidence.witnesses(&judge.evidence.exercising([]));
    let learner = Learner {
        vocabulary: judge.vocabulary,
        contract: problem.contract,
        witnesses: &witnesses,
        workers: &problem.workers,
    };
    rules::separate(problem, &learner, options, budget, progress)
}

/// Whether supported rules separate the sample of `view`.
pub(super) fn has_supported_rules(view: &View, budget: &Budget) -> Result<bool, Stop> {
    let problem = view.options.problem(&view.sample);
    let judge = Judge::new(&problem, view);
    let budget = budget.holding(witness_bytes(&view.sample))?;
    Ok(supported_rules(&problem, &judge, &view.options, &budget, &mut |_| {})?.is_some())
}

/// The most memory that it takes to make traces of `sample` ready for the test for chance.
fn witness_bytes(sample: &Sample) -> usize {
    let traces: Vec<&Trace> = sample.ids().map(|id| sample.trace(id)).collect();
    Witnesses::bytes_to_make(sample.signals().count(), &traces)
}
