//! Binary codes for enumerations, in place of one variable for each value.
//!
//! If an enumeration has to have exactly one value from the first step on, any other move loses at
//! once, or is in no run. So just enough bits to tell the values apart will do. The signals of the
//! first values serve as those bits.

use crate::logic::{
    Conjunct, Expression, Formula, Kind, Literal, Operator, Side, Signal, Signals, WordKind, Words,
};
use hashbrown::{HashMap, HashSet};

/// The names of some words.
pub(super) type Names<'a> = HashSet<&'a str>;

/// The words that `conjuncts` hold to one value in a game: their own player has to start so, and to
/// enter only such states.
pub(super) fn held_in_games<'a, 'c>(
    signals: &'a Signals,
    conjuncts: impl Iterator<Item = &'c Conjunct>,
) -> Names<'a> {
    let own = |conjunct: &&Conjunct| match conjunct.formula {
        Formula::Lit(literal) => conjunct.side == signals.side(literal.signal),
        _ => false,
    };
    let held = Held::by(signals, conjuncts.filter(own));
    &held.at_first & &held.on_entering
}

/// The words that have one value at every step of every run that keeps `conjuncts`.
pub(super) fn held_on_runs<'a, 'c>(
    signals: &'a Signals,
    conjuncts: impl Iterator<Item = &'c Conjunct>,
) -> Names<'a> {
    let held = Held::by(signals, conjuncts);
    &(&held.at_first & &held.on_entering) | &held.on_leaving
}

/// The words of which some conjunct says `onehot`, by the steps that it speaks of.
#[derive(Default)]
struct Held<'a> {
    at_first: Names<'a>,
    on_entering: Names<'a>,
    on_leaving: Names<'a>,
}

impl<'a> Held<'a> {
    fn by<'c>(signals: &'a Signals, conjuncts: impl Iterator<Item = &'c Conjunct>) -> Self {
        let mut held = Held::default();
        for conjunct in conjuncts {
            if let Formula::Lit(literal) = conjunct.formula
                && literal.positive
                && let Some(name) = one_hot_word(signals, literal.signal)
            {
                match (conjunct.kind, literal.next) {
                    (Kind::Init, false) => held.at_first.insert(name),
                    (Kind::Safety, true) => held.on_entering.insert(name),
                    (Kind::Safety, false) => held.on_leaving.insert(name),
                    _ => false,
                };
            }
        }
        held
    }
}

/// For each value of some enumerations, the literals over this step that stand for it.
#[derive(Default)]
pub(crate) struct Codes {
    by_value: HashMap<Signal, Vec<Literal>>,
    /// Clauses that leave each value only one assignment to the bits.
    padding: Vec<Formula>,
}

impl Codes {
    /// Those of the enumerations among the words with these `names`.
    pub(super) fn of(signals: &Signals, names: &Names) -> Self {
        let mut codes = Codes::default();
        if names.is_empty() {
            return codes;
        }
        for word in Words::of(signals.plain()).all() {
            let is_enumeration = matches!(word.kind, WordKind::Enumeration(_));
            if is_enumeration
                && names.contains(word.name.as_str())
                && word.side(signals.plain()).is_some()
            {
                let width = word.signals.len().next_power_of_two().ilog2() as usize;
                codes.assign(&word.signals, &word.signals[..width], &[]);
            }
        }
        codes
    }

    /// Halves `values` by each of `bits` in turn. So every assignment to the bits is some value.
    fn assign(&mut self, values: &[Signal], bits: &[Signal], prefix: &[Literal]) {
        if let [value] = values {
            self.by_value.insert(*value, prefix.to_vec());
            for &unused in bits {
                let literals = prefix.iter().copied().chain([Literal::this_step(unused)]);
                self.padding
                    .push(Formula::or(literals.map(|own| Formula::Lit(!own))));
            }
            return;
        }
        let bit = Literal::this_step(bits[0]);
        let (low, high) = values.split_at(values.len() / 2);
        self.assign(low, &bits[1..], &[prefix, &[!bit]].concat());
        self.assign(high, &bits[1..], &[prefix, &[bit]].concat());
    }

    pub(super) fn is_empty(&self) -> bool {
        self.by_value.is_empty()
    }

    /// Conjuncts under which every value is drawn equally often.
    pub(super) fn padding(&self) -> impl Iterator<Item = Conjunct> {
        self.padding.iter().map(|formula| Conjunct {
            side: Side::Sys,
            kind: Kind::Safety,
            formula: formula.clone(),
        })
    }

    /// The value of `signal` in a `state` that has the codes.
    pub fn decode(&self, signal: Signal, state: &[bool]) -> bool {
        match self.by_value.get(&signal) {
            Some(code) => code
                .iter()
                .all(|bit| state[bit.signal.index()] == bit.positive),
            None => state[signal.index()],
        }
    }

    /// A formula over the plain signals, with each value replaced by its code.
    pub(super) fn encode(&self, formula: &Formula) -> Formula {
        formula.substitute(&|literal| {
            let Some(code) = self.by_value.get(&literal.signal) else {
                return Formula::Lit(literal);
            };
            let next = literal.next;
            let cube = Formula::and(
                code.iter()
                    .map(|&bit| Formula::Lit(Literal { next, ..bit })),
            );
            if literal.positive { cube } else { !cube }
        })
    }
}

/// `x`, if `signal` is the term `onehot(x)`.
fn one_hot_word(signals: &Signals, signal: Signal) -> Option<&str> {
    match signals.term(signal)? {
        Expression::Apply(Operator::OneHot, operands) => match &operands[..] {
            [Expression::Name(name)] => Some(name),
            _ => None,
        },
        _ => None,
    }
}
