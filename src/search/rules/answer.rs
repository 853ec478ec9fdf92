//! The answer that holds every rule of the good runs: they are learnt, reduced, merged, and checked
//! against the whole sample.
//!
//! No good run that keeps the given assumptions breaks a rule of the answer.

use super::learn::Learner;
use super::{completeness, dead_ends, reduce};
use crate::budget::{Budget, Stop};
use crate::encode::Workers;
use crate::game;
use crate::game::Realizability;
use crate::logic::{Conjunct, Kind, Side, Spec};
use crate::search::chance::Witnesses;
use crate::search::ranking::support::Applications;
use crate::search::view::View;
use crate::search::{Answer, CrossCheck, Options, Outcome, Progress};
use crate::trace::{Class, Sample, Timeline, Trace, TraceId};

/// The work of learning: half a minute. An arbiter of 30 signals takes a two-hundredth of it.
/// Reducing and the cross-check each get as much again.
const LEARNING_WORK: u64 = 3_000_000_000;
/// The steps that so much work is for.
const ROWS_PER_LEARNING_WORK: usize = 100_000;
/// The work of the game, and as much again to find what is to blame. A verdict is not worth many
/// times the wait for the rules, as `synth` can decide it later.
const GAME_WORK: u64 = 10_000_000;
/// The work that is granted for making the rules readable after the time is up.
const GRACE_WORK: u64 = 3_000_000;
/// The most copies of the sample that are held at once: itself, a timeline, and its halves.
const SAMPLE_COPIES: usize = 3;

/// Learns the rules that the positives of `sample` show. The negatives are only checked.
pub(in crate::search) fn mine(
    view: &View,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Result<Outcome, Stop> {
    let sample = &*view.sample;
    let options = &view.options;
    let signals = sample.signals();
    let budget = &budget.holding(SAMPLE_COPIES * sample.bytes())?;
    let all_traces = sample.ids().map(|id| sample.trace(id)).collect();
    let timeline = Timeline::new(signals.count(), all_traces);

    // A good run that breaks a given assumption owes nothing, so nothing is learnt from it.
    let given = Breaches::new(&timeline, &options.given);
    let good: Vec<TraceId> = ids_of(sample, Class::Positive)
        .filter(|&id| !given.breaks_assumption(id))
        .collect();
    if let Some(&trace) = good.iter().find(|&&id| given.breaks_guarantee(id)) {
        return Ok(Outcome::Contradicted { trace });
    }
    let runs: Vec<&Trace> = good.iter().map(|&id| sample.trace(id)).collect();

    budget.hold(Witnesses::bytes_to_make(signals.count(), &runs))?;
    let witnesses = Witnesses::new(signals, &runs, options.tuning.vectors);
    let budget = &budget.holding(witnesses.bytes())?;
    let miner = Miner {
        view,
        sample,
        options,
        budget,
        learner: Learner {
            vocabulary: &view.vocabulary,
            contract: options.contract,
            witnesses: &witnesses,
            workers: &Workers::new(options.threads),
        },
    };
    let mined = miner.mine(&runs, progress)?;
    Ok(Outcome::Found(miner.answer(mined, good, &timeline)))
}

/// What the steps of one call of [`mine`] share.
struct Miner<'a> {
    view: &'a View<'a>,
    sample: &'a Sample,
    options: &'a Options,
    budget: &'a Budget,
    learner: Learner<'a>,
}

/// The rules of the good runs, reduced and merged.
struct Mined {
    rules: Vec<Conjunct>,
    cross_check: Option<CrossCheck>,
    stopped: Option<Stop>,
}

