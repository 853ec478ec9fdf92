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
    /// It keeps its `X`.
    AsFound,
    /// It loses its `X` if the sample allows that, and so holds at the first step too.
    FromTheStart,
}

/// Conjuncts that fit the sample as `conjuncts` do, with no part that they could do without.
pub(in crate::search) fn tidy(
    conjuncts: &[Conjunct],
    problem: &Problem,
    invariants: Invariants,
) -> Vec<Conjunct> {
    tidy_while(conjuncts, problem, invariants, &mut |_| true)
}

/// Like [`tidy`], but a change that the sample allows is made only if `approve` says so of the
/// conjuncts that it leads to.
pub(super) fn tidy_while(
    conjuncts: &[Conjunct],
    problem: &Problem,
    invariants: Invariants,
    approve: &mut dyn FnMut(&[Conjunct]) -> bool,
) -> Vec<Conjunct> {
    let kept = conjuncts
        .iter()
        .flat_map(|conjunct| split(conjunct, problem))
        .collect();
    let mut tidier = Tidier {
        problem,
        invariants,
        approve,
        kept,
    };
    while tidier.pass() {}
    let mut tidied: Vec<Conjunct> = tidier.kept.into_iter().map(|part| part.conjunct).collect();
    tidied.sort_by_cached_key(Conjunct::reading_order);
    tidied
}

/// A conjunct, with the traces on which it fails.
struct Evaluated {
    conjunct: Conjunct,
    failures: TraceSet,
}

struct Tidier<'a> {
    problem: &'a Problem<'a>,
    invariants: Invariants,
    approve: &'a mut dyn FnMut(&[Conjunct]) -> bool,
    /// These always fit the sample.
    kept: Vec<Evaluated>,
}

impl Tidier<'_> {
    /// Tries to drop each conjunct, and then to make each plainer. Says whether anything changed.
    fn pass(&mut self) -> bool {
        let mut changed = false;
        // The longest go first. Going backwards also keeps the positions that are yet to come.
        self.kept.sort_by_key(|part| part.conjunct.formula.size());
        for position in (0..self.kept.len()).rev() {
            changed |= self.try_replace(position, Formula::Const(true));
        }
        for position in (0..self.kept.len()).rev() {
            changed |= self.try_without_next(position) || self.try_cut(position);
        }
        changed
    }

    /// Tries `G p` in place of `G X p`.
    fn try_without_next(&mut self, position: usize) -> bool {
        let Conjunct { kind, formula, .. } = &self.kept[position].conjunct;
        let reads_only_next = *kind == Kind::Safety
            && formula.size() > 0
            && formula.literals().iter().all(|literal| literal.next);
        if self.invariants == Invariants::AsFound || !reads_only_next {
            return false;
        }
        let now = formula.substitute(&|literal| {
            Formula::Lit(Literal {
                next: false,
                ..literal
            })
        });
        self.try_replace(position, now)
    }

    /// Cuts from a conjunct the first part that it can do without, if there is one.
    fn try_cut(&mut self, position: usize) -> bool {
        let mut part = 0;
        while let Some(shorter) = self.kept[position].conjunct.formula.without_part(part) {
            if self.try_replace(position, shorter) {
                return true;
            }
            part += 1;
        }
        false
    }

    /// Gives a conjunct another `formula`, if the result fits the sample and is approved.
    fn try_replace(&mut self, position: usize, formula: Formula) -> bool {
        let conjunct = Conjunct {
            formula,
            ..self.kept[position].conjunct
        };
        let replacement = split(&conjunct, self.problem);
        let before = &self.kept[..position];
        let after = &self.kept[position + 1..];
        let trial = before.iter().chain(&replacement).chain(after);

        let failures = trial
            .clone()
            .map(|part| (part.conjunct.side, &part.failures));
        if self.problem.packed.misses_of(failures).count() > self.problem.tolerate {
            return false;
        }
        let conjuncts: Vec<Conjunct> = trial.map(|part| part.conjunct.clone()).collect();
        if !(self.approve)(&conjuncts) {
            return false;
        }
        self.kept.splice(position..=position, replacement);
        true
    }
}

/// The conjunct simplified, and as several where its operator distributes over `&`. Nothing for
/// `true`.
fn split(conjunct: &Conjunct, problem: &Problem) -> Vec<Evaluated> {
    let formula = conjunct.formula.simplified();
    let parts = match conjunct.kind {
        Kind::Init | Kind::Safety => formula.parts(Connective::And),
        Kind::Justice => std::slice::from_ref(&formula),
    };
    parts
        .iter()
        .filter(|part| **part != Formula::Const(true))
        .map(|part| Evaluated {
            conjunct: Conjunct {
                formula: part.clone(),
                ..*conjunct
            },
            failures: problem.packed.failures(conjunct.kind, part),
        })
        .collect()
}
