//! What the type of a variable rules out where its word has more signals than the type needs.
//!
//! `Int(0..3) n` has two bits, which cannot hold 9, so the file has no rule against that. A log or
//! another file may give `n` more bits, or an enumeration more values.

use super::provenance::{Provenance, Role};
use super::term::FormulaReader;
use crate::logic::{
    Conjunct, Expression, Kind, Operator, Side, Signal, Signals, Spec, Word, WordKind, Words,
};
use std::collections::HashMap;

/// Both are included.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub low: Option<i128>,
    pub high: Option<i128>,
}

impl Bounds {
    /// That the word called `name` is within them.
    pub fn conditions(self, name: &str) -> Vec<Expression> {
        let compared =
            |operator, bound| Expression::name(name).with(operator, Expression::Number(bound));
        let low = self.low.map(|low| compared(Operator::AtLeast, low));
        let high = self.high.map(|high| compared(Operator::AtMost, high));
        low.into_iter().chain(high).collect()
    }
}

/// An integer or an enumeration of a file.
#[derive(Clone, Copy, Debug)]
pub(super) struct WordType {
    /// The first signal of its word, which stays so under another name.
    pub first: Signal,
    /// The bounds that the file has no rule for.
    pub unstated: Bounds,
    pub line: usize,
}

impl WordType {
    /// What keeps its word `own` within the type, if that has the signals of `wide`.
    fn conditions(&self, own: &Word, wide: &Word) -> Vec<Expression> {
        match (&own.kind, &wide.kind) {
            (WordKind::Enumeration(values), WordKind::Enumeration(all)) => {
                let others = all.iter().filter(|value| !values.contains(value));
                let excluded = |value: &String| {
                    let symbol = Expression::Symbol(value.clone());
                    Expression::name(&own.name).with(Operator::Unequal, symbol)
                };
                others.map(excluded).collect()
            }
            (
                WordKind::Number {
                    signed: has_sign, ..
                },
                &WordKind::Number { signed, lowest: 0 },
            ) => {
                let bits = wide.signals.len() - usize::from(signed);
                let has_more_bits = bits > own.signals.len() - usize::from(*has_sign);
                let reaches_lower = signed && (has_more_bits || !has_sign);
                let bounds = Bounds {
                    low: self.unstated.low.filter(|_| reaches_lower),
                    high: self.unstated.high.filter(|_| has_more_bits),
                };
                bounds.conditions(&own.name)
            }
            _ => Vec::new(),
        }
    }
}

/// A specification, and where each of its conjuncts comes from.
pub(super) struct Widened {
    pub spec: Spec,
    pub provenance: Vec<Provenance>,
}

/// `spec` with the signals that `other` adds to the words of its `types`, and with the invariants
/// that keep those words within the types. None if it adds no signal, or makes a word another kind
/// of thing.
pub(super) fn widened(
    spec: &Spec,
    provenance: &[Provenance],
    types: &[WordType],
    other: &Signals,
) -> Option<Widened> {
    let plain = spec.signals().plain();
    let union = plain.plain_union(other);
    let own_words = Words::of(plain);
    let wide_words = Words::of(&union);
    let by_name = plain.by_name();
    let types: HashMap<&str, &WordType> = HashMap::from_iter(
        types
            .iter()
            .map(|own| (spec.signals().name(own.first), own)),
    );

    let mut names = Side::ALL.map(|side| plain.names_of(side).to_vec());
    let mut demands = Vec::new();
    for own in own_words.all() {
        let Some(word_type) = types.get(plain.name(own.signals[0])) else {
            continue;
        };
        let wide = wide_words.find(&own.name)?;
        let side = plain.side(own.signals[0]);
        let members = wide.signals.iter().map(|&signal| union.name(signal));
        let added = members.filter(|name| !by_name.contains_key(name));
        names[side as usize].extend(added.map(String::from));
        for condition in word_type.conditions(own, wide) {
            let line = word_type.line;
            demands.push(Demand {
                side,
                condition,
                line,
            });
        }
    }
    if demands.is_empty() {
        return None;
    }
    let [env, sys] = names;
    let wide_spec = spec.over(&Signals::new(env, sys).ok()?).ok()?;
    with_demands(spec, provenance, wide_spec.signals(), demands)
}

/// An invariant of a type, with the line of its variable.
struct Demand {
    side: Side,
    condition: Expression,
    line: usize,
}

/// `spec` over `signals`, with the `demands` among its conjuncts.
fn with_demands(
    spec: &Spec,
    provenance: &[Provenance],
    signals: &Signals,
    demands: Vec<Demand>,
) -> Option<Widened> {
    let mut reader = FormulaReader::new(signals);
    let conditions = demands
        .iter()
        .map(|own| reader.formula(own.condition.clone()).ok());
    let mut formulas: Vec<_> = conditions.collect::<Option<_>>()?;
    let signals = reader.finish(&mut formulas).ok()?;

    let stated = spec.over(&signals).ok()?;
    let mut all = Vec::from_iter(stated.conjuncts().iter().cloned().zip(provenance.to_vec()));
    for (Demand { side, line, .. }, formula) in demands.into_iter().zip(formulas) {
        let kind = Kind::Safety;
        let conjunct = Conjunct {
            side,
            kind,
            formula,
        };
        all.push((
            conjunct,
            Provenance {
                line,
                label: None,
                role: Role::Domain,
            },
        ));
    }
    // This is the order that a specification gives them.
    all.sort_by_key(|(conjunct, _)| (conjunct.side, conjunct.kind));
    let (conjuncts, provenance) = all.into_iter().unzip();
    Some(Widened {
        spec: Spec::new(signals, conjuncts),
        provenance,
    })
}
