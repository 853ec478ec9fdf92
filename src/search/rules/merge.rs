//! Merges clauses into the rules that a person would write. The meaning stays the same, on finite
//! runs too.
//!
//! | clauses | rule |
//! |---|---|
//! | `a & b -> y`, `!a -> !y`, `!b -> !y` | `a & b <-> y` |
//! | `c & a -> y`, `c & !a -> !y` | `c -> (a <-> y)` |
//! | `c -> y`, `c -> z` | `c -> y & z` |
//! | `c & a -> y`, `c & b -> y` | `c & (a \| b) -> y` |

use crate::logic::{Conjunct, Connective, Formula, Kind, Literal, Side};
use crate::search::chance::Clause;
use std::collections::{BTreeMap, BTreeSet};

/// `premise -> conclusion`, where the premise is a conjunction.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Implication {
    premise: Vec<Formula>,
    conclusion: Formula,
}

/// Conjuncts that say what `rules` do. Init and safety clauses of one side and kind are merged, the
/// invariants apart from the rest. Anything else stays as it is.
pub(in crate::search) fn merge(rules: Vec<Conjunct>) -> Vec<Conjunct> {
    let mut conjuncts = Vec::new();
    let mut groups: BTreeMap<(Side, Kind, bool), Vec<Clause>> = BTreeMap::new();
    for rule in rules {
        let is_clause = rule
            .formula
            .parts(Connective::Or)
            .iter()
            .all(|part| matches!(part, Formula::Lit(_)));
        match Clause::of(rule.formula.literals())
            .filter(|_| is_clause && rule.kind != Kind::Justice)
        {
            Some(clause) => groups
                .entry((rule.side, rule.kind, clause.conclusion.next))
                .or_default()
                .push(clause),
            None => conjuncts.push(rule),
        }
    }
    for ((side, kind, _), clauses) in groups {
        conjuncts.extend(merge_clauses(clauses).into_iter().map(|formula| Conjunct {
            side,
            kind,
            formula,
        }));
    }
    conjuncts
}

fn merge_clauses(clauses: Vec<Clause>) -> Vec<Formula> {
    let mut clauses: BTreeSet<Clause> = clauses.into_iter().collect();
    let mut formulas = take_definitions(&mut clauses);
    let implications = with_shared_conclusions(with_shared_premises(with_equivalences(clauses)));
    for Implication {
        premise,
        conclusion,
    } in implications
    {
        formulas.push(Formula::or(
            premise.into_iter().map(|part| !part).chain([conclusion]),
        ));
    }
    formulas
}

/// Takes out the clauses that say that a value is exactly a conjunction, and returns those
/// equivalences.
fn take_definitions(clauses: &mut BTreeSet<Clause>) -> Vec<Formula> {
    let mut definitions = Vec::new();
    for clause in clauses.clone() {
        let converse = |&literal: &Literal| Clause {
            conclusion: !clause.conclusion,
            premise: [!literal][..].into(),
        };
        let mut parts: Vec<Clause> = clause.premise.iter().map(converse).collect();
        parts.push(clause.clone());
        if parts.len() > 1 && parts.iter().all(|part| clauses.contains(part)) {
            clauses.retain(|clause| !parts.contains(clause));
            definitions.push(Formula::iff(
                Formula::and(clause.premise.into_iter().map(Formula::Lit)),
                clause.conclusion,
            ));
        }
    }
    definitions
}

/// The clauses as implications. Two that differ just in the signs of two literals become one that
/// concludes an equivalence.
fn with_equivalences(mut clauses: BTreeSet<Clause>) -> Vec<Implication> {
    let mut implications = Vec::new();
    while let Some(clause) = clauses.pop_first() {
        let literals: Vec<Literal> = clause.literals().collect();
        let pairs = (0..literals.len())
            .rev()
            .flat_map(|second| (0..second).map(move |first| [first, second]));
        let mut pairs = pairs.map(|pair| pair.map(|position| literals[position]));
        let twin = |pair: &[Literal; 2]| {
            Clause::of(
                literals
                    .iter()
                    .map(|&l| if pair.contains(&l) { !l } else { l }),
            )
        };
        let (concluded, conclusion) =
            match pairs.find(|pair| twin(pair).is_some_and(|twin| clauses.remove(&twin))) {
                Some([cause, effect]) => (
                    vec![cause, effect],
                    Formula::iff(Formula::Lit(!cause), effect).simplified(),
                ),
                None => (vec![clause.conclusion], Formula::Lit(clause.conclusion)),
            };
        let premise = literals
            .iter()
            .filter(|literal| !concluded.contains(literal));
        implications.push(Implication {
            premise: premise.map(|&literal| Formula::Lit(!literal)).collect(),
            conclusion,
        });
    }
    implications
}

