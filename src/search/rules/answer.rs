//! The answer that holds every rule of the good runs.

use super::learn::Learner;
use super::{completeness, dead_ends};
use crate::budget::{Budget, Stop};
use crate::encode::Workers;
use crate::game;
use crate::game::Realizability;
use crate::logic::{Conjunct, Side, Spec};
use crate::search::chance::Witnesses;
use crate::search::ranking::support::Applications;
use crate::search::{Answer, Options, Outcome, Progress};
use crate::trace::{Class, Sample, Timeline, Trace, TraceId};

/// The work of learning: half a minute. An arbiter of 30 signals takes a two-hundredth of it.
const LEARNING_WORK: u64 = 3_000_000_000;
/// The work of the game, and as much again to find what is to blame. A verdict is not worth many
/// times the wait for the rules, as `synth` can decide it later.
const GAME_WORK: u64 = 10_000_000;
/// The work that is granted for making the rules readable after the time is up.
const GRACE: u64 = 3_000_000;

/// Learns the rules that the positives of `sample` show. The negatives are only checked.
pub(in crate::search) fn mine(
    sample: &Sample,
    options: &Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let signals = sample.signals();
    // Two more copies of the sample are made at most: a timeline, and its first half.
    let budget = &budget.holding(3 * sample.bytes())?;
    let all = Timeline::new(
        signals.count(),
        sample.ids().map(|id| sample.trace(id)).collect(),
    );
    let given = Breaks::new(sample, &all, &options.given);
    let kept: Vec<TraceId> = given
        .of(Class::Positive)
        .filter(|&id| !given.breaks(id, Side::Env))
        .collect();
    if let Some(&trace) = kept.iter().find(|&&id| given.breaks(id, Side::Sys)) {
        return Ok(Outcome::Contradicted { trace });
    }
    let runs: Vec<&Trace> = kept.iter().map(|&id| sample.trace(id)).collect();

    budget.hold(Witnesses::bytes_to_make(signals.count(), &runs))?;
    let witnesses = Witnesses::new(signals.count(), &runs, options.tuning.vectors);
    let budget = &budget.holding(witnesses.bytes())?;
    let workers = Workers::new(options.threads);
    let learner = Learner {
        signals,
        contract: options.contract,
        witnesses: &witnesses,
        workers: &workers,
    };
    let learning = || budget.clone().with_work(options.scaled(LEARNING_WORK));
    let learnt = learner.learn(&Side::ALL, &learning(), progress);
    if let Some(reason) = learnt.stopped.filter(|_| !learnt.has_safety_rules()) {
        return Err(reason);
    }
    let reducing = if budget.poll().is_ok() {
        learning()
    } else {
        Budget::default().with_work(GRACE)
    };
    let mut learnt = learner.reduce(learnt, &options.given, &reducing);
    let stopped =
        learnt
            .stopped
            .or(dead_ends::remove(&mut learnt.rules, signals.count(), &reducing).err());
    let rules = learnt.merged(signals);

    let cross_check = match stopped {
        None => completeness::cross_check(&learner, &runs, &rules, options, &learning()),
        Some(_) => None,
    };
    let spec = Spec::new(signals.clone(), [&options.given[..], &rules].concat());
    let playing = || budget.clone().with_work(options.scaled(GAME_WORK));
    let realizability = options
        .play_games
        .then(|| game::realizability(&spec, &playing()).ok())
        .flatten();
    let flaw = realizability.filter(|&verdict| verdict != Realizability::Realizable);
    let broken = Breaks::new(sample, &all, spec.conjuncts());
    let is_caught = |id: TraceId| Side::ALL.into_iter().any(|side| broken.breaks(id, side));
    let is_excused = |id: TraceId| broken.breaks(id, Side::Env);
    assert!(
        broken
            .of(Class::Positive)
            .all(|id| is_excused(id) || !is_caught(id)),
        "bug: a good run breaks a rule"
    );

    let exercised = sample.runs_of(kept.iter().copied()).len();
    let applications = Applications::new(sample, kept);
    let support = |conjunct: &Conjunct| applications.support(conjunct, &witnesses);
    Ok(Outcome::Found(Answer {
        level: None,
        minimal: false,
        realizability,
        blame: flaw
            .and_then(|verdict| game::blame(&spec, verdict, &playing()).ok())
            .unwrap_or_default(),
        given_up: broken
            .of(Class::Negative)
            .filter(|&id| is_excused(id) || !is_caught(id))
            .collect(),
        uncaught: broken
            .of(Class::Negative)
            .filter(|&id| !is_caught(id))
            .collect(),
        support: spec.conjuncts().iter().map(support).collect(),
        exercised,
        completeness: Some(completeness::assess(
            &spec,
            &witnesses,
            &applications.timeline,
            cross_check,
        )),
        stopped,
        others: Vec::new(),
        spec,
    }))
}

/// Which traces of a sample break a conjunct of each side.
struct Breaks<'a> {
    sample: &'a Sample,
    by_side: [Vec<bool>; 2],
}

impl<'a> Breaks<'a> {
    /// `all` has every trace of the sample.
    fn new(sample: &'a Sample, all: &Timeline, conjuncts: &[Conjunct]) -> Self {
        let mut by_side = Side::ALL.map(|_| vec![false; all.traces().len()]);
        for conjunct in conjuncts {
            for (broken, fails) in by_side[conjunct.side as usize]
                .iter_mut()
                .zip(all.failures(conjunct))
            {
                *broken |= fails.is_some();
            }
        }
        Breaks { sample, by_side }
    }

    fn of(&self, class: Class) -> impl Iterator<Item = TraceId> {
        self.sample
            .ids()
            .filter(move |&id| self.sample.class(id) == class)
    }

    fn breaks(&self, trace: TraceId, side: Side) -> bool {
        self.by_side[side as usize][trace.index()]
    }
}
