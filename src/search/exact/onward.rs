//! Goes on from the first answer of the exact search, with two more searches.
//!
//! - If the answer misclassifies some traces, its level is searched for one with fewer errors.
//! - If it is unrealizable or vacuous, or if more answers are wanted, the search is run again with
//!   conjuncts of earlier answers barred. Each conjunct that could be barred opens a [`Branch`].
//!
//! A branch may leave out good candidates too, so an answer from here is minimal only if it is at
//! the level of the first.

use super::branch::Branch;
use super::least::{Found, least_level};
use crate::budget::Stop;
use crate::encode::Problem;
use crate::logic::Conjunct;
use crate::search::budgets::Budgets;
use crate::search::ranking::best_answers::BestAnswers;
use crate::search::ranking::judged::Judged;
use crate::search::{Encoding, Level, Options, Progress};
use std::collections::VecDeque;

/// The most branches that are tried for each answer wanted. Each lists the tables anew.
const BRANCHES_PER_ANSWER: usize = 60;
/// How much deeper than the first answer a branch goes. Each depth costs many times the last.
const EXTRA_DEPTH: usize = 3;

/// Offers the `first` answer to `best`, and then better or further ones.
pub(in crate::search) fn offer_answers(
    problem: &Problem,
    options: &Options,
    first: &Found,
    best: &mut BestAnswers,
    budgets: &Budgets,
    progress: &mut dyn FnMut(Progress),
) -> Result<(), Stop> {
    let mut onward = Onward {
        problem,
        options,
        best,
        budgets,
        progress,
        least: first.level,
        least_is_proven: first.stopped.is_none(),
    };
    let answer = onward.finish(first);
    let errors = answer.errors;
    let is_acceptable = onward.is_acceptable(&answer);
    onward.best.offer(answer, budgets.caller);
    if let Some(stop) = first.stopped {
        return Err(stop);
    }

    onward.search_fewer_errors(errors)?;
    if !is_acceptable || options.answers_wanted() > 1 {
        onward.search_branches()?;
    }
    Ok(())
}

struct Onward<'a, 'p> {
    problem: &'a Problem<'a>,
    options: &'a Options,
    best: &'a mut BestAnswers<'p>,
    budgets: &'a Budgets<'a>,
    progress: &'a mut dyn FnMut(Progress),
    /// The level of the first answer.
    least: Level,
    /// Whether no earlier level holds an answer.
    least_is_proven: bool,
}

impl Onward<'_, '_> {
    /// Tidies an answer and plays its game.
    fn finish(&self, found: &Found) -> Judged {
        Judged {
            level: Some(found.level),
            minimal: self.least_is_proven && found.level.place() == self.least.place(),
            ..self
                .best
                .judge
                .finish(&found.conjuncts, self.budgets.caller)
        }
    }

    /// Whether there is nothing against the verdict. The paper's question takes any.
    fn is_acceptable(&self, answer: &Judged) -> bool {
        self.options.paper || !answer.is_flawed()
    }

    /// Offers answers at the least level, each with fewer than the `errors` of the last. Of two
    /// answers with as many literals, that makes it the better.
    fn search_fewer_errors(&mut self, mut errors: usize) -> Result<(), Stop> {
        while errors > 0 {
            let stricter = Problem {
                tolerate: errors - 1,
                ..self.problem.clone()
            };
            let depths = self.least.depth..=self.least.depth;
            let share = &self.budgets.share;
            let least = least_level(
                &stricter,
                self.options.encoding,
                depths,
                share,
                self.progress,
            );
            let Some(found) = least.into_found()? else {
                break;
            };
            if found.level.place() > self.least.place() {
                break;
            }
            errors = self.problem.packed.misses(&found.conjuncts).count();
            let answer = self.finish(&found);
            self.best.offer(answer, self.budgets.caller);
            if let Some(stop) = found.stopped {
                return Err(stop);
            }
        }
        Ok(())
    }

    /// Offers the answer of each branch, the shallowest branch first, until there are enough.
    fn search_branches(&mut self) -> Result<(), Stop> {
        let mut branches = VecDeque::from([Branch::root(self.least.depth)]);
        let mut acceptable = 0;
        for _ in 0..BRANCHES_PER_ANSWER * self.options.answers_wanted() {
            let Some(branch) = branches.pop_front() else {
                break;
            };
            // An answer of depth D has at least D literals.
            if !self.best.wants(branch.start) {
                break;
            }
            let Some(found) = self.least_in(&branch)? else {
                continue;
            };
            let answer = self.finish(&found);
            let to_bar = if self.is_acceptable(&answer) {
                acceptable += 1;
                (0..found.conjuncts.len()).collect()
            } else {
                self.best
                    .judge
                    .diagnose(&found.conjuncts, &self.budgets.share)?
                    .fault
            };
            self.best.offer(answer, self.budgets.caller);
            if self.has_enough(acceptable) {
                break;
            }
            if let Some(stop) = found.stopped {
                return Err(stop);
            }
            for position in to_bar.into_iter().rev() {
                branches.push_back(branch.barring(&found.conjuncts[position], found.level.depth));
            }
            branches
                .make_contiguous()
                .sort_by_key(|branch| branch.start);
        }
        Ok(())
    }

    /// The least answer that is made of conjuncts that `branch` admits. Only tables can leave
    /// formulas out.
    fn least_in(&mut self, branch: &Branch) -> Result<Option<Found>, Stop> {
        let signals = self.problem.sample.signals();
        let options = self.options;
        let admit = |conjunct: &Conjunct| branch.admits(conjunct, signals, options);
        let filtered = Problem {
            admit: Some(&admit),
            ..self.problem.clone()
        };
        let depths = branch.start..=options.depth_bound().min(self.least.depth + EXTRA_DEPTH);
        let share = &self.budgets.share;
        least_level(&filtered, Encoding::Table, depths, share, self.progress).into_found()
    }

    /// Whether the search may end after so many `acceptable` answers. Answers do not come in the
    /// order of their rank, so for each place but the first it looks at two.
    fn has_enough(&self, acceptable: usize) -> bool {
        let is_filled = if self.options.paper {
            self.best.is_full()
        } else {
            self.best.is_settled()
        };
        is_filled && acceptable >= 2 * self.options.answers_wanted() - 1
    }
}
