//! Merges clauses into the rules that a person would write. The meaning stays the same, on finite
//! runs too.
//!
//! There are four passes, in this order:
//!
//! | pass | clauses | rule |
//! |---|---|---|
//! | [`take_definitions`] | `a & b -> y`, `!a -> !y`, `!b -> !y` | `a & b <-> y` |
//! | [`merge_equivalences`] | `c & a -> y`, `c & !a -> !y` | `c -> (a <-> y)` |
//! | [`merge_same_premise`] | `c -> y`, `c -> z` | `c -> y & z` |
//! | [`merge_same_conclusion`] | `c & a -> y`, `c & b -> y` | `c & (a \| b) -> y` |

use crate::logic::{Conjunct, Connective, Formula, Kind, Literal, Side};
use crate::search::chance::{Clause, Premise};
use std::collections::{BTreeMap, BTreeSet};

/// `premise -> conclusion`, where the premise is a conjunction.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Implication {
    premise: Vec<Formula>,
    conclusion: Formula,
}

impl Implication {
    fn into_formula(self) -> Formula {
        let negated = self.premise.into_iter().map(|part| !part);
        Formula::or(negated.chain([self.conclusion]))
    }
}

/// Clauses are merged only with those of their own group.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    side: Side,
    kind: Kind,
    /// A rule that reads the next step does not bind at the end of a finite run, and an invariant
    /// does.
    reads_next: bool,
}

/// Conjuncts that say what `rules` do. Init and safety clauses of one side and kind are merged, the
/// invariants apart from the rest. Anything else stays as it is.
pub(super) fn merge(rules: Vec<Conjunct>) -> Vec<Conjunct> {
    let mut conjuncts = Vec::new();
    let mut groups: BTreeMap<Group, Vec<Clause>> = BTreeMap::new();
    for rule in rules {
        let Some(clause) = as_clause(&rule) else {
            conjuncts.push(rule);
            continue;
        };
        let group = Group {
            side: rule.side,
            kind: rule.kind,
            reads_next: clause.conclusion.next,
        };
        groups.entry(group).or_default().push(clause);
    }
    for (group, clauses) in groups {
        for formula in merge_clauses(clauses) {
            conjuncts.push(Conjunct {
                side: group.side,
                kind: group.kind,
                formula,
            });
        }
    }
    conjuncts
}

/// The clause of an init or safety rule that is a disjunction of literals.
fn as_clause(rule: &Conjunct) -> Option<Clause> {
    let parts = rule.formula.parts(Connective::Or);
    let is_clause = parts.iter().all(|part| matches!(part, Formula::Lit(_)));
    if is_clause && rule.kind != Kind::Justice {
        Clause::of(rule.formula.literals())
    } else {
        None
    }
}

fn merge_clauses(clauses: Vec<Clause>) -> Vec<Formula> {
    let mut clauses: BTreeSet<Clause> = clauses.into_iter().collect();
    let mut formulas = take_definitions(&mut clauses);
    let implications = merge_equivalences(clauses);
    let implications = merge_same_premise(implications);
    let implications = merge_same_conclusion(implications);
    formulas.extend(implications.into_iter().map(Implication::into_formula));
    formulas
}

/// Takes out the clauses that say that a value is exactly a conjunction, and returns those
/// equivalences.
fn take_definitions(clauses: &mut BTreeSet<Clause>) -> Vec<Formula> {
    let mut definitions = Vec::new();
    for clause in clauses.clone() {
        if clause.premise.is_empty() {
            continue;
        }
        let parts = clauses_of_definition(&clause);
        if parts.iter().all(|part| clauses.contains(part)) {
            clauses.retain(|other| !parts.contains(other));
            let conjunction = Formula::and(clause.premise.into_iter().map(Formula::Lit));
            definitions.push(Formula::iff(conjunction, clause.conclusion));
        }
    }
    definitions
}

/// The clauses of `premise <-> conclusion`: `clause` itself, and for each literal of its premise
/// that the conclusion fails without it.
fn clauses_of_definition(clause: &Clause) -> Vec<Clause> {
    let mut parts = vec![clause.clone()];
    for &literal in &clause.premise {
        parts.push(Clause {
            conclusion: !clause.conclusion,
            premise: Premise::from_slice(&[!literal]),
        });
    }
    parts
}

/// The clauses as implications. Two *twins*, which differ just in the signs of two literals, become
/// one implication that concludes an equivalence.
fn merge_equivalences(mut clauses: BTreeSet<Clause>) -> Vec<Implication> {
    let mut implications = Vec::new();
    while let Some(clause) = clauses.pop_first() {
        let mut literals: Vec<Literal> = clause.literals().collect();
        let conclusion = if let Some(pair) = take_twin(&literals, &mut clauses) {
            literals.retain(|&literal| !pair.contains(literal));
            // `a | b` and `!a | !b` together are `!a <-> b`.
            Formula::iff(Formula::Lit(!pair.earlier), pair.later).simplified()
        } else {
            literals.retain(|&literal| literal != clause.conclusion);
            Formula::Lit(clause.conclusion)
        };
        // The literals of the disjunction that are left make the premise, negated.
        let premise = literals.iter().map(|&literal| Formula::Lit(!literal));
        implications.push(Implication {
            premise: premise.collect(),
            conclusion,
        });
    }
    implications
}

