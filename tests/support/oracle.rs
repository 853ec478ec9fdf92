//! What it means for a conjunct to hold, step by step from the definitions.

use gr1mine::{
    Break, Cause, Class, Conjunct, Contract, Ending, Formula, Kind, Literal, Sample, Side, Signal,
    Signals, Trace, TraceId,
};

fn value(formula: &Formula, trace: &Trace, step: usize) -> bool {
    match formula {
        Formula::Const(value) => *value,
        Formula::And(parts) => parts.iter().all(|part| value(part, trace, step)),
        Formula::Or(parts) => parts.iter().any(|part| value(part, trace, step)),
        Formula::Lit(literal) => {
            let step = match trace.ending() {
                _ if !literal.next => step,
                _ if step + 1 < trace.steps() => step + 1,
                Ending::Loop(start) => start,
                Ending::Finite => return true,
            };
            super::bit(trace, step, literal.signal.index()) == literal.positive
        }
    }
}

/// The stretches of an interrupted run, each as a run that keeps the gap before it. Only the last
/// can be a lasso.
pub fn stretches(trace: &Trace) -> Vec<Trace> {
    let mut starts = vec![0];
    starts.extend(trace.breaks().iter().map(|own| own.step));
    starts.dedup();
    let steps = super::steps(trace);
    let mut stretches = Vec::new();
    for (number, &start) in starts.iter().enumerate() {
        let end = starts.get(number + 1).copied().unwrap_or(steps.len());
        let ending = match trace.ending() {
            Ending::Loop(back) if end == steps.len() => Ending::Loop(back - start),
            _ => Ending::Finite,
        };
        let before = trace.breaks().iter().filter(|own| own.step == start);
        let breaks = before.map(|own| Break { step: 0, ..*own }).collect();
        let stretch = Trace::new(steps[start..end].to_vec(), ending).unwrap();
        stretches.push(stretch.with_breaks(breaks).unwrap());
    }
    stretches
}

fn is_interrupted(trace: &Trace) -> bool {
    trace.breaks().iter().any(|own| own.step > 0)
}

pub fn holds(conjunct: &Conjunct, trace: &Trace) -> bool {
    if is_interrupted(trace) {
        return stretches(trace)
            .iter()
            .all(|stretch| holds(conjunct, stretch));
    }
    let holds_at = |step| value(&conjunct.formula, trace, step);
    let begins_in_gap = trace.breaks().iter().any(|own| own.cause == Cause::Gap);
    match (conjunct.kind, trace.ending()) {
        (Kind::Init, _) => begins_in_gap || holds_at(0),
        (Kind::Safety, _) => (0..trace.steps()).all(holds_at),
        (Kind::Justice, Ending::Loop(start)) => (start..trace.steps()).any(holds_at),
        (Kind::Justice, Ending::Finite) => true,
    }
}

/// Whether all conjuncts of one side hold.
pub fn keeps(conjuncts: &[Conjunct], side: Side, trace: &Trace) -> bool {
    let mut own = conjuncts.iter().filter(|conjunct| conjunct.side == side);
    own.all(|conjunct| holds(conjunct, trace))
}

pub fn accepts(conjuncts: &[Conjunct], trace: &Trace) -> bool {
    if is_interrupted(trace) {
        return stretches(trace)
            .iter()
            .all(|stretch| accepts(conjuncts, stretch));
    }
    !keeps(conjuncts, Side::Env, trace) || keeps(conjuncts, Side::Sys, trace)
}

pub fn misses(conjuncts: &[Conjunct], sample: &Sample) -> Vec<TraceId> {
    sample
        .ids()
        .filter(|&id| accepts(conjuncts, sample.trace(id)) != (sample.class(id) == Class::Positive))
        .collect()
}

/// The table of contracts in `docs/mining.md`.
pub fn literals(signals: &Signals, contract: Contract, side: Side, kind: Kind) -> Vec<Literal> {
    let allowed = |literal: &Literal| {
        let own = signals.side(literal.signal) == side;
        let wide = contract == Contract::Full;
        match (kind, literal.next) {
            (Kind::Init, false) | (Kind::Safety, true) => own || wide && side == Side::Sys,
            (Kind::Safety, false) => true,
            (Kind::Justice, false) => own || wide,
            (_, true) => false,
        }
    };
    let all = (0..4 * signals.names().len()).map(|n| Literal {
        next: n & 1 == 1,
        positive: n & 2 == 2,
        signal: Signal::new(n / 4),
    });
    all.filter(allowed).collect()
}

/// The formula with nested parts of one operator joined and constants folded, as a reader would
/// build it.
pub fn flattened(formula: &Formula) -> Formula {
    match formula {
        Formula::And(parts) => Formula::and(parts.iter().map(flattened)),
        Formula::Or(parts) => Formula::or(parts.iter().map(flattened)),
        other => other.clone(),
    }
}
