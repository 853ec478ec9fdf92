//! Binary codes for enumerations, in place of one variable for each value.
//!
//! If a player has to give an enumeration exactly one value from the first step on, any other move
//! loses at once. So the game has the same winner on just enough bits to tell the values apart. The
//! signals of the first values serve as those bits.

use crate::logic::{
    Conjunct, Expression, Formula, Kind, Literal, Operator, Signal, Signals, WordKind, Words,
};
use hashbrown::{HashMap, HashSet};

/// For each value of some enumerations, the literals over this step that stand for it.
#[derive(Default)]
pub(super) struct Codes(HashMap<Signal, Vec<Literal>>);

impl Codes {
    /// Those of the enumerations that `conjuncts` hold to one value.
    pub fn of<'a>(signals: &Signals, conjuncts: impl Iterator<Item = &'a Conjunct>) -> Self {
        let mut at_first = HashSet::new();
        let mut ever_after = HashSet::new();
        for conjunct in conjuncts {
            let Formula::Lit(literal) = conjunct.formula else {
                continue;
            };
            let Some(name) = one_hot_word(signals, literal.signal) else {
                continue;
            };
            if literal.positive && conjunct.side == signals.side(literal.signal) {
                match (conjunct.kind, literal.next) {
                    (Kind::Init, false) => at_first.insert(name),
                    (Kind::Safety, true) => ever_after.insert(name),
                    _ => false,
                };
            }
        }
        let mut codes = Codes::default();
        if at_first.is_empty() {
            return codes;
        }
        for word in Words::of(signals.plain()).all() {
            let name = word.name.as_str();
            let is_held = at_first.contains(name) && ever_after.contains(name);
            let is_enumeration = matches!(word.kind, WordKind::Enumeration(_));
            if is_held && is_enumeration && word.side(signals.plain()).is_some() {
                codes.assign(&word.signals, &word.signals, &[]);
            }
        }
        codes
    }

    /// Halves `values` by each of `bits` in turn. So every assignment to the bits is some value.
    fn assign(&mut self, values: &[Signal], bits: &[Signal], prefix: &[Literal]) {
        if let [value] = values {
            self.0.insert(*value, prefix.to_vec());
            return;
        }
        let bit = Literal::this_step(bits[0]);
        let (low, high) = values.split_at(values.len() / 2);
        self.assign(low, &bits[1..], &[prefix, &[!bit]].concat());
        self.assign(high, &bits[1..], &[prefix, &[bit]].concat());
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A formula over the plain signals, with each value replaced by its code.
    pub fn encode(&self, formula: &Formula) -> Formula {
        formula.substitute(&|literal| {
            let Some(code) = self.0.get(&literal.signal) else {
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
