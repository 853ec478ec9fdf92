//! Which searches run on a sample with negatives, on what budget, and what comes of them.

use super::chance::Witnesses;
use super::exact::least::Least;
use super::exact::{least, onward};
use super::ranking::best_answers::BestAnswers;
use super::ranking::judge::{Judge, Judged};
use super::rules::Learner;
use super::separable::Separability;
use super::{Answer, Level, Options, Outcome, Progress, Strategy, cover, rules, separable};
use crate::budget::{Budget, Stop};
use crate::encode::{Problem, Template};
use crate::logic::{Conjunct, Kind, Side, Spec};
use crate::trace::{Class, Trace, TraceId};

/// The work of the exact search when it has a good answer to beat: a fifth of a second.
const WORK_TO_IMPROVE: u64 = 20_000_000;
/// Its work when the answer in hand is unrealizable or vacuous.
const WORK_TO_MEND: u64 = 100_000_000;
/// Its work when it is on its own.
const WORK_ALONE: u64 = 2_000_000_000;
/// The work of learning the rules of the good runs, before a cover is tried.
const WORK_FOR_RULES: u64 = 500_000_000;

pub(super) fn run(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let working = |work: u64| {
        if options.paper {
            budget.clone()
        } else {
            budget.clone().with_work(options.scaled(work))
        }
    };
    let separable = match separable::decide(problem, &working(WORK_ALONE))? {
        Separability::Separable(separable) => separable,
        Separability::Not(outcome) => return Ok(*outcome),
    };
    let judge = Judge::new(problem, options);
    let mut best = BestAnswers::new(&judge, options.count.max(1));
    if problem.traces().is_empty() || !options.given.is_empty() && problem.fits(&[]) {
        best.offer(judge.finish(Vec::new(), budget), budget);
    }
    let covers = options.strategy != Strategy::Exact && !options.paper && best.wants(0);
    let searches_levels = (options.strategy != Strategy::Cover || options.paper) && best.wants(0);
    let mut stopped = None;
    let mut has_rules = false;
    if covers {
        let traces: Vec<&Trace> = problem
            .sample
            .ids()
            .map(|id| problem.sample.trace(id))
            .collect();
        let budget = &budget.holding(Witnesses::bytes_to_make(
            problem.sample.signals().count(),
            &traces,
        ))?;
        if let Some(rules) = by_rules(
            problem,
            options,
            &judge,
            [budget, &working(WORK_FOR_RULES)],
            progress,
        ) {
            best.offer(rules, budget);
        }
        has_rules = best.is_settled();
        if !has_rules {
            stopped = cover::cover(problem, &separable, options, &mut best, budget, progress).err();
        }
    }
    if searches_levels && stopped.is_none() {
        // An answer whose least depth is D has at least D literals, so a good cover bounds the
        // depth worth trying.
        let worthwhile = (1..)
            .find(|&literals| !best.wants(literals) || literals > 1000)
            .unwrap_or(1);
        let deepest = options
            .max_depth
            .unwrap_or(usize::MAX)
            .min(if best.is_settled() {
                worthwhile
            } else {
                usize::MAX
            });
        let share = &working(match (best.is_settled(), best.is_empty()) {
            (true, _) => WORK_TO_IMPROVE,
            (false, false) => WORK_TO_MEND,
            (false, true) => WORK_ALONE,
        });
        let ended =
            match least::least_level(problem, options.encoding, 1..=deepest, share, progress) {
                Least::Found(found) => {
                    if found.stopped.is_none() {
                        best.revise(|answer| prove_minimal(problem, answer, found.level));
                    }
                    // Whole rules are not given up for the part of one that happens to be enough.
                    if has_rules {
                        Ok(())
                    } else {
                        onward::settle(
                            problem,
                            options,
                            found,
                            &mut best,
                            [budget, share],
                            progress,
                        )
                    }
                }
                Least::Exhausted { depth } if best.is_empty() => {
                    return Ok(Outcome::Exhausted { depth });
                }
                Least::Stopped { reason, depth } if best.is_empty() => {
                    return Ok(Outcome::Stopped { reason, depth });
                }
                Least::Exhausted { .. } => Ok(()),
                Least::Stopped {
                    reason: Stop::Work, ..
                } if has_rules => Ok(()),
                Least::Stopped { reason, .. } => Err(reason),
            };
        stopped = ended.err();
    }
    let answers = best.into_answers().into_iter();
    let mut answers =
        answers.map(|judged| answer(problem, options, &judge, judged, stopped, budget));
    let best = answers.next().ok_or(stopped.unwrap_or(Stop::Work))?;
    Ok(Outcome::Found(Answer {
        others: answers.collect(),
        ..best
    }))
}

