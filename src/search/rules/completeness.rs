//! How complete the rules of some good runs are likely to be.
//!
//! The rules are learnt a second time, from half of the sample. If the other half breaks those, new
//! runs will break the full answer too, only less often. If the full answer says much that they do
//! not, more runs would add more.

use super::implied::Implications;
use super::learn::Learner;
use crate::budget::Budget;
use crate::logic::{Conjunct, Formula, Kind, Literal, Side, Signal, Spec};
use crate::search::chance::Witnesses;
use crate::search::{Completeness, CrossCheck, Options};
use crate::trace::{Timeline, Trace, distinct};

/// A share needs about ten cases to mean anything. With fewer runs than twice that, runs are cut
/// into stretches.
const FEWEST_LEFT_OUT: usize = 10;

/// A sample in two parts.
struct Halves {
    learnt: Vec<Trace>,
    left_out: Vec<Trace>,
    /// Whether those left out are stretches from within runs.
    are_stretches: bool,
}

impl Halves {
    fn new(runs: &[&Trace]) -> Self {
        let runs: Vec<&Trace> = distinct(runs).collect();
        if runs.len() >= 2 * FEWEST_LEFT_OUT {
            let every_other = |first: usize| {
                runs.iter()
                    .skip(first)
                    .step_by(2)
                    .map(|&run| run.clone())
                    .collect()
            };
            return Halves {
                learnt: every_other(0),
                left_out: every_other(1),
                are_stretches: false,
            };
        }
        let mut halves = Halves {
            learnt: Vec::new(),
            left_out: Vec::new(),
            are_stretches: true,
        };
        for run in runs.iter().filter(|run| run.steps() > 1) {
            let middle = run.steps().div_ceil(2);
            halves.learnt.push(run.part(0..middle));
            // Neighbours share a step, so that no transition is lost.
            let length = (run.steps() - middle).div_ceil(FEWEST_LEFT_OUT.div_ceil(runs.len()));
            for start in (middle..run.steps()).step_by(length) {
                halves
                    .left_out
                    .push(run.part(start - 1..run.steps().min(start + length)));
            }
        }
        halves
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
    let signals = learner.signals.count();
    let halves = Halves::new(runs);
    if rules.is_empty() || halves.left_out.is_empty() {
        return None;
    }
    let half: Vec<&Trace> = halves.learnt.iter().collect();
    budget.hold(Witnesses::bytes_to_make(signals, &half)).ok()?;
    let witnesses = Witnesses::new(signals, &half, options.tuning.vectors);
    let budget = &budget.holding(witnesses.bytes()).ok()?;
    let learnt = Learner {
        witnesses: &witnesses,
        ..*learner
    }
    .learn(&Side::ALL, budget, &mut |_| {});
    if learnt.stopped.is_some() {
        return None;
    }
    let early = learnt.conjuncts();

    let left_out = Timeline::new(signals, halves.left_out.iter().collect());
    let mut broken = vec![false; halves.left_out.len()];
    for conjunct in &early {
        broken
            .iter_mut()
            .zip(left_out.failures(conjunct))
            .for_each(|(broken, fails)| *broken |= fails.is_some());
    }

    let mut implications = Implications::new(signals, budget);
    options
        .given
        .iter()
        .chain(&early)
        .for_each(|conjunct| _ = implications.add(conjunct));
    let mut settled = 0;
    for rule in rules {
        settled += usize::from(implications.imply(rule).ok()?);
    }
    Some(CrossCheck {
        left_out: broken.len(),
        broken: broken.iter().filter(|&&broken| broken).count(),
        are_stretches: halves.are_stretches,
        rules: rules.len(),
        settled,
    })
}

/// What `runs`, from which `spec` was learnt, leave open.
pub(super) fn assess(
    spec: &Spec,
    witnesses: &Witnesses,
    runs: &Timeline,
    cross_check: Option<CrossCheck>,
) -> Completeness {
    let signals = spec.signals();
    let is_constant = |&signal: &Signal| {
        let high = runs
            .truth(&Formula::Lit(Literal {
                next: false,
                signal,
                positive: true,
            }))
            .count();
        high == 0 || high == runs.steps()
    };
    let lasting = spec
        .conjuncts()
        .iter()
        .filter(|conjunct| conjunct.kind != Kind::Init);
    let mut is_read = vec![false; signals.count()];
    lasting
        .flat_map(|conjunct| conjunct.formula.literals())
        .for_each(|literal| is_read[literal.signal.index()] = true);
    let starts = witnesses.clauses(Kind::Init);
    // Against a fair coin, each run is one bit of evidence.
    let runs_for_init = starts.price(0).ceil() as usize;
    Completeness {
        steps: runs.steps(),
        cross_check,
        constant: (0..signals.count())
            .map(Signal::new)
            .filter(is_constant)
            .collect(),
        unruled: signals
            .range(Side::Sys)
            .filter(|&signal| !is_read[signal])
            .map(Signal::new)
            .collect(),
        runs_for_init: (starts.table.rows() < runs_for_init).then_some(runs_for_init),
        has_lassos: !witnesses.goals.lassos.traces().is_empty(),
    }
}
