//! Makes a separating specification as plain as the sample allows.
//!
//! Rewriting that keeps the meaning comes first. Then every conjunct, and every part of one, is
//! left out in turn, and stays out if the sample is still separated. That also removes whatever is
//! always true or always false.

use crate::encode::Problem;
use crate::logic::{Conjunct, Connective, Formula, Kind, Literal};
use crate::trace::TraceSet;

/// What becomes of a safety conjunct that reads only the next step.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::search) enum Invariants {
    AsFound,
    /// It loses its `X` if the sample allows that, and so holds at the first step too.
    FromTheStart,
}

/// Conjuncts that fit the sample as `conjuncts` do, with no part that they could do without, unless
/// `allow` objects.
pub(in crate::search) fn tidy(
    conjuncts: Vec<Conjunct>,
    problem: &Problem,
    invariants: Invariants,
    allow: &mut dyn FnMut(&[Conjunct]) -> bool,
) -> Vec<Conjunct> {
    let weigh = |conjunct: &Conjunct| -> Vec<(TraceSet, Conjunct)> {
        split(conjunct)
            .into_iter()
            .map(|part| (problem.packed.failures(part.kind, &part.formula), part))
            .collect()
    };
    let mut kept: Vec<(TraceSet, Conjunct)> = conjuncts.iter().flat_map(weigh).collect();
    let mut try_instead = |kept: &mut Vec<(TraceSet, Conjunct)>, index: usize, formula: Formula| {
        let instead = weigh(&Conjunct {
            formula,
            ..kept[index].1
        });
        let trial = || {
            kept[..index]
                .iter()
                .chain(&instead)
                .chain(&kept[index + 1..])
        };
        let fits = problem
            .packed
            .misses_of(trial().map(|(failures, c)| (c.side, failures)))
            .count()
            <= problem.tolerate;
        let taken = fits
            && allow(
                &trial()
                    .map(|(_, conjunct)| conjunct.clone())
                    .collect::<Vec<_>>(),
            );
        if taken {
            kept.splice(index..=index, instead);
        }
        taken
    };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        kept.sort_by_key(|(_, conjunct)| conjunct.formula.size());
        for index in (0..kept.len()).rev() {
            changed |= try_instead(&mut kept, index, Formula::Const(true));
        }
        for index in (0..kept.len()).rev() {
            let Conjunct { kind, formula, .. } = kept[index].1.clone();
            let reads_only_next = kind == Kind::Safety
                && formula.size() > 0
                && formula.literals().iter().all(|l| l.next);
            let now = || {
                formula.substitute(&|literal| {
                    Formula::Lit(Literal {
                        next: false,
                        ..literal
                    })
                })
            };
            if invariants == Invariants::FromTheStart
                && reads_only_next
                && try_instead(&mut kept, index, now())
            {
                changed = true;
                continue;
            }
            changed |= (0..)
                .map_while(|part| formula.cut(part))
                .any(|cut| try_instead(&mut kept, index, cut));
        }
    }
    let mut conjuncts: Vec<Conjunct> = kept.into_iter().map(|(_, conjunct)| conjunct).collect();
    conjuncts.sort_by_cached_key(Conjunct::reading_order);
    conjuncts
}

/// The conjunct simplified, and as several where its operator distributes over `&`. Nothing for
/// `true`.
fn split(conjunct: &Conjunct) -> Vec<Conjunct> {
    let formula = conjunct.formula.simplified();
    let parts = if conjunct.kind == Kind::Justice {
        std::slice::from_ref(&formula)
    } else {
        formula.parts(Connective::And)
    };
    let parts = parts.iter().filter(|part| **part != Formula::Const(true));
    parts
        .map(|part| Conjunct {
            formula: part.clone(),
            ..*conjunct
        })
        .collect()
}