/// The rules of the good runs that reject the bad ones, if they reject all. Games run on `budget`,
/// and learning on its `share`. A search that is stopped leaves it to the cover to say so.
fn by_rules(
    problem: &Problem,
    options: &Options,
    judge: &Judge,
    [budget, share]: [&Budget; 2],
    progress: &mut dyn FnMut(Progress),
) -> Option<Judged> {
    if problem.tolerate > 0 {
        return None;
    }
    let witnesses = judge.evidence.witnesses(&judge.evidence.exercising([]));
    let signals = problem.sample.signals();
    let learner = Learner {
        signals,
        contract: problem.contract,
        witnesses: &witnesses,
        workers: &problem.workers,
    };
    let separation = rules::separate(problem, &learner, options, share, progress).ok()??;
    Some(judge.finish_whole(separation.guarantees, separation.assumptions, budget))
}

/// Marks an answer that another search found as minimal, if it fits the `least` level that holds
/// any answer.
fn prove_minimal(problem: &Problem, answer: &mut Judged, least: Level) {
    let template = Template::around(&answer.conjuncts);
    // All init conjuncts of a side share one component, and so do all safety conjuncts.
    let component = |conjunct: &Conjunct| {
        let is_beside =
            |other: &&Conjunct| (other.side, other.kind) == (conjunct.side, conjunct.kind);
        let sizes = answer
            .conjuncts
            .iter()
            .filter(is_beside)
            .map(|other| other.formula.size());
        if conjunct.kind == Kind::Justice {
            conjunct.formula.size()
        } else {
            sizes.sum()
        }
    };
    let depth = answer.conjuncts.iter().map(component).max();
    if depth == Some(least.depth)
        && template.components() == least.template.components()
        && problem.largest.contains(template)
    {
        answer.level = Some(Level { template, ..least });
        answer.minimal = true;
    }
}

fn answer(
    problem: &Problem,
    options: &Options,
    judge: &Judge,
    judged: Judged,
    stopped: Option<Stop>,
    budget: &Budget,
) -> Answer {
    let Problem { sample, packed, .. } = problem;
    let given_up: Vec<TraceId> = packed.misses(&judged.conjuncts).iter().collect();
    assert!(
        given_up.len() <= problem.tolerate,
        "bug: the answer does not separate the sample"
    );
    let spec = Spec::new(
        sample.signals().clone(),
        [judge.given, &judged.conjuncts].concat(),
    );
    let keeps_assumptions = |id: TraceId| {
        let mut assumptions = spec
            .conjuncts()
            .iter()
            .filter(|conjunct| conjunct.side == Side::Env);
        assumptions.all(|assumption| {
            !packed
                .failures(assumption.kind, &assumption.formula)
                .contains(id)
        })
    };
    let is_uncaught = |&id: &TraceId| sample.class(id) == Class::Negative && keeps_assumptions(id);
    Answer {
        level: judged.level,
        minimal: judged.minimal,
        realizability: judged.verdict,
        blame: judged
            .verdict
            .and_then(|verdict| judge.blame(&spec, verdict, budget))
            .unwrap_or_default(),
        uncaught: given_up.iter().copied().filter(is_uncaught).collect(),
        given_up,
        support: if options.play_games {
            judge.evidence.support(spec.conjuncts())
        } else {
            Vec::new()
        },
        exercised: sample
            .runs_of(judge.evidence.exercising(spec.conjuncts()).iter())
            .len(),
        completeness: None,
        stopped,
        others: Vec::new(),
        spec,
    }
}
