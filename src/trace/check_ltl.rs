//! Classifying a sample by any LTL formula.
//!
//! A whole lasso has the formula's own meaning. Anything else is judged by its *rules*: what stands
//! between the conjunctions and implications at the top of the formula. On a finite run a rule
//! holds unless the run shows that it fails. After a gap, a rule about the start of a run holds
//! too, and so does one that an unknown term could make hold.

use super::doubt::lenient;
use super::finite::{FiniteValues, safety_nodes};
use super::lassos::LassoValues;
use super::stretches::Stretches;
use super::terms::Doubted;
use super::{Class, Ending, Sample, Trace, TraceId};
use crate::logic::{Connective, Graph, Literal, Ltl, Node, Side, Subformula};
use std::collections::HashSet;

/// An assumption or guarantee of an LTL specification that fails on a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BrokenRule {
    /// Whether it is an assumption or a guarantee.
    pub side: Side,
    /// Its position among those of its side, from 0.
    pub position: usize,
    /// The line of its file.
    pub line: Option<usize>,
    /// Under a leading `G`, the first step at which the rest fails. Otherwise the first step of the
    /// stretch. If the rule reads a term that looks back, it may lie in a later round of a loop.
    pub step: usize,
}

impl BrokenRule {
    /// The signals that it reads, each with how many steps after [`BrokenRule::step`]. `ltl` is its
    /// specification.
    pub fn reads(&self, ltl: &Ltl) -> Vec<(Literal, usize)> {
        let Some(rule) = ltl.rules_of(self.side).nth(self.position) else {
            return Vec::new();
        };
        // Each subformula comes with the number of next-step operators above it.
        let mut pending = vec![(rule.subformula, 0)];
        let mut seen = HashSet::new();
        let mut reads = Vec::new();
        while let Some((subformula, later)) = pending.pop() {
            if !seen.insert((subformula, later)) {
                continue;
            }
            match ltl.graph.node(subformula) {
                Node::Atom(signal) => reads.push((Literal::this_step(*signal), later)),
                Node::Next(inner) => pending.push((*inner, later + 1)),
                node => pending.extend(node.children().into_iter().map(|child| (child, later))),
            }
        }
        reads.sort_unstable_by_key(|&(literal, later)| (later, literal));
        reads
    }
}

/// A misclassified trace, with the guarantees that a positive breaks or the assumptions that a
/// negative does.
type Miss = (TraceId, Vec<BrokenRule>);

/// The traces of `sample` that `ltl` misclassifies, the positives first: each positive with the
/// guarantees that it breaks, each negative with the assumptions. Fails with a finite run if a rule
/// asks for something to happen eventually, other than as a justice goal: no such run could break
/// it.
///
/// # Panics
/// If the two do not have the same plain signals.
pub fn check_ltl(ltl: &Ltl, sample: &Sample) -> Result<Vec<Miss>, TraceId> {
    assert_eq!(
        ltl.signals().plain(),
        sample.signals().plain(),
        "the formula and the sample must have the same signals"
    );
    if let Some(finite) = sample.ids().find(|&id| sample.trace(id).has_dead_ends())
        && !suits_finite_runs(&ltl.graph, ltl.root, &safety_nodes(&ltl.graph))
    {
        return Err(finite);
    }
    Ok(match Doubted::new(ltl.signals(), sample) {
        Some(doubted) => all_misses(&lenient(ltl, &doubted), &doubted.sample),
        None => all_misses(ltl, &sample.over(ltl.signals())),
    })
}

/// The misses of a sample that has a column for each signal of `ltl`.
fn all_misses(ltl: &Ltl, sample: &Sample) -> Vec<Miss> {
    let Some(stretches) = Stretches::of_all_runs(sample) else {
        return uninterrupted_misses(ltl, sample);
    };
    let stretch_misses = uninterrupted_misses(ltl, &stretches.sample);
    let mut misses = Vec::new();
    for missed in stretches.missed_runs(&stretch_misses, |&(stretch, _)| stretch) {
        misses.push((missed.run, broken_in_run(missed.stretches, &stretches)));
    }
    misses
}

/// The rules that the missed stretches of one run break, with steps that count from the start of
/// the run.
fn broken_in_run(stretch_misses: &[Miss], stretches: &Stretches) -> Vec<BrokenRule> {
    let mut broken = Vec::new();
    for (stretch, rules) in stretch_misses {
        let offset = stretches.offset(*stretch);
        for rule in rules {
            broken.push(BrokenRule {
                step: offset + rule.step,
                ..*rule
            });
        }
    }
    broken
}

/// The misses of a sample in which no trace has more than one stretch.
fn uninterrupted_misses(ltl: &Ltl, sample: &Sample) -> Vec<Miss> {
    let (lassos, finite): (Vec<TraceId>, Vec<TraceId>) = sample
        .ids()
        .partition(|&id| sample.trace(id).ending() != Ending::Finite);
    let mut misses = finite_misses(ltl, sample, &finite);
    misses.extend(lasso_misses(ltl, sample, lassos));
    misses.sort_by_key(|&(id, _)| id);
    misses
}

