//! How complete the rules of some good runs are likely to be.
//!
//! The rules are learnt a second time, from half of the sample. If the other half breaks those, new
//! runs will break the full answer too, only less often. If the full answer says much that they do
//! not, more runs would add more. Nothing here changes the answer.

use super::implied::Implications;
use super::learn::Learner;
use crate::budget::Budget;
use crate::logic::{Conjunct, Formula, Kind, Literal, Side, Signal, Spec};
use crate::search::chance::Witnesses;
use crate::search::{Completeness, CrossCheck, Options};
use crate::trace::{Timeline, Trace, distinct};
use std::collections::HashSet;

/// A share needs about ten cases to mean anything. With fewer runs than twice that, runs are cut
/// into stretches. In this file a stretch is any piece of a run, and need not lie between resets.
const FEWEST_LEFT_OUT: usize = 10;

/// A sample in two parts.
struct Halves {
    training: Vec<Trace>,
    left_out: Vec<Trace>,
    /// Whether those left out are stretches from within runs.
    are_stretches: bool,
}

impl Halves {
    fn new(runs: &[&Trace]) -> Self {
        let runs: Vec<&Trace> = distinct(runs).collect();
        if runs.len() >= 2 * FEWEST_LEFT_OUT {
            Halves::of_alternate_runs(&runs)
        } else {
            Halves::of_each_run(&runs)
        }
    }

    /// Leaves out every other run.
    fn of_alternate_runs(runs: &[&Trace]) -> Self {
        let runs = runs.iter().copied();
        Halves {
            training: runs.clone().step_by(2).cloned().collect(),
            left_out: runs.skip(1).step_by(2).cloned().collect(),
            are_stretches: false,
        }
    }

    /// Leaves out the second half of each run, cut into stretches.
    fn of_each_run(runs: &[&Trace]) -> Self {
        let mut training = Vec::new();
        let mut left_out = Vec::new();
        for run in runs.iter().filter(|run| run.steps() > 1) {
            let middle = run.steps().div_ceil(2);
            training.push(run.part(0..middle));
            let stretches = FEWEST_LEFT_OUT.div_ceil(runs.len());
            let length = (run.steps() - middle).div_ceil(stretches);
            for start in (middle..run.steps()).step_by(length) {
                let end = run.steps().min(start + length);
                // Neighbours share a step, so that no transition is lost.
                left_out.push(run.part(start - 1..end));
            }
        }
        Halves {
            training,
            left_out,
            are_stretches: true,
        }
    }
}

/// Compares `rules`, which `learner` has learnt from `runs`, with those of half of them. None if
/// there is nothing to compare, or the budget ends first.
pub(super) fn cross_check(
    learner: &Learner,
    runs: &[&Trace],
    rules: &[Conjunct],
    options: &Options,
    budget: &Budget,
) -> Option<CrossCheck> {
    let signals = learner.signals().count();
    let halves = Halves::new(runs);
    if rules.is_empty() || halves.left_out.is_empty() {
        return None;
    }

    // Learn from one half.
    let training: Vec<&Trace> = halves.training.iter().collect();
    let bytes = Witnesses::bytes_to_make(signals, &training);
    budget.hold(bytes).ok()?;
    let witnesses = Witnesses::new(learner.signals(), &training, options.tuning.vectors);
    let budget = &budget.holding(witnesses.bytes()).ok()?;
    let half_learner = Learner {
        witnesses: &witnesses,
        ..*learner
    };
    let learnt = half_learner.learn(&Side::ALL, budget, &mut |_| {});
    if learnt.stopped.is_some() {
        return None;
    }
    let half_rules = learnt.conjuncts();

    // See whether the other half keeps those rules.
    let left_out = Timeline::new(signals, halves.left_out.iter().collect());
    let is_broken = broken_traces(&left_out, &half_rules);

    // Count the rules of the whole sample that they imply.
    let mut implications = Implications::new(learner.signals(), budget);
    for conjunct in options.given.iter().chain(&half_rules) {
        implications.add(conjunct);
    }
    let mut settled = 0;
    for rule in rules {
        if implications.imply(rule).ok()? {
            settled += 1;
        }
    }
    Some(CrossCheck {
        left_out: halves.left_out.len(),
        broken: is_broken.iter().filter(|&&broken| broken).count(),
        are_stretches: halves.are_stretches,
        rules: rules.len(),
        settled,
    })
}

/// For each trace of `timeline`, whether one of `conjuncts` fails on it.
pub(super) fn broken_traces<'a>(
    timeline: &Timeline,
    conjuncts: impl IntoIterator<Item = &'a Conjunct>,
) -> Vec<bool> {
    let mut is_broken = vec![false; timeline.traces().len()];
    for conjunct in conjuncts {
        for (broken, failure) in is_broken.iter_mut().zip(timeline.failures(conjunct)) {
            *broken |= failure.is_some();
        }
    }
    is_broken
}

/// What `runs`, from which `spec` was learnt, leave open. They have its plain signals.
pub(super) fn assess(
    spec: &Spec,
    witnesses: &Witnesses,
    runs: &Timeline,
    cross_check: Option<CrossCheck>,
) -> Completeness {
    let plain = spec.signals().plain();
    let by_name = spec.signals().by_name();
    let init_test = witnesses.clause_test(Kind::Init);
    // Against a fair coin, each run is one bit of evidence.
    let runs_for_init = init_test.price(0).ceil() as usize;
    Completeness {
        steps: runs.steps(),
        cross_check,
        constant: plain
            .all()
            .filter(|&signal| is_constant(signal, runs))
            .map(|signal| by_name[plain.name(signal)])
            .collect(),
        unruled: unruled_outputs(spec),
        runs_for_init: (init_test.table.rows() < runs_for_init).then_some(runs_for_init),
        has_lassos: !witnesses.goals.lassos.traces().is_empty(),
    }
}

fn is_constant(signal: Signal, runs: &Timeline) -> bool {
    let is_high = Formula::Lit(Literal {
        next: false,
        signal,
        positive: true,
    });
    let high_steps = runs.truth(&is_high).count();
    high_steps == 0 || high_steps == runs.steps()
}

/// The outputs that no safety or justice rule reads, itself or through a term.
fn unruled_outputs(spec: &Spec) -> Vec<Signal> {
    let signals = spec.signals();
    let mut names_read = HashSet::new();
    for conjunct in spec
        .conjuncts()
        .iter()
        .filter(|conjunct| conjunct.kind != Kind::Init)
    {
        for literal in conjunct.formula.literals() {
            let expression = signals.expression(literal.signal);
            names_read.extend(expression.reads().iter().map(|read| read.name.to_owned()));
        }
    }
    let is_read = |signal: Signal| {
        let name = signals.name(signal);
        let word = name.rsplit_once('[').map_or(name, |(word, _)| word);
        names_read.contains(name) || names_read.contains(word)
    };
    let outputs = signals.range(Side::Sys).map(Signal::new);
    outputs
        .filter(|&signal| signals.term(signal).is_none() && !is_read(signal))
        .collect()
}
