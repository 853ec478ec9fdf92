//! Makes the [`Answer`] that the caller sees, after a last check against the whole sample.

use super::judge::Judge;
use super::judged::Judged;
use crate::budget::{Budget, Stop};
use crate::encode::Problem;
use crate::logic::{Side, Spec};
use crate::search::{Answer, Options};
use crate::trace::{Class, TraceId};

/// All that is reported of one answer. No answer has fewer than `fewest_literals`, and `stopped` is
/// what cut the search short.
pub(in crate::search) fn answer(
    judge: &Judge,
    options: &Options,
    judged: &Judged,
    fewest_literals: usize,
    stopped: Option<Stop>,
    budget: &Budget,
) -> Answer {
    let problem = judge.problem;
    let given_up: Vec<TraceId> = problem.packed.misses(&judged.conjuncts).iter().collect();
    assert!(
        given_up.len() <= problem.tolerate,
        "bug: the answer does not separate the sample"
    );
    assert!(
        judged.literals() >= fewest_literals,
        "bug: the answer is smaller than it was proven that any can be"
    );
    let spec = judge.spec(&judged.conjuncts);
    let blame = judged
        .verdict
        .and_then(|verdict| judge.blame(&spec, verdict, budget));
    let support = if options.play_games {
        judge.evidence.support(spec.conjuncts())
    } else {
        Vec::new()
    };
    let exercising = judge.evidence.exercising(spec.conjuncts());
    Answer {
        level: judged.level,
        minimal: judged.minimal,
        smallest: judged.literals() == fewest_literals,
        fewest_literals,
        realizability: judged.verdict,
        blame: blame.unwrap_or_default(),
        uncaught: uncaught(problem, &spec, &given_up),
        given_up,
        support,
        exercised: problem.sample.runs_of(exercising.iter()).len(),
        completeness: None,
        stopped,
        others: Vec::new(),
        spec,
    }
}

/// The negatives among `given_up` that break no conjunct. The other negatives there are accepted
/// because they break an assumption.
fn uncaught(problem: &Problem, spec: &Spec, given_up: &[TraceId]) -> Vec<TraceId> {
    let mut uncaught = given_up.to_vec();
    uncaught.retain(|&id| problem.sample.class(id) == Class::Negative);
    for conjunct in spec.conjuncts() {
        if conjunct.side == Side::Env && !uncaught.is_empty() {
            let failures = problem.packed.failures(conjunct.kind, &conjunct.formula);
            uncaught.retain(|&id| !failures.contains(id));
        }
    }
    uncaught
}