/// One implication for each premise. Rules with no premise stay apart: they have nothing to share.
fn with_shared_premises(implications: Vec<Implication>) -> Vec<Implication> {
    let (mut merged, conditional): (Vec<_>, Vec<_>) = implications
        .into_iter()
        .partition(|rule| rule.premise.is_empty());
    let mut by_premise: BTreeMap<Vec<Formula>, Vec<Formula>> = BTreeMap::new();
    for Implication {
        premise,
        conclusion,
    } in conditional
    {
        by_premise.entry(premise).or_default().push(conclusion);
    }
    for (premise, mut conclusions) in by_premise {
        conclusions.sort_by_cached_key(|conclusion| conclusion.literals().into_iter().max());
        merged.push(Implication {
            premise,
            conclusion: Formula::and(conclusions),
        });
    }
    merged
}

/// Joins implications with one conclusion that have much of their premises in common.
fn with_shared_conclusions(implications: Vec<Implication>) -> Vec<Implication> {
    let mut by_conclusion: BTreeMap<Formula, Vec<Vec<Formula>>> = BTreeMap::new();
    for Implication {
        premise,
        conclusion,
    } in implications
    {
        by_conclusion.entry(conclusion).or_default().push(premise);
    }
    let mut merged = Vec::new();
    for (conclusion, mut premises) in by_conclusion {
        while let Some(Factoring {
            mut stem, members, ..
        }) = best_factoring(&premises, conclusion.size())
        {
            let rest = |&member: &usize| {
                Formula::and(
                    premises[member]
                        .iter()
                        .filter(|l| !stem.contains(l))
                        .cloned(),
                )
            };
            stem.push(Formula::or(members.iter().map(rest)));
            members
                .iter()
                .rev()
                .for_each(|&member| drop(premises.remove(member)));
            merged.push(Implication {
                premise: stem,
                conclusion: conclusion.clone(),
            });
        }
        merged.extend(premises.into_iter().map(|premise| Implication {
            premise,
            conclusion: conclusion.clone(),
        }));
    }
    merged
}

/// Premises that can be written as `stem & (rest | rest | ...)`.
struct Factoring {
    stem: Vec<Formula>,
    /// Their positions, in ascending order.
    members: Vec<usize>,
    /// The literals that this saves.
    saving: usize,
}

/// The factoring that saves the most. A premise takes part only if at least half of its rule is
/// shared: alternatives that have little in common read better as rules of their own.
fn best_factoring(premises: &[Vec<Formula>], conclusion_size: usize) -> Option<Factoring> {
    let mut stems = BTreeSet::new();
    for (position, premise) in premises.iter().enumerate() {
        for other in &premises[..position] {
            stems.insert(
                premise
                    .iter()
                    .filter(|literal| other.contains(literal))
                    .cloned()
                    .collect::<Vec<_>>(),
            );
        }
    }
    let factoring = |stem: Vec<Formula>| {
        let shared = stem.len() + conclusion_size;
        let takes_part = |&member: &usize| {
            let premise = &premises[member];
            stem.iter().all(|literal| premise.contains(literal))
                && (1..=shared).contains(&(premise.len() - stem.len()))
        };
        let members: Vec<usize> = (0..premises.len()).filter(takes_part).collect();
        Factoring {
            saving: shared * members.len().saturating_sub(1),
            stem,
            members,
        }
    };
    stems
        .into_iter()
        .map(factoring)
        .filter(|factoring| factoring.saving > 0)
        .max_by_key(|factoring| factoring.saving)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Signal;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn merging_keeps_the_meaning_and_the_clauses_also_at_the_end_of_a_run() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(0);
        let atom = |index: usize, positive| Literal {
            next: index >= 2,
            signal: Signal::new(index % 2),
            positive,
        };
        let mut saved = 0;
        for _ in 0..2000 {
            let mut clauses = Vec::new();
            for _ in 0..rng.random_range(1..8) {
                let literals = (0..4)
                    .filter_map(|index| rng.random_bool(0.6).then(|| atom(index, rng.random())));
                clauses.extend(Clause::of(literals).filter(|clause| clause.conclusion.next));
            }
            let before = Formula::and(clauses.iter().map(Clause::formula));
            let after = Formula::and(merge_clauses(clauses));
            let again = after
                .clauses()
                .unwrap()
                .into_iter()
                .map(|clause| Formula::or(clause.into_iter().map(Formula::Lit)));
            let again = Formula::and(again);
            // Bit 4 makes the step the last of a finite run.
            for values in 0..32 {
                let value = |literal: Literal| {
                    let index = 2 * usize::from(literal.next) + literal.signal.index();
                    literal.next && values >= 16 || (values >> index & 1 == 1) == literal.positive
                };
                assert_eq!(
                    [after.eval(&value), again.eval(&value)],
                    [before.eval(&value); 2],
                    "{before:?} {after:?}"
                );
            }
            saved += before.size() - after.size();
        }
        assert!(saved > 2000, "{saved}");
    }
}
