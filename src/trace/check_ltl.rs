//! Classifying a sample by any LTL formula.
//!
//! A whole lasso has the formula's own meaning. Anything else is judged by its *rules*: what stands
//! between the conjunctions and implications at the top of the formula. On a finite run a rule
//! holds unless the run shows that it fails. After a gap, a rule about the start of a run holds
//! too.

use super::finite::{FiniteValues, safety_nodes};
use super::lassos::Values;
use super::stretches::Stretches;
use super::{Class, Ending, Sample, Trace, TraceId};
use crate::logic::{Connective, Graph, Literal, Ltl, Node, Side, Term};
use std::collections::BTreeSet;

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
    /// stretch.
    pub step: usize,
}

impl BrokenRule {
    /// The signals that it reads, each with how many steps after [`BrokenRule::step`]. `ltl` is its
    /// specification.
    pub fn reads(&self, ltl: &Ltl) -> Vec<(Literal, usize)> {
        let rule = ltl
            .rules
            .iter()
            .filter(|rule| rule.side == self.side)
            .nth(self.position);
        let mut open: Vec<(Term, usize)> = rule.map(|rule| (rule.term, 0)).into_iter().collect();
        let mut seen = BTreeSet::new();
        let mut reads = Vec::new();
        while let Some((term, later)) = open.pop() {
            match *ltl.graph.node(term) {
                _ if !seen.insert((term.index(), later)) => {}
                Node::Atom(signal) => reads.push((
                    Literal {
                        next: false,
                        signal,
                        positive: true,
                    },
                    later,
                )),
                Node::Next(inner) => open.push((inner, later + 1)),
                ref node => open.extend(node.children().into_iter().map(|child| (child, later))),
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
/// If the two do not have the same signals.
pub fn check_ltl(ltl: &Ltl, sample: &Sample) -> Result<Vec<(TraceId, Vec<BrokenRule>)>, TraceId> {
    assert_eq!(
        ltl.signals(),
        sample.signals(),
        "the formula and the sample must have the same signals"
    );
    if let Some(finite) = sample.ids().find(|&id| sample.trace(id).has_dead_ends())
        && !suits_finite_runs(&ltl.graph, ltl.root, &safety_nodes(&ltl.graph))
    {
        return Err(finite);
    }
    let Some(stretches) = Stretches::new(sample, &[Class::Positive, Class::Negative]) else {
        return Ok(misses(ltl, sample));
    };
    let missed = misses(ltl, &stretches.sample);
    let in_run = |(stretch, rules): &Miss| {
        let offset = stretches.place(*stretch).offset;
        rules
            .iter()
            .map(|rule| BrokenRule {
                step: rule.step + offset,
                ..*rule
            })
            .collect::<Vec<_>>()
    };
    let by_run = stretches.misses(&missed, |miss| miss.0).into_iter();
    Ok(by_run
        .map(|(run, missed)| (run, missed.iter().flat_map(in_run).collect()))
        .collect())
}

/// No trace of `sample` has more than one stretch.
fn misses(ltl: &Ltl, sample: &Sample) -> Vec<Miss> {
    let (mut lassos, finite): (Vec<TraceId>, Vec<TraceId>) = sample
        .ids()
        .partition(|&id| sample.trace(id).ending() != Ending::Finite);
    let mut misses = Vec::new();
    for id in finite {
        let values = FiniteValues::new(&ltl.graph, sample.trace(id));
        misses.extend(
            Judge {
                ltl,
                trace: sample.trace(id),
                first_failure: &|term| values.first_failure(term),
            }
            .miss(id, sample),
        );
    }
    let length = |id: &TraceId| sample.trace(*id).steps();
    lassos.sort_by_key(length);
    for block in lassos
        .chunk_by(|one, other| length(one) == length(other))
        .flat_map(|same| same.chunks(64))
    {
        let values = Values::new(
            ltl,
            &block.iter().map(|&id| sample.trace(id)).collect::<Vec<_>>(),
        );
        for (lasso, &id) in block.iter().enumerate() {
            let first_failure = |term: Term| values.first_failure(term, lasso);
            misses.extend(
                Judge {
                    ltl,
                    trace: sample.trace(id),
                    first_failure: &first_failure,
                }
                .miss(id, sample),
            );
        }
    }
    misses.sort_by_key(|miss| miss.0);
    misses
}

/// One formula on one stretch.
struct Judge<'a> {
    ltl: &'a Ltl,
    trace: &'a Trace,
    /// The first step at which a term fails.
    first_failure: &'a dyn Fn(Term) -> Option<usize>,
}

impl Judge<'_> {
    fn holds(&self, term: Term) -> bool {
        match *self.ltl.graph.node(term) {
            Node::Implies(premise, conclusion) => !self.holds(premise) || self.holds(conclusion),
            Node::Join(Connective::And, ref parts) => parts.iter().all(|&part| self.holds(part)),
            Node::Const(value) => value,
            Node::Always(_) | Node::Until { weak: true, .. } => {
                (self.first_failure)(term) != Some(0)
            }
            _ => self.trace.begins_in_gap() || (self.first_failure)(term) != Some(0),
        }
    }

    fn miss(&self, id: TraceId, sample: &Sample) -> Option<Miss> {
        let is_positive = sample.class(id) == Class::Positive;
        if self.holds(self.ltl.root) == is_positive {
            return None;
        }
        let side = if is_positive { Side::Sys } else { Side::Env };
        let mut broken = Vec::new();
        for (position, rule) in self
            .ltl
            .rules
            .iter()
            .filter(|rule| rule.side == side)
            .enumerate()
        {
            if !self.holds(rule.term) {
                let inner = if let Node::Always(inner) = *self.ltl.graph.node(rule.term) {
                    inner
                } else {
                    rule.term
                };
                let step = (self.first_failure)(inner).unwrap_or(0);
                broken.push(BrokenRule {
                    side,
                    position,
                    line: rule.line,
                    step,
                });
            }
        }
        Some((id, broken))
    }
}

/// Whether every rule in `term` is safety, or a justice goal `G F goal`.
fn suits_finite_runs(graph: &Graph, term: Term, is_safety: &[bool]) -> bool {
    // `F goal` is stored as `!G(!goal)`.
    let is_eventually = |term: Term| matches!(*graph.node(term), Node::Not(never) if matches!(graph.node(never), Node::Always(_)));
    match *graph.node(term) {
        Node::Implies(..) | Node::Join(Connective::And, _) => graph
            .node(term)
            .children()
            .into_iter()
            .all(|part| suits_finite_runs(graph, part, is_safety)),
        Node::Always(inner) if is_eventually(inner) => true,
        _ => is_safety[term.index()],
    }
}