fn finite_misses(ltl: &Ltl, sample: &Sample, runs: &[TraceId]) -> Vec<Miss> {
    let mut misses = Vec::new();
    for &id in runs {
        let trace = sample.trace(id);
        let values = NodeValues::Finite(FiniteValues::new(&ltl.graph, trace));
        let judge = Judge { ltl, trace, values };
        if let Some(broken) = judge.miss(sample.class(id)) {
            misses.push((id, broken));
        }
    }
    misses
}

/// Judges `lassos` in blocks of up to 64 of one length.
fn lasso_misses(ltl: &Ltl, sample: &Sample, mut lassos: Vec<TraceId>) -> Vec<Miss> {
    let length = |id: &TraceId| sample.trace(*id).steps();
    lassos.sort_by_key(length);
    let by_length = lassos.chunk_by(|one, other| length(one) == length(other));
    let mut misses = Vec::new();
    for ids in by_length.flat_map(|same_length| same_length.chunks(64)) {
        let traces: Vec<&Trace> = ids.iter().map(|&id| sample.trace(id)).collect();
        let block = LassoValues::new(ltl, &traces);
        for (position, &id) in ids.iter().enumerate() {
            let values = NodeValues::Lasso {
                block: &block,
                position,
            };
            let judge = Judge {
                ltl,
                trace: sample.trace(id),
                values,
            };
            if let Some(broken) = judge.miss(sample.class(id)) {
                misses.push((id, broken));
            }
        }
    }
    misses
}

/// The value of every node of a formula at every step of one stretch.
enum NodeValues<'a> {
    Finite(FiniteValues),
    Lasso {
        block: &'a LassoValues,
        position: usize,
    },
}

impl NodeValues<'_> {
    /// The first step at which `subformula` fails.
    fn first_failure(&self, subformula: Subformula) -> Option<usize> {
        match self {
            NodeValues::Finite(values) => values.first_failure(subformula),
            NodeValues::Lasso { block, position } => block.first_failure(subformula, *position),
        }
    }

    fn holds_at_start(&self, subformula: Subformula) -> bool {
        self.first_failure(subformula) != Some(0)
    }
}

/// One formula on one stretch.
struct Judge<'a> {
    ltl: &'a Ltl,
    trace: &'a Trace,
    values: NodeValues<'a>,
}

impl Judge<'_> {
    /// Whether `subformula` holds, with each rule in it judged by itself.
    fn holds(&self, subformula: Subformula) -> bool {
        match *self.ltl.graph.node(subformula) {
            Node::Implies(premise, conclusion) => !self.holds(premise) || self.holds(conclusion),
            Node::Join(Connective::And, ref parts) => parts.iter().all(|&part| self.holds(part)),
            Node::Const(value) => value,
            // These speak of every step, so they also bind after a gap.
            Node::Always(_) | Node::Until { weak: true, .. } => {
                self.values.holds_at_start(subformula)
            }
            // Any other rule speaks of the start of the run, which a gap hides.
            _ => self.trace.begins_in_gap() || self.values.holds_at_start(subformula),
        }
    }

    /// If the formula does not put the stretch in `class`, the rules that are to blame.
    fn miss(&self, class: Class) -> Option<Vec<BrokenRule>> {
        let should_hold = class == Class::Positive;
        if self.holds(self.ltl.root) == should_hold {
            return None;
        }
        let side = class.side_at_fault();
        let mut broken = Vec::new();
        for (position, rule) in self.ltl.rules_of(side).enumerate() {
            if !self.holds(rule.subformula) {
                let step = self.failing_step(rule.subformula);
                broken.push(BrokenRule {
                    side,
                    position,
                    line: rule.line,
                    step,
                });
            }
        }
        Some(broken)
    }

    /// The step to report for a broken rule, as in [`BrokenRule::step`].
    fn failing_step(&self, rule: Subformula) -> usize {
        let body = match *self.ltl.graph.node(rule) {
            Node::Always(inner) => inner,
            _ => rule,
        };
        self.values.first_failure(body).unwrap_or(0)
    }
}

/// Whether every rule in `subformula` is safety, or a justice goal `G F goal`. `is_safety` is by
/// node.
fn suits_finite_runs(graph: &Graph, subformula: Subformula, is_safety: &[bool]) -> bool {
    let node = graph.node(subformula);
    match *node {
        Node::Implies(..) | Node::Join(Connective::And, _) => node
            .children()
            .into_iter()
            .all(|part| suits_finite_runs(graph, part, is_safety)),
        // `F goal` is stored as `!G(!goal)`.
        Node::Always(inner) if graph.not_always(inner).is_some() => true,
        _ => is_safety[subformula.index()],
    }
}
