//! Joins clauses that differ in one literal: `a -> b` and `a -> c` say the same as `a -> b & c`, in
//! fewer literals.

use crate::logic::{Conjunct, Formula, Kind};
use std::collections::BTreeMap;

/// Conjuncts with the same meaning, the largest savings taken first.
pub(super) fn merge(mut conjuncts: Vec<Conjunct>) -> Vec<Conjunct> {
    loop {
        // For each clause less one literal, the clauses that it is part of and the literal that
        // each adds.
        let mut stems: BTreeMap<Conjunct, Vec<(usize, Formula)>> = BTreeMap::new();
        for (position, conjunct) in conjuncts
            .iter()
            .enumerate()
            .filter(|(_, c)| c.kind != Kind::Justice)
        {
            let Formula::Or(parts) = &conjunct.formula else {
                continue;
            };
            for (index, part) in parts.iter().enumerate() {
                let stem = Conjunct {
                    formula: Formula::or([&parts[..index], &parts[index + 1..]].concat()),
                    ..*conjunct
                };
                stems
                    .entry(stem)
                    .or_default()
                    .push((position, part.clone()));
            }
        }
        let saving = |(stem, ends): &(Conjunct, Vec<(usize, Formula)>)| {
            stem.formula.size() * (ends.len() - 1)
        };
        let Some((stem, ends)) = stems
            .into_iter()
            .max_by_key(saving)
            .filter(|best| saving(best) > 0)
        else {
            conjuncts.sort_by_cached_key(Conjunct::reading_order);
            return conjuncts;
        };
        ends.iter()
            .rev()
            .for_each(|&(position, _)| drop(conjuncts.remove(position)));
        let formula = Formula::or([
            stem.formula,
            Formula::and(ends.into_iter().map(|(_, end)| end)),
        ])
        .simplified();
        conjuncts.push(Conjunct { formula, ..stem });
    }
}
