//! Decides which searches run on a sample with negatives, in what order, and on what budget.
//!
//! All searches offer their answers to one [`BestAnswers`]. The quick ones go first, and the better
//! the answer in hand, the less work the next search gets. Work is counted in ticks, so the same
//! input gives the same answer on every machine.
//!
//! A *good* answer here is one that is not known to be unrealizable or vacuous, whether or not it is
//! supported. The default takes these steps:
//!
//! | step | runs |
//! |---|---|
//! | the fewest literals | always, on a small budget |
//! | the rules of the good runs | unless that answer is good and supported, or good on a [short and wide](Allowance) sample |
//! | the fewest literals in supported conjuncts | if the answer is good and not supported |
//! | a cover | if no answer is good; or none is supported, and the sample is long |
//! | the exact search | to beat a cover, or else briefly, only to prove the answer minimal |

use super::budgets::{Allowance, Budgets};
use super::chance::Witnesses;
use super::exact::least::{Least, least_level};
use super::exact::onward;
use super::exact::smallest::Smallest;
use super::ranking::best_answers::BestAnswers;
use super::ranking::judge::Judge;
use super::ranking::report;
use super::rules::{Learner, Separation};
use super::separable::{Separability, Separable};
use super::view::View;
use super::{Options, Outcome, Progress, Strategy, cover, rules, separable};
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::Conjunct;
use crate::trace::{Class, Sample, Trace};

