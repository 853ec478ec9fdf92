//! Which searches run, on what budget, and what comes of them.

use super::exact::{self, Least};
use super::judge::{Judge, Judged};
use super::separable::{self, Separability};
use super::shelf::Shelf;
use super::{Answer, Options, Outcome, Progress, Strategy, cover, onward};
use crate::encode::Problem;
use crate::logic::Spec;
use crate::solver::{Budget, Stop};

/// The work of the exact search when it has a good cover to beat, when it has a flawed one, and when it is on its own.
const EXACT_WORK: [u64; 3] = [20_000_000, 100_000_000, 2_000_000_000];

pub(super) fn run(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let working =
        |work: u64| if options.paper { budget.clone() } else { budget.clone().with_work(options.scaled(work)) };
    let separable = match separable::decide(problem, &working(EXACT_WORK[2]))? {
        Separability::Separable(separable) => separable,
        Separability::Not(outcome) => return Ok(outcome),
    };
    let judge = Judge::new(problem, options);
    let mut shelf = Shelf::new(&judge, options.count.max(1));
    if problem.traces().is_empty() || !options.given.is_empty() && problem.fits(&[]) {
        shelf.offer(judge.finish(Vec::new(), budget), budget);
    }
    let mut stopped = None;
    if options.strategy != Strategy::Exact && !options.paper && shelf.wants(0) {
        stopped = cover::cover(problem, &separable, options, &mut shelf, budget, progress).err();
    }
    if (options.strategy != Strategy::Cover || options.paper) && stopped.is_none() && shelf.wants(0) {
        // An answer whose least depth is D has at least D literals, so a good cover bounds the depth worth trying.
        let worthwhile = (1..).find(|&literals| !shelf.wants(literals) || literals > 1000).unwrap_or(1);
        let deepest =
            options.max_depth.unwrap_or(usize::MAX).min(if shelf.is_settled() { worthwhile } else { usize::MAX });
        let share = &working(
            EXACT_WORK[if shelf.is_settled() {
                0
            } else if shelf.is_empty() {
                2
            } else {
                1
            }],
        );
        let ended = match exact::least_level(problem, options.encoding, 1..=deepest, share, progress) {
            Least::Found(found) => onward::settle(problem, options, found, &mut shelf, [budget, share], progress),
            Least::Exhausted { depth } if shelf.is_empty() => return Ok(Outcome::Exhausted { depth }),
            Least::Stopped { reason, depth } if shelf.is_empty() => return Ok(Outcome::Stopped { reason, depth }),
            Least::Exhausted { .. } => Ok(()),
            Least::Stopped { reason, .. } => Err(reason),
        };
        stopped = ended.err();
    }
    let mut answers = shelf.into_answers().into_iter().map(|judged| answer(problem, &judge, judged, stopped, budget));
    let best = answers.next().ok_or(stopped.unwrap_or(Stop::Work))?;
    Ok(Outcome::Found(Answer { others: answers.collect(), ..best }))
}

fn answer(problem: &Problem, judge: &Judge, judged: Judged, stopped: Option<Stop>, budget: &Budget) -> Answer {
    let given_up: Vec<_> = problem.packed.misses(&judged.conjuncts).iter().collect();
    assert!(given_up.len() <= problem.tolerate, "bug: the answer does not separate the sample");
    let spec = Spec::new(problem.sample.signals().clone(), [judge.given, &judged.conjuncts].concat());
    let blame = judged.verdict.and_then(|verdict| judge.blame(&spec, verdict, budget)).unwrap_or_default();
    let Judged { level, minimal, verdict, .. } = judged;
    Answer { spec, level, minimal, realizability: verdict, blame, given_up, stopped, others: Vec::new() }
}
