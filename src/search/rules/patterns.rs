//! Takes the proposed rules over several steps that say more than the rules over two do.

use super::covering::Covering;
use crate::logic::{Kind, Literal};
use crate::search::chance::{Clause, Witnesses, row_set};
use crate::search::terms::Vocabulary;
use std::cmp::Reverse;

/// A response within a bound is a rule only if more than one in so many of its beginnings is left
/// unexplained. Otherwise the states tell when it comes.
const STEPS_PER_UNEXPLAINED: u32 = 10;

/// Offers each safety pattern that holds to the covering of its subject, those that apply most
/// often first. Returns the bounded responses, which belong to no covering.
pub(super) fn offer(
    coverings: &mut [Covering],
    vocabulary: &Vocabulary,
    witnesses: &Witnesses,
) -> Vec<Clause> {
    let test = witnesses.clause_test(Kind::Safety);
    let mut offers = Vec::new();
    let mut responses = Vec::new();
    for pattern in vocabulary
        .patterns
        .iter()
        .filter(|own| own.conjunct.kind == Kind::Safety)
    {
        let subject = pattern.subject;
        let of_subject = coverings
            .iter()
            .position(|own| own.target.conclusions == [subject]);
        let (Some(covering), Some(clause)) =
            (of_subject, Clause::of(pattern.conjunct.formula.literals()))
        else {
            continue;
        };
        let clause = clause.at_next_step();
        let scope = &coverings[covering].target.scope;
        let is_allowed = clause.literals().all(|literal| scope.allows(literal));
        if !is_allowed
            || !test.holds(&clause)
            || !witnesses.supports(Kind::Safety, &clause.formula())
        {
            continue;
        }
        if clause.premise.is_empty() {
            let beginnings = test.table.rows_with(&[
                !Literal {
                    next: false,
                    ..subject
                },
                subject,
            ]);
            let unexplained =
                row_set::intersection(&beginnings, &coverings[covering].unexplained(subject));
            if STEPS_PER_UNEXPLAINED * row_set::count(&unexplained) > row_set::count(&beginnings) {
                responses.push(clause);
            }
        } else {
            let others = clause.literals().filter(|&literal| literal != subject);
            let premise = others.map(|literal| !literal).collect();
            offers.push((
                covering,
                Clause {
                    conclusion: subject,
                    premise,
                },
            ));
        }
    }
    offers.sort_by_cached_key(|(_, clause)| Reverse(test.applications(clause)));
    for (covering, clause) in offers {
        coverings[covering].offer(clause);
    }
    responses
}