/// The work of the search for the fewest literals in supported conjuncts. It is little, as the tests
/// for chance are not paid for.
const WORK_FOR_SUPPORT: u64 = 100_000;
/// How many literals more than the fewest the default spends on a good verdict, and again on support.
const EXTRA_LITERALS: usize = 3;
/// The work of the exact search when the answer in hand is unrealizable or vacuous, or when more are
/// wanted.
const WORK_TO_REPLACE: u64 = 100_000_000;
/// Its work when there is no other answer. The test for separability may take as much.
const WORK_ALONE: u64 = 2_000_000_000;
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
        allowance: Allowance::of(problem.sample),
        is_final: false,
        stopped: None,
    };

    searches.try_no_new_conjuncts();
    if !searches.best.wants(0) || problem.traces().is_empty() {
        return searches.report();
    }
    let strategy = if options.paper {
        Strategy::Exact
    } else {
        options.strategy
    };
    match strategy {
        Strategy::Smallest => {
            let ended = searches.with_smallest(budget.clone(), 0, |search| search.run());
            searches.stopped = ended.err();
        }
        Strategy::Cover => searches.try_rules_then_cover(&separable)?,
        Strategy::Auto | Strategy::Rules => searches.try_all_but_exact(&separable)?,
        Strategy::Exact => {}
    }
    if !matches!(strategy, Strategy::Smallest | Strategy::Cover)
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
    allowance: Allowance,
    /// Whether the answers in hand are not to be replaced.
    is_final: bool,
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

    /// Runs one `search` for the fewest literals on this `share` of the budget.
    fn with_smallest(
        &mut self,
        share: Budget,
        extra_literals: usize,
        search: fn(&mut Smallest) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let budgets = Budgets {
            caller: self.budget,
            share,
        };
        search(&mut Smallest {
            problem: self.problem,
            options: self.options,
            best: &mut self.best,
            budgets: &budgets,
            progress: self.progress,
            extra_literals,
        })
    }

    /// The default's steps before the exact search. If a search for the fewest literals is stopped,
    /// it is left to the later steps to say so.
    fn try_all_but_exact(&mut self, separable: &Separable) -> Result<(), Stop> {
        let budget = self.budget.holding(witness_bytes(self.problem.sample))?;
        let share = self.options.share(&budget, self.allowance.smallest);
        let _ = self.with_smallest(share, EXTRA_LITERALS, |search| search.run());
        let is_good = self.best.is_settled();

        let Allowance {
            is_short,
            is_narrow,
            ..
        } = self.allowance;
        let may_gain_by_rules = if self.is_supported() {
            self.reads_a_bus()
        } else {
            !is_good || !is_short || is_narrow
        };
        if may_gain_by_rules {
            self.try_rules(&budget);
        }
        if is_good && !self.is_supported() {
            let share = self.options.share(&budget, WORK_FOR_SUPPORT);
            let _ = self.with_smallest(share, EXTRA_LITERALS, |search| search.run_for_support());
        }

        let may_gain_by_cover = !self.is_supported() && (!is_good || !is_short);
        let wants_more = self.options.answers_wanted() > 1;
        if may_gain_by_cover || wants_more {
            self.try_cover(separable, &budget);
        }
        self.is_final |= is_good && !wants_more;
        Ok(())
    }

    fn best_conjuncts(&self) -> &[Conjunct] {
        self.best.first().map_or(&[], |best| &best.conjuncts)
    }

    /// Whether it has all the answers wanted, and the best one is good and supported.
    fn is_supported(&self) -> bool {
        self.best.is_settled() && self.best.first().is_some_and(|best| !best.charge.is_any())
    }

    /// Whether the best answer may be a part of a rule about a bus, which is wanted whole.
    fn reads_a_bus(&self) -> bool {
        let signals = self.problem.sample.signals();
        let mut literals = self
            .best_conjuncts()
            .iter()
            .flat_map(|own| own.formula.literals());
        !self.options.lean && literals.any(|literal| signals.bit(literal.signal).is_some())
    }

    /// Tries the rules of the good runs, and a cover if they are not enough. Fails if there is no
    /// memory for the test for chance, which both need.
    fn try_rules_then_cover(&mut self, separable: &Separable) -> Result<(), Stop> {
        let budget = self.budget.holding(witness_bytes(self.problem.sample))?;
        self.try_rules(&budget);
        if !self.is_final {
            self.try_cover(separable, &budget);
        }
        Ok(())
    }

    fn try_cover(&mut self, separable: &Separable, budget: &Budget) {
        let ended = cover::search(
            self.problem,
            separable,
            self.options,
            &mut self.best,
            budget,
            self.progress,
        );
        self.stopped = ended.err();
    }

    /// Offers the rules of the good runs that reject the bad ones, if they reject all. If learning
    /// is stopped, it is left to the cover to say so.
    fn try_rules(&mut self, budget: &Budget) {
        if self.problem.tolerate > 0 {
            return;
        }
        let judge = self.best.judge;
        let separation = supported_rules(
            self.problem,
            judge,
            self.options,
            &self.options.share(budget, self.allowance.rules),
            self.progress,
        );
        if let Ok(Some(rules)) = separation {
            let answer = judge.finish_rules(&rules.guarantees, rules.assumptions, budget);
            // Whole rules are not given up for the part of one that happens to be enough.
            if !answer.is_flawed() && self.options.answers_wanted() == 1 {
                self.is_final = true;
                self.best.clear();
            }
            self.best.offer(answer, budget);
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
                if !self.is_final {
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
            // The search could not have replaced the answer, so nothing is lost.
            Least::Stopped {
                reason: Stop::Work, ..
            } if self.is_final => {}
            Least::Stopped { reason, .. } => self.stopped = Some(reason),
        }
        None
    }

    fn exact_work(&self) -> u64 {
        if self.is_final {
            self.allowance.prove
        } else if self.best.is_settled() {
            self.allowance.improve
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
        // A bad run is taken to keep the assumptions in all its stretches, which it need not.
        let negatives = self.problem.sample.traces(Class::Negative);
        let is_exact = negatives.iter().all(|run| run.breaks().is_empty());
        let fewest_literals = if is_exact {
            self.best.fewest_literals()
        } else {
            0
        };
        let mut answers = Vec::new();
        for judged in self.best.into_answers() {
            answers.push(report::answer(
                judge,
                self.options,
                &judged,
                fewest_literals,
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