/// The two literals of a clause that its twin has negated.
#[derive(Clone, Copy)]
struct Pair {
    earlier: Literal,
    later: Literal,
}

impl Pair {
    fn contains(self, literal: Literal) -> bool {
        literal == self.earlier || literal == self.later
    }

    /// The clause of `literals`, with these two negated.
    fn twin(self, literals: &[Literal]) -> Option<Clause> {
        Clause::of(literals.iter().map(|&literal| {
            if self.contains(literal) {
                !literal
            } else {
                literal
            }
        }))
    }
}

/// Takes a twin of the clause of `literals` out of `clauses`, and says where the two differ. The
/// latest literal is tried first, so that the equivalence is about the conclusion if it can be.
fn take_twin(literals: &[Literal], clauses: &mut BTreeSet<Clause>) -> Option<Pair> {
    for (position, &later) in literals.iter().enumerate().rev() {
        for &earlier in &literals[..position] {
            let pair = Pair { earlier, later };
            if let Some(twin) = pair.twin(literals)
                && clauses.remove(&twin)
            {
                return Some(pair);
            }
        }
    }
    None
}

/// One implication for each premise. Rules with no premise stay apart: they have nothing to share.
fn merge_same_premise(implications: Vec<Implication>) -> Vec<Implication> {
    let mut merged = Vec::new();
    let mut by_premise: BTreeMap<Vec<Formula>, Vec<Formula>> = BTreeMap::new();
    for implication in implications {
        if implication.premise.is_empty() {
            merged.push(implication);
        } else {
            let conclusions = by_premise.entry(implication.premise).or_default();
            conclusions.push(implication.conclusion);
        }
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
fn merge_same_conclusion(implications: Vec<Implication>) -> Vec<Implication> {
    let mut by_conclusion: BTreeMap<Formula, Vec<Vec<Formula>>> = BTreeMap::new();
    for implication in implications {
        let premises = by_conclusion.entry(implication.conclusion).or_default();
        premises.push(implication.premise);
    }
    let mut merged = Vec::new();
    for (conclusion, mut premises) in by_conclusion {
        let mut factored = Vec::new();
        while let Some(factoring) = best_factoring(&premises, conclusion.size()) {
            factored.push(factoring.apply(&mut premises));
        }
        for premise in factored.into_iter().chain(premises) {
            merged.push(Implication {
                premise,
                conclusion: conclusion.clone(),
            });
        }
    }
    merged
}

/// Premises that can be written as `common & (rest | rest | ...)`.
struct Factoring {
    common: Vec<Formula>,
    /// The positions of the premises, in ascending order.
    members: Vec<usize>,
    /// The literals that this saves.
    saving: usize,
}

impl Factoring {
    /// Factors `common` out of the premises that have it. A premise takes part only if at least
    /// half of its rule is shared: alternatives that have little in common read better as rules of
    /// their own.
    fn new(common: Vec<Formula>, premises: &[Vec<Formula>], conclusion_size: usize) -> Self {
        let shared = common.len() + conclusion_size;
        let mut members = Vec::new();
        for (position, premise) in premises.iter().enumerate() {
            if common.iter().all(|literal| premise.contains(literal)) {
                let rest = premise.len() - common.len();
                if (1..=shared).contains(&rest) {
                    members.push(position);
                }
            }
        }
        Factoring {
            // What is shared is written once, and not once for each member.
            saving: shared * members.len().saturating_sub(1),
            common,
            members,
        }
    }

    /// Takes the members out of `premises`, and returns the one premise that stands for them.
    fn apply(self, premises: &mut Vec<Vec<Formula>>) -> Vec<Formula> {
        let mut rests = Vec::new();
        for &member in &self.members {
            let literals = premises[member].iter();
            let rest = literals.filter(|literal| !self.common.contains(literal));
            rests.push(Formula::and(rest.cloned()));
        }
        for &member in self.members.iter().rev() {
            premises.remove(member);
        }
        let mut premise = self.common;
        premise.push(Formula::or(rests));
        premise
    }
}

/// The factoring that saves the most, among those of what any two premises have in common.
fn best_factoring(premises: &[Vec<Formula>], conclusion_size: usize) -> Option<Factoring> {
    let mut intersections: BTreeSet<Vec<Formula>> = BTreeSet::new();
    for (position, premise) in premises.iter().enumerate() {
        for other in &premises[..position] {
            let common = premise.iter().filter(|literal| other.contains(literal));
            intersections.insert(common.cloned().collect());
        }
    }
    intersections
        .into_iter()
        .map(|common| Factoring::new(common, premises, conclusion_size))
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
                let mut literals = Vec::new();
                for index in 0..4 {
                    if rng.random_bool(0.6) {
                        literals.push(atom(index, rng.random()));
                    }
                }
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