impl Miner<'_> {
    /// The budget, limited to so much work from this moment on.
    fn allowing(&self, work: u64) -> Budget {
        self.budget.clone().with_work(self.options.scaled(work))
    }

    /// The budget of one pass of learning. It grows with the sample, so that a long run is not
    /// learnt from less thoroughly than a short one.
    fn learning_budget(&self) -> Budget {
        let rows = self
            .learner
            .witnesses
            .clause_test(Kind::Safety)
            .table
            .rows();
        self.allowing(LEARNING_WORK * rows.div_ceil(ROWS_PER_LEARNING_WORK).max(1) as u64)
    }

    /// The rules of `runs`. A stop is an error only if it comes before any safety rule is found.
    fn mine(&self, runs: &[&Trace], progress: &mut dyn FnMut(Progress)) -> Result<Mined, Stop> {
        let learner = &self.learner;
        let learnt = learner.learn(&Side::ALL, &self.learning_budget(), progress);
        if let Some(reason) = learnt.stopped
            && !learnt.has_safety_rules()
        {
            return Err(reason);
        }

        let budget = if self.budget.poll().is_ok() {
            self.learning_budget()
        } else {
            Budget::default().with_work(GRACE_WORK)
        };
        let mut learnt = reduce::reduce(learner, learnt, &self.options.given, &budget);
        let ended = dead_ends::remove(&mut learnt.rules, learner.signals(), &budget);
        let stopped = learnt.stopped.or(ended.err());
        let rules = learnt.merged(learner.signals());

        let cross_check = if stopped.is_none() {
            let budget = self.learning_budget();
            completeness::cross_check(learner, runs, &rules, self.options, &budget)
        } else {
            None
        };
        Ok(Mined {
            rules,
            cross_check,
            stopped,
        })
    }

    /// Adds the given conjuncts to what was `mined` from the `good` traces, plays the game, and
    /// checks the result on the `timeline` of the whole sample.
    fn answer(&self, mined: Mined, good: Vec<TraceId>, timeline: &Timeline) -> Answer {
        let sample = self.sample;
        let witnesses = self.learner.witnesses;
        let conjuncts = [&self.options.given[..], &mined.rules].concat();
        let spec = Spec::new(sample.signals().clone(), conjuncts);
        let realizability = self.play(&spec);

        let breaches = Breaches::new(timeline, spec.conjuncts());
        assert!(
            ids_of(sample, Class::Positive).all(|id| breaches.accepts(id)),
            "bug: a good run breaks a rule"
        );

        let exercised = sample.runs_of(good.iter().copied()).len();
        let restored = self.view.restored(&spec);
        let original = self.view.original.over(sample.signals().plain());
        let runs = Timeline::new(
            original.signals().count(),
            good.iter().map(|&id| original.trace(id)).collect(),
        );
        let completeness = completeness::assess(&restored, witnesses, &runs, mined.cross_check);
        let applications = Applications::new(sample, good);
        Answer {
            level: None,
            minimal: false,
            smallest: false,
            fewest_literals: 0,
            realizability,
            blame: realizability
                .filter(|&verdict| verdict != Realizability::Realizable)
                .and_then(|flaw| game::blame(&spec, flaw, &self.allowing(GAME_WORK)).ok())
                .unwrap_or_default(),
            given_up: ids_of(sample, Class::Negative)
                .filter(|&id| breaches.accepts(id))
                .collect(),
            uncaught: ids_of(sample, Class::Negative)
                .filter(|&id| breaches.breaks_nothing(id))
                .collect(),
            support: spec
                .conjuncts()
                .iter()
                .map(|conjunct| applications.support(conjunct, witnesses))
                .collect(),
            exercised,
            completeness: Some(completeness),
            stopped: mined.stopped,
            others: Vec::new(),
            spec: restored,
        }
    }

    /// The verdict of the game, if it is wanted and is reached within its budget.
    fn play(&self, spec: &Spec) -> Option<Realizability> {
        if !self.options.play_games {
            return None;
        }
        game::realizability(spec, &self.allowing(GAME_WORK)).ok()
    }
}

fn ids_of(sample: &Sample, class: Class) -> impl Iterator<Item = TraceId> {
    sample.ids().filter(move |&id| sample.class(id) == class)
}

/// For each trace of a sample, whether it breaks an assumption, and whether a guarantee.
struct Breaches {
    assumption: Vec<bool>,
    guarantee: Vec<bool>,
}

impl Breaches {
    /// `timeline` has every trace of the sample.
    fn new(timeline: &Timeline, conjuncts: &[Conjunct]) -> Self {
        let of_side = |side: Side| conjuncts.iter().filter(move |own| own.side == side);
        Breaches {
            assumption: completeness::broken_traces(timeline, of_side(Side::Env)),
            guarantee: completeness::broken_traces(timeline, of_side(Side::Sys)),
        }
    }

    fn breaks_assumption(&self, trace: TraceId) -> bool {
        self.assumption[trace.index()]
    }

    fn breaks_guarantee(&self, trace: TraceId) -> bool {
        self.guarantee[trace.index()]
    }

    fn breaks_nothing(&self, trace: TraceId) -> bool {
        !self.breaks_assumption(trace) && !self.breaks_guarantee(trace)
    }

    /// Whether "the assumptions imply the guarantees" holds on a trace.
    fn accepts(&self, trace: TraceId) -> bool {
        self.breaks_assumption(trace) || !self.breaks_guarantee(trace)
    }
}
