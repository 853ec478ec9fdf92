//! Makes a separating specification as plain as the sample allows.
//!
//! Rewriting that keeps the meaning comes first. Then every conjunct, and every part of one, is left out in turn, and
//! stays out if the sample is still separated. That also removes whatever is always true or always false.

use crate::logic::{Conjunct, Formula, Kind};
use crate::trace::{Packed, TraceSet};
use std::cmp::Reverse;

/// Conjuncts that separate the sample as `conjuncts` do, with no part that they could do without.
pub(super) fn tidy(conjuncts: Vec<Conjunct>, packed: &Packed) -> Vec<Conjunct> {
    let judge = |conjunct: &Conjunct| -> Vec<(Conjunct, TraceSet)> {
        split(conjunct).into_iter().map(|c| (packed.failures(c.kind, &c.formula), c)).map(|(f, c)| (c, f)).collect()
    };
    let mut kept: Vec<(Conjunct, TraceSet)> = conjuncts.iter().flat_map(judge).collect();
    'changed: loop {
        kept.sort_by_key(|(conjunct, _)| Reverse(conjunct.formula.size()));
        let dropped = (0..kept.len()).map(|index| (index, Formula::Const(true)));
        let cut =
            kept.iter().enumerate().flat_map(|(index, (c, _))| cuts(&c.formula).into_iter().map(move |f| (index, f)));
        for (index, formula) in dropped.chain(cut).collect::<Vec<_>>() {
            let instead = judge(&Conjunct { formula, ..kept[index].0 });
            let trial = kept[..index].iter().chain(&instead).chain(&kept[index + 1..]);
            if packed.misses_of(trial.map(|(conjunct, failures)| (conjunct.side, failures))).is_empty() {
                kept.splice(index..=index, instead);
                continue 'changed;
            }
        }
        let mut conjuncts: Vec<Conjunct> = kept.into_iter().map(|(conjunct, _)| conjunct).collect();
        conjuncts.sort_by_cached_key(|c| (c.side, c.kind, c.formula.size(), c.formula.clone()));
        return conjuncts;
    }
}

/// The conjunct simplified, and as several where its operator distributes over `&`. Nothing for `true`.
fn split(conjunct: &Conjunct) -> Vec<Conjunct> {
    let formula = conjunct.formula.simplified();
    let parts = if conjunct.kind == Kind::Justice { std::slice::from_ref(&formula) } else { formula.parts(true) };
    let parts = parts.iter().filter(|part| **part != Formula::Const(true));
    parts.map(|part| Conjunct { formula: part.clone(), ..*conjunct }).collect()
}

/// Every formula that `formula` becomes when one part of a conjunction or disjunction in it is left out.
fn cuts(formula: &Formula) -> Vec<Formula> {
    let Some((all, parts)) = formula.joined() else { return Vec::new() };
    let mut results = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        for instead in std::iter::once(Formula::Const(all)).chain(cuts(part)) {
            results.push(Formula::join(all, [&parts[..index], &[instead], &parts[index + 1..]].concat()));
        }
    }
    results
}
