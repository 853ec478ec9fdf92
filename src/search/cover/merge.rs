//! Joins clauses that differ in one literal: `a -> b` and `a -> c` say the same as `a -> b & c`, in
//! fewer literals. The meaning of the specification stays as it is.

use crate::logic::{Conjunct, Formula, Kind};
use std::collections::BTreeMap;

/// Clauses that are the same but for one part each.
struct Group {
    /// What they have in common.
    stem: Conjunct,
    /// In the order of their positions.
    members: Vec<Member>,
}

struct Member {
    /// The position of the clause among the conjuncts.
    position: usize,
    /// What it has besides the stem.
    rest: Formula,
}

impl Group {
    /// The literals that joining the clauses saves.
    fn saving(&self) -> usize {
        self.stem.formula.size() * (self.members.len() - 1)
    }

    fn joined(self) -> Conjunct {
        let rests = Formula::and(self.members.into_iter().map(|member| member.rest));
        Conjunct {
            formula: Formula::or([self.stem.formula, rests]).simplified(),
            ..self.stem
        }
    }
}

/// Conjuncts with the same meaning, the largest savings taken first.
pub(super) fn merge(mut conjuncts: Vec<Conjunct>) -> Vec<Conjunct> {
    while let Some(group) = best_group(&conjuncts) {
        for member in group.members.iter().rev() {
            conjuncts.remove(member.position);
        }
        conjuncts.push(group.joined());
    }
    conjuncts.sort_by_cached_key(Conjunct::reading_order);
    conjuncts
}

/// The group that saves the most, if any saves something.
fn best_group(conjuncts: &[Conjunct]) -> Option<Group> {
    let mut by_stem: BTreeMap<Conjunct, Vec<Member>> = BTreeMap::new();
    for (position, conjunct) in conjuncts.iter().enumerate() {
        // `GF` does not distribute over `&`.
        if conjunct.kind == Kind::Justice {
            continue;
        }
        let Formula::Or(parts) = &conjunct.formula else {
            continue;
        };
        for index in 0..parts.len() {
            let mut others = parts.to_vec();
            let rest = others.remove(index);
            let stem = Conjunct {
                formula: Formula::or(others),
                ..*conjunct
            };
            by_stem
                .entry(stem)
                .or_default()
                .push(Member { position, rest });
        }
    }
    let groups = by_stem
        .into_iter()
        .map(|(stem, members)| Group { stem, members });
    groups
        .max_by_key(Group::saving)
        .filter(|group| group.saving() > 0)
}
